document: RFC 9830
title: SR Policy in BGP
scope: The NLRI, the sub-TLVs, segment types A and B, and what a receiver does with them.
requirements:
  - section: "2.1"
    level: MUST
    requirement: SAFI 73 goes with AFI 1 or 2.
    findings: [policy-afi]
  - section: "2.1"
    level: MUST
    requirement: An NLRI has 96 bits under AFI 1 and 192 under AFI 2.
    findings: [policy-nlri-length]
  - section: "2.1"
    level: rule
    requirement: The color is not zero.
    findings: [color-zero]
  - section: "2.1"
    level: rule
    requirement: The endpoint is unicast or all zeros.
    findings: [endpoint-not-unicast]
  - section: "2.1"
    level: MUST
    requirement: An UPDATE of this family has BGP's mandatory attributes.
    findings: [missing-attribute]
    remark: One that only withdraws is let pass without them, as RFC 4760 §4 allows.
  - section: "2.1"
    level: rule
    requirement: The next hop has 4, 16 or 32 octets, under either AFI.
    findings: [next-hop-length]
  - section: "2.1"
    level: rule
    requirement: Of the routes for one NLRI, only BGP's best becomes a candidate path.
    applied: "`policies` shows the others as having lost to it."
  - section: "2.1"
    level: SHOULD
    requirement: Each candidate path of a policy has a distinguisher of its own.
    findings: [distinguisher-shared]
    remark: Only where rival routes name different headends. From one sender, a second path with the same NLRI cannot be told from a replacement.
  - section: "2.1"
    level: rule
    requirement: The originator is the origin AS with the Route Origin's address, else the ORIGINATOR_ID, else the peer's Identifier.
    applied: "`policies` breaks ties by that originator."
  - section: "2.2"
    level: rule
    requirement: Tunnel type 15 and its sub-TLVs have a meaning only under SAFI 73.
    findings: [policy-tunnel-misplaced]
    remark: Faults inside it are then notes.
  - section: "2.2"
    level: MUST
    requirement: Any other tunnel type beside an SR Policy NLRI withdraws the route.
    findings: [other-tunnel-type]
  - section: "2.2"
    level: MUST
    requirement: So does a second TLV of type 15.
    findings: [repeated-policy-tunnel]
  - section: "2.3"
    level: MUST
    requirement: Color, Tunnel Egress Endpoint and the other sub-TLVs that are not defined for SR Policy are ignored.
    findings: [ignored-sub-tlv, early-draft-codepoint]
    remark: This is applied to codes registered for other uses, whatever they hold. An unassigned code falls under §4.2.2.
  - section: "2.4"
    level: MUST
    requirement: Of a sub-TLV that may come once, later instances are ignored and are never malformed.
    findings: [repeated-sub-tlv]
    remark: A repeat must still end within its parent.
  - section: "2.4"
    level: rule
    requirement: No sub-TLV bears on BGP's choice of a best route.
    applied: Preference is compared only among the best routes.
  - section: "2.4.1, 2.4.2, 2.4.4.1, 2.4.5 to 2.4.8"
    level: MUST
    requirement: Preference, Binding SID, ENLP, Priority and each name come once in a path, and Weight once in a list.
    findings: [repeated-sub-tlv]
  - section: "2.4.1 to 2.4.8"
    level: MUST
    requirement: Reserved fields, and flags octets with no flag defined, are zero and are ignored.
    findings: [reserved-bits-set]
  - section: "2.4.1, 2.4.4.1, 2.4.5, 2.4.6"
    level: MUST
    requirement: Preference and Weight have length 6, ENLP 3 and Priority 2.
    findings: [sub-tlv-length]
  - section: "2.4.2"
    level: SHOULD
    requirement: An SRv6 Binding SID travels in sub-TLV 20 rather than 13.
    findings: [legacy-srv6-binding-sid]
  - section: "2.4.2"
    level: MUST
    requirement: A Binding SID has length 2, 6 or 18.
    findings: [sub-tlv-length]
  - section: "2.4.2, 2.4.3, 2.4.4.2.3"
    level: MUST
    requirement: Unassigned flags are zero and are ignored.
    findings: [unknown-flag]
  - section: "2.4.2, 2.4.3"
    level: rule
    requirement: With the S flag, a path needs the Binding SID that it names.
    findings: [binding-sid-required, binding-sid-conflict, binding-sid-in-use]
  - section: "2.4.2, 2.4.3"
    level: rule
    requirement: If no path is valid, the most preferred one with the I flag becomes active and drops the traffic.
    applied: "`policies` says that the policy drops what is steered into it."
  - section: "2.4.2"
    level: MUST
    requirement: The 12 bits after a Binding SID's label are zero and are ignored.
    findings: [reserved-bits-set, label-unshifted]
  - section: "2.4.2"
    level: MUST
    requirement: A Binding SID is not one of the labels 0 to 15.
    findings: [binding-sid-reserved-label]
  - section: "2.4.3"
    level: rule
    requirement: "A path may have several SRv6 Binding SIDs, and :: leaves the value to the headend."
    applied: "All are listed, and :: claims no SID."
  - section: "2.4.3, 2.4.4.2.2"
    level: MUST
    requirement: An SRv6 Binding SID or a type B segment has length 18, or 26 with a behavior and structure. Those never come without the SID.
    findings: [sub-tlv-length]
  - section: "2.4.3, 2.4.4.2.3"
    level: rule
    requirement: The B flag says that a behavior and structure follow.
    findings: [segment-b-flag]
  - section: "2.4.4"
    level: rule
    requirement: The sub-TLVs of a Segment List fill it exactly.
    findings: [tlv-overrun]
  - section: "2.4.4.1"
    level: rule
    requirement: A weight of zero is invalid.
    findings: [weight-zero]
  - section: "2.4.4.2"
    level: rule
    requirement: A list that mixes SR-MPLS and SRv6 is invalid.
    findings: [mixed-data-planes]
  - section: "2.4.4.2.1"
    level: MUST
    requirement: A type A segment has length 6.
    findings: [sub-tlv-length]
  - section: "2.4.4.2.1"
    level: rule
    requirement: The label is the top 20 bits of its entry.
    findings: [label-unshifted]
    remark: This is a guess. Special labels with a usual TC and TTL pass.
  - section: "2.4.4.2.1"
    level: MUST
    requirement: The bottom-of-stack bit is zero and is ignored.
    findings: [label-s-bit]
  - section: "2.4.4.2.2"
    level: rule
    requirement: Code 2 for type B is deprecated.
    findings: [early-draft-codepoint, unknown-sub-tlv]
  - section: "2.4.4.2.3"
    level: rule
    requirement: The V flag has the headend verify the SID.
    findings: [sid-mismatch]
    remark: Only for SR-MPLS segments that name a node or link, and only where the input holds the topology.
  - section: "2.4.4.2.3"
    level: MUST
    requirement: The B flag is ignored on type A.
    findings: [flag-ignored]
  - section: "2.4.4.2.4"
    level: MUST
    requirement: The four parts of a SID structure come to at most 128 bits.
    findings: [sid-structure-too-long]
  - section: "2.4.5"
    level: MUST
    requirement: An ENLP other than 1 to 4 is ignored.
    findings: [enlp-value]
  - section: "2.4.7, 2.4.8"
    level: SHOULD
    requirement: A name has at most 255 octets.
    findings: [name-too-long]
  - section: "2.4.7, 2.4.8"
    level: rule
    requirement: A name is printable ASCII with no terminator.
    findings: [name-not-ascii]
  - section: "3"
    level: SHOULD
    requirement: Color-Only type 3 is not sent.
    findings: [color-only-reserved]
  - section: "3"
    level: MUST
    requirement: Color-Only type 3 steers as type 0 does.
    applied: "`policies --routes` matches such a route by its next hop alone."
  - section: "4.1"
    level: SHOULD
    requirement: Route Targets name the headends.
    applied: Their absence is no fault where NO_ADVERTISE is present, since §4.2.2 makes such a policy usable.
  - section: "4.1, 4.2.1"
    level: MUST
    requirement: A policy has a Route Target of the IPv4 form or NO_ADVERTISE, or it is withdrawn.
    findings: [missing-route-target]
    remark: Not in BMP's pre-policy Adj-RIB-Out, where the export policy may still add one.
  - section: "4.2"
    level: rule
    requirement: A policy is validated, then competes as a route, and only then is asked whether it is usable.
    findings: [answer-rejected]
    remark: An answer to a request passes the same gates as any policy.
  - section: "4.2.1"
    level: MUST
    requirement: A policy has a Tunnel Encapsulation attribute with a TLV of type 15.
    findings: [missing-policy-tunnel]
  - section: "4.2.1, 5"
    level: MUST
    requirement: A policy that fails validation counts as withdrawn, and is no candidate path.
    applied: It also takes away the earlier route for its NLRI.
  - section: "4.2.2"
    level: rule
    requirement: With NO_ADVERTISE and no Route Target, the policy is for its receiver.
    applied: The receiver is taken as the headend.
  - section: "4.2.2"
    level: MUST
    requirement: If there are Route Targets, one of them is the receiver's BGP Identifier, or the policy is not usable there.
    findings: [other-headend, policy-dead-end]
    remark: This needs the receiver's Identifier in the input.
  - section: "4.2.2"
    level: SHOULD
    requirement: A policy with a sub-TLV that the receiver does not know or support is not usable.
    findings: [unknown-sub-tlv, early-allocation]
    remark: A capture does not show what a headend supports. Registered sub-TLVs of drafts are taken as supported.
  - section: "4.2.2"
    level: MUST
    requirement: An update that makes a route unusable removes its candidate path.
    applied: "`policies` judges the latest route for each NLRI."
  - section: "4.2.3"
    level: MUST
    requirement: A policy with NO_ADVERTISE is not passed on.
    findings: [no-advertise-propagated, policy-dead-end]
  - section: "4.2.3"
    level: MUST
    requirement: Unless so configured, a policy is not passed on to an external peer.
    findings: [policy-propagated-over-ebgp]
  - section: "4.2.3"
    level: SHOULD
    requirement: Unless so configured, Route Targets stay on a policy that is passed on.
    findings: [missing-route-target]
    remark: Only where none is left. Whether a removal was configured cannot be seen.
  - section: "4.2.3"
    level: MUST
    requirement: A speaker passes the SR Policy TLV on unchanged.
    unchecked: A capture of both sides of a reflector would show it, but what a speaker sends is not compared with what it received.
  - section: "5"
    level: MUST
    requirement: A malformed NLRI that can be skipped counts as withdrawn.
    findings: [policy-nlri-length]
  - section: "5"
    level: SHOULD
    requirement: If the NLRI cannot be parsed and the session has other families, only this family is turned off.
    findings: [nlri-malformed, family-disabled]
  - section: "5"
    level: MUST
    requirement: Otherwise the session is reset.
    findings: [nlri-malformed, multiprotocol-malformed]
  - section: "5"
    level: MUST
    requirement: Any malformed TLV or sub-TLV of the tunnel attribute withdraws the route.
    findings: [sub-tlv-length, tlv-overrun, attribute-flags]
    remark: Where one wrong length puts the rest out of step, only the first fault is reported.
  - section: "5"
    level: MUST
    requirement: BGP does not reject a policy for the values in its fields.
    applied: Findings about values have no action. They may make the path invalid, but the route stays.
  - section: "5"
    level: SHOULD
    requirement: The receiver logs the errors.
    unseen: A router's log is not on the wire.

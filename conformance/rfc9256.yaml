document: RFC 9256
title: Segment Routing Policy architecture
scope: What a headend does with the explicit candidate paths that BGP and PCEP give it.
requirements:
  - section: "2.1"
    level: MUST
    requirement: A policy is known by its headend, color and endpoint.
    applied: "`policies` has one entry for each."
  - section: "2.1"
    level: MUST
    requirement: The headend's address belongs to one node, and the endpoint's should too.
    unseen: That takes every address of the domain, and RFC 9830 §2.1 allows an anycast endpoint.
  - section: "2.1"
    level: rule
    requirement: The color is not zero.
    findings: [color-zero]
  - section: "2.1, 2.6"
    level: rule
    requirement: Names are printable ASCII.
    findings: [name-not-ascii]
  - section: "2.3"
    level: SHOULD
    requirement: By default configuration ranks above BGP, and BGP above PCEP.
    applied: The Active gate ranks them so, and says that a headend may be set otherwise. A configured path is seen only if the headend reports it.
  - section: "2.4"
    level: MUST
    requirement: The originator is one number of 160 bits, the AS before the address, with short values in the low bits.
    applied: The Active gate compares them so, and marks a guess where an OPEN is missing.
  - section: "2.5"
    level: rule
    requirement: BGP chooses its best route first, so a distinguisher gives one candidate path.
    findings: [distinguisher-shared]
    remark: The other routes are stopped at the Best route gate.
  - section: "2.6"
    level: MUST
    requirement: A candidate path has one identity within its policy, and its name is no part of that.
    applied: Paths are replaced and withdrawn by their NLRI alone.
  - section: "2.7"
    level: SHOULD
    requirement: The paths of a policy differ in preference, which is 100 by default.
    applied: Where they do not, `policies` names the tie-break that decided.
  - section: "2.8, 5.1"
    level: SHOULD
    requirement: A path is valid as long as one of its lists is.
    findings: [no-valid-segment-list, no-segment-list]
  - section: "2.9"
    level: MUST
    requirement: The selection is made again at every change to a path or its validity.
    applied: "`policies --history` shows each selection. A change of the topology is no event of its own there: paths are held to the topology at the end of the input."
  - section: "2.9"
    level: rule
    requirement: The valid path of the highest preference wins, then the highest protocol-origin, the lowest originator, then the highest discriminator.
    findings: [headend-disagrees]
    remark: The Active gate does so, and the finding marks a report of another outcome. Whether a headend is configured to stay on its installed path is not visible.
  - section: "2.11"
    level: MUST
    requirement: Only the active path carries traffic, which its valid lists share by weight.
    applied: Each list has its `share`. Fast reroute is not visible.
  - section: "4"
    level: SHOULD
    requirement: With no algorithm given, a Strict SPF SID is used if there is one, and else the SPF SID.
    applied: Segments of types C and D resolve in that order.
  - section: "4"
    level: MUST
    requirement: The first segment is the top label or first SID, and the last is the bottom one.
    applied: Lists are shown and resolved in wire order.
  - section: "4.1"
    level: SHOULD
    requirement: The headend adds IPv6 Explicit NULL under unlabeled IPv6 traffic on a list of IPv4 SIDs.
    unseen: It happens in the data plane.
  - section: "5.1"
    level: MUST
    requirement: An empty list is invalid.
    findings: [empty-segment-list]
  - section: "5.1"
    level: MUST
    requirement: A list of weight 0 is invalid.
    findings: [weight-zero]
  - section: "5.1"
    level: MUST
    requirement: A list with both SR-MPLS and SRv6 segments is invalid.
    findings: [mixed-data-planes]
  - section: "5.1"
    level: MUST
    requirement: A list is invalid if the headend has no way to its first segment.
    findings: [segment-unreachable, sid-not-found]
    remark: Only a Flexible Algorithm without a path makes it invalid here, since the input may lack a link or a SID.
  - section: "5.1"
    level: MUST
    requirement: A list is invalid if a segment that names a node or link does not resolve to a SID.
    findings: [segment-unresolved]
    remark: Where the input holds the advertisement that would have the SID.
  - section: "5.1"
    level: MUST
    requirement: A list is invalid if a segment that asks for verification has another SID than the one it resolves to.
    findings: [sid-mismatch]
  - section: "5.1"
    level: MUST
    requirement: A list is invalid if a bare SID that is to be verified is not in the headend's database.
    findings: [sid-not-found]
    remark: The list stays valid here, since that database may hold more than the IGP.
  - section: "5.1"
    level: MUST
    requirement: SIDs whose reachability the headend cannot verify are given as type A or B.
    unseen: A capture does not show which domains the headend knows. A segment outside the captured topology is "not seen".
  - section: "5.1"
    level: rule
    requirement: A headend may refuse a list that does not end at the endpoint.
    findings: [path-misses-endpoint]
  - section: "5.1"
    level: rule
    requirement: A headend may refuse a path whose lists are of different data planes.
    findings: [lists-differ-in-data-plane]
  - section: "5.2"
    level: MUST
    requirement: A dynamic path with no solution is invalid.
    unseen: The headend computes it by itself, and BGP carries only explicit paths.
  - section: "6.1"
    level: SHOULD
    requirement: The paths of one policy have the same Binding SID.
    applied: "`policies` shows the SID of each path. They may differ, so there is no finding."
  - section: "6.1"
    level: MUST
    requirement: Paths of different policies do not have the same Binding SID.
    findings: [binding-sid-conflict]
  - section: "6.2"
    level: MUST
    requirement: A policy binds the SID of its active path only if nothing else uses it, and else the headend raises an alert.
    findings: [binding-sid-conflict, binding-sid-in-use]
    remark: The first policy to bind it keeps it. Labels that other protocols hold are not visible, and SRv6 locators are not checked.
  - section: "6.2"
    level: SHOULD
    requirement: A SID that the headend picks by itself lies outside its local block, and no Binding SID serves as a policy's name.
    unseen: A report gives the SID that the headend picked, but it is not held to the local block.
  - section: "6.2.3"
    level: MUST
    requirement: A Specified-BSID-only path is invalid if its SID is missing or taken, and the other paths are then considered.
    findings: [binding-sid-required, binding-sid-conflict, binding-sid-in-use]
  - section: "7"
    level: MUST
    requirement: A policy's state says why a path is not active.
    applied: Each path has `reason` and `stoppedAt`. They are derived, and not the headend's own report.
  - section: "8.1, 8.2"
    level: rule
    requirement: An invalid policy steers nothing, unless it is Drop-upon-invalid, and then its traffic is dropped.
    applied: The path and each route into it have `dropsTraffic`.
  - section: "8.3"
    level: rule
    requirement: A packet with a Binding SID on top is steered into that policy's active path.
    findings: [binding-sid-loop]
  - section: "8.4, 8.4.1"
    level: rule
    requirement: A route steers into the valid policy to its next hop that has the highest of its colors.
    applied: The Steering gate does so for the best route. Whether the headend's own policy allows steering is not visible.
  - section: "8.8"
    level: rule
    requirement: The CO bits let a route fall back to a null endpoint, and then to any, its own address family first.
    applied: The Steering gate does so, and marks a guess where several endpoints would do.

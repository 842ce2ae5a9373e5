document: RFC 9252
title: Services over SRv6
scope: What an ingress router does with the SRv6 Service TLVs.
requirements:
  - section: "2, 3.1"
    level: MUST
    requirement: Reserved fields and unknown flags are ignored.
    findings: [reserved-bits-set]
  - section: "3.1"
    level: MUST
    requirement: An unknown behavior does not by itself make a SID invalid.
    applied: It is shown by its number.
  - section: "3.1"
    level: SHOULD
    requirement: Of several SIDs, the first is used.
    applied: The first valid one gives the route's `srv6Sid`.
  - section: "3.2.1"
    level: MUST
    requirement: The transposed bits are sent as zero in the SID.
    findings: [service-sid-irregular]
  - section: "3.2.1"
    level: MUST
    requirement: With nothing transposed, the offset is zero.
    findings: [service-sid-invalid]
  - section: "3.2.1"
    level: MUST
    requirement: The parts add up to at most 128 bits, and the transposed bits lie within them.
    findings: [service-sid-invalid]
    remark: They may end where the parts end, as in the section's examples.
  - section: "3.2.1"
    level: MUST
    requirement: A SID with an argument is ignored if its behavior is unknown or takes none.
    findings: [service-sid-invalid]
    remark: Unknown means unknown to srdissect.
  - section: "4"
    level: rule
    requirement: The receiver puts the transposed bits back from the label field.
    applied: The result is the route's `srv6Sid`.
  - section: "5, 6"
    level: MUST
    requirement: The SID must be resolvable before the route competes.
    unseen: A capture does not show the routing table, nor a policy that waives the check.
  - section: "5, 6"
    level: MUST
    requirement: The ingress router encapsulates the traffic in IPv6.
    unseen: That happens in the data plane.
  - section: "5, 6"
    level: SHOULD
    requirement: The sender picks a behavior that suits the service.
    applied: Any behavior is accepted, as section 3.1 asks of a receiver.
  - section: "5.1, 5.2, 6"
    level: MUST
    requirement: No more bits are transposed than the function has, or for an Ethernet Segment the argument.
    findings: [service-sid-irregular]
  - section: "6.1 to 6.5"
    level: rule
    requirement: In EVPN the bits travel in the route's label, the ESI Label community or the PMSI Tunnel attribute.
    applied: All three are read. A MAC/IP route's `srv6Sid` is that of its L2 service, if it has one.
  - section: "6.3"
    level: SHOULD
    requirement: The argument from an Ethernet Segment's route is merged into the End.DT2M SID.
    unchecked: Each route shows its own SID; the two are not joined.
  - section: "7"
    level: MUST
    requirement: Only the first L3 and the first L2 Service TLV are used.
    findings: [repeated-prefix-sid-tlv]
  - section: "7"
    level: MUST
    requirement: A Service TLV that is empty, overruns, or holds a sub-TLV or sub-sub-TLV that overruns withdraws the routes.
    findings: [attribute-malformed]
  - section: "7"
    level: MUST
    requirement: So does SID Information of fewer than 21 octets.
    findings: [attribute-malformed]
  - section: "7"
    level: rule
    requirement: Neither an unknown type nor a senseless value makes a TLV malformed.
    applied: The routes are not withdrawn for them.
  - section: "7"
    level: MUST
    requirement: No more bits are transposed than the label field holds, and none where there is no label.
    findings: [service-sid-invalid]
  - section: "7"
    level: MUST
    requirement: A route without a valid SID cannot be the best.
    findings: [service-sid-invalid]

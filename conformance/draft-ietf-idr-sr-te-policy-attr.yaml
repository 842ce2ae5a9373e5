document: draft-ietf-idr-sr-te-policy-attr
title: Segment types L to O
scope: SR-MPLS adjacencies with an algorithm. The draft leaves the codes open; 20 to 23 are IANA's early allocations.
requirements:
  - section: "3"
    level: rule
    requirement: These segments may repeat in a list, and BGP checks only their syntax.
    applied: A fault of meaning may make the list invalid, but the route stays.
  - section: "3"
    level: rule
    requirement: They are resolved and verified as the types of RFC 9831 are.
    findings: [segment-unresolved, sid-mismatch, no-adjacency-sid-for-algorithm]
    remark: Where the input holds the topology.
  - section: "3"
    level: SHOULD
    requirement: With no algorithm given, the headend takes Strict SPF if it can, else SPF.
    applied: Such a segment resolves to the link's ordinary Adjacency SID, since the IGPs have per-algorithm ones only from 128 up.
  - section: "3.1, 3.2"
    level: MUST
    requirement: Types L and M have length 10, or 14 with their SID.
    findings: [sub-tlv-length]
  - section: "3.3"
    level: MUST
    requirement: Type N has length 42, or 46 with its SID.
    findings: [sub-tlv-length]
  - section: "3.4"
    level: MUST
    requirement: Type O has length 34, or 38 with its SID.
    findings: [sub-tlv-length]
  - section: "3.1 to 3.4"
    level: SHOULD
    requirement: With the A flag clear, the algorithm is zero.
    findings: [algorithm-ignored]
  - section: "3.1 to 3.4"
    level: MUST
    requirement: With the A flag clear, the algorithm is ignored.
    applied: The segment then has no `algorithm`.
  - section: "3.1 to 3.4"
    level: rule
    requirement: The flags are those of RFC 9831, and the SID is laid out as in type A.
    findings: [segment-s-flag, flag-ignored, unknown-flag, label-s-bit, label-unshifted]
    remark: V, A and S are taken to apply, and B to be ignored.
  - section: "3.3"
    level: rule
    requirement: The remote node and interface may be zero.
    applied: Zeros there raise no finding.

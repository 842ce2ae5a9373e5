document: RFC 9831
title: Segment types C to K
scope: Their layouts and flags. Errors are handled as in RFC 9830.
requirements:
  - section: "2"
    level: rule
    requirement: A list that mixes SR-MPLS and SRv6 is invalid.
    findings: [mixed-data-planes]
  - section: "2.1"
    level: MUST
    requirement: Type C has length 6, or 10 with its SID.
    findings: [sub-tlv-length]
  - section: "2.2"
    level: MUST
    requirement: Type D has length 18, or 22 with its SID.
    findings: [sub-tlv-length]
  - section: "2.3, 2.4"
    level: MUST
    requirement: Types E and F have length 10, or 14 with their SID.
    findings: [sub-tlv-length]
  - section: "2.5"
    level: MUST
    requirement: Type G has length 42, or 46 with its SID.
    findings: [sub-tlv-length]
  - section: "2.6"
    level: MUST
    requirement: Type H has length 34, or 38 with its SID.
    findings: [sub-tlv-length]
  - section: "2.7"
    level: MUST
    requirement: Type I has length 18, 34 or 42.
    findings: [sub-tlv-length]
  - section: "2.8"
    level: MUST
    requirement: Type J has length 42, 58 or 66.
    findings: [sub-tlv-length]
  - section: "2.9"
    level: MUST
    requirement: Type K has length 34, 50 or 58.
    findings: [sub-tlv-length]
  - section: "2.1, 2.2, 2.7 to 2.9"
    level: MUST
    requirement: With the A flag clear, the algorithm is zero and is ignored.
    findings: [algorithm-ignored]
  - section: "2.3 to 2.6"
    level: MUST
    requirement: The octet after the flags of types E to H is zero and is ignored.
    findings: [algorithm-ignored]
  - section: "2.1 to 2.6"
    level: rule
    requirement: An SR-MPLS SID is laid out as in type A.
    findings: [label-s-bit, label-unshifted]
  - section: "2.5, 2.8"
    level: rule
    requirement: The remote node and interface may be zero.
    applied: Zeros there raise no finding.
  - section: "2.7 to 2.9"
    level: MUST
    requirement: A behavior and structure never come without a SID.
    findings: [sub-tlv-length]
  - section: "2.7 to 2.9"
    level: rule
    requirement: "A SID of :: gives a behavior and structure without choosing the SID."
    applied: It raises no finding, whether the S flag is set or clear.
  - section: "2.7 to 2.9"
    level: rule
    requirement: Codes 10, 11 and 12 for types I, J and K are deprecated.
    findings: [early-draft-codepoint, unknown-sub-tlv]
  - section: "2.10"
    level: rule
    requirement: The S flag says that the SID is present.
    findings: [segment-s-flag]
    remark: Where flag and length differ, the length decides.
  - section: "2.10"
    level: rule
    requirement: The B flag says that a behavior and structure are present.
    findings: [segment-b-flag]
  - section: "2.10"
    level: MUST
    requirement: A is ignored on types A, B and E to H; S on types A and B; B on the SR-MPLS types.
    findings: [flag-ignored]

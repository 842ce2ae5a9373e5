document: draft-ietf-lsr-algorithm-related-adjacency-sid-08
title: Adjacency SIDs per algorithm
scope: What a router does with the six sub-TLVs, and how a headend uses them.
requirements:
  - section: "4.1"
    level: rule
    requirement: The IS-IS LAN form stands in TLV 22, 23, 222 or 223.
    findings: [lan-sid-in-inter-as]
  - section: "4.1 to 4.3"
    level: rule
    requirement: Each sub-TLV has one length for a label and one for an index.
    findings: [igp-tlv-length]
    remark: The draft does not say that the LSA is then void, and the code is a stand-in, so only the sub-TLV is lost.
  - section: "4.1 to 4.3"
    level: rule
    requirement: The flags are those of the ordinary Adj-SID.
    findings: [sid-value-flags, unknown-flag]
  - section: "4.3"
    level: MUST
    requirement: The reserved octet of the OSPFv3 forms has no effect.
    findings: [reserved-bits-set]
    remark: A note; the SID is used.
  - section: "5"
    level: MUST
    requirement: These sub-TLVs are never used for algorithm 0.
    findings: [algorithm-not-flexible]
  - section: "5"
    level: MUST
    requirement: One with an algorithm outside 128 to 255 is void.
    findings: [algorithm-not-flexible]
  - section: "5"
    level: rule
    requirement: The router installs the label, with the treatment of its algorithm.
    unseen: The forwarding table is inside the router.
  - section: "6"
    level: MUST
    requirement: Within a Flexible Algorithm, a link's SID for that algorithm is used if it has one.
    findings: [sid-mismatch]
    remark: A segment resolves to that SID, and one that gives the ordinary label instead is reported.
  - section: "6"
    level: rule
    requirement: Otherwise the ordinary Adj-SID will do.
    findings: [no-adjacency-sid-for-algorithm, segment-unresolved]
    remark: The second, where the link has neither.
  - section: "7"
    level: rule
    requirement: The codes are yet to be assigned.
    findings: [standin-codepoint, unknown-link-sub-tlv]

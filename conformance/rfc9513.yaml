document: RFC 9513
title: OSPFv3 extensions for SRv6
scope: What a router can tell from one LSA.
requirements:
  - section: "7.1"
    level: MUST
    requirement: A locator has 1 to 128 bits and one of six route types.
    findings: [srv6-locator-ignored]
  - section: "7.1"
    level: MUST
    requirement: Of the TLVs for one locator in an LSA, the first counts.
    findings: [igp-repeated]
  - section: "8"
    level: MUST
    requirement: An End SID outside its locator is void.
    findings: [srv6-sid-ignored]
  - section: "10"
    level: MUST
    requirement: A SID with two structures, or with one of more than 128 bits, is void.
    findings: [srv6-sid-ignored]

document: RFC 9352
title: IS-IS extensions for SRv6
scope: What a router can tell from one TLV.
requirements:
  - section: "7.1"
    level: MUST
    requirement: A locator of no bits, or of more than 128, voids its whole TLV.
    findings: [srv6-locator-ignored]
  - section: "7.2"
    level: MUST
    requirement: An End SID outside its locator is void.
    findings: [srv6-sid-ignored]
  - section: "9"
    level: MUST
    requirement: A SID with two structures, or with one of more than 128 bits, is void.
    findings: [srv6-sid-ignored]

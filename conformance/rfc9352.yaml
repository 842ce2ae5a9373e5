document: RFC 9352
title: IS-IS extensions for SRv6
scope: Locators, SIDs and the depth of the header.
requirements:
  - section: "4.3"
    level: rule
    requirement: A headend puts no more SIDs in a header than it advertises.
    findings: [msd-exceeded]
  - section: "7.1"
    level: MUST
    requirement: A locator of no bits, or of more than 128, voids its whole TLV.
    findings: [srv6-locator-ignored]
  - section: "7.2"
    level: MUST
    requirement: An End SID outside its locator is void.
    findings: [srv6-sid-ignored]
  - section: "8"
    level: MUST
    requirement: An End.X SID counts only in a locator of its router and algorithm.
    applied: One in a locator of another algorithm is left out. One in no locator counts, since the input may lack that.
  - section: "9"
    level: MUST
    requirement: A SID with two structures, or with one of more than 128 bits, is void.
    findings: [srv6-sid-ignored]

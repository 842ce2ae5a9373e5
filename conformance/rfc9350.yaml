document: RFC 9350
title: IGP Flexible Algorithm
scope: What a router can tell from one definition.
requirements:
  - section: "5.3"
    level: MUST
    requirement: Only algorithms from 128 to 255 can be defined.
    findings: [algorithm-not-flexible]
  - section: "6, 7"
    level: MUST
    requirement: A definition with one of its sub-TLVs twice is void.
    findings: [definition-part-repeated]
  - section: "6.4, 7.4"
    level: MUST
    requirement: A router leaves an algorithm whose definition has a flag that it does not support.
    findings: [definition-flag-unknown]
  - section: "11.1"
    level: rule
    requirement: A router takes part only in the algorithms that it lists.
    findings: [node-not-in-algorithm]

document: RFC 9492
title: OSPF application-specific link attributes
scope: The format of the sub-TLV.
requirements:
  - section: "5"
    level: MUST
    requirement: A mask whose length is not 0, 4 or 8 voids the sub-TLV.
    findings: [application-attributes-ignored]
  - section: "5"
    level: MUST
    requirement: Unassigned bits of a mask have no effect.
    findings: [unknown-flag]
    remark: A note, for the first octet.

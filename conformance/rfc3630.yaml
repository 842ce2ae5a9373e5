document: RFC 3630
title: Traffic engineering extensions to OSPFv2
scope: The format of the Link TLV.
requirements:
  - section: "2.4.2"
    level: rule
    requirement: A link has a Link ID.
    findings: [te-link-unnamed]
  - section: "2.4.2"
    level: rule
    requirement: No sub-TLV of this document appears twice in a link.
    findings: [igp-repeated]
    remark: Addresses that are repeated add up.

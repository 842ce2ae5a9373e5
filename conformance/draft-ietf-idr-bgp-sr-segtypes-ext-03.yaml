document: draft-ietf-idr-bgp-sr-segtypes-ext-03
title: Segment types C to K
scope: An older revision of RFC 9831, with the same codes, lengths and flags. The RFC is followed, and only the differences are listed.
requirements:
  - section: "2.7 to 2.9"
    level: rule
    requirement: The figures give no size for the behavior and structure, though the lengths imply 8 octets.
    applied: They are read as 8 octets.
  - section: "2.7 to 2.9"
    level: rule
    requirement: Nothing is said of a behavior and structure without a SID.
    findings: [sub-tlv-length]
    remark: "RFC 9831 forbids leaving the SID out, and allows a SID of :: instead."

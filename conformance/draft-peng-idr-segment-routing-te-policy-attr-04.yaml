document: draft-peng-idr-segment-routing-te-policy-attr-04
title: Segment types M to P
scope: An older revision of draft-ietf-idr-sr-te-policy-attr, which is followed where they differ. Only the differences are listed.
requirements:
  - section: "3.1 to 3.4"
    level: rule
    requirement: The four types are lettered M, N, O and P.
    applied: They are shown as L, M, N and O, with the older letter beside each.
  - section: "3.3, 3.4"
    level: MUST
    requirement: The two IPv6 types have length 10, or 14 with their SID.
    findings: [sub-tlv-length]
    remark: Those lengths cannot hold the fields, so they are reported, and the later draft's are accepted.
  - section: "4"
    level: rule
    requirement: The codes are yet to be assigned.
    applied: The early allocations of the later draft are used, and `--codepoint` moves them.

document: RFC 9479
title: IS-IS application-specific link attributes
scope: The format of sub-TLV 16 and TLV 238.
requirements:
  - section: "4.2, 4.3"
    level: MUST
    requirement: A mask of more than 8 octets voids what holds it.
    findings: [application-attributes-ignored]
  - section: "4.2, 4.3"
    level: MUST
    requirement: Values beside the L flag do not count.
    findings: [application-attributes-ignored]
  - section: "4.2.2"
    level: MUST
    requirement: Reservable and unreserved bandwidth count only where RSVP-TE alone is named.
    findings: [application-attributes-ignored]
  - section: "4.2.1"
    level: MUST
    requirement: Differing values for the maximum bandwidth of one link void each other.
    unchecked: Each value is shown as it was sent.
  - section: "4.3"
    level: MUST
    requirement: TLV 238 names its link, and has no kind of identifier twice.
    findings: [application-attributes-ignored]

document: RFC 7607
title: AS 0
scope: All of it.
requirements:
  - section: "2"
    level: MUST
    requirement: AS 0 makes an AS_PATH malformed.
    findings: [attribute-malformed]
  - section: "2"
    level: MUST
    requirement: It makes AGGREGATOR, AS4_PATH and AS4_AGGREGATOR malformed too.
    findings: [attribute-discarded]
  - section: "2"
    level: MUST
    requirement: An OPEN from AS 0 is refused.
    findings: [open-malformed]
    remark: The OPENs that a router makes up for BMP are exempt.

document: RFC 6793
title: Four-octet AS numbers
scope: What a receiver does with the capability and the AS4 attributes.
requirements:
  - section: "4.1"
    level: MUST
    requirement: The AS in the capability replaces the one in the OPEN's own field.
    applied: It is the record's `as`.
  - section: "4.1"
    level: MUST
    requirement: AS numbers take four octets if both speakers offer that, and otherwise two.
    findings: [as-size-guessed, attribute-malformed]
    remark: The size is guessed only without the OPENs.
  - section: "4.1, 6"
    level: MUST
    requirement: Between two such speakers, AS4_PATH and AS4_AGGREGATOR are discarded.
    findings: [needless-as4-attribute]
  - section: "4.2.3"
    level: MUST
    requirement: From an older speaker, AS4_PATH replaces the tail of AS_PATH.
    applied: The merged path is used to find loops and to choose the best route.
  - section: "4.2.3"
    level: MUST
    requirement: AS4_PATH is ignored if it is the longer of the two, or if both aggregators are present and AGGREGATOR is not AS_TRANS.
    applied: AS_PATH alone is then used.
  - section: "4.2.3"
    level: MUST
    requirement: Otherwise AS4_AGGREGATOR names the aggregating router.
    applied: Both are shown as sent; no decision depends on them.
  - section: "6"
    level: MUST
    requirement: Confederation segments are dropped from AS4_PATH.
    findings: [confederation-in-as4-path]
  - section: "6"
    level: MUST
    requirement: An AS4_PATH that is empty, or no run of whole segments, is discarded.
    findings: [attribute-discarded]
  - section: "6"
    level: MUST
    requirement: So is an AS4_AGGREGATOR that is not eight octets.
    findings: [attribute-discarded]

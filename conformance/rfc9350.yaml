document: RFC 9350
title: IGP Flexible Algorithm
scope: The definition, and the paths within one level or area.
requirements:
  - section: "5.3"
    level: MUST
    requirement: Only algorithms from 128 to 255 can be defined.
    findings: [algorithm-not-flexible]
  - section: "5.3"
    level: MUST
    requirement: The definition of the highest priority wins, and then that of the highest system ID or router ID.
    applied: A walk uses the winner among the definitions that the input has of that level or area.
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
  - section: "12"
    level: MUST
    requirement: Only application-specific link attributes count, or in IS-IS with the L flag the ordinary ones.
    applied: A walk takes them so. Where no link has any, it says that the path is not known.
  - section: "13"
    level: MUST
    requirement: Routers that do not take part are pruned, and so are links that break a constraint or lack the metric.
    findings: [segment-unreachable]
  - section: "13.1"
    level: MUST
    requirement: Between areas, a path goes by the prefix metric of the algorithm.
    unchecked: A walk ends where its path would leave the area.

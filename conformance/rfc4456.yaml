document: RFC 4456
title: Route reflection
scope: What a receiver does with ORIGINATOR_ID and CLUSTER_LIST.
requirements:
  - section: "8"
    level: SHOULD
    requirement: A reflector adds no ORIGINATOR_ID to a route that has one.
    findings: [repeated-attribute]

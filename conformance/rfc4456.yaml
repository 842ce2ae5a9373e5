document: RFC 4456
title: Route reflection
scope: What a receiver does with ORIGINATOR_ID and CLUSTER_LIST.
requirements:
  - section: "8"
    level: SHOULD
    requirement: A route gets no second ORIGINATOR_ID.
    findings: [repeated-attribute]
  - section: "8"
    level: SHOULD
    requirement: A router ignores a route whose ORIGINATOR_ID is its own BGP Identifier.
    findings: [route-loop]
    remark: It takes the receiver's OPEN.
  - section: "8"
    level: SHOULD
    requirement: A reflector ignores a route whose CLUSTER_LIST holds its own cluster ID.
    findings: [route-loop]
    remark: No message carries a cluster ID, so only the default, the BGP Identifier, is looked for.
  - section: "8"
    level: MUST
    requirement: A reflector puts its cluster ID at the front of the CLUSTER_LIST, and starts one if there is none.
    unseen: Nothing in a message says that its sender is a reflector, or what its cluster ID is.
  - section: "9"
    level: SHOULD
    requirement: In the tie-break, ORIGINATOR_ID stands in for the sender's BGP Identifier.
    applied: The Best route gate does so.
  - section: "9"
    level: SHOULD
    requirement: After the Identifier, the shorter CLUSTER_LIST wins.
    applied: The Best route gate does so.
  - section: "10"
    level: SHOULD
    requirement: A reflector leaves NEXT_HOP, AS_PATH, LOCAL_PREF and MED as they are.
    unseen: Configuration may change them on purpose. Each receiver's route is judged as it arrives.

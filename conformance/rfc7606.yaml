document: RFC 7606
title: Error handling for UPDATE messages
scope: Everything that bears on a receiver.
requirements:
  - section: "2"
    level: MUST
    requirement: Under treat-as-withdraw, every route of the UPDATE leaves the table.
    applied: The routes replace their earlier versions and count as withdrawn.
  - section: "2"
    level: MUST
    requirement: Under attribute discard, the UPDATE is processed without that attribute.
    applied: The later gates do not see the attribute, so it breaks no tie.
  - section: "3"
    level: MUST
    requirement: An error that resets the session is answered with a NOTIFICATION.
    applied: The verdict is `session-reset`, and the routes of the connection are removed.
  - section: "3"
    level: MUST
    requirement: Section lengths that exceed the message reset the session.
    findings: [update-length]
  - section: "3"
    level: MUST
    requirement: A wrong Optional or Transitive bit withdraws the routes, unless the attribute has its own rule.
    findings: [attribute-flags]
    remark: A transitive AIGP is discarded, as RFC 7311 has it.
  - section: "3"
    level: MUST
    requirement: A missing mandatory attribute withdraws the routes.
    findings: [missing-attribute]
  - section: "3"
    level: MUST
    requirement: Faults of ORIGIN, AS_PATH, NEXT_HOP, MULTI_EXIT_DISC and LOCAL_PREF that once reset the session now withdraw the routes.
    findings: [attribute-malformed, next-hop-invalid]
  - section: "3"
    level: MUST
    requirement: Those of ATOMIC_AGGREGATE and AGGREGATOR cost only the attribute.
    findings: [attribute-discarded]
  - section: "3"
    level: MUST
    requirement: A second MP_REACH_NLRI or MP_UNREACH_NLRI resets the session.
    findings: [repeated-multiprotocol]
  - section: "3"
    level: MUST
    requirement: Of any other attribute, only the first instance is used.
    findings: [repeated-attribute]
  - section: "3"
    level: MUST
    requirement: With several faults, the strongest action is taken.
    applied: It becomes the verdict.
  - section: "3"
    level: MUST
    requirement: Withdrawn routes are checked like announced ones.
    findings: [nlri-malformed]
  - section: "3"
    level: MUST
    requirement: Routes that cannot be parsed cost the session or their family.
    findings: [nlri-malformed]
    remark: "`disables` names the family where the connection has others."
  - section: "4"
    level: MUST
    requirement: If the last attribute overruns the list, or a stub of a header is left, the routes are withdrawn.
    findings: [attribute-overrun]
  - section: "4"
    level: MUST
    requirement: The total length of the attributes still locates the routes.
    applied: The IPv4 routes are read from there.
  - section: "4"
    level: MUST
    requirement: An attribute may be empty only if its definition says so.
    findings: [attribute-malformed, attribute-discarded]
    remark: An unknown type passes, and so does one that is only named.
  - section: "5.1"
    level: MUST
    requirement: The sender puts the routes in the first attribute.
    findings: [multiprotocol-not-first]
    remark: Noted for SR Policy only.
  - section: "5.1"
    level: MUST
    requirement: The receiver takes the four fields of routes in any order and any mix.
    applied: All four are read wherever they stand.
  - section: "5.2"
    level: MUST
    requirement: In an UPDATE with attributes and no announced route, a fault worse than a discard resets the session.
    findings: [missing-nlri]
  - section: "5.3"
    level: MUST
    requirement: A route may be no longer than its family allows, and may not overrun its field.
    findings: [nlri-malformed]
  - section: "5.3"
    level: MUST
    requirement: The multiprotocol attributes need their proper flags and least lengths.
    findings: [multiprotocol-malformed]
  - section: "5.4"
    level: MUST
    requirement: A route of a type that the receiver does not know is discarded.
    unseen: No capability says which types a receiver knows. Such a route is listed with its bytes.
  - section: "6"
    level: MUST
    requirement: The receiver logs a malformed UPDATE with its routes.
    unseen: The log stays on the router.
  - section: "7.1"
    level: MUST
    requirement: ORIGIN is one octet, from 0 to 2.
    findings: [attribute-malformed]
  - section: "7.2"
    level: MUST
    requirement: AS_PATH is a run of whole segments, each of a known type and not empty.
    findings: [attribute-malformed]
  - section: "7.2"
    level: MUST
    requirement: A path from another AS with a confederation segment starts with AS_CONFED_SEQUENCE (RFC 5065 §5).
    findings: [attribute-malformed]
    remark: A capture does not show who is a member, so only a path that is malformed from any other AS is reported.
  - section: "7.2"
    level: SHOULD
    requirement: A receiver that checks the first AS withdraws the routes that fail.
    findings: [first-as-mismatch]
    remark: The check is optional, so the verdict is unchanged.
  - section: "7.3, 7.4"
    level: MUST
    requirement: NEXT_HOP and MULTI_EXIT_DISC are four octets.
    findings: [attribute-malformed]
  - section: "7.5, 7.9, 7.10"
    level: MUST
    requirement: LOCAL_PREF, ORIGINATOR_ID and CLUSTER_LIST from an external peer are discarded.
    findings: [internal-attribute-on-ebgp, attribute-discarded]
  - section: "7.5, 7.9, 7.10"
    level: MUST
    requirement: From an internal peer, a wrong length in one of them withdraws the routes.
    findings: [attribute-malformed]
    remark: Without the OPENs the peer is taken as internal, and the finding says so.
  - section: "7.6"
    level: MUST
    requirement: An ATOMIC_AGGREGATE that is not empty is discarded.
    findings: [attribute-discarded]
  - section: "7.7"
    level: MUST
    requirement: An AGGREGATOR is discarded unless its length suits the agreed size of AS numbers.
    findings: [attribute-discarded]
  - section: "7.8, 7.14, 7.15"
    level: MUST
    requirement: Each of the three community attributes holds one or more whole communities.
    findings: [attribute-malformed]
  - section: "7.11"
    level: MUST
    requirement: A next hop of an unexpected length costs the session or the family.
    findings: [next-hop-length, ipv6-next-hop-not-offered]
    remark: An IPv6 next hop that was not offered is a warning, since the routes can still be found.
  - section: "7.13"
    level: MUST
    requirement: A malformed Traffic Engineering attribute withdraws the routes.
    findings: [attribute-malformed]
    remark: No document says what makes it malformed, so only an empty one is reported.
  - section: "7.14, 7.15"
    level: MUST
    requirement: An unknown type of extended community is no error.
    applied: It is shown as bytes.
  - section: "7.16"
    level: MUST
    requirement: A malformed ATTR_SET withdraws the routes.
    findings: [attribute-malformed]
    remark: Only its least length is checked, not the attributes inside it.

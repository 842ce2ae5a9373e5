document: RFC 9069
title: Loc-RIB in BMP
scope: What a monitoring station does with the routes that a router has chosen.
requirements:
  - section: "4.2, 6.1.2"
    level: MUST
    requirement: The F flag marks a Loc-RIB of which only a part is reported.
    applied: A route that a filtered Loc-RIB lacks is not taken to be dropped.
  - section: "4.2"
    level: MUST
    requirement: The other peer flags are zero, and the station ignores them.
    findings: [unknown-flag]
  - section: "5"
    level: rule
    requirement: The Loc-RIB holds the routes that the decision process chose.
    findings: [dropped-by-policy]
    remark: Its route is the best, whatever the attributes of the others imply.
  - section: "5.1"
    level: MUST
    requirement: The peer header gives the router's own AS and Identifier, and a distinguisher for any instance but the global one.
    applied: That router is the receiver, and each instance has a table of its own.
  - section: "5.2, 5.4.1"
    level: MUST
    requirement: The made-up OPEN offers four-octet AS numbers, and the routes use them.
    applied: They are read as four octets, unless `--as-size` is given.
  - section: "5.2, 6.1.1"
    level: MUST
    requirement: The station takes the families, and ADD-PATH in either direction, from each Peer Up.
    applied: Every family is accepted. Where the last Peer Up does not fit the routes, their path identifiers are told from the bytes.
  - section: "5.2.1, 5.3"
    level: MUST
    requirement: A table name has 1 to 255 octets, and the Peer Down, of reason 6, repeats it.
    unchecked: Names are shown in their order, and a Peer Down of any reason ends the table. No verdict rests on either.
  - section: "5.5"
    level: SHOULD
    requirement: Route Mirroring for a Loc-RIB is ignored.
    applied: Its messages are shown as the bytes of the BMP record, and not judged.
  - section: "6.1.3"
    level: MUST
    requirement: A change to the filters or names comes with a Peer Down and a Peer Up.
    applied: The Peer Down empties the table.

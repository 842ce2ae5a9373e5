document: RFC 7854
title: BGP Monitoring Protocol
scope: What a monitoring station does with the messages. The rules for opening and pacing connections are left out.
requirements:
  - section: "3.3, 4.3"
    level: MUST
    requirement: The router begins with an Initiation that has its description and name.
    unchecked: A capture may start anywhere, and no verdict rests on that message.
  - section: "3.3, 5"
    level: MUST
    requirement: After a Peer Up the router sends all the peer's routes, then End-of-RIB.
    applied: A new dump replaces what an earlier connection reported. Until its End-of-RIB, a route that it lacks is called dropped only with a reservation.
  - section: "4"
    level: rule
    requirement: A message holds its headers and the parts of its type, each within the length around it.
    findings: [bmp-malformed]
  - section: "4.1"
    level: MUST
    requirement: The version is 3.
    findings: [unsupported-record]
    remark: Version 4 is counted and passed over; after any other, the stream is searched for the next header.
  - section: "4.1"
    level: MUST
    requirement: A message of an unknown type is ignored.
    applied: It is shown as `UNKNOWN`, with its bytes, and changes nothing.
  - section: "4.2"
    level: rule
    requirement: The A flag says whether AS_PATH has numbers of two octets or four.
    applied: The flag decides, unless `--as-size` is given.
  - section: "4.2"
    level: SHOULD
    requirement: With four-octet numbers, AS4_PATH and AS4_AGGREGATOR are not sent.
    applied: They are shown, and take no part in the choice of a route.
  - section: "4.2"
    level: MUST
    requirement: Reserved peer flags are zero, and the station ignores them.
    findings: [unknown-flag]
  - section: "4.4"
    level: MUST
    requirement: Information strings keep their order.
    applied: The `information` array is in wire order.
  - section: "4.5"
    level: MUST
    requirement: After a Termination the router sends nothing more, and both sides close the connection.
    applied: Whatever follows is still decoded. The routes stay as last reported, since the BGP connections are not affected.
  - section: "4.7, 6"
    level: SHOULD
    requirement: A router that could not mirror a message says that messages were lost.
    findings: [bmp-messages-lost]
  - section: "4.7"
    level: MUST
    requirement: A mirrored BGP message is the last TLV, and comes with any report of an errored message.
    applied: It is decoded wherever it stands, and judged as it was on the wire.
  - section: "4.8"
    level: MUST
    requirement: Unknown statistics, and unexpected data in one, are ignored.
    applied: They are kept as `raw`, with no finding.
  - section: "4.9"
    level: rule
    requirement: A Peer Down withdraws every route of the peer.
    applied: It does so in all views, and graceful restart keeps none.
  - section: "5"
    level: MUST
    requirement: The L flag tells routes before the import policy from routes after it.
    findings: [dropped-by-policy]
    remark: Each UPDATE has its `view`, the views are kept apart, and the later one decides.
  - section: "5"
    level: MUST
    requirement: A withdrawal is sent once for each view that had the route.
    applied: A withdrawal counts only in its own view.
  - section: "5"
    level: MUST
    requirement: A timestamp of zero means that the time is not known.
    applied: Such a message has no `time`, unless its frame gives one.
  - section: "8.2"
    level: MUST
    requirement: The Peer Up for a router's own routes has ports of zero.
    unseen: Nothing else marks such a peer. Its routes are judged like those of any other.

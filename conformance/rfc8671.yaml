document: RFC 8671
title: Adj-RIB-Out in BMP
scope: What a monitoring station does with the routes that a router sends.
requirements:
  - section: "4, 6.1"
    level: MUST
    requirement: The O flag marks routes that go to the peer.
    applied: The router is then the sender, and the peer is judged as the receiver.
  - section: "4"
    level: MUST
    requirement: Reserved peer flags are zero, and the station ignores them.
    findings: [unknown-flag]
  - section: "5.1"
    level: MUST
    requirement: With the L flag, the report is what was really sent.
    applied: The view `out-post-policy` passes the same gates as an UPDATE on the wire.
  - section: "5.2"
    level: MUST
    requirement: Without the L flag, the report is from before the export policy.
    findings: [dropped-by-policy]
    remark: Loops are not looked for in that view, and a fault in it ends no connection.
  - section: "5.2"
    level: MUST
    requirement: Before the export policy, a mandatory attribute that is not yet known is zero or empty.
    applied: An empty next hop is no fault in the view `out-pre-policy`.
  - section: "6.2, 6.3"
    level: SHOULD
    requirement: The O flag is ignored in statistics, Peer Up and Peer Down.
    applied: It is shown, and changes nothing there.
  - section: "6.3.1"
    level: MUST
    requirement: Administrative labels keep their order.
    applied: The `information` array is in wire order.
  - section: "7.2"
    level: MUST
    requirement: A change to what is monitored comes with a Peer Down and a Peer Up.
    applied: Which views are reported is learnt anew after each Peer Down.

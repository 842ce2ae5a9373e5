document: RFC 9552
title: BGP-LS
scope: Error handling, and the rules of section 5 that bear on a receiver.
requirements:
  - section: "5.1"
    level: MUST
    requirement: An unknown or misplaced TLV is kept, and makes nothing malformed.
    applied: An unknown one is listed under `unknown`; a misplaced one is decoded.
  - section: "5.1"
    level: MUST
    requirement: An NLRI is malformed unless its TLVs ascend by type, then length, then value.
    findings: [link-state-nlri]
  - section: "5.1"
    level: MUST
    requirement: The TLVs of the attribute may come in any order.
    applied: Their order is not checked.
  - section: "5.1"
    level: rule
    requirement: A consumer merges what several producers say about one object.
    applied: Each neighbor's routes are kept apart, and an object stays until all have withdrawn it. Then a segment that names it does not resolve.
  - section: "5.2"
    level: MUST
    requirement: An NLRI of an unknown type is kept as it is.
    applied: It is listed with its bytes, and the routes beside it are read.
  - section: "5.2, 5.2.1.1"
    level: rule
    requirement: Routers in different instances or ASes are different, even with one router ID.
    applied: The topology keeps them apart by protocol, Identifier, route distinguisher and AS.
  - section: "5.2"
    level: MUST
    requirement: A producer withdraws the old NLRI when a descriptor changes.
    unseen: The old NLRI looks like another object that still exists. It stays in the topology.
  - section: "5.2.1.4"
    level: MUST
    requirement: The sub-TLVs of a node descriptor ascend by type, and none repeats.
    findings: [link-state-nlri]
  - section: "5.2.2.1"
    level: rule
    requirement: A link or prefix has one NLRI for each topology.
    applied: Segments resolve to the SIDs of topology 0, and for IPv6 in IS-IS also of topology 2.
  - section: "5.2.2.1"
    level: MUST
    requirement: The reserved bits of a topology ID have no effect.
    applied: Only the low 12 bits are read.
  - section: "5.3"
    level: MUST
    requirement: A speaker that would exceed the message size drops the attribute.
    unseen: That happens inside the speaker. A route that arrives without it is handled as in §8.2.2.
  - section: "5.3.1.1, 5.3.2.2, 5.3.3.1"
    level: MUST
    requirement: Undefined bits of the flag TLVs have no effect.
    findings: [unknown-flag]
    remark: A note for the node flags. The other two TLVs are shown as bytes.
  - section: "5.3.2.4"
    level: MUST
    requirement: The top two bits of a one-octet IGP metric have no effect.
    applied: Only the low 6 bits are read.
  - section: "5.5"
    level: MUST
    requirement: The next hop has a length that RFC 4760 allows for its family.
    findings: [next-hop-length]
  - section: "8.2.2"
    level: MUST
    requirement: Neither an NLRI nor the attribute is malformed for which TLVs it has, or for their values.
    applied: Only lengths and order are held against them. A route that names no router adds nothing to the topology.
  - section: "8.2.2"
    level: MUST
    requirement: The NLRIs add up to their attribute. If not, the family is disabled or the session reset.
    findings: [nlri-malformed]
  - section: "8.2.2"
    level: MUST
    requirement: The descriptors add up to their NLRI, and each has a valid length.
    findings: [link-state-nlri]
  - section: "8.2.2"
    level: MUST
    requirement: A malformed NLRI that can be skipped is discarded alone.
    findings: [link-state-nlri]
    remark: The route is marked `malformed`, and the others of the UPDATE enter the topology.
  - section: "8.2.2"
    level: MUST
    requirement: A wrong length within the attribute discards the whole attribute.
    findings: [link-state-attribute]
    remark: srdissect is a consumer, so it also holds a known TLV to its defined length, which a mere propagator need not.
  - section: "8.2.2"
    level: SHOULD
    requirement: A route without the attribute is kept, and is not taken for a deletion.
    applied: The object stays in the topology, and its SIDs are "not seen".

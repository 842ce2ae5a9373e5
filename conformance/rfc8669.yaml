document: RFC 8669
title: BGP Prefix-SID
scope: Receiving the attribute, and its errors.
requirements:
  - section: "3, 6"
    level: MUST
    requirement: An unknown TLV is ignored.
    applied: It is listed under `unknown`.
  - section: "3.1, 3.2"
    level: MUST
    requirement: Reserved fields and flags are ignored.
    findings: [reserved-bits-set]
  - section: "3.1, 3.2"
    level: MUST
    requirement: Label-Index and Originator SRGB are ignored outside labeled unicast.
    findings: [label-index-ignored]
  - section: "3.2"
    level: SHOULD
    requirement: Where BGP-LS gives the node another SRGB, that one is preferred.
    applied: The topology takes no SRGB from this attribute.
  - section: "4"
    level: MUST
    requirement: The attribute is discarded when it comes from outside the SR domain, unless it is allowed.
    unseen: The border of the domain is configuration.
  - section: "4.1"
    level: MUST
    requirement: On labeled unicast, the attribute is invalid without a Label-Index, and is discarded.
    findings: [attribute-discarded]
    remark: One that holds an SRv6 L3 Service TLV passes.
  - section: "4.1"
    level: MUST
    requirement: An index that falls outside the receiver's SRGB is ignored.
    unseen: BGP does not carry the receiver's SRGB.
  - section: "4.1"
    level: MUST
    requirement: An index that several prefixes share is ignored for all of them.
    unchecked: Indexes are not compared across routes. The routes stand either way.
  - section: "4.1"
    level: SHOULD
    requirement: The receiver takes its incoming label from the index of the best route.
    unseen: Its forwarding table is not on the wire.
  - section: "6"
    level: MUST
    requirement: An attribute that is too short, or has a TLV that overruns or has a wrong length, is discarded.
    findings: [attribute-discarded]
  - section: "6"
    level: MUST
    requirement: Only the first instance of the attribute is used.
    findings: [repeated-attribute]
  - section: "6"
    level: MUST
    requirement: Only the first instance of a TLV is used.
    findings: [repeated-prefix-sid-tlv]

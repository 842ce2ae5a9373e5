document: RFC 8667
title: IS-IS extensions for Segment Routing
scope: What a router does with the SR sub-TLVs that it receives.
requirements:
  - section: "2.1"
    level: MUST
    requirement: A global Prefix-SID belongs to one prefix in the domain.
    unchecked: Two prefixes with one index are both resolved; the tie-break of RFC 8660 is not run.
  - section: "2.1"
    level: MUST
    requirement: Unassigned flags of a SID or a Binding TLV have no effect.
    findings: [unknown-flag]
    remark: A note; the SID is used.
  - section: "2.1"
    level: MUST
    requirement: A Prefix-SID is void if its router does not list its algorithm.
    findings: [segment-unresolved, node-not-in-algorithm]
    remark: The SID is left out of the topology, so a segment that needs it does not resolve.
  - section: "2.1, 2.2, 2.5"
    level: rule
    requirement: A SID belongs to the topology of the TLV that holds it.
    applied: Segments resolve to the SIDs of topology 0, and for IPv6 also of topology 2.
  - section: "2.1.1.1"
    level: MUST
    requirement: A SID is void unless V and L are both set with a label, or both clear with an index.
    findings: [sid-value-flags]
  - section: "2.1.1.2"
    level: rule
    requirement: R marks a prefix that came from another level or protocol.
    applied: Its SID resolves a segment, but the advertising router is not taken for the segment's end.
  - section: "2.1.1.2"
    level: MUST
    requirement: N means nothing on a prefix that is not a host address.
    applied: Only a /32 or /128 ever names a node.
  - section: "2.1.1.2"
    level: MUST
    requirement: Where a prefix has attribute flags, their R and N replace those of the SID.
    applied: Sub-TLV 4 is decoded as `prefixFlags`, and decides whose prefix it is.
  - section: "2.1.1.3"
    level: MUST
    requirement: The hop before the originator pops, keeps or replaces the label as P and E say.
    unseen: It decides what a transit router does to the top label, which only the data plane shows. The flags are decoded.
  - section: "2.2.1"
    level: rule
    requirement: F tells whether an Adj-SID is for IPv4 or IPv6 traffic.
    applied: A segment resolves to the SID of its own family if there is one. The other family's label is not called a mismatch.
  - section: "2.2.1"
    level: MUST
    requirement: An Adj-SID with P keeps its value over restarts.
    unseen: A capture cannot tell a restart that lost the value from a change of configuration.
  - section: "2.2.2"
    level: MUST
    requirement: TLV 141 holds no LAN Adj-SID.
    findings: [lan-sid-in-inter-as]
  - section: "2.2.2"
    level: MUST
    requirement: LAN Adj-SIDs that overflow one entry go into further entries.
    applied: All entries are searched. A neighbor that is missing from an entry with other SIDs is "not seen".
  - section: "2.3"
    level: rule
    requirement: A SID/Label sub-TLV has 3 or 4 octets, and the other SID sub-TLVs have their stated lengths.
    findings: [igp-tlv-length]
    remark: Only that sub-TLV is lost.
  - section: "2.4"
    level: MUST
    requirement: The reserved octet of a Binding TLV has no effect.
    findings: [reserved-bits-set]
    remark: A note.
  - section: "2.4.2"
    level: rule
    requirement: A Binding TLV gives consecutive SIDs to a range of prefixes.
    applied: It is decoded as `prefixRanges`, and resolves a node that has no SID of its own.
  - section: "2.4.4"
    level: MUST
    requirement: A mapping has a Prefix-SID, and a mirror binding has none.
    applied: A TLV with M, or without a Prefix-SID, maps nothing.
  - section: "2.4.4.1"
    level: MUST
    requirement: Of a mapped SID's flags, only N counts.
    applied: R, P and E are not consulted. V and L must still agree with the size of the SID.
  - section: "2.4.4.2"
    level: MUST
    requirement: For a mapped prefix known to be attached, the hop before pops the label.
    unseen: It decides what a transit router does to the top label, which only the data plane shows. The flags are decoded.
  - section: "2.5"
    level: MUST
    requirement: A multi-topology Binding TLV for topology 0 is void.
    findings: [topology-id-zero]
  - section: "3.1"
    level: MUST
    requirement: SR capabilities and algorithms stay within their level.
    applied: A TLV 242 that was leaked all the same goes under `otherCapabilities`, and is not taken for the leaking router's.
  - section: "3.1"
    level: SHOULD
    requirement: Of several SR-Capabilities sub-TLVs, the first in the lowest fragment counts.
    findings: [igp-repeated]
    remark: Reported within one fragment, and applied across fragments.
  - section: "3.1"
    level: MUST
    requirement: Each range of the SRGB holds at least one label, and none overlap.
    findings: [label-block-invalid]
    remark: The router then has no SRGB.
  - section: "3.1"
    level: rule
    requirement: An index counts through the ranges in the order advertised.
    applied: Labels are computed so.
  - section: "3.2"
    level: SHOULD
    requirement: Of several SR-Algorithm sub-TLVs, the first in the lowest fragment counts.
    findings: [igp-repeated]
    remark: Reported within one fragment, and applied across fragments.
  - section: "3.2"
    level: rule
    requirement: An SR router that lists no algorithms has algorithm 0 alone.
    findings: [node-not-in-algorithm]
    remark: Not assumed while a fragment is visibly missing.
  - section: "3.2"
    level: MUST
    requirement: A list of algorithms includes 0.
    findings: [algorithm-zero-missing]
  - section: "3.3"
    level: SHOULD
    requirement: Of several SRLB sub-TLVs, the first counts.
    findings: [igp-repeated]
  - section: "3.3"
    level: MUST
    requirement: Each range of the SRLB holds at least one label, and none overlap.
    findings: [label-block-invalid]
  - section: "3.1 to 3.4"
    level: rule
    requirement: A label block holds whole ranges, a list of algorithms at least one, and an SRMS Preference one octet.
    findings: [igp-tlv-length]
  - section: "3.4"
    level: SHOULD
    requirement: Of a mapping server's preferences, the first in the lowest fragment counts.
    unchecked: The preference is shown as bytes. Where mapping servers disagree, the label of any of them passes.

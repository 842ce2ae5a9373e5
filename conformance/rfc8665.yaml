document: RFC 8665
title: OSPFv2 extensions for Segment Routing
scope: What a router does with the SR TLVs that it receives. Section 3 holds for OSPFv3 too.
requirements:
  - section: "3.1"
    level: rule
    requirement: A router with no SR-Algorithm TLV does not do Segment Routing.
    findings: [segment-unresolved]
    remark: Concluded only where its SRGB was seen without one.
  - section: "3.1"
    level: MUST
    requirement: A list of algorithms includes 0.
    findings: [algorithm-zero-missing]
  - section: "3.1"
    level: MUST
    requirement: Of several SR-Algorithm TLVs in one LSA, the first counts.
    findings: [igp-repeated]
  - section: "3.1"
    level: MUST
    requirement: Between LSAs, area scope wins, and then the lowest instance.
    applied: The topology takes the algorithms from that LSA.
  - section: "3.2, 3.3"
    level: MUST
    requirement: A range of the SRGB or SRLB holds at least one label, and none overlap.
    findings: [label-block-invalid]
    remark: The router then has no such block.
  - section: "3.2, 3.3"
    level: MUST
    requirement: A range has a SID/Label sub-TLV.
    findings: [igp-tlv-length]
  - section: "3.2, 3.3"
    level: MUST
    requirement: A range with more than one SID/Label sub-TLV is void.
    findings: [label-block-invalid]
    remark: The other ranges stand.
  - section: "3.2"
    level: MUST
    requirement: An index counts through the ranges in the order advertised.
    applied: Labels are computed so.
  - section: "3.2 to 6.2"
    level: MUST
    requirement: Reserved fields and unassigned flags have no effect.
    findings: [reserved-bits-set, unknown-flag]
    remark: Notes; the TLV is used.
  - section: "3.4"
    level: MUST
    requirement: Of a mapping server's preferences, the first in the narrowest scope and lowest instance counts.
    unchecked: The preference is shown as bytes. Where mapping servers disagree, the label of any of them passes.
  - section: "4, 5"
    level: rule
    requirement: An Extended Prefix Range gives consecutive SIDs to consecutive prefixes.
    applied: It is decoded as `prefixRanges`, and resolves a node that has no SID of its own.
  - section: "5"
    level: MUST
    requirement: A Prefix-SID is void if its router does not list its algorithm.
    findings: [segment-unresolved, node-not-in-algorithm]
    remark: The SID is left out of the topology, so a segment that needs it does not resolve.
  - section: "5, 6"
    level: rule
    requirement: A SID belongs to the topology that its MT-ID names.
    applied: Segments resolve to the SIDs of topology 0 alone.
  - section: "5, 6"
    level: MUST
    requirement: A SID is void unless V and L are both set with a label, or both clear with an index.
    findings: [sid-value-flags]
  - section: "5"
    level: MUST
    requirement: Several SIDs from one router for one prefix, topology and algorithm are all void.
    findings: [prefix-sid-repeated]
    remark: Between LSAs, the lowest one speaks for the prefix (RFC 7684 §2.1).
  - section: "5"
    level: MUST
    requirement: The outgoing label follows the next hop's NP, E and M flags, and M cancels the other two.
    unseen: It decides what a transit router does to the top label, which only the data plane shows. The flags are decoded.
  - section: "6.1, 6.2"
    level: MUST
    requirement: An Adj-SID with P keeps its value over restarts.
    unseen: A capture cannot tell a restart that lost the value from a change of configuration.
  - section: "7.1"
    level: MUST
    requirement: Mapping servers agree on a prefix's SID.
    unchecked: Where they disagree, the label of any of them passes.
  - section: "7.2, 7.3"
    level: rule
    requirement: Border routers pass on the SIDs of inter-area and external prefixes.
    applied: Such a SID resolves a segment, but the border router is not taken for the segment's end.
  - section: "7.4.1"
    level: MUST
    requirement: The Adj-SID of an adjacency that falls below 2-Way is withdrawn.
    unseen: The neighbor state is inside the router. Once the link's LSA is flushed, a segment over it does not resolve.
  - section: "7.4.2"
    level: rule
    requirement: On a LAN, the plain Adj-SID leads to the designated router and LAN Adj-SIDs to the others.
    applied: Segments resolve so.
  - section: "9"
    level: MUST
    requirement: A wrong length in any of these TLVs voids the whole LSA.
    findings: [igp-tlv-length]
    remark: The LSA is marked `malformed`, and the copy before it stays in use. A SID of a legal length that disagrees with its V flag is void alone.
  - section: "10"
    level: MUST
    requirement: Malformed TLVs are detected.
    findings: [igp-overrun, igp-tlv-length]

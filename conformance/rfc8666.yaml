document: RFC 8666
title: OSPFv3 extensions for Segment Routing
scope: What a router does with the SR TLVs that it receives. Its capabilities are those of RFC 8665.
requirements:
  - section: "5"
    level: rule
    requirement: An Extended Prefix Range, in any of four kinds of LSA, gives consecutive SIDs to consecutive prefixes.
    applied: It is decoded as `prefixRanges`, and resolves a node that has no SID of its own.
  - section: "5"
    level: MUST
    requirement: A range that a router repeats in several LSAs of one type counts in the lowest.
    applied: The topology takes it from that LSA.
  - section: "5 to 7.2"
    level: MUST
    requirement: Reserved fields and unassigned flags have no effect.
    findings: [reserved-bits-set, unknown-flag]
    remark: Notes; the TLV is used.
  - section: "6"
    level: MUST
    requirement: A Prefix-SID is void if its router does not list its algorithm.
    findings: [segment-unresolved, node-not-in-algorithm]
    remark: The SID is left out of the topology, so a segment that needs it does not resolve.
  - section: "6, 7"
    level: MUST
    requirement: A SID is void unless V and L are both set with a label, or both clear with an index.
    findings: [sid-value-flags]
  - section: "6"
    level: MUST
    requirement: Several SIDs from one router for one prefix, topology and algorithm are all void.
    findings: [prefix-sid-repeated]
    remark: Reported within one TLV. Elsewhere in an area, SIDs that differ are left out of the topology.
  - section: "6"
    level: MUST
    requirement: The outgoing label follows the next hop's NP, E and M flags, and M cancels the other two.
    unseen: It decides what a transit router does to the top label, which only the data plane shows. The flags are decoded.
  - section: "7.1, 7.2"
    level: MUST
    requirement: An Adj-SID with P keeps its value over restarts.
    unseen: A capture cannot tell a restart that lost the value from a change of configuration.
  - section: "8.1"
    level: rule
    requirement: A SID with M is bound to its prefix whatever the route type, and does not make the prefix the server's.
    applied: It counts as a mapping.
  - section: "8.1"
    level: MUST
    requirement: Mapping servers agree on a prefix's SID.
    unchecked: Where they disagree, the label of any of them passes.
  - section: "8.2, 8.3"
    level: rule
    requirement: Border routers pass on the SIDs of inter-area and external prefixes.
    applied: Such a SID resolves a segment, but the border router is not taken for the segment's end.
  - section: "8.4.1"
    level: MUST
    requirement: The Adj-SID of an adjacency that falls below 2-Way is withdrawn.
    unseen: The neighbor state is inside the router. Once a newer LSA drops the link or its SID, a segment over it does not resolve.
  - section: "8.4.2"
    level: rule
    requirement: On a LAN, the plain Adj-SID leads to the designated router and LAN Adj-SIDs to the others.
    applied: Segments resolve so.
  - section: "10"
    level: MUST
    requirement: A wrong length in any of these TLVs voids the whole LSA.
    findings: [igp-tlv-length]
    remark: The LSA is marked `malformed`, and the copy before it stays in use. A SID of a legal length that disagrees with its V flag is void alone.
  - section: "11"
    level: MUST
    requirement: Malformed TLVs are detected.
    findings: [igp-overrun, igp-tlv-length]

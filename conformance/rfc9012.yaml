document: RFC 9012
title: The Tunnel Encapsulation attribute
scope: What holds for the attribute on any route. RFC 9830 overrides much of it for SR Policy. "Service route" means the unicast, labeled, VPN and EVPN families of §6. The sub-TLVs of tunnels other than SR Policy are named and checked, and shown as bytes.
requirements:
  - section: "2"
    level: rule
    requirement: A sub-TLV's length has one octet below type 128 and two from there on.
    applied: Every tunnel type is framed so.
  - section: "3.1"
    level: MUST
    requirement: The reserved field of an egress endpoint is ignored.
    applied: Its value raises no finding.
  - section: "3.1"
    level: MUST
    requirement: An egress endpoint has length 6, 10 or 22, to match its address family.
    findings: [tunnel-endpoint]
  - section: "3.1, 13"
    level: MUST
    requirement: Each tunnel of a service route has exactly one egress endpoint.
    findings: [tunnel-endpoint]
  - section: "3.1"
    level: rule
    requirement: An egress endpoint of another family is unrecognized, and one that cannot be forwarded to is malformed unless configuration allows it.
    findings: [tunnel-endpoint]
    remark: Neither withdraws the route, since the receiver decides. Only the zero, loopback, link-local, IPv4-mapped and reserved blocks are reported.
  - section: "3.1.1"
    level: MUST
    requirement: A receiver that checks the egress endpoint against the origin AS checks again when forwarding changes.
    unseen: The check is optional, and needs the receiver's forwarding table.
  - section: "3.2"
    level: rule
    requirement: The Encapsulation sub-TLV has the length that its tunnel type gives it.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.2.1, 3.2.2"
    level: MUST
    requirement: A receiver ignores the reserved bits of VXLAN and NVGRE, and a VN-ID or MAC address whose flag is clear.
    applied: They raise no finding.
  - section: "3.2.4, 3.2.5"
    level: MUST
    requirement: A GRE Encapsulation sub-TLV is sent only with a key.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.3, 3.4.1, 3.5, 3.7, 13"
    level: MUST
    requirement: A sub-TLV that means nothing for its tunnel type or family is disregarded, and is not malformed.
    applied: It does not change the verdict.
  - section: "3.3.2"
    level: MUST
    requirement: UDP port 0 is malformed.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.4.1"
    level: MUST
    requirement: Protocol type 0xFFFF is malformed.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.4.2"
    level: MUST
    requirement: A Color sub-TLV that is no Color extended community counts as unrecognized.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.5"
    level: MUST
    requirement: Embedded Label Handling other than 1 or 2 is malformed.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.6"
    level: MUST
    requirement: The length of an MPLS Label Stack, a multiple of 4, gives the number of its entries.
    findings: [tunnel-sub-tlv-ignored]
  - section: "3.4.1, 3.6, 3.7, 4.1, 4.2, 6, 8"
    level: MUST
    requirement: Packets take a feasible tunnel that fits their payload and color, with the labels and addresses that it gives.
    unseen: This is forwarding, which BGP messages do not show.
  - section: "4.1"
    level: MUST
    requirement: A tunnel that needs nothing but its type is sent as an extended community, yet is accepted as a TLV.
    applied: A TLV with only an egress endpoint of family 0 raises no finding.
  - section: "4.3"
    level: MUST
    requirement: The flags of a Color extended community are ignored.
    applied: Only the two Color-Only bits of RFC 9830 are read.
  - section: "7.1"
    level: MUST
    requirement: A route none of whose tunnels is feasible is not resolvable.
    unseen: That depends on what the receiver supports and can reach.
  - section: "11"
    level: MUST
    requirement: By default the attribute is filtered on external sessions, coming and going.
    findings: [tunnel-attribute-on-ebgp]
    remark: For service routes. An external session that carries SR Policy is taken to allow the attribute.
  - section: "11"
    level: MUST
    requirement: So is the Encapsulation extended community.
    unseen: The filter is the receiver's configuration, and no verdict depends on the community.
  - section: "13"
    level: MUST
    requirement: A TLV ends where its last sub-TLV ends, or the routes are withdrawn.
    findings: [tlv-overrun]
  - section: "13"
    level: rule
    requirement: An attribute with no valid TLV withdraws the routes.
    findings: [no-valid-tunnel, missing-policy-tunnel, attribute-malformed]
  - section: "13"
    level: rule
    requirement: So does one that is not marked transitive.
    findings: [attribute-flags]
  - section: "13"
    level: MUST
    requirement: A tunnel of an unknown type is passed over, and does not make the attribute malformed.
    applied: On a service route, only the framing is judged of types other than 1, 2, 7 to 11 and 13.
  - section: "13"
    level: MUST
    requirement: Encapsulation, DS Field, UDP port, Embedded Label Handling, MPLS Label Stack and Prefix-SID come once. A repeat is disregarded.
    findings: [tunnel-sub-tlv-ignored]
  - section: "13"
    level: MUST
    requirement: An unknown sub-TLV is passed over.
    applied: On a service route it raises no finding.
  - section: "13"
    level: MUST
    requirement: A malformed sub-TLV counts as unknown, but a malformed egress endpoint costs its tunnel.
    findings: [tunnel-sub-tlv-ignored, tunnel-endpoint]
  - section: "3, 4.3, 13"
    level: MUST
    requirement: What a speaker ignores stays in the attribute when it is passed on, except a tunnel with a malformed egress endpoint.
    unchecked: What a speaker sends is not compared with what it received.

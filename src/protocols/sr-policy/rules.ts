import { defineRules } from '../../wire/finding.js';

const IGNORES_IT = 'the receiver ignores it and uses the rest';
const LIST_INVALID = 'BGP accepts the route; the headend leaves this segment list out';

export const policyRules = defineRules({
  'policy-nlri-length': {
    severity: 'error',
    action: 'treat-as-withdraw',
    scope: 'route',
    reference: 'RFC 9830 §4.2.1, §5',
    title: 'The length of an SR Policy NLRI does not match its address family',
    explanation:
      'The length counts bits: 96 under AFI 1 and 192 under AFI 2. An NLRI of another length that still fits its attribute is skipped; the other NLRI of the UPDATE stand.',
    advice: 'Send 96 with an IPv4 endpoint under AFI 1, and 192 with an IPv6 endpoint under AFI 2.',
  },
  'color-zero': {
    severity: 'warning',
    reference: 'RFC 9830 §2.1',
    title: 'The color is zero',
    effect: 'no action is specified; a headend may refuse the policy',
    explanation: 'A policy is named by a non-zero color and an endpoint.',
    advice: 'Give the policy a color from 1 up.',
  },
  'endpoint-not-unicast': {
    severity: 'warning',
    reference: 'RFC 9830 §2.1',
    title: 'The endpoint is neither a unicast address nor null',
    effect: 'no action is specified; a headend may refuse the policy, and no next hop will match it',
    explanation: 'A policy leads to one node, to an anycast address, or to the null endpoint, 0.0.0.0 or ::.',
    advice: 'Give a unicast address of the node where the policy ends, or the null endpoint.',
  },
  'policy-afi': {
    severity: 'warning',
    reference: 'RFC 9830 §2.1',
    title: 'The SR Policy SAFI comes with an AFI other than IPv4 or IPv6',
    effect: 'no receiver knows the family, so the routes are not taken for policies',
    explanation: 'SAFI 73 is defined under AFI 1 and 2 only. The AFI gives the size of the endpoint.',
    advice: 'Send AFI 1 with an IPv4 endpoint, or AFI 2 with an IPv6 endpoint.',
  },
  'color-only-reserved': {
    severity: 'note',
    reference: 'RFC 9830 §3',
    title: 'A Color community has the reserved Color-Only type 3',
    effect: 'the headend steers as for type 0: only into the policy whose endpoint is the next hop',
    explanation: 'The two CO bits are one number, not two options. Setting both allows less than either.',
    advice: 'Send CO 0, 1 or 2.',
  },
  'missing-route-target': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9830 §4.2.1',
    title: 'Neither an IPv4 Route Target nor NO_ADVERTISE says who the policy is for',
    explanation:
      'An SR Policy is meant for particular headends. It names them by BGP Identifier in Route Targets of the IPv4 form, or carries NO_ADVERTISE to mean the direct peer. Route Targets of the AS forms do not count.',
    advice: "Add a Route Target of the headend's BGP Identifier (such as 192.0.2.2:0), or the NO_ADVERTISE community.",
  },
  'no-advertise-propagated': {
    severity: 'note',
    reference: 'RFC 9830 §4.2.3',
    title: 'A reflected policy carries NO_ADVERTISE',
    explanation:
      'A policy with NO_ADVERTISE is never passed on, yet this one has a CLUSTER_LIST. Either the reflector added the community, or it ignored it.',
    advice: "Check that the reflector's export policy is what adds NO_ADVERTISE.",
  },
  'policy-propagated-over-ebgp': {
    severity: 'note',
    reference: 'RFC 9830 §4.2.3',
    title: 'A policy was passed on to another AS',
    explanation:
      'By default a speaker does not pass SR Policies on to external peers, since they expose the inside of a network.',
    advice: 'Check that passing it on was configured on purpose.',
  },
  'missing-policy-tunnel': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9830 §4.2.1',
    title: 'The policy has no SR Policy tunnel TLV',
    explanation:
      'The NLRI only names a candidate path. Its content travels in the Tunnel Encapsulation attribute (23), in a TLV of type 15.',
    advice: 'Add a Tunnel Encapsulation attribute with one TLV of type 15.',
  },
  'other-tunnel-type': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9830 §2.2',
    title: 'The policy has a tunnel TLV of a type other than 15',
    explanation: 'With an SR Policy NLRI, the Tunnel Encapsulation attribute may hold nothing but the SR Policy TLV.',
    advice: 'Send tunnel type 15 alone.',
  },
  'repeated-policy-tunnel': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9830 §2.2',
    title: 'The policy has more than one SR Policy tunnel TLV',
    explanation:
      'One UPDATE describes one candidate path. Further paths need NLRI with other distinguishers, in UPDATEs of their own.',
    advice: 'Send each candidate path in its own UPDATE.',
  },
  'tlv-overrun': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9012 §13',
    title: 'A TLV or sub-TLV does not end where its parent ends',
    explanation:
      'Lengths count the value alone. Sub-TLVs of type 128 and above have two octets of length, and the length of a Segment List includes its reserved octet. What follows a wrong length is read out of step, so only the first such fault of an attribute is reported.',
    advice: 'Make each length the exact size of its value.',
  },
  'sub-tlv-length': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9830 §5',
    title: 'A sub-TLV has a length that its type does not allow',
    explanation:
      'Other tunnel types skip a malformed sub-TLV. SR Policy does not: a path with a piece missing could misroute traffic, so the whole route is withdrawn.',
    advice: 'Send one of the legal lengths; if the sender means another sub-TLV by this code, say so with --codepoint.',
  },
  'policy-tunnel-misplaced': {
    severity: 'warning',
    reference: 'RFC 9830 §2.2',
    title: 'An SR Policy tunnel TLV is attached to a route of another family',
    effect: 'it defines no policy; a receiver ignores the TLV, and may drop a route that has no other tunnel',
    explanation:
      'Tunnel type 15 has a meaning only beside an SR Policy NLRI. A service route names its policy by color.',
    advice: 'Send the policy under SAFI 73, and give this route a Color extended community.',
  },
  'tunnel-endpoint': {
    severity: 'warning',
    reference: 'RFC 9012 §3.1, §13',
    title: 'A tunnel of a service route has no sound egress endpoint',
    effect: 'the receiver ignores that tunnel, and removes it before it passes the route on',
    explanation:
      'On unicast, labeled, VPN and EVPN routes, each tunnel TLV needs exactly one Tunnel Egress Endpoint: 6 octets for the next hop, 10 for IPv4 or 22 for IPv6. An address that cannot be forwarded to counts as malformed too, unless the receiver is configured to allow it.',
    advice: 'Give each tunnel one Tunnel Egress Endpoint, or use the Encapsulation extended community.',
  },
  'no-valid-tunnel': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9012 §13',
    title: 'No tunnel of the Tunnel Encapsulation attribute is valid',
    explanation:
      'A tunnel without a sound egress endpoint is ignored, and an attribute with no tunnel left costs its routes. A receiver that does not implement RFC 9012 passes the attribute on unread.',
    advice: 'Mend the Tunnel Egress Endpoint of at least one tunnel, or leave the attribute out.',
  },
  'tunnel-sub-tlv-ignored': {
    severity: 'warning',
    reference: 'RFC 9012 §13',
    title: 'A sub-TLV in the tunnel of a service route is malformed or repeated',
    effect: IGNORES_IT,
    explanation:
      'Outside SR Policy, such a sub-TLV costs only itself, and stays in the attribute when it is passed on.',
    advice: 'Mend the sub-TLV, or leave it out.',
  },
  'tunnel-attribute-on-ebgp': {
    severity: 'note',
    reference: 'RFC 9012 §11',
    title: 'A service route brings a Tunnel Encapsulation attribute from another AS',
    effect: 'the receiver drops the attribute, unless it is configured to accept it from this neighbor',
    explanation: 'By default the attribute is filtered on external sessions, in both directions.',
    advice: 'Check that both speakers allow the attribute on this session.',
  },
  'repeated-sub-tlv': {
    severity: 'warning',
    reference: 'RFC 9830 §2.4',
    title: 'A sub-TLV that may appear once is repeated',
    effect: IGNORES_IT,
    explanation:
      'The first instance is used. A repeat is not looked into, so neither its length nor its content can make the route malformed.',
    advice: 'Send it once.',
  },
  'ignored-sub-tlv': {
    severity: 'note',
    reference: 'RFC 9830 §2.3',
    title: 'A sub-TLV that belongs to other tunnel types',
    effect: IGNORES_IT,
    explanation:
      'Color and Tunnel Egress Endpoint repeat what the NLRI says, and the other sub-TLVs of RFC 9012 mean nothing for SR Policy. A speaker may strip them when it passes the route on.',
    advice: 'Leave it out.',
  },
  'unknown-sub-tlv': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 9830 §4.2.2',
    title: 'A sub-TLV is not recognized',
    explanation:
      'A headend should not use a path that it understands only in part, though it may be configured to. The route stays valid and is passed on. A sub-TLV that is known to belong to other tunnel types is ignored instead (§2.3).',
    advice: 'Remove the sub-TLV, or check that the headend supports it.',
  },
  'early-allocation': {
    severity: 'note',
    reference: 'RFC 9830 §4.2.2',
    title: 'A sub-TLV of another draft',
    effect: 'a headend that lacks that draft does not use the path',
    explanation:
      'IANA has allocated the code early to a draft that srdissect does not implement. It shows the bytes, and their probable meaning if the length is the expected one.',
    advice: 'Check that the headend supports it.',
  },
  'early-draft-codepoint': {
    severity: 'warning',
    reference: 'RFC 9830 §2.3, §2.4.4.2.2',
    title: 'A code point of an early draft',
    effect: "today's headends do not read it as the sender means it",
    explanation:
      'Early drafts sent Preference as 6 and Binding SID as 7, which RFC 9012 gave to other uses, and segment types B, I, J and K as 2, 10, 11 and 12, which are deprecated.',
    advice: 'Send the codes of RFC 9830 and RFC 9831; the sender may have a setting for that.',
  },
  'enlp-value': {
    severity: 'warning',
    reference: 'RFC 9830 §2.4.5',
    title: 'The Explicit NULL Label Policy is not 1 to 4',
    effect: IGNORES_IT,
    explanation: 'Zero is reserved and values above 4 are unassigned.',
    advice: 'Send 1, 2, 3 or 4, or leave the sub-TLV out.',
  },
  'name-not-ascii': {
    severity: 'note',
    reference: 'RFC 9256 §2.1, §2.6',
    title: 'A name is not printable ASCII',
    explanation:
      'Names are made of the characters 0x20 to 0x7E, with no terminator. srdissect reads anything else as UTF-8; a router may not.',
    advice: 'Use printable ASCII.',
  },
  'name-too-long': {
    severity: 'note',
    reference: 'RFC 9830 §2.4.7, §2.4.8',
    title: 'A name is longer than 255 octets',
    explanation: 'The sub-TLV has room for more, but 255 is the recommended limit, and a speaker may cut a name there.',
    advice: 'Shorten the name.',
  },
  'segment-s-flag': {
    severity: 'warning',
    reference: 'RFC 9831 §2.10',
    title: 'The S flag disagrees with whether a SID is present',
    effect: 'no action is specified; a receiver that goes by the flag misreads the segment',
    explanation:
      'Both the length and the S flag tell whether a segment of type C to O carries its SID. srdissect goes by the length, because real senders leave S clear.',
    advice: 'Set S exactly when the SID is present.',
  },
  'segment-b-flag': {
    severity: 'warning',
    reference: 'RFC 9831 §2.10',
    title: 'The B flag disagrees with whether a behavior and structure are present',
    effect: 'no action is specified; a receiver that goes by the flag misreads the SID',
    explanation:
      'Both the length and the B flag tell whether an SRv6 SID is followed by its behavior and structure. srdissect goes by the length. B is 0x10 in a segment and 0x20 in an SRv6 Binding SID.',
    advice: 'Set B exactly when the behavior and structure are present.',
  },
  'algorithm-ignored': {
    severity: 'note',
    reference: 'RFC 9831 §2.10',
    title: 'An algorithm is given where the receiver must ignore it',
    effect:
      'the receiver ignores the octet; in a type that has an algorithm, it should use Strict SPF if it can, else SPF',
    explanation:
      'The algorithm octet counts only when the A flag is set, and only in types that have one. In types E to H that octet is reserved; types L to O are the same segments with an algorithm.',
    advice: 'Set the A flag on a type that has an algorithm, or send zero.',
  },
  'label-unshifted': {
    severity: 'warning',
    reference: 'RFC 9830 §2.4.4.2.1',
    title: 'A label looks as if it was not shifted',
    effect: 'the headend reads a reserved label, not the one that was meant',
    explanation:
      "The label is the top 20 of 32 bits; TC, S and TTL follow. A sender that writes the bare number there sends label 0 to 15. GoBGP's API takes the whole 32 bits, which invites this. Special labels, Implicit NULL among them, are legal, so this is a guess from the TC and TTL; a bare number from 65536 up reads as an ordinary label and cannot be told.",
    advice: 'Shift the label left by 12 bits (multiply it by 4096).',
  },
  'label-s-bit': {
    severity: 'note',
    reference: 'RFC 9830 §2.4.4.2.1',
    title: "A segment's bottom-of-stack bit is set",
    effect: 'the receiver ignores the bit',
    explanation: 'Only the headend knows where the label stack ends, so the bit is sent as zero.',
    advice: 'Clear the bit.',
  },
  'binding-sid-reserved-label': {
    severity: 'warning',
    reference: 'RFC 9830 §2.4.2',
    title: 'The Binding SID is a reserved label',
    effect: 'BGP accepts the route; the headend cannot bind this label',
    explanation: 'Labels 0 to 15 have fixed meanings and cannot stand for a policy.',
    advice: 'Use a label from 16 up, or send the sub-TLV with no label.',
  },
  'legacy-srv6-binding-sid': {
    severity: 'note',
    reference: 'RFC 9830 §2.4.2',
    title: 'An SRv6 Binding SID travels in sub-TLV 13',
    explanation: 'The form is kept for older implementations. It has no room for a behavior or a structure.',
    advice: 'Prefer the SRv6 Binding SID sub-TLV (20).',
  },
  'sid-structure-too-long': {
    severity: 'warning',
    reference: 'RFC 9830 §2.4.4.2.4',
    title: 'The parts of an SRv6 SID add up to more than 128 bits',
    effect: "BGP accepts the route; the headend's policy module judges it",
    explanation: 'Locator block, locator node, function and argument are sizes in bits within one IPv6 address.',
    advice: 'Correct the four sizes.',
  },
  'weight-zero': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'A segment list has weight 0',
    effect: LIST_INVALID,
    explanation:
      'A list with no Weight sub-TLV has weight 1. A list with weight 0 is invalid. GoBGP sends 0 when its caller gives no weight.',
    advice: 'Give the list a weight from 1 up, or leave the Weight sub-TLV out.',
  },
  'empty-segment-list': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'A segment list has no segments',
    effect: LIST_INVALID,
    explanation: 'An explicit path needs at least one segment.',
    advice: 'Add segments, or leave the list out.',
  },
  'mixed-data-planes': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'A segment list mixes SR-MPLS and SRv6',
    effect: LIST_INVALID,
    explanation:
      'A list becomes either a label stack or an IPv6 routing header. Types B, I, J and K are SRv6; the others are SR-MPLS.',
    advice: 'Keep each list to one data plane; a Binding SID can join two.',
  },
});

import { defineRules } from '../../wire/finding.js';

export const ADJACENCY_DRAFT = 'draft-ietf-lsr-algorithm-related-adjacency-sid-08';

export const igpRules = defineRules({
  'igp-overrun': {
    severity: 'error',
    reference: 'RFC 8918 §4; RFC 7684 §5',
    title: 'A length in an LSP or LSA overruns what holds it',
    effect:
      'OSPF drops the LSA; IS-IS ignores what it cannot parse, and drops an LSP that is shorter than its header says',
    explanation:
      "IS-IS TLVs have no padding. OSPF pads each value to four octets; the padding counts in the parent's length but not in the TLV's own.",
    advice: 'Make each length the exact size of its value.',
  },
  'igp-tlv-length': {
    severity: 'error',
    reference: 'RFC 8918 §4; RFC 8665 §9; RFC 8666 §10',
    title: 'An IGP TLV has a length that its type does not allow',
    effect:
      'IS-IS ignores the TLV and uses the rest of the LSP; OSPF ignores the whole LSA if the TLV is one of RFC 8665 or RFC 8666',
    explanation:
      'A SID is 3 octets as a label and 4 as an index, and the per-algorithm forms of IS-IS are one octet longer than the ordinary ones.',
    advice: 'Send one of the legal lengths; if the sender means another sub-TLV by this code, say so with --codepoint.',
  },
  'igp-content-length': {
    severity: 'error',
    reference: 'RFC 8918 §4; RFC 2328 §A.4; RFC 5340 §A.4',
    title: 'The parts of an IGP TLV or LSA do not add up to its length',
    effect: 'a router cannot use the part that does not fit; srdissect uses all that it could read',
    explanation:
      'The outer length is sound, but a count or a length within it calls for more octets or fewer. No specification has routers drop the whole LSP or LSA for this, though some do.',
    advice: 'Make each inner length and count agree with what follows it.',
  },
  'igp-checksum': {
    severity: 'note',
    reference: 'RFC 2328 §12.1.7; RFC 3719 §7, §8',
    title: 'The checksum of an LSP or LSA is wrong',
    effect:
      'routers discard it; srdissect uses it only where it has no sound copy, and then never to call a list invalid',
    explanation:
      'The originator computes this checksum in software, so offloading does not explain it. Edited or anonymized captures do. Zero is wrong too, except in an IS-IS purge.',
    advice: 'Recompute the Fletcher checksum after any change.',
  },
  'sid-value-flags': {
    severity: 'error',
    reference: 'RFC 8667 §2.1.1.1; RFC 8665 §5; RFC 8666 §6',
    title: 'The V and L flags disagree with the size of the SID',
    effect: 'routers ignore this SID and use the rest',
    explanation:
      'With V and L both set the SID is a label of 3 octets; with both clear it is an index of 4. Any other combination is invalid.',
    advice: 'Set both V and L for a label, and neither for an index.',
  },
  'igp-repeated': {
    severity: 'warning',
    reference: 'RFC 8667 §3; RFC 8665 §3.1; RFC 7684 §2.1, §3.1',
    title: 'An IGP TLV that counts once appears again',
    effect: 'routers use the first and ignore the others',
    explanation:
      'A router has one list of algorithms and, in IS-IS, one sub-TLV for each label block. An OSPFv2 LSA describes one link, or each prefix once.',
    advice: 'Put everything in the first instance.',
  },
  'prefix-sid-repeated': {
    severity: 'warning',
    reference: 'RFC 8665 §5; RFC 8666 §6',
    title: 'An OSPF prefix has several SIDs for one topology and algorithm',
    effect: 'routers ignore all of them, not only the later ones',
    explanation: 'A prefix may have several Prefix-SIDs, but they must differ in topology or algorithm.',
    advice: 'Send one Prefix-SID for each algorithm.',
  },
  'label-block-invalid': {
    severity: 'warning',
    reference: 'RFC 8660 §2.3; RFC 8667 §3.1, §3.3; RFC 8665 §3.2, §3.3',
    title: 'An SR Global or Local Block is not valid',
    effect: 'routers ignore the whole block, or in OSPF just the range if it has two first labels',
    explanation:
      'Each range has one first label and holds at least one label. The ranges do not overlap, and lie between 16 and 1,048,575.',
    advice: 'Advertise disjoint ranges of ordinary labels.',
  },
  'algorithm-zero-missing': {
    severity: 'warning',
    reference: 'RFC 8667 §3.2; RFC 8665 §3.1',
    title: 'A router lists its SR algorithms without algorithm 0',
    effect: 'routers ignore its Prefix-SIDs of algorithm 0',
    explanation: 'Every router that lists algorithms must list plain SPF among them.',
    advice: 'Add algorithm 0 to the list.',
  },
  'capability-without-source': {
    severity: 'warning',
    reference: 'RFC 7981 §3',
    title: 'An IS-IS Router Capability TLV names no router',
    effect: 'routers do not use the TLV, nor the label blocks and algorithms in it',
    explanation:
      'A router without IPv4 sends router ID 0.0.0.0, and must then add its IPv6 TE Router ID in sub-TLV 12.',
    advice: 'Give the router an IPv4 router ID or an IPv6 TE Router ID.',
  },
  'algorithm-not-flexible': {
    severity: 'warning',
    reference: `${ADJACENCY_DRAFT} §5`,
    title: 'An algorithm outside 128 to 255 where only those count',
    effect: 'routers ignore this SID or definition and use the rest',
    explanation:
      'Per-algorithm Adjacency SIDs and Flexible Algorithm Definitions exist only for algorithms 128 to 255.',
    advice: 'Use an algorithm from 128 to 255; for algorithm 0, send the ordinary Adj-SID.',
  },
  'definition-flag-unknown': {
    severity: 'warning',
    reference: 'RFC 9350 §6.4, §7.4',
    title: 'A Flexible Algorithm Definition has an unassigned flag',
    effect: 'if this definition wins, a router that does not know the flag leaves the algorithm',
    explanation: 'Unlike most flags, these may not be ignored: all routers of a plane must compute it alike.',
    advice: 'Clear every flag but M.',
  },
  'definition-part-repeated': {
    severity: 'warning',
    reference: 'RFC 9350 §6, §7',
    title: 'A Flexible Algorithm Definition has a constraint twice',
    effect: 'routers ignore this definition',
    explanation: 'The flags, the excluded SRLGs and each rule on admin groups may appear once in a definition.',
    advice: 'Put all the values of a constraint in one sub-TLV.',
  },
  'application-attributes-ignored': {
    severity: 'warning',
    reference: 'RFC 9479 §4.2, §4.3; RFC 9492 §5',
    title: 'Application-specific link attributes break a rule of their format',
    effect: 'routers ignore the attributes that the finding names, and use the rest',
    explanation:
      'A mask has at most 8 octets, and outside IS-IS 0, 4 or 8. With the L flag there are no values. SRLGs name their link, with each kind of identifier at most once.',
    advice: 'Correct the masks, the L flag or the link identifiers as the finding says.',
  },
  'srv6-locator-ignored': {
    severity: 'warning',
    reference: 'RFC 9352 §7.1; RFC 9513 §7.1',
    title: 'An SRv6 locator has an impossible size or route type',
    effect: 'routers ignore the whole TLV, with every locator and SID in it',
    explanation: 'A locator has 1 to 128 bits. In OSPFv3 its route type is from 1 to 6.',
    advice: 'Correct the size or the route type.',
  },
  'srv6-sid-ignored': {
    severity: 'warning',
    reference: 'RFC 9352 §7.2, §9; RFC 9513 §8, §10',
    title: 'An SRv6 SID in an IGP is outside its locator, or has a bad structure',
    effect: 'routers ignore this SID and use the rest',
    explanation:
      'An End SID comes from the locator that holds it. A SID has at most one structure, whose parts take at most 128 bits.',
    advice: 'Allocate the SID from its locator, and give it one structure that fits an address.',
  },
  'te-link-unnamed': {
    severity: 'warning',
    reference: 'RFC 3630 §2.4.2; RFC 5329 §4',
    title: 'An OSPF TE link does not say where it leads',
    effect: 'its attributes cannot be matched to a link',
    explanation: 'The Link TLV must have a Link ID in OSPFv2, and a Neighbor ID in OSPFv3.',
    advice: 'Add sub-TLV 2 in OSPFv2, or 18 in OSPFv3.',
  },
  'lan-sid-in-inter-as': {
    severity: 'warning',
    reference: `RFC 8667 §2.2.2; ${ADJACENCY_DRAFT} §4.1`,
    title: 'A LAN Adjacency SID in the Inter-AS TLV',
    effect: 'routers may ignore it',
    explanation:
      "TLV 141 describes a link to another AS, which has no IS-IS neighbors. The draft's IANA table allows the LAN form there, but its own text and RFC 8667 do not.",
    advice: 'Use the point-to-point form in TLV 141.',
  },
  'topology-id-zero': {
    severity: 'warning',
    reference: 'RFC 5120 §7.2; RFC 8667 §2.5',
    title: 'A multi-topology TLV names topology 0',
    effect: 'routers ignore this TLV and use the rest',
    explanation: 'Topology 0 is described by the ordinary TLVs.',
    advice: 'Use TLV 22, 135, 149 or 236 for topology 0.',
  },
  'unknown-link-sub-tlv': {
    severity: 'note',
    reference: `${ADJACENCY_DRAFT} §7`,
    title: 'An unknown sub-TLV of a link could be a per-algorithm Adjacency SID',
    explanation:
      'The draft has no code points, so each implementation picks its own. This sub-TLV has a fitting length.',
    advice: 'If that is what it is, give its code with --codepoint.',
  },
});

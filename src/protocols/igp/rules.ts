import { defineRules } from '../../wire/finding.js';

export const ADJACENCY_DRAFT = 'draft-ietf-lsr-algorithm-related-adjacency-sid-08';
const IGNORED = 'routers ignore this advertisement and use the rest';

export const igpRules = defineRules({
  'igp-overrun': {
    severity: 'error',
    reference: 'RFC 8918 §4; RFC 7684 §5',
    title: 'A length in an LSP or LSA overruns what holds it',
    effect: 'OSPF drops the LSA; IS-IS floods the LSP and ignores what it cannot parse',
    explanation:
      "IS-IS TLVs have no padding. OSPF pads each value to four octets; the padding counts in the parent's length but not in the TLV's own.",
    advice: 'Make each length the exact size of its value.',
  },
  'igp-tlv-length': {
    severity: 'error',
    reference: 'RFC 8918 §4',
    title: 'An IGP TLV has a length that its type does not allow',
    effect: IGNORED,
    explanation:
      'A SID is 3 octets as a label and 4 as an index, and the per-algorithm forms of IS-IS are one octet longer than the ordinary ones.',
    advice: 'Send one of the legal lengths; if the sender means another sub-TLV by this code, say so with --codepoint.',
  },
  'igp-checksum': {
    severity: 'note',
    reference: 'RFC 2328 §12.1.7; RFC 3719 §8',
    title: 'The checksum of an LSP or LSA is wrong',
    effect: 'routers discard it; srdissect still uses it',
    explanation:
      'The originator computes this checksum in software, so offloading does not explain it. Edited or anonymized captures do.',
    advice: 'Recompute the Fletcher checksum after any change.',
  },
  'sid-value-flags': {
    severity: 'error',
    reference: 'RFC 8667 §2.1.1.1; RFC 8665 §5',
    title: 'The V and L flags disagree with the size of the SID',
    effect: IGNORED,
    explanation:
      'With V and L both set the SID is a label of 3 octets; with both clear it is an index of 4. Any other combination is invalid.',
    advice: 'Set both V and L for a label, and neither for an index.',
  },
  'algorithm-not-flexible': {
    severity: 'warning',
    reference: `${ADJACENCY_DRAFT} §5`,
    title: 'An algorithm outside 128 to 255 where only those count',
    effect: IGNORED,
    explanation:
      'Per-algorithm Adjacency SIDs and Flexible Algorithm Definitions exist only for algorithms 128 to 255.',
    advice: 'Use an algorithm from 128 to 255; for algorithm 0, send the ordinary Adj-SID.',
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
    reference: 'RFC 5120 §7.2',
    title: 'A multi-topology TLV names topology 0',
    effect: IGNORED,
    explanation: 'Topology 0 is described by the ordinary TLVs.',
    advice: 'Use TLV 22, 135 or 236 for topology 0.',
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

import { ADJACENCY_DRAFT } from '../protocols/igp/rules.js';
import { defineRules } from '../wire/finding.js';

/** What the network's own advertisements say against a segment list. */
export const topologyRules = defineRules({
  'segment-unresolved': {
    severity: 'warning',
    reference: 'RFC 9256 §4, §5.1',
    title: 'A segment names a node or link that was withdrawn, or has no SID to fit it',
    effect: 'the segment list is invalid, and so is the path if it has no other',
    explanation:
      'The headend must find the label of a segment of type C to H or L to O itself, even if the segment brings one. Either the advertisement that would hold the SID was seen and has none that a router may use, or the node, prefix or link was advertised, then dropped, purged, flushed or withdrawn, and nothing else advertises it now. A segment that names what the input never showed is only "not seen".',
    advice:
      'Configure the SID on that router, or send the label as a segment of type A. If the node or link was withdrawn, restore it or route around it.',
  },
  'sid-mismatch': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'A label differs from the one that the topology advertises',
    effect:
      'with the V flag the list is invalid, and this is an error; without it, a headend that pushes the given label drops or misroutes the traffic',
    explanation:
      "A segment of type C to H or L to O names a node or link, and may give its label too. The two disagree, often because the controller's view of the network is stale.",
    advice: 'Send the advertised label, or leave the label out for the headend to resolve.',
  },
  'no-adjacency-sid-for-algorithm': {
    severity: 'warning',
    reference: `${ADJACENCY_DRAFT} §6`,
    title: 'The link has no Adjacency SID for the algorithm',
    effect: "the ordinary Adj-SID is used, without the algorithm's own protection or treatment",
    explanation:
      'The IGP describes the link, but advertises no per-algorithm Adj-SID on it for this algorithm. BGP-LS cannot carry one, so it alone never raises this.',
    advice: 'Allocate an Adj-SID for the algorithm on that link; if it has one under another code, give --codepoint.',
  },
  'node-not-in-algorithm': {
    severity: 'warning',
    reference: 'RFC 9350 §11.1',
    title: 'A node does not take part in the algorithm',
    effect:
      'the node has no Prefix-SID in that plane, so a segment that names it does not resolve; its links may still be used',
    explanation:
      'A node takes part in the algorithms that its SR-Algorithm TLV lists. Without that TLV it takes part in algorithm 0 alone under IS-IS, and in none under OSPF.',
    advice: 'Enable the algorithm on the node, or route around it.',
  },
  'msd-exceeded': {
    severity: 'warning',
    reference: 'RFC 8491 §1',
    title: 'A segment list is deeper than the headend can push',
    effect: 'the headend may be unable to install the list; srdissect does not count it as invalid',
    explanation:
      'The Maximum SID Depth counts every label pushed. srdissect counts one for each segment; service labels come on top.',
    advice: 'Use fewer segments, or shorten the list with a Binding SID.',
  },
});

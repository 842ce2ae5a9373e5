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
      'The headend must find the SID of a segment of type C to O itself, even if the segment brings one. Either the advertisement that would hold the SID was seen and has none that a router may use, or the node, prefix or link was advertised, then dropped, purged, flushed or withdrawn, and nothing else advertises it now. A segment that names what the input never showed is only "not seen".',
    advice:
      'Configure the SID on that router, or send it as a segment of type A or B. If the node or link was withdrawn, restore it or route around it.',
  },
  'sid-mismatch': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'A label or SRv6 SID differs from the one that the topology advertises',
    effect:
      'with the V flag the list is invalid, and this is an error; without it, a headend that pushes the given label drops or misroutes the traffic',
    explanation:
      "A segment of type C to O names a node or link, and may give its SID too. The two disagree, often because the controller's view of the network is stale.",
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
  'sid-not-found': {
    severity: 'warning',
    reference: 'RFC 9256 §4, §5.1; RFC 8660 §2.4',
    title: 'A label or SRv6 SID means nothing at the router that reads it',
    effect:
      'that router drops the traffic, unless it has the SID from a source that the input lacks; srdissect does not count the list as invalid',
    explanation:
      "A segment is read where the one before it ends, and the first at the headend. It is none of that router's Prefix-SIDs, Adj-SIDs or peering SIDs, lies in no locator, and is no Binding SID that the input shows. A configured Binding SID, a static label or a service label is not in the IGP, so this is only a warning. A headend checks only the first segment, and those with the V flag.",
    advice: 'Check the order of the segments, and that the label was made for the router that reads it.',
  },
  'segment-out-of-place': {
    severity: 'warning',
    reference: 'RFC 8402 §3.4',
    title: 'An adjacency does not start where the segment before it ends',
    effect:
      'another router reads its label, and drops or misroutes the traffic; srdissect does not count the list as invalid',
    explanation:
      'An Adj-SID is a label of the router where the link starts, and means something else or nothing at any other. An SRv6 End.X SID is routed to its router, and so never raises this.',
    advice: 'Put a segment before it that leads to the start of the link.',
  },
  'segment-unreachable': {
    severity: 'warning',
    reference: 'RFC 9350 §13, §14; RFC 9256 §5.1',
    title: 'A Flexible Algorithm has no path to a segment',
    effect: 'as the first segment it makes the list invalid; as a later one it has the traffic dropped on the way',
    explanation:
      'The routers are connected, but the winning definition leaves no path between them: it prunes the links by their groups, SRLGs or missing metric, or the routers between do not take part.',
    advice: 'Enable the algorithm along the way, give the links its attributes, or use another algorithm.',
  },
  'path-misses-endpoint': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: "A segment list ends at a router that is not the policy's endpoint",
    effect:
      'the traffic leaves the policy there, and a service label is read by the wrong router; a headend may declare the list invalid',
    explanation:
      'Another router of the input has the address of the endpoint. Nothing is said where the last segment is not known, or the endpoint is the null address.',
    advice: "End the list with the endpoint's Prefix-SID, or with a link that leads to it.",
  },
  'binding-sid-loop': {
    severity: 'warning',
    reference: 'RFC 9256 §6, §8.3',
    title: 'Binding SIDs lead back to a policy that the path is already in',
    effect: 'the traffic goes round until its TTL runs out, or the headend cannot install the path',
    explanation:
      'A segment is the Binding SID of a policy whose active path comes, at once or through others, to that same SID.',
    advice: 'Take the Binding SID out of one of the lists.',
  },
  'msd-exceeded': {
    severity: 'warning',
    reference: 'RFC 8491 §1; RFC 9352 §4.3',
    title: 'A segment list is deeper than the headend can push',
    effect: 'the headend may be unable to install the list; srdissect does not count it as invalid',
    explanation:
      'The Maximum SID Depth counts every label pushed. srdissect counts one for each segment; service labels come on top. In SRv6 the limit is on the SIDs of the header, and a container of compressed SIDs counts as one.',
    advice: 'Use fewer segments, or shorten the list with a Binding SID.',
  },
});

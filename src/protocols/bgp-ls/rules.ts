import { defineRules } from '../../wire/finding.js';

export const linkStateRules = defineRules({
  'link-state-nlri': {
    severity: 'error',
    action: 'treat-as-withdraw',
    scope: 'route',
    reference: 'RFC 9552 §8.2.2',
    title: 'A descriptor of a BGP-LS route is malformed',
    effect: 'NLRI discard: the receiver skips this one route, and the others of the UPDATE stand',
    explanation:
      'The descriptors are the key of the route, so a route with a bad one cannot be stored. Their order is fixed so that one object has one key.',
    advice: 'Give each descriptor a legal length, sort them by type, and repeat none within a node descriptor.',
  },
  'link-state-attribute': {
    severity: 'error',
    action: 'attribute-discard',
    reference: 'RFC 9552 §8.2.2',
    title: 'The BGP-LS attribute is malformed',
    explanation:
      'The receiver keeps the node, link or prefix, but loses every TLV about it. A speaker that only passes routes on need not check the length of a TLV against its type.',
    advice: 'Give each TLV a legal length that fits the attribute.',
  },
});

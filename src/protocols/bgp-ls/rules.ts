import { defineRules } from '../../wire/finding.js';

export const linkStateRules = defineRules({
  'link-state-nlri': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 9552 §8.2.2',
    title: 'A descriptor of a BGP-LS route is malformed',
    explanation: 'The descriptors are the key of the route, so a route with a bad one cannot be stored.',
    advice: 'Give each descriptor TLV a legal length that fits its parent.',
  },
  'link-state-attribute': {
    severity: 'error',
    action: 'attribute-discard',
    reference: 'RFC 9552 §8.2.2',
    title: 'The BGP-LS attribute is malformed',
    explanation: 'The receiver keeps the node, link or prefix, but knows nothing about it.',
    advice: 'Give each TLV a legal length that fits the attribute.',
  },
});

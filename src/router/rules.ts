import { REQUEST_DRAFT } from '../protocols/sr-policy/request-rules.js';
import { defineRules } from '../wire/finding.js';

/** Rules that take more than one message to judge. */
export const crossRules = defineRules({
  'answer-exceeds-bound': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.2.3, §4.2.5`,
    title: 'An answer breaks a bound of its request',
    effect: 'BGP accepts the route; the headend may be unable to use it',
    explanation:
      'Two bounds can be checked from the bytes alone: the SID depth against the segments of each list, and Load Balance against the number of lists.',
    advice: 'Have the controller keep to the bound, or relax the request.',
  },
  'answer-rejected': {
    severity: 'warning',
    reference: 'RFC 9830 §4.2',
    title: 'A policy came back for a request, but the headend cannot take it',
    effect: 'the request stays unanswered',
    explanation: 'The policy has the color and endpoint of the request, but it is malformed or names another headend.',
    advice: 'Mend what srdissect check reports for that UPDATE.',
  },
});

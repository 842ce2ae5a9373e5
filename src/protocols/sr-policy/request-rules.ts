import { defineRules } from '../../wire/finding.js';

export const REQUEST_DRAFT = 'draft-li-ldr-bgp-request-cp-sr-te-policy-07';
const MAY_REFUSE = 'BGP accepts the route; the controller may refuse the request';

export const requestRules = defineRules({
  'request-without-parameters': {
    severity: 'note',
    reference: `${REQUEST_DRAFT} §4.1`,
    title: 'The request marker with none of the request sub-TLVs',
    effect: 'a receiver without the draft takes it for an ordinary candidate path',
    explanation:
      'RFC 9830 does not reserve the distinguisher FF:FF:FF:FF, so this may be an ordinary path. srdissect takes it for a request and keeps it out of path selection.',
    advice: 'If it is an ordinary path, read the input with --no-requests, or use another distinguisher.',
  },
  'request-marker-missing': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.1`,
    title: 'Request sub-TLVs in an UPDATE that is no request',
    effect: 'the receiver takes it for a candidate path',
    explanation: 'Only the distinguisher FF:FF:FF:FF makes an UPDATE a request.',
    advice: 'Set the distinguisher to FF:FF:FF:FF, or leave the request sub-TLVs out.',
  },
  'request-id-zero': {
    severity: 'warning',
    reference: 'RFC 5440 §7.4.1',
    title: 'A Request-ID is zero',
    effect: MAY_REFUSE,
    explanation: 'The draft borrows the Request-ID from PCEP, where zero is invalid.',
    advice: 'Number requests from 1.',
  },
  'reoptimization-without-path': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.2.6`,
    title: 'A reoptimization request has no existing path',
    effect: MAY_REFUSE,
    explanation: 'The R flag refers to an existing path, which the request gives as a Segment List.',
    advice: 'Add the current Segment List, or clear R.',
  },
  'repeated-metric': {
    severity: 'warning',
    reference: 'RFC 5440 §7.8',
    title: 'A metric is given twice in the same role',
    effect: 'a controller that follows PCEP ignores the later one; the draft itself does not say',
    explanation:
      'In PCEP, whose METRIC object the draft borrows, each metric type may appear once as a bound and once as the thing to minimize.',
    advice: 'Send it once.',
  },
  'metric-value': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.2.3`,
    title: 'A bound is not a usable number',
    effect: MAY_REFUSE,
    explanation:
      'The value is an IEEE 754 float. NaN and negative bounds cannot be met, and an integer written into the field reads as almost zero.',
    advice: 'Send a non-negative single-precision float.',
  },
  'include-route-invalid': {
    severity: 'warning',
    reference: 'RFC 8664 §5.2.1',
    title: 'An Include Route is one that PCEP forbids',
    effect: MAY_REFUSE,
    explanation:
      'The sub-TLV is the body of an SR-ERO. There F must be set exactly when NT is 0, M and C need a SID, C needs M, the label may not be 3, and all hops of a route give their SID in the same way.',
    advice: 'Make NT, the flags and the SID agree.',
  },
});

import {
  bytes,
  LIST,
  label,
  list,
  NO_ADVERTISE,
  policy,
  preference,
  request,
  requestId,
  sub,
  target,
  typeA,
  typeB,
} from '../support/bgp.js';
import { session } from '../support/packets.js';
import { external, UNUSABLE, withAttribute, withContent, withSegment } from './parts.js';

const answered = (asked, answer) => session([[1, request(asked)], answer]);

export default [
  ['internal-attribute-on-ebgp', undefined, external(withAttribute('40050400000064')), withAttribute('40050400000064')],
  ['lists-differ-in-data-plane', undefined, withContent(list(typeB(1))), withContent(list(typeA(99)))],
  ['no-segment-list', undefined, policy(preference(1)), session([[1, request(requestId(1))]])],
  ['no-valid-segment-list', undefined, policy(list()), withContent(list())],
  ['binding-sid-required', undefined, withContent(sub(13, '8000')), withContent(sub(13, '8000', label(16, 0)))],
  [
    'other-headend',
    UNUSABLE,
    policy(LIST, { targets: target('192.0.2.9') }),
    policy(LIST, { targets: target('192.0.2.9', '192.0.2.2') }),
  ],
  [
    'other-headend',
    UNUSABLE,
    policy(LIST, { targets: target('192.0.2.9') }),
    bytes(policy(LIST, { targets: target('192.0.2.9') })),
  ],
  [
    'policy-dead-end',
    UNUSABLE,
    policy(LIST, { targets: target('192.0.2.9'), extra: NO_ADVERTISE }),
    withAttribute(NO_ADVERTISE),
  ],
  [
    'family-not-negotiated',
    undefined,
    session([policy()], {}, { capabilities: '0104 00020049' }),
    session([policy()], {}, { capabilities: '0104 00010049' }),
  ],
  [
    'answer-exceeds-bound',
    undefined,
    answered(sub(102, '010b 3f800000'), withSegment(typeA(98), typeA(99))),
    answered(sub(102, '010b 40000000'), withSegment(typeA(98), typeA(99))),
  ],
  [
    'answer-exceeds-bound',
    undefined,
    answered(sub(104, '0001'), withContent(LIST)),
    answered(sub(104, '0002'), withContent(LIST)),
  ],
  [
    'answer-rejected',
    undefined,
    answered(requestId(1), policy(LIST, { targets: '' })),
    answered(requestId(1), policy(LIST, { targets: '', color: 5 })),
  ],
];

import { describe, expect, test } from 'vitest';
import { rules } from '../../src/router/registry.js';
import {
  asPath,
  attribute,
  bytes,
  EMPTY_PATH,
  hex,
  int,
  ip,
  ip6,
  KEEPALIVE,
  LIST,
  label,
  list,
  message,
  NO_ADVERTISE,
  nlri,
  notification,
  ORIGIN,
  open,
  policy,
  preference,
  reach,
  request,
  requestId,
  SR_FAMILIES,
  sized,
  sub,
  target,
  text,
  tunnel,
  tunnelTlv,
  typeA,
  typeB,
  typeM,
  unreach,
  update,
  weight,
} from '../support/bgp.js';
import {
  adjSid,
  algorithmSid,
  frames,
  linkState,
  linkTo3,
  lsp,
  neighbor,
  nodeNlri,
  router,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { bmp, bmpPeer, ethernet, Flow, ipv4, mrt, mrtPeer, pcap, session, tcp } from '../support/packets.js';
import { json } from '../support/run.js';

// For every rule: the verdict that it brings, an input that breaks it, and a near miss that does not.

const [TAW, RESET, DISCARD, UNUSABLE] = ['treat-as-withdraw', 'session-reset', 'attribute-discard', 'not-usable'];
const withContent = (...content) => policy([...content, LIST]);
const withSegment = (...segment) => policy(list(...segment));
const withRoutes = (routes) => policy(LIST, { routes });
const withAttribute = (extra) => policy(LIST, { extra });
const withTunnels = (...tlvs) => policy(LIST, { encapsulation: attribute(0xc0, 23, ...tlvs) });
const external = (sent) => session([sent], { as: 64501 });
const hop = ip('192.0.2.1');
const pair = ip('10.0.0.1') + ip('10.0.0.2');
const link = (...sids) => frames(lsp(2, linkTo3(...sids)));
const interAs = (sid) => frames(lsp(2, tlv(141, hop, '00000a 00', sized(1, sid))));
const answered = (asked, answer) => session([[1, request(asked)], answer]);
const over = (segments, options) => [
  frames(lsp(2, [router(2), linkTo3(adjSid(24000), algorithmSid(128, 24001))]), lsp(3, router(3, options))),
  session([policy(list(segments))]),
];
const core2To3 = (algorithm, sid) => typeM(algorithm, '10.0.23.2', '10.0.23.3', sid);
const long = withSegment(typeA(99).repeat(600));
const ambiguousPath = (path) => bytes(update([ORIGIN, attribute(0x40, 2, path), attribute(0x40, 3, hop)], '18cb0071'));
const nested = (depth) =>
  pcap([Array.from({ length: depth }).reduce((inner) => ipv4(4, inner), ipv4(6, tcp([1, 179], 1, 1, 16, KEEPALIVE)))]);
const fragments = [
  ipv4(6, tcp([1, 179], 1, 1, 16, KEEPALIVE).slice(0, 48), { fragment: 0x2000 }),
  ipv4(6, KEEPALIVE.slice(8), { fragment: 3 }),
];

function withLoss(isLost) {
  const flow = new Flow();
  const sent = [...flow.establish(), flow.send(0, policy()), flow.send(0, KEEPALIVE)];
  return pcap(sent.filter((_, index) => !isLost || index !== 7));
}

const CASES = [
  ['update-length', RESET, message(2, '0000 0001'), message(2, '0000 0000')],
  ['update-length', RESET, message(2, '0003 00 0000'), message(2, '0001 00 0000')],
  [
    'repeated-multiprotocol',
    RESET,
    withAttribute(reach(1, 73, hop, nlri())),
    withAttribute(unreach(1, 73, nlri({ color: 2 }))),
  ],
  [
    'next-hop-length',
    RESET,
    withRoutes(reach(1, 73, `${int(0, 8)}${hop}`, nlri())),
    withRoutes(reach(1, 73, ip6(1), nlri())),
  ],
  ['multiprotocol-malformed', RESET, update(attribute(0x80, 15, '0001')), update(attribute(0x80, 15, '000149'))],
  ['multiprotocol-malformed', RESET, update(attribute(0xc0, 15, '000149')), update('900f0003000149')],
  ['nlri-malformed', RESET, withRoutes(reach(1, 73, hop, nlri().slice(0, -2))), policy()],
  [
    'policy-nlri-length',
    TAW,
    withRoutes(reach(2, 73, hop, nlri())),
    withRoutes(reach(2, 73, hop, `c0 00000001 00000064${ip6(4)}`)),
  ],
  [
    'attribute-overrun',
    TAW,
    policy(LIST, { encapsulation: `${tunnel(LIST)}c063` }),
    policy(LIST, { encapsulation: `${tunnel(LIST)}c06300` }),
  ],
  [
    'attribute-overrun',
    TAW,
    policy(LIST, { encapsulation: `${tunnel(LIST)}c06302aa` }),
    policy(LIST, { encapsulation: `${tunnel(LIST)}c06301aa` }),
  ],
  [
    'attribute-flags',
    TAW,
    policy(LIST, { encapsulation: attribute(0x80, 23, tunnelTlv(15, LIST)) }),
    policy(LIST, { encapsulation: attribute(0xe0, 23, tunnelTlv(15, LIST)) }),
  ],
  ['missing-attribute', TAW, policy(LIST, { path: '' }), update(unreach(1, 73, nlri()))],
  ['attribute-malformed', TAW, policy(LIST, { origin: '40010103' }), policy(LIST, { origin: '40010102' })],
  ['attribute-malformed', TAW, policy(LIST, { path: '4002020200' }), policy(LIST, { path: asPath(1) })],
  ['attribute-malformed', TAW, withAttribute('c00800'), withAttribute('c00804fbf40001')],
  ['attribute-malformed', TAW, withAttribute('4005020064'), external(withAttribute('4005020064'))],
  ['attribute-discarded', DISCARD, external(withAttribute('4005020064')), external(withAttribute('40050400000064'))],
  ['internal-attribute-on-ebgp', undefined, external(withAttribute('40050400000064')), withAttribute('40050400000064')],
  ['repeated-attribute', DISCARD, withAttribute(ORIGIN), withAttribute('80040400000001')],
  ['unrecognized-well-known', RESET, withAttribute('406300'), withAttribute('c06300')],
  [
    'missing-route-target',
    TAW,
    policy(LIST, { targets: attribute(0xc0, 16, '0002fbf400000001') }),
    policy(LIST, { targets: NO_ADVERTISE }),
  ],
  ['missing-policy-tunnel', TAW, policy(LIST, { encapsulation: '' }), update(unreach(1, 73, nlri()))],
  ['other-tunnel-type', TAW, withTunnels(tunnelTlv(15, LIST), tunnelTlv(8)), withTunnels(tunnelTlv(15, LIST))],
  ['repeated-policy-tunnel', TAW, withTunnels(tunnelTlv(15, LIST), tunnelTlv(15, LIST)), withContent(LIST)],
  ['tlv-overrun', TAW, policy([LIST, '0c07 000000000064']), policy([LIST, '0c06 000000000064'])],
  ['tlv-overrun', TAW, withSegment(typeA(99), '01'), withSegment(typeA(99))],
  ['sub-tlv-length', TAW, withContent(sub(13, '0000 00')), withContent(sub(13, '0000'))],
  [
    'repeated-sub-tlv',
    undefined,
    withSegment(weight(1), weight(2), typeA(99)),
    policy([list(weight(1), typeA(99)), list(weight(2), typeA(99))]),
  ],
  ['ignored-sub-tlv', undefined, withContent(sub(4, '030b000000000064')), withContent(preference(1))],
  ['unknown-sub-tlv', UNUSABLE, withContent(sub(60, '01')), withContent(sub(11, '01'))],
  ['unknown-sub-tlv', UNUSABLE, withSegment(sub(2, '0000', ip6(1))), withSegment(typeB(1))],
  ['early-allocation', undefined, withContent(sub(123, '0000 00000007')), withContent(sub(123, '0000'))],
  ['early-draft-codepoint', undefined, withContent(sub(6, '0000 00000064')), withContent(sub(6, '00000000 0000'))],
  ['early-draft-codepoint', undefined, withContent(sub(7, '0000', label(25102, 0))), withContent(sub(7, '2e'))],
  ['early-draft-codepoint', undefined, withSegment(sub(10, '0000', ip6(1))), withSegment(sub(14, '0000', ip6(1)))],
  ['enlp-value', undefined, withContent(sub(14, '0000 05')), withContent(sub(14, '0000 04'))],
  ['reserved-bits-set', undefined, withContent(sub(15, '0101')), withContent(sub(15, '0100'))],
  ['unknown-flag', undefined, withContent(sub(13, '2000')), withContent(sub(13, '4000'))],
  ['flag-ignored', undefined, withSegment(sub(6, '4000', pair)), withSegment(sub(21, '4000', pair))],
  ['algorithm-ignored', undefined, withSegment(sub(21, '0080', pair)), withSegment(sub(21, '4080', pair))],
  ['segment-s-flag', undefined, withSegment(sub(6, '2000', pair)), withSegment(sub(6, '2000', pair, label(99)))],
  ['segment-b-flag', undefined, withSegment(sub(13, '1000', ip6(1))), withSegment(typeB(1))],
  ['label-unshifted', undefined, withSegment(sub(1, '0000', int(16004, 4))), withSegment(typeA(2))],
  [
    'label-s-bit',
    undefined,
    withSegment(sub(1, '0000', label(99, 0x1ff))),
    withSegment(sub(1, '0000', label(99, 0xeff))),
  ],
  ['weight-zero', undefined, withSegment(weight(0), typeA(99)), withSegment(weight(1), typeA(99))],
  ['empty-segment-list', undefined, withContent(list(weight(1))), withContent(list(typeA(99)))],
  ['mixed-data-planes', undefined, withSegment(typeA(99), typeB(1)), withSegment(typeA(99), sub(4, '0000', ip6(1)))],
  ['lists-differ-in-data-plane', undefined, withContent(list(typeB(1))), withContent(list(typeA(99)))],
  ['no-segment-list', undefined, policy(preference(1)), session([[1, request(requestId(1))]])],
  ['no-valid-segment-list', undefined, policy(list()), withContent(list())],
  [
    'binding-sid-reserved-label',
    undefined,
    withContent(sub(13, '0000', label(15, 0))),
    withContent(sub(13, '0000', label(16, 0))),
  ],
  ['binding-sid-required', undefined, withContent(sub(13, '8000')), withContent(sub(13, '8000', label(16, 0)))],
  ['legacy-srv6-binding-sid', undefined, withContent(sub(13, '0000', ip6(1))), withContent(sub(20, '0000', ip6(1)))],
  [
    'sid-structure-too-long',
    undefined,
    withSegment(sub(13, '1000', ip6(1), '0001 0000 40202001')),
    withSegment(sub(13, '1000', ip6(1), '0001 0000 40202000')),
  ],
  [
    'name-not-ascii',
    undefined,
    withContent(sub(130, '00', text('gold\0'))),
    withContent(sub(130, '00', text(' gold~'))),
  ],
  ['color-zero', undefined, policy(LIST, { color: 0 }), policy(LIST, { color: 1 })],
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
    'no-advertise-propagated',
    undefined,
    withAttribute([NO_ADVERTISE, attribute(0x80, 10, hop)].join('')),
    withAttribute(attribute(0x80, 10, hop)),
  ],
  [
    'policy-propagated-over-ebgp',
    undefined,
    external(policy(LIST, { path: asPath(64501, 64502) })),
    external(policy(LIST, { path: asPath(64501, 64501) })),
  ],
  [
    'family-not-negotiated',
    undefined,
    session([policy()], {}, { capabilities: '0104 00020049' }),
    session([policy()], {}, { capabilities: '0104 00010049' }),
  ],
  [
    'multiprotocol-not-first',
    undefined,
    update([ORIGIN, EMPTY_PATH, reach(1, 73, hop, nlri()), NO_ADVERTISE, tunnel(LIST)]),
    policy(),
  ],

  [
    'standin-codepoint',
    undefined,
    session([[1, request(requestId(1))]]),
    withSegment(typeM(128, '10.0.0.1', '10.0.0.2')),
  ],
  ['request-without-parameters', undefined, request(LIST), request(sub(104, '0001'))],
  ['request-marker-missing', undefined, withContent(requestId(1)), request(requestId(1))],
  ['request-id-zero', undefined, request(requestId(0)), request(requestId(1))],
  ['reoptimization-without-path', undefined, request(requestId(1, 1)), request([requestId(1, 1), LIST])],
  [
    'repeated-metric',
    undefined,
    request(sub(102, '0102 3f800000').repeat(2)),
    request([sub(102, '0102 3f800000'), sub(102, '0002 00000000')]),
  ],
  ['metric-value', undefined, request(sub(102, '010b 00000004')), request(sub(102, '010b 40800000'))],
  [
    'include-route-invalid',
    undefined,
    request(sub(103, '1009', label(99, 0))),
    request(sub(103, '0009', label(99, 0))),
  ],
  [
    'include-route-invalid',
    undefined,
    request([sub(103, '0009', label(99, 0)), sub(103, '1004', hop)]),
    request([sub(103, '1004', hop), sub(103, '3004', pair)]),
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

  ['message-length', RESET, message(4, '00'), KEEPALIVE],
  ['message-length', RESET, long, session([long], {}, { capabilities: `${SR_FAMILIES} 0600` })],
  ['message-type', RESET, message(6), message(5, '00010049')],
  ['message-marker', RESET, `00${KEEPALIVE}`, KEEPALIVE.repeat(2)],
  ['open-malformed', RESET, session([], { hold: 2 }), session([], { hold: 0 })],
  ['identifier-zero', undefined, bytes(open({ id: '0.0.0.0' })), bytes(open({ id: '0.0.0.1' }))],
  [
    'capability-length',
    undefined,
    session([], { capabilities: '0103 000100' }),
    session([], { capabilities: '0104 00010001' }),
  ],
  ['error-notification', undefined, notification(4, 0), notification(6, 2)],
  [
    'notification-quotes-update',
    undefined,
    session([policy(), [1, notification(3, 9, tunnel(LIST))]]),
    session([policy(), notification(3, 9, tunnel(LIST))]),
  ],
  ['add-path-guessed', undefined, bytes(policy(LIST, { pathId: 1 })), bytes(policy())],
  [
    'as-size-guessed',
    undefined,
    ambiguousPath('0202 006400c8 0201012c'),
    ambiguousPath('0202 006400c8 0301012c 0201 00000001'),
  ],
  [
    'link-state-nlri',
    TAW,
    linkState(wideTlv(1, '02', int(0, 8), wideTlv(256, wideTlv(512, 'fbf4')))),
    linkState(nodeNlri(2)),
  ],
  [
    'link-state-attribute',
    DISCARD,
    linkState(nodeNlri(2), wideTlv(1028, '0102')),
    linkState(nodeNlri(2), wideTlv(1028, hop)),
  ],

  ['igp-overrun', undefined, link('1f06 3000005dc0'), link('1f05 3000005dc0')],
  ['igp-tlv-length', undefined, link(tlv(200, '3000 005dc0')), link(algorithmSid(128, 24000))],
  ['igp-checksum', undefined, frames(lsp(2, '', { checksum: 0x1234 })), 'test/fixtures/speakers/frr-isis-lan.pcap'],
  ['sid-value-flags', undefined, link(algorithmSid(128, 24000, 0x20)), link(algorithmSid(128, 24000, 0x70))],
  ['algorithm-not-flexible', undefined, link(algorithmSid(127, 24000)), link(algorithmSid(128, 24000))],
  [
    'lan-sid-in-inter-as',
    undefined,
    interAs(tlv(201, '300080', systemId(9), '005dc0')),
    interAs(algorithmSid(128, 24000)),
  ],
  [
    'topology-id-zero',
    undefined,
    frames(lsp(2, tlv(222, '0000', neighbor(3)))),
    frames(lsp(2, tlv(222, '0002', neighbor(3)))),
  ],
  ['unknown-link-sub-tlv', undefined, link(tlv(50, '300080005dc0')), link(tlv(50, '30'))],
  ['sid-mismatch', undefined, over(core2To3(128, 24002)), over(core2To3(128, 24001))],
  ['no-adjacency-sid-for-algorithm', undefined, over(core2To3(129)), over(core2To3(0))],
  ['node-not-in-algorithm', undefined, over(core2To3(128), { algorithms: [0] }), over(core2To3(128))],
  ['msd-exceeded', undefined, over(typeA(99).repeat(4)), over(typeA(99).repeat(3))],

  ['stream-gap', undefined, withLoss(true), withLoss(false)],
  ['stream-resync', undefined, pcap([new Flow().send(0, `00${KEEPALIVE}`)]), pcap([new Flow().send(0, KEEPALIVE)])],
  [
    'snaplen',
    undefined,
    pcap([new Flow().send(0, KEEPALIVE)], { snap: 58 }),
    pcap([new Flow().send(0, KEEPALIVE)], { snap: 59 }),
  ],
  ['incomplete-message', undefined, policy().slice(0, -2), policy()],
  ['unsupported-link-type', undefined, pcap(['00'], { link: 147 }), pcap([ethernet(0x0806)], { link: 1 })],
  ['unsupported-record', undefined, bytes(mrt(13, 1, '00')), bytes(mrt(16, 4, mrtPeer(), KEEPALIVE))],
  ['malformed-record', undefined, bytes(mrt(16, 4, mrtPeer(2), KEEPALIVE)), bytes(mrt(16, 1, mrtPeer(2), KEEPALIVE))],
  ['incomplete-fragments', undefined, pcap(fragments.slice(0, 1)), pcap(fragments)],
  ['limit-reached', undefined, nested(40), nested(20)],
  ['bmp-malformed', undefined, bytes(bmp(2, bmpPeer())), bytes(bmp(2, bmpPeer(), '04'))],
];

/** Hex is a message from the controller on an established connection; anything else is input as it stands. */
const inputsOf = (given) =>
  [given].flat().map((each) => (typeof each === 'string' && !each.includes('/') ? session([hex(each)]) : each));
const findingsOf = async (given, id) =>
  (await json('check', ...inputsOf(given))).filter((finding) => finding.id === id);

describe.each(CASES)('%s', (id, action, trigger, nearMiss) => {
  test(`is found, and its action is ${action ?? 'none'}`, async () => {
    const [finding] = await findingsOf(trigger, id);
    expect(finding).toMatchObject({ id, advice: expect.any(String), reference: expect.any(String) });
    expect(finding.action).toBe(action);
    const carrier = (await json(...inputsOf(trigger))).find(
      ({ type, findings }) => type === 'UPDATE' && findings.some((each) => each.id === id),
    );
    if (carrier && action) expect(carrier.verdict).toBe(action);
    if (carrier) expect(finding.offset + finding.length).toBeLessThanOrEqual(carrier.length);
  });

  test('is not found in a near miss', async () => {
    expect(await findingsOf(nearMiss, id)).toEqual([]);
  });
});

test('every rule of the registry has a case', () =>
  expect(new Set(CASES.map(([id]) => id))).toEqual(new Set(rules.keys())));

test.each([
  ['weight 0', list(weight(0), typeA(99))],
  ['mixed planes', list(typeA(99), typeB(1))],
  ['a reserved Binding SID', hex(sub(13, '0000', label(3, 0)), LIST)],
])('BGP does not reject %s', async (_name, content) =>
  expect((await json(session([policy(content)]))).at(-1).verdict).toBe('ok'),
);

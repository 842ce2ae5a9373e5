import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  attribute,
  bytes,
  EMPTY_PATH,
  hex,
  ip,
  LIST,
  label,
  list,
  ORIGIN,
  policy,
  preference,
  reach,
  request,
  requestId,
  sub,
  target,
  tunnel,
  typeA,
  typeM,
  update,
  weight,
  withdrawal,
} from '../support/bgp.js';
import { linkState, nodeNlri, wideTlv } from '../support/igp.js';
import { offering, session } from '../support/packets.js';
import { cli, idsIn, json, records, saved, scratch, updatesIn } from '../support/run.js';

const crafted = async (source, ...options) => (await cli(['craft', '-', '-o', '-', ...options], { stdin: source })).raw;
const asHex = async (source, ...options) => (await crafted(source, '--hex', ...options)).toString().trim().split('\n');
const one = (keys, rest = '') => `messages:\n  - policy: { color: 100, endpoint: 192.0.2.4, ${keys} }\n${rest}`;
const LOCAL_PREF = { extra: '40050400000064' };

describe('YAML', () => {
  test('gives the bytes that the RFCs do, with lengths and flags filled in', async () => {
    const segments =
      '[16002, { type: M, algorithm: 128, localAddress: 10.0.23.2, remoteAddress: 10.0.23.3, label: 24023 }]';
    expect(
      await asHex(
        one(
          `preference: 200, bindingSid: 15000, segmentLists: [{ weight: 1, segments: ${segments} }]`,
          '  - request: { color: 100, endpoint: 192.0.2.4, nextHop: 192.0.2.1, requestParameters: { requestId: 7 } }\n  - withdraw: { color: 100, endpoint: 192.0.2.4 }',
        ),
      ),
    ).toEqual([
      policy(
        [
          preference(200),
          sub(13, '0000', label(15000, 0)),
          list(weight(1), typeA(16002), typeM(128, '10.0.23.2', '10.0.23.3', 24023)),
        ],
        LOCAL_PREF,
      ),
      request(requestId(7), LOCAL_PREF),
      withdrawal(),
    ]);
  });

  test('takes an address that ends in :: without quotes, and hex that looks like a number', async () => {
    const [{ srPolicy }] = updatesIn(
      await records(
        await crafted(
          '- policy:\n    color: 1\n    endpoint: ::\n    segmentLists: [[2001:db8:1::, 2001:db8:2::]]\n    unknown: [{ code: 60, raw: 0102 }]',
        ),
      ),
    );
    expect(srPolicy).toMatchObject({
      segmentLists: [{ segments: [{ sid: '2001:db8:1::' }, { sid: '2001:db8:2::' }] }],
      unknown: [{ raw: '0102' }],
    });
  });

  test('negotiates what the messages need: IPv6, eBGP, ADD-PATH and extended messages', async () => {
    const source = `session: { controller: { address: 2001:db8::1, as: 4200000000 } }\n${one(`pathId: 7, segmentLists: [[${Array(600).fill(99)}]]`)}`;
    const all = await records(await crafted(source));
    expect(idsIn(all)).toEqual([]);
    expect(all.at(-1)).toMatchObject({
      src: '2001:db8::1',
      announced: [{ pathId: 7 }],
      attributes: { asPath: [{ asns: [4200000000] }] },
      verdict: 'ok',
    });
  });

  test('takes the no-break spaces of a web page, and keeps those inside a name', async () => {
    const source = '-_policy:\n____color:_1\n____endpoint:_192.0.2.4\n____policyName:_a_b'.replaceAll('_', '\u00a0');
    expect(updatesIn(await records(await crafted(source)))).toMatchObject([{ srPolicy: { policyName: 'a\u00a0b' } }]);
  });

  test('lets the length of a KEEPALIVE be wrong', async () => {
    expect(await asHex('- { keepalive: , wrong: { length: 20 } }')).toEqual([`${'ff'.repeat(16)}001404`]);
  });

  test('follows --codepoint', async () => {
    expect(
      (
        await asHex(
          one('segmentLists: [[{ type: L, node: 192.0.2.2, localInterfaceId: 7 }]]'),
          '--codepoint',
          'segment.L=40',
        )
      )[0],
    ).toMatch(/280a000000000007c0000202$/);
  });

  test.each([
    ['segmentLists: [[{ type: A, label: 99, length: 9 }]]', '', 'tlv-overrun'],
    ['segmentLists: [[{ type: C, node: 192.0.2.3, label: 99, flags: [] }]]', '', 'segment-s-flag'],
    ['segmentLists: [{ reserved: 1, weight: 1, segments: [99] }]', '', 'reserved-bits-set'],
    ['segmentLists: [[99]]', 'tunnelAttributeFlags: 0x80', 'attribute-flags'],
    ['segmentLists: [[99]]', 'attributesLength: 999', 'update-length'],
    ['segmentLists: [[99]]', 'tunnelLength: 99', 'tlv-overrun'],
  ])('lets %s %s be wrong on purpose', async (keys, wrong, id) => {
    expect(idsIn(await records(await crafted(one(keys, `    wrong: { ${wrong} }`))))).toEqual([id]);
  });

  test.each([
    ['isis', '0000.0000.000'],
    ['ospfv2', '192.0.2.'],
    ['ospfv3', '192.0.2.'],
  ])('makes the SIDs of %s', async (protocol, stem) => {
    const sids = [
      { label: 24000 },
      { algorithm: 128, label: 24001 },
      { algorithm: 129, index: 5, neighbor: `${stem}9` },
    ];
    const link = { neighbor: `${stem}3`, localInterfaceId: 7, adjacencySids: sids };
    const source = JSON.stringify({
      messages: [
        {
          [protocol]: {
            router: `${stem}2`,
            hostname: 'r2',
            srgb: [{ base: 16000, range: 8000 }],
            links: [link],
            prefixSids: [{ prefix: protocol === 'ospfv3' ? '2001:db8::2/128' : '192.0.2.2/32', index: 2 }],
          },
        },
      ],
    });
    for (const options of [[], ['--hex']]) {
      const [{ advertisements, findings }] = await records(await crafted(source, ...options));
      expect(Object.assign({}, ...advertisements)).toMatchObject({
        hostname: 'r2',
        srgb: [{ base: 16000 }],
        links: [link],
        prefixSids: [{ index: 2 }],
      });
      expect(findings.map(({ id }) => id)).toEqual(['standin-codepoint', 'standin-codepoint']);
    }
  });

  test.each([
    [
      'messages:\n  - policy:\n      colr: 1\n      endpoint: 192.0.2.4',
      'line 3: messages[0].policy.colr does not belong here; did you mean color?',
    ],
    [
      'messages:\n  - policy:\n      color: 1\n      endpoint: 192.0.2.4\n      preferense: 1',
      'line 5: messages[0].policy.preferense does not belong here; did you mean preference?',
    ],
    ['messages:\n  - policy:\n      color: 1', 'line 2: messages[0].policy.endpoint is missing'],
    ['messages:\n  - polcy: {}', 'line 2: messages[0].polcy is no kind of message; did you mean policy?'],
    [one('segmentLists: [[1048576]]'), 'segmentLists[0][0] must be a whole number from 0 to 1048575'],
    [one('segmentLists: [[{ type: C, node: 010.1 }]]'), 'node must be an IPv4 address, not 010.1'],
    [
      one('segmentLists: [[{ type: F, algorithm: 128, localAddress: 10.0.0.1, remoteAddress: 10.0.0.2 }]]'),
      'algorithm does not belong here',
    ],
    [one('segmentLists: [[{ type: Q }]]'), 'type must be A, B'],
    [one(`synchronizations: [{ requestIds: [${Array(64).fill(1)}] }]`), 'comes to 258 octets'],
    ['version: 2\nmessages: []', 'line 1: version is not known'],
    ['messages:\n  - a: [\n', 'line 3: this is not valid YAML'],
    [
      '{"kind":"bgp","type":"KEEPALIVE"}\n{"kind":"bgp","type":"UPDATE","announced":[{"afi":1,"safi":73,"distinguisher":-1}]}',
      'line 2: announced[0].distinguisher must be',
    ],
  ])('names mistake %#, and leaves the output alone', async (source, words) => {
    const before = readFileSync('samples/faults.pcap');
    const [existing, absent] = [saved(before), `${scratch}/never.pcap`];
    for (const output of [existing, absent])
      expect(await cli(['craft', '-', '-o', output], { stdin: source })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(words),
      });
    expect([readFileSync(existing), existsSync(absent)]).toEqual([before, false]);
  });

  test('will not write over its input', async () => {
    const path = saved(one('preference: 1'));
    expect(await cli(['craft', path, '-o', path])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is an input'),
    });
  });
});

describe('JSON records', () => {
  const essence = (all) =>
    updatesIn(all).map(({ src, time, announced, withdrawn, endOfRib, attributes, srPolicy, verdict }) => ({
      src,
      time,
      announced,
      withdrawn,
      endOfRib,
      attributes,
      srPolicy,
      verdict,
    }));
  const through = async (input, ...options) =>
    cli(['craft', '-', '-o', '-'], { stdin: (await cli(['--json', ...options, input])).stdout });
  const odd = session(
    [
      policy([
        preference(1),
        preference(2),
        sub(60, '01'),
        sub(240, '02'),
        sub(14, '00'),
        sub(129, '00 61ff'),
        list(sub(77, 'aa'), sub(22, '0000'), sub(18, '0000000005dc'), sub(1, '0300', label(99))),
      ]),
      update([
        reach(1, 128, hex('0000000000000000', ip('192.0.2.1')), '70 000641 0000fbf400000001 cb0071'),
        ORIGIN,
        EMPTY_PATH,
        attribute(0xc0, 99, 'beef'),
      ]),
      policy(LIST, { targets: target('192.0.2.9') }),
    ],
    ...offering('0104 00010080'),
  );

  test.each([
    ...['gobgpd', 'exabgp', 'request', 'faults', 'types-l-to-o'].map((name) => `samples/${name}.pcap`),
    ...['addpath.pcap', 'quirks.pcap', 'over-ipv6.pcapng', 'bmp.bmp'].map(
      (name) => `test/fixtures/speakers/gobgp-${name}`,
    ),
    saved(odd, 'odd.pcap'),
  ])('%s keeps every UPDATE', async (input) => {
    expect(essence(await records((await through(input)).raw))).toEqual(essence(await records(input)));
  });

  test('as jq prints them, and without their OPENs', async () => {
    const chosen = await json('-Y', 'srPolicy', 'samples/gobgpd.pcap');
    for (const text of [
      JSON.stringify(chosen, undefined, 2),
      chosen.map((each) => JSON.stringify(each, undefined, 2)).join('\n'),
    ]) {
      expect(essence(await records(await crafted(text)))).toEqual(essence(chosen));
    }
  });

  test('IS-IS keeps its links and SIDs', async () => {
    const sids = (all) =>
      all.map(({ advertisements: [{ router, links, prefixSids, srgb }] }) => ({
        router,
        srgb,
        prefixSids,
        sids: links?.map(({ adjacencySids }) => adjacencySids),
      }));
    const path = 'test/fixtures/speakers/frr-isis-lan.pcap';
    expect(sids(await records((await through(path)).raw))).toEqual(sids(await records(path)));
  });

  test('what cannot be encoded is reported, unless --hex kept its bytes', async () => {
    const capture = session(
      [
        linkState(nodeNlri(2), wideTlv(1035, '00')),
        policy(LIST, { encapsulation: tunnel(LIST).replace('c017', '8017') }),
      ],
      ...offering('0104 40040047'),
    );
    const { stderr, status } = await through(capture);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/line 5: left out: .*BGP-LS.*\n.*line 6: written without its fault \(attribute-flags\)/),
    ]);
    expect(essence(await records((await through(capture, '--hex')).raw))).toEqual(essence(await records(capture)));
    expect((await through(bytes('03 00000006 04'))).status).toBe(2);
  });
});

test('connections with the same addresses and ports stay apart', async () => {
  const record = (stream, color) =>
    JSON.stringify({
      kind: 'bgp',
      type: 'UPDATE',
      src: '10.0.0.1',
      srcPort: 50000,
      dst: '10.0.0.2',
      dstPort: 179,
      stream,
      withdrawn: [{ afi: 1, safi: 73, distinguisher: 1, color, endpoint: '10.0.0.4' }],
    });
  const all = await records(await crafted([record(0, 1), record(1, 2), record(0, 3)].join('\n')));
  expect(updatesIn(all).map(({ withdrawn }) => withdrawn[0].color)).toEqual([1, 2, 3]);
});

test('JSON that is cut inside a long string is named, with its line', async () => {
  const stdin = `{"kind":"bgp","type":"KEEPALIVE"}\n{"kind":"bgp","findings":[{"advice":"${'word '.repeat(40)}`;
  const { status, stderr } = await cli(['craft', '-', '-o', '-'], { stdin });
  expect([status, stderr]).toEqual([2, expect.stringContaining('line 2: this record is cut short')]);
});

describe('what the records leave open', () => {
  const ends = { kind: 'bgp', src: '10.0.0.1', dst: '10.0.0.2' };
  const opening = (as) => ({ ...ends, type: 'OPEN', as, routerId: '10.0.0.1' });
  const route = (asns, localPref, pathId) => ({
    ...ends,
    type: 'UPDATE',
    announced: [{ afi: 1, safi: 1, pathId, nextHop: '10.0.0.1', prefix: '203.0.113.0/24' }],
    attributes: { origin: 'igp', asPath: [{ type: 'sequence', asns }], nextHop: '10.0.0.1', localPref },
  });
  const copy = (all) => cli(['craft', '-', '-o', '-'], { stdin: all.map((each) => JSON.stringify(each)).join('\n') });

  test.each([
    ['an external sender with an OPEN', [opening(65001), route([65001, 64500])], false],
    ['an external sender without one', [route([65001]), route([65001, 64500, 64501])], false],
    ['an internal sender with an OPEN', [opening(65001), route([64500], 100)], true],
    ['an internal sender without one', [route([64500], 100)], true],
  ])('a missing OPEN suits %s (RFC 4271 §5.1.5, §9.1.2)', async (_name, given, isInternal) => {
    const all = await json((await copy(given)).raw);
    const [one, other] = all.filter(({ type }) => type === 'OPEN');
    expect([one.as === other.as, all.flatMap(({ findings }) => findings)]).toEqual([isInternal, []]);
  });

  test('a route that has to gain a path identifier is reported (RFC 7911 §5)', async () =>
    expect((await copy([route([65001]), route([65001], undefined, 7)])).stderr).toMatch(
      /^[^\n]*line 1: written with pathId 0[^\n]*\n$/,
    ));
});

import { describe, expect, test } from 'vitest';
import { bytes, hex, int, ip, label, list, policy, sub, text, typeM, unreach, update } from '../support/bgp.js';
import {
  adjSid,
  algorithmSid,
  extendedLink,
  frames,
  LINK_NLRI,
  linkState,
  linkTo3,
  lsp,
  nodeNlri,
  ospfTlv,
  ospfv2,
  router,
  wideTlv,
} from '../support/igp.js';
import { session } from '../support/packets.js';
import { cli, idsIn, json, lines } from '../support/run.js';

const link = (algorithm, sid, flags) => typeM(algorithm, '10.0.23.2', '10.0.23.3', sid, flags);
const typeC = (node, sid) => sub(3, sid ? '2000' : '0000', ip(node), sid ? label(sid) : '');
const typeF = (local, remote, sid) => sub(6, '2000', ip(local), ip(remote), label(sid));
const core2 = (sid = 24001, options = {}) =>
  lsp(2, [router(2), linkTo3(adjSid(24000), algorithmSid(128, sid))], options);
const NETWORK = frames(core2(), lsp(3, router(3, { base: 20000 })));

async function against(topology, ...segments) {
  const [found] = await json('policies', ...[topology].flat(), session([policy(list(...segments))]));
  const [path] = found.candidatePaths;
  return { ids: idsIn(found), state: path.state, hops: path.segmentLists[0].segments.map(({ resolved }) => resolved) };
}

test('links resolve by addresses or by interface, to the SID of their algorithm', async () => {
  const over = (hop) => ({ ids: [], state: 'active', hops: [{ from: 'core2', to: 'core3', ...hop }] });
  expect(await against(NETWORK, link(128))).toEqual(over({ label: 24001, algorithm: 128 }));
  expect(await against(NETWORK, link(0))).toEqual(over({ label: 24000 }));
  expect(await against(NETWORK, sub(20, '4080 00000007', ip('192.0.2.2')))).toEqual(
    over({ label: 24001, algorithm: 128 }),
  );
});

test('a Prefix-SID is read in the label block of the hop before', async () => {
  expect((await against(NETWORK, link(128), typeC('192.0.2.2'))).hops[1]).toEqual({
    to: 'core2',
    label: 20002,
    algorithm: 0,
  });
  expect((await against(NETWORK, link(128), typeC('192.0.2.2', 16002))).ids).toEqual(['sid-mismatch']);
});

test('a link with no SID for the algorithm falls back to its ordinary one', async () => {
  const network = frames(lsp(2, [router(2), linkTo3(adjSid(24000), algorithmSid(128, 24001, 0x20))]));
  expect(await against(network, link(128))).toMatchObject({
    ids: ['no-adjacency-sid-for-algorithm'],
    hops: [{ label: 24000 }],
  });
});

test('a wrong label invalidates the path only if it asks to be verified', async () => {
  expect(await against(NETWORK, link(128, 9999))).toMatchObject({ ids: ['sid-mismatch'], state: 'active' });
  expect(await against(NETWORK, link(128, 9999, 0xe0))).toMatchObject({
    ids: ['sid-mismatch', 'no-valid-segment-list'],
    state: 'invalid',
  });
});

test('what was not seen is no fault', async () => {
  const unseen = [
    typeM(128, '10.9.9.1', '10.9.9.2', 9999, 0xe0),
    typeM(128, '10.0.23.2', '10.9.9.2', 9999),
    typeC('192.0.2.99', 9999),
  ];
  expect(await against(NETWORK, ...unseen)).toEqual({
    ids: [],
    state: 'active',
    hops: [undefined, undefined, undefined],
  });
  expect((await against([], link(129, 9999))).ids).toEqual([]);
});

describe('the newest copy wins, in any order', () => {
  const labelOver = async (...copies) => (await against(frames(...copies), link(128))).hops[0]?.label;

  test('in IS-IS', async () => {
    const copies = [core2(24009, { sequence: 9 }), core2(24002, { sequence: 2 })];
    expect([await labelOver(...copies), await labelOver(...copies.toReversed())]).toEqual([24009, 24009]);
    expect(await labelOver(lsp(2, '', { sequence: 9, lifetime: 0 }), ...copies)).toBeUndefined();
  });

  test('across fragments', async () => {
    const fragments = [lsp(2, linkTo3(algorithmSid(128, 24001)), { fragment: 1 }), lsp(2, router(2))];
    expect((await against(frames(...fragments), link(128))).hops).toMatchObject([{ from: 'core2', label: 24001 }]);
  });

  test('in OSPF, whose sequence numbers are signed', async () => {
    const copy = (sid, options) => ospfv2(extendedLink(ospfTlv(33000, '60800000', int(sid, 3)), options));
    expect(await labelOver(copy(24005, { sequence: 5 }), copy(24001, { sequence: 0x80000001 }))).toBe(24005);
    expect(await labelOver(copy(24001), copy(24001, { age: 3600 }))).toBeUndefined();
  });
});

describe('BGP-LS', () => {
  const names = [2, 3].map((number) => linkState(nodeNlri(number), wideTlv(1026, text(`core${number}`))));
  const described = hex(names, linkState(LINK_NLRI, wideTlv(1099, '30000000', int(24000, 3))));

  test('checks an ordinary Adj-SID, but proves nothing about a per-algorithm one', async () => {
    expect((await against(bytes(described), typeF('10.0.23.2', '10.0.23.3', 9999))).ids).toEqual(['sid-mismatch']);
    expect(await against(bytes(described), link(128, 9999))).toMatchObject({
      ids: [],
      hops: [{ from: 'core2', to: 'core3' }],
    });
  });

  test('tells that a link was withdrawn', async () => {
    expect((await against(bytes(described, update(unreach(16388, 71, LINK_NLRI))), link(128))).hops).toEqual([
      { from: 'core2', to: 'core3', noSid: true, withdrawn: true },
    ]);
  });
});

test.each([
  ['frr-isis-lan', '203.0.113.1', '203.0.113.3', { from: 'r1', to: 'r3', label: 15004 }],
  ['frr-isis-lan', '198.51.100.2', '198.51.100.1', { from: 'r2', to: 'r1', label: 15002 }],
  ['frr-ospf-lan', '203.0.113.3', '203.0.113.2', { from: '192.0.2.3', to: '192.0.2.2', label: 94003 }],
  ['frr-ospf-lan', '198.51.100.1', '198.51.100.2', { from: '192.0.2.1', to: '192.0.2.2', label: 95001 }],
])('%s: %s to %s has the label that FRR chose', async (name, local, remote, hop) => {
  expect(
    await against(
      `test/fixtures/speakers/${name}.pcap`,
      typeC(`192.0.2.${hop.from.at(-1)}`),
      typeF(local, remote, hop.label),
    ),
  ).toMatchObject({
    ids: [],
    hops: [{ to: hop.from }, hop],
  });
});

test('check finds a mismatch at its bytes, whichever input comes first, from a file or a pipe', async () => {
  const sent = policy(list(link(128, 9999)));
  const results = [
    await json('check', NETWORK, session([sent])),
    await json('check', session([sent]), NETWORK),
    lines((await cli(['check', '--json', '-', NETWORK], { stdin: session([sent]) })).stdout),
  ];
  for (const found of results)
    expect(found.filter(({ severity }) => severity !== 'note')).toMatchObject([
      { id: 'sid-mismatch', frame: 8, offset: sent.length / 2 - 16, length: 16 },
    ]);
});

test("the draft's example network has a policy that resolves and one that does not", async () => {
  const found = await json('policies', 'samples/flex-algo-isis.pcap', 'samples/flex-algo-policies.pcap');
  expect(found.map(idsIn)).toEqual([
    [],
    ['node-not-in-algorithm', 'no-adjacency-sid-for-algorithm', 'sid-mismatch', 'no-valid-segment-list'],
  ]);
});

test('a verified label must be the ordinary Adj-SID where the link has no other', async () => {
  const network = frames(lsp(2, [router(2), linkTo3(adjSid(24000))]));
  expect((await against(network, link(128, 24000, 0xe0))).state).toBe('active');
  expect((await against(network, link(128, 9999, 0xe0))).state).toBe('invalid');
});

test('a malformed LSA does not replace a sound one', async () => {
  const copy = (sid, rest, sequence) =>
    ospfv2(extendedLink(ospfTlv(33000, '60800000', int(sid, 3)) + rest, { sequence }));
  expect((await against(frames(copy(24001, '', 1), copy(24999, '00020040', 2)), link(128, 24001))).ids).toEqual([]);
});

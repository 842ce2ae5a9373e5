import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { craft } from '../../src/craft/craft.js';
import { reportedPath } from '../../src/protocols/bgp-ls/policy-schema.js';
import { advertisement } from '../../src/protocols/igp/schema.js';
import { srPolicy } from '../../src/protocols/sr-policy/schema.js';
import { NO_CODEPOINTS } from '../../src/wire/reader.js';
import { records } from '../support/run.js';

// Every key that docs/craft.md names must change the bytes, and craft must take no key that it does not name.

const MANUAL = readFileSync('docs/craft.md', 'utf8').replace(/```[\s\S]*?```/g, '');
const keysIn = (text) => [...text.matchAll(/`([a-z][A-Za-z\d]*)(?:: [^`]*)?`/g)].map(([, key]) => key);
const rowOf = (start) => MANUAL.split('\n').find((line) => line.startsWith(`| ${start}`));
const keysInRow = (start) => keysIn(rowOf(start).split(' | ')[1]);
const sectionOf = (title) => MANUAL.split('\n## ').find((section) => section.startsWith(title));

function bytesOf(document) {
  const { bytes, problems } = craft(`# YAML\n${JSON.stringify(document)}`, 'pcap', NO_CODEPOINTS);
  expect(problems).toEqual([]);
  return bytes;
}

/** Two values of a key, and the keys that it cannot do without. */
const either = (one, other, beside = {}) => ({ values: [one, other], beside });
const each = (make, beside) => either(make(1), make(2), beside);
const NUMBER = either(2, 3);
const ADDRESS = each((n) => `198.51.100.${n}`);
const BYTES = each((n) => `ff0${n}`);
const TEXT = either('gold', 'lead');
const RAW_TLVS = each((n) => [{ code: 99, raw: `0${n}` }]);
const ATTRIBUTES = each((med) => ({ med }));

const PATH = { color: 1, endpoint: '192.0.2.4' };
const PATH_ID = { color: NUMBER, endpoint: ADDRESS, distinguisher: NUMBER, pathId: NUMBER };
const PATH_CONTENT = {
  ...PATH_ID,
  nextHop: ADDRESS,
  attributes: ATTRIBUTES,
  preference: NUMBER,
  priority: NUMBER,
  candidatePathName: TEXT,
  candidatePathNameRaw: BYTES,
  policyName: TEXT,
  policyNameRaw: BYTES,
  bindingSid: either(15000, 15001),
  srv6BindingSids: each((n) => [`2001:db8::${n}`]),
  segmentLists: each((n) => [[16000 + n]]),
  unknown: RAW_TLVS,
};
const POLICY = {
  ...PATH_CONTENT,
  linkLocalNextHop: each((n) => `fe80::${n}`, { nextHop: '2001:db8::1' }),
  enlp: NUMBER,
  requestParameters: each((requestId) => ({ requestId })),
  pathAttributes: each((excludeAny) => ({ excludeAny })),
  synchronizations: each((n) => [{ requestIds: [n] }]),
  metrics: each((type) => [{ type, value: 0 }]),
  includeRoutes: each((n) => [{ naiType: 1, node: `192.0.2.${n}` }]),
  loadBalance: each((maxSegmentLists) => ({ maxSegmentLists })),
  repeated: RAW_TLVS,
};
const PREFIX = {
  prefix: each((n) => `10.${n}.0.0/16`),
  labels: each((n) => [100 + n], { prefix: '10.0.0.0/8' }),
  rd: each((n) => `64500:${n}`, { prefix: '10.0.0.0/8', labels: [100] }),
};
const needing = (keys, needs) =>
  Object.fromEntries(
    Object.entries(keys).map(([key, { values, beside }]) => [key, either(...values, { ...needs, ...beside })]),
  );
const shapeOf = (schema) => Object.keys(schema.shape);

/** For each kind of message: its keys, and those that the manual names only by their schema. */
const KINDS = {
  policy: [needing(POLICY, PATH), shapeOf(srPolicy)],
  request: [needing(POLICY, PATH), [...shapeOf(srPolicy), ...keysInRow('`policy`')]],
  report: [
    needing(
      {
        ...PATH_CONTENT,
        protocolOrigin: either('pcep', 10),
        originator: either('192.0.2.9', { as: 1, address: '192.0.2.9' }),
        flags: either(['A'], ['B']),
        unknownFlags: NUMBER,
        constraints: each((n) => ({ srlgs: [n] })),
      },
      PATH,
    ),
    [...shapeOf(reportedPath), 'unknown'],
  ],
  withdraw: [{ ...needing({ ...PATH_ID, request: either(true, false) }, PATH), ...PREFIX }],
  route: [
    needing(
      {
        ...PREFIX,
        nextHop: ADDRESS,
        color: either(2, 3, { attributes: { colors: [{ color: 9 }] } }),
        colorOnly: either(1, 2, { color: 1 }),
        pathId: NUMBER,
        attributes: ATTRIBUTES,
      },
      { prefix: '10.0.0.0/8' },
    ),
  ],
  endOfRib: [{ afi: either(1, 2), safi: either(1, 73) }],
  notification: [{ code: NUMBER, subcode: NUMBER, text: TEXT, data: BYTES }],
};

function expectEffect({ values, beside }, key, place) {
  const [one, other] = values.map((value) => bytesOf(place({ ...beside, [key]: value })));
  expect(one.equals(other), `${key} changes nothing`).toBe(false);
}

/** What craft offers in place of a key that it does not know. */
function keysOffered(place, beside) {
  try {
    bytesOf(place({ ...beside, zzzzzzzzzz: 1 }));
  } catch ({ message }) {
    return message.split(/the keys (?:are )?/)[1].split(/, | or /);
  }
}

function holdTogether(name, named, cases, place, beside) {
  describe(name, () => {
    test('has the keys that the manual names', () =>
      expect(new Set(Object.keys(cases))).toEqual(new Set(named.filter((key) => key !== 'srPolicy'))));
    test.each(Object.keys(cases))('%s has an effect', (key) => expectEffect(cases[key], key, place));
    test('takes no other', () => expect(keysOffered(place, beside).filter((key) => !(key in cases))).toEqual([]));
  });
}

for (const [kind, [cases, bySchema = []]] of Object.entries(KINDS)) {
  const [{ values, beside }] = Object.values(cases);
  const least = { [Object.keys(cases)[0]]: values[0], ...beside };
  holdTogether(kind, [...keysInRow(`\`${kind}\``), ...bySchema], cases, (keys) => [{ [kind]: keys }], least);
}

const PEER = { address: ADDRESS, port: NUMBER, as: NUMBER, routerId: ADDRESS, holdTime: either(30, 60) };
const TIME = each((n) => `2026-03-0${n}T10:00:00+01:00`);
const inSession = (session) => ({ version: 1, session, messages: ['keepalive'] });
for (const role of ['controller', 'headend'])
  holdTogether(role, keysInRow('`session.controller`'), PEER, (keys) => inSession({ [role]: keys }));
holdTogether(
  'session',
  [...MANUAL.matchAll(/`session\.(\w+)`/g)].map(([, key]) => key),
  {
    controller: each((port) => ({ port })),
    headend: each((port) => ({ port })),
    start: TIME,
    segmentSize: either(10, 16383),
  },
  inSession,
);

const ROUTERS = { isis: '0000.0000.0001', ospfv2: '192.0.2.9', ospfv3: '192.0.2.9' };
const MESSAGES = {
  policy: PATH,
  request: PATH,
  report: PATH,
  withdraw: PATH,
  route: { prefix: '10.0.0.0/8' },
  endOfRib: {},
  update: {},
  keepalive: {},
  notification: {},
  raw: 'ffff',
  ...Object.fromEntries(Object.entries(ROUTERS).map(([kind, router]) => [kind, { router, hostname: 'r' }])),
};

describe('a message', () => {
  test('is of a kind that the manual names, and each of those is one', () => {
    const table = sectionOf('The YAML format').split('| Key | Holds |')[1];
    const named = [...table.matchAll(/^\| ([^|]*) \|/gm)].flatMap(([, cell]) => keysIn(cell));
    expect(Object.keys(MESSAGES)).toEqual(named);
    expect(new Set(keysOffered((keys) => [keys]))).toEqual(new Set(named));
  });

  test.each(Object.keys(MESSAGES))('%s takes from and time', (kind) => {
    const place = (keys) => [{ [kind]: MESSAGES[kind], ...keys }];
    expectEffect(either('controller', 'headend'), 'from', place);
    expectEffect(TIME, 'time', place);
  });
});

describe('wrong', () => {
  const [ofBgp, ofUpdate, ofIgp] = ['a BGP message', 'an UPDATE', 'an LSP'].map((what) =>
    keysInRow(`In \`wrong\` of ${what}`).filter((key) => key !== 'raw'),
  );
  const without = (keys, pattern) => keys.filter((key) => !pattern.test(key));
  const KEYS = {
    policy: [...ofBgp, ...ofUpdate],
    request: [...ofBgp, ...ofUpdate],
    report: [...ofBgp, ...without(ofUpdate, /tunnel/)],
    route: [...ofBgp, ...without(ofUpdate, /tunnel/)],
    withdraw: [...ofBgp, ...without(ofUpdate, /tunnel|nextHop/)],
    endOfRib: [...ofBgp, ...without(ofUpdate, /tunnel|nextHop|nlri/)],
    keepalive: ofBgp,
    notification: ofBgp,
    raw: without(ofBgp, /length/),
    isis: ofIgp,
    ospfv2: ofIgp,
    ospfv3: ofIgp,
  };

  test.each(Object.entries(KEYS))('of %s has the keys whose fields it has', (kind, keys) => {
    const place = (wrong) => [{ [kind]: MESSAGES[kind], wrong }];
    expect(new Set(keysOffered(place))).toEqual(new Set(keys));
    for (const key of keys) expectEffect(NUMBER, key, place);
  });
});

describe('a TLV', () => {
  const SEGMENT = { type: 'A', label: 99 };
  const cases = {
    ...needing(
      { code: NUMBER, length: NUMBER, flags: either([], ['V']), unknownFlags: NUMBER, reserved: NUMBER },
      SEGMENT,
    ),
    raw: each((n) => `0${n}`, { code: 99 }),
  };
  test.each(keysInRow('In a TLV'))('can have a wrong %s', (key) =>
    expectEffect(cases[key], key, (segment) => [{ policy: { ...PATH, segmentLists: [[segment]] } }]),
  );

  test('says why it takes no field beside raw', () =>
    expect(() => bytesOf([{ policy: { ...PATH, bindingSid: { label: 99, raw: '00' } } }])).toThrow('raw is the whole'));
});

describe('a network', () => {
  const link = (kind, keys) => [
    { neighbor: ROUTERS[kind].replace(/.$/, '7'), ...(kind === 'ospfv3' && { localInterfaceId: 1 }), ...keys },
  ];
  const prefixOf = (kind) => (kind === 'ospfv3' ? '2001:db8::/32' : '10.0.0.0/8');
  const ALL = Object.keys(ROUTERS);
  /** Where a key applies, and an advertisement that must come back as it was written. */
  const ADVERTISED = {
    prefixes: [ALL, (kind) => ({ prefixes: [prefixOf(kind)] })],
    prefixMetrics: [ALL, (kind) => ({ prefixes: [prefixOf(kind)], prefixMetrics: [7] })],
    prefixAttributes: [
      ALL,
      (kind) => ({ prefixAttributes: [{ prefix: prefixOf(kind), sourceRouterId: '192.0.2.8' }] }),
    ],
    pseudonode: [['isis'], () => ({ pseudonode: 3 })],
    lsType: [['ospfv2'], () => ({ lsType: 1 })],
    routerFlags: [['ospfv2'], () => ({ routerFlags: ['E'] })],
    routerIds: [ALL, (kind) => ({ routerIds: [kind === 'ospfv3' ? '2001:db8::8' : '192.0.2.8'] })],
    locators: [['isis', 'ospfv3'], () => ({ locators: [{ prefix: '2001:db8:1::/48' }] })],
    metric: [ALL, (kind) => ({ links: link(kind, { metric: 7 }) })],
    teMetric: [ALL, (kind) => ({ links: link(kind, { teMetric: 7 }) })],
    applications: [ALL, (kind) => ({ links: link(kind, { applications: [{ applications: ['X'], teMetric: 7 }] }) })],
  };
  const OF_THE_PACKET = {
    level: ['isis', 1],
    area: ['ospfv2', '0.0.0.1'],
    routerId: ['ospfv2', '192.0.2.8'],
    instance: ['ospfv3', 1],
  };
  const recordOf = async (kind, keys) => (await records(bytesOf([{ [kind]: { router: ROUTERS[kind], ...keys } }])))[0];

  test('has the keys that the manual names', () =>
    expect(new Set(Object.keys({ ...ADVERTISED, ...OF_THE_PACKET }))).toEqual(new Set(keysIn(sectionOf('A network')))));

  test.each(Object.entries(ADVERTISED).flatMap(([key, [kinds, make]]) => kinds.map((kind) => [key, kind, make(kind)])))(
    '%s of %s is advertised',
    async (_key, kind, keys) => {
      const { advertisements } = await recordOf(kind, keys);
      expect(shapeOf(advertisement)).toEqual(expect.arrayContaining(Object.keys(keys)));
      expect(advertisements).toContainEqual(holding(keys));
    },
  );

  test.each(Object.entries(OF_THE_PACKET))('%s is that of the packet', async (key, [kind, value]) =>
    expect(await recordOf(kind, { hostname: 'r', [key]: value })).toMatchObject({ [key]: value }),
  );
});

/** Like toMatchObject, at any depth. */
function holding(value) {
  if (Array.isArray(value)) return value.map(holding);
  if (typeof value !== 'object') return value;
  return expect.objectContaining(
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, holding(inner)])),
  );
}

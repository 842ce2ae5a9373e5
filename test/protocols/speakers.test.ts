import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { json, records } from '../support/run.js';

// Expected values are what was put into real speakers.

const FOLDER = 'test/fixtures/speakers';
const truthOf = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}.truth.json`, 'utf8'));
const picked = (from, keys) =>
  Object.fromEntries(keys.filter((key) => from[key] !== undefined).map((key) => [key, from[key]]));

function expectedSegment(segment) {
  const ends = 'GJ'.includes(segment.type)
    ? { localNode: segment.local, remoteNode: segment.remote }
    : { localAddress: segment.local, remoteAddress: segment.remote };
  return {
    ...picked(segment, [
      'type',
      'label',
      'tc',
      'ttl',
      'sid',
      'behavior',
      'structure',
      'node',
      'localInterfaceId',
      'remoteInterfaceId',
    ]),
    ...(segment.local && ends),
    // ExaBGP leaves the A flag clear for algorithm 0.
    ...(segment.algorithm && { algorithm: segment.algorithm }),
  };
}

function expectedUpdate(given) {
  const event = { ...given, ...given.onWire };
  const route = picked(event, ['afi', 'distinguisher', 'color', 'endpoint', 'pathId', 'nextHop']);
  if (event.action === 'withdraw')
    return { withdrawn: [picked(route, ['afi', 'distinguisher', 'color', 'endpoint', 'pathId'])] };
  return {
    announced: [route],
    attributes: picked(event, ['routeTargets']),
    srPolicy: {
      ...picked(event, ['preference', 'priority', 'enlp', 'candidatePathName', 'policyName']),
      ...(event.bindingSid && { bindingSid: { label: event.bindingSid } }),
      segmentLists: event.segmentLists.map((list) => ({
        ...picked(list, ['weight']),
        segments: list.segments.map(expectedSegment),
      })),
    },
  };
}

test.each([
  ['samples/gobgpd.pcap', 'gobgp-over-ipv4'],
  ['samples/exabgp.pcap', 'exabgp-all-segment-types'],
  ...[
    'addpath.pcap',
    'any-sll2.pcap',
    'bmp.pcap',
    'bmp.bmp',
    'over-ipv6.pcapng',
    'quirks.pcap',
    'small-mtu.pcap',
    'updates.mrt',
  ].map((name) => [`${FOLDER}/gobgp-${name}`, `gobgp-${name.split('.')[0]}`]),
])('%s holds what the speaker was given', async (path, name) => {
  const all = await records(path);
  const policies = all.filter(({ announced = [], withdrawn = [] }) =>
    [...announced, ...withdrawn].some(({ safi }) => safi === 73),
  );
  expect(policies).toMatchObject(truthOf(name).events.map(expectedUpdate));
  if (!/quirks|exabgp/.test(name))
    expect(all.flatMap(({ findings }) => findings).filter(({ severity }) => severity !== 'note')).toEqual([]);
});

const countsOf = (findings) =>
  Object.fromEntries(
    [...new Set(findings.map(({ id }) => id))].map((id) => [id, findings.filter((each) => each.id === id).length]),
  );

test("check finds the faults in gobgpd's notes", async () => {
  expect(countsOf(await json('check', `${FOLDER}/gobgp-quirks.pcap`))).toEqual({
    'label-unshifted': 1,
    'label-s-bit': 1,
    'flag-ignored': 1,
    'legacy-srv6-binding-sid': 1,
    'weight-zero': 1,
    'segment-b-flag': 1,
    'missing-route-target': 1,
    'empty-segment-list': 1,
    'mixed-data-planes': 1,
    'no-valid-segment-list': 3,
    'name-not-ascii': 1,
    'multiprotocol-not-first': 12,
  });
});

test("check finds the faults in ExaBGP's notes", async () => {
  const { events } = truthOf('exabgp-all-segment-types');
  const withSid = events
    .flatMap(({ segmentLists = [] }) => segmentLists.flatMap(({ segments }) => segments))
    .filter(({ type, label, sid }) => type >= 'C' && (label ?? sid));
  expect(countsOf(await json('check', 'samples/exabgp.pcap'))).toEqual({
    'segment-s-flag': withSid.length,
    'unknown-flag': 2,
    'reserved-bits-set': 2,
    'label-s-bit': 5,
    'missing-route-target': 13,
    'multiprotocol-not-first': 13,
  });
});

test.each(['frr-isis-lan', 'frr-ospf-lan'])(
  '%s holds what FRR was given, and nothing is held against it',
  async (name) => {
    const all = await records(`${FOLDER}/${name}.pcap`);
    expect(all.flatMap(({ findings }) => findings)).toEqual([]);
    for (const { systemId, routerId, srgb, srlb, prefixSids, onWire } of truthOf(name).routers) {
      const own = all
        .flatMap(({ advertisements }) => advertisements)
        .filter(({ router }) => router === (systemId ?? routerId));
      expect(own).toContainEqual(expect.objectContaining({ srgb: [srgb], srlb: [srlb] }));
      for (const sid of prefixSids)
        expect(own.flatMap((each) => each.prefixSids ?? [])).toContainEqual(
          expect.objectContaining(picked(sid, ['prefix', 'index', 'label'])),
        );
      const labels = own.flatMap(({ links = [] }) =>
        links.flatMap(({ adjacencySids = [] }) => adjacencySids.map(({ label }) => label)),
      );
      expect(new Set(labels)).toEqual(new Set(onWire.adjacencySids.map(({ label }) => label)));
    }
  },
);

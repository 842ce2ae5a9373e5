import { describe, expect, test } from 'vitest';
import { hex, int, ip6 } from '../support/bgp.js';
import {
  capability,
  extendedLink,
  frames,
  linkTo3,
  lsa,
  lsp,
  ospfTlv,
  ospfv2,
  ospfv3,
  systemId,
  tlv,
} from '../support/igp.js';
import { cli, decode, idsIn, records } from '../support/run.js';
import {
  BGP_LS,
  ISIS,
  isisEndSid,
  isisLocator,
  MEASURED,
  OSPF,
  STRUCTURE,
  v3Locator,
} from '../support/traffic-engineering.js';

const read = async (frame) => (await records(frames(frame)))[0];
async function sound(frame) {
  const { advertisements, findings } = await read(frame);
  expect(findings).toEqual([]);
  return advertisements;
}

describe('IS-IS', () => {
  test('link attributes (RFC 5305 §3, RFC 8570 §4)', async () => {
    const [{ links }] = await sound(ISIS.attributes);
    expect(links).toMatchObject([
      {
        adminGroup: 5,
        extendedAdminGroups: [5, 1],
        maxBandwidth: 125e6,
        unreservedBandwidth: Array(8).fill(125e6),
        teMetric: 46,
        ...MEASURED,
      },
    ]);
  });

  test('attributes by application (RFC 9479 §4.2)', async () => {
    expect((await sound(ISIS.applications))[0].links[0].applications).toEqual([
      { applications: ['S', 'X'], teMetric: 7 },
      { applications: ['R'], legacy: true, userApplications: '01' },
      { applications: [], anyApplication: true, adminGroup: 2 },
    ]);
  });

  test('SRLGs (RFC 5307 §1.4, RFC 6119 §4.4, RFC 9479 §4.3)', async () => {
    const neighbor = '0000.0000.0003';
    expect((await sound(ISIS.srlgs))[0].linkSrlgs).toEqual([
      { neighbor, localAddress: '10.0.23.2', remoteAddress: '10.0.23.3', srlgs: [1, 2] },
      { neighbor, localInterfaceId: 7, remoteInterfaceId: 8, srlgs: [3] },
      { neighbor, localAddress: '2001:db8::2', remoteAddress: '2001:db8::3', srlgs: [4] },
      { neighbor, localAddress: '2001:db8::2', srlgs: [5] },
      { neighbor, applications: ['X'], localAddress: '10.0.23.2', srlgs: [6] },
    ]);
  });

  test('SRv6 (RFC 9352)', async () => {
    const [{ srv6Flags, locators, links }] = await sound(ISIS.srv6);
    expect(srv6Flags).toEqual(['O']);
    expect(locators).toEqual([
      {
        prefix: '2001:db8::/32',
        metric: 5,
        flags: ['D'],
        algorithm: 128,
        mtId: 2,
        prefixFlags: ['R'],
        endSids: [{ behavior: 1, sid: '2001:db8::1', structure: STRUCTURE }],
      },
    ]);
    expect(links[0].srv6EndXSids).toEqual([
      { flags: ['B'], algorithm: 128, weight: 2, behavior: 5, sid: '2001:db8::5', structure: STRUCTURE },
      { neighbor: '0000.0000.0004', flags: [], algorithm: 0, weight: 0, behavior: 5, sid: '2001:db8::6' },
    ]);
  });

  test('narrow and wide metrics (RFC 1195 §5.3, RFC 5305 §4, RFC 9350 §8)', async () => {
    expect(await sound(ISIS.prefixes)).toMatchObject([
      {
        areas: ['490001'],
        topologies: [{ mtId: 0 }, { mtId: 2, overload: true }],
        flexAlgorithms: [{ flags: ['M'] }],
        links: [{ neighbor: '0000.0000.0003', metric: 10, tlv: 2 }],
        prefixes: ['198.51.100.0/24', '192.0.2.9/32'],
        prefixMetrics: [20, 30],
        prefixAttributes: [
          { tlv: 130, down: true, externalType: 2 },
          { down: true, flexAlgorithmMetrics: [{ algorithm: 128, metric: 77 }] },
        ],
      },
    ]);
  });
});

describe('OSPF', () => {
  test('the LSAs of RFC 2328 §A.4', async () => {
    expect(await sound(OSPF.v2)).toMatchObject([
      {
        routerFlags: ['B'],
        links: [
          { linkType: 1, neighbor: '192.0.2.3', localInterfaceId: 7, metric: 10 },
          { linkType: 2, neighbor: '10.0.23.3', localAddress: '10.0.23.2', metric: 20 },
        ],
        prefixes: ['198.51.100.0/24'],
        prefixMetrics: [5],
      },
      { prefixes: ['10.0.23.0/24'], attachedRouters: ['192.0.2.2', '192.0.2.3'] },
      { prefixes: ['203.0.113.0/25'], prefixMetrics: [30] },
      { boundaryRouter: '192.0.2.9', boundaryRouterMetric: 40 },
      {
        prefixes: ['198.18.0.0/15'],
        prefixMetrics: [20],
        prefixAttributes: [{ externalType: 2, forwardingAddress: '192.0.2.7', tags: [99] }],
      },
    ]);
  });

  test('TE links and attributes by application (RFC 3630, RFC 7471, RFC 9492)', async () => {
    expect((await sound(OSPF.v2Links)).flatMap(({ links }) => links)).toMatchObject([
      {
        linkType: 1,
        neighbor: '192.0.2.3',
        localAddress: '10.0.23.2',
        teMetric: 46,
        srlgs: [9],
        extendedAdminGroups: [5],
        ...MEASURED,
      },
      { applications: [{ applications: ['X'], teMetric: 7, adminGroup: 2, ...MEASURED }] },
    ]);
  });

  test('the LSAs of RFC 5340 §A.4', async () => {
    const prefixes = ['2001:db8:0:1::/64'];
    const attachedRouters = ['192.0.2.2', '192.0.2.3'];
    expect(await sound(OSPF.v3)).toMatchObject([
      {
        routerFlags: ['E'],
        options: ['R', 'E', 'V6'],
        links: [{ linkType: 2, metric: 10, localInterfaceId: 7, remoteInterfaceId: 8, neighbor: '192.0.2.3' }],
      },
      { attachedRouters },
      { prefixes, prefixMetrics: [30] },
      { boundaryRouter: '192.0.2.9', boundaryRouterMetric: 40 },
      {
        prefixes,
        prefixMetrics: [20],
        prefixAttributes: [{ externalType: 2, forwardingAddress: '2001:db8::7', tags: [99] }],
      },
      { priority: 1, linkLocalAddress: 'fe80::2', prefixes },
      {
        referencedLsType: 0x2002,
        referencedLinkStateId: '0.0.0.8',
        prefixes: ['2001:db8::2/128'],
        prefixMetrics: [5],
        prefixAttributes: [{ prefixFlags: ['LA'] }],
      },
      { attachedRouters },
    ]);
  });

  test('TE links and SRv6 in OSPFv3 (RFC 5329, RFC 9513)', async () => {
    expect(await sound(OSPF.v3Links)).toMatchObject([
      { links: [{ neighbor: '192.0.2.3', remoteInterfaceId: 8, localAddress: '2001:db8::2', teMetric: 46 }] },
      {
        links: [
          {
            applications: [{ anyApplication: true, ...MEASURED }],
            srv6EndXSids: [
              { behavior: 5, flags: ['P'], algorithm: 128, weight: 2, neighbor: '192.0.2.4', structure: STRUCTURE },
            ],
          },
        ],
      },
      {
        locators: [
          {
            prefix: '2001:db8::/32',
            algorithm: 128,
            metric: 5,
            routeType: 5,
            externalType: 2,
            prefixFlags: ['AC'],
            endSids: [{ sid: '2001:db8::1', structure: STRUCTURE }],
          },
        ],
      },
    ]);
  });
});

test('BGP-LS (RFC 8571, RFC 9294, RFC 9514)', () => {
  const { attributes, findings } = decode(BGP_LS);
  expect(findings).toEqual([]);
  expect(attributes.linkState).toEqual({
    srv6Flags: ['O'],
    flexAlgorithmMetrics: [{ algorithm: 128, flags: [], metric: 77 }],
    ...MEASURED,
    applications: [{ applications: ['S'], teMetric: 46, extendedAdminGroups: [5] }],
    locator: { flags: ['D'], algorithm: 128, metric: 5 },
    srv6PeerNodeSids: [{ flags: ['P'], weight: 3, peerAs: 64501, peerBgpId: '192.0.2.9' }],
  });
});

const ignored = true;
const GOOD_LOCATOR = isisLocator('20 20010db8');
const withEndSid = (...parts) => lsp(2, tlv(27, '0000', isisLocator('20 20010db8', isisEndSid(...parts))));
const defining = (...subTlvs) => lsp(2, capability('192.0.2.2', 0, tlv(26, '80000080', ...subTlvs)));
const ignoredEndSid = { locators: [{ endSids: [{ ignored }] }] };

/** A name, the frame, its one finding, and what is still read. */
const FAULTS = [
  [
    'a TE metric of 4 octets',
    lsp(2, linkTo3(tlv(18, int(1, 4)), tlv(3, int(5, 4)))),
    'igp-tlv-length',
    { links: [{ adminGroup: 5 }] },
  ],
  [
    'a second TE metric',
    lsp(2, linkTo3(tlv(18, int(1, 3)), tlv(18, int(2, 3)))),
    'igp-repeated',
    { links: [{ teMetric: 1 }] },
  ],
  [
    'an attribute that overruns its application',
    lsp(2, linkTo3(tlv(16, '0100 10', tlv(18, int(7, 3)), '0309 00'))),
    'igp-content-length',
    { links: [{ applications: [{ teMetric: 7 }] }] },
  ],
  [
    'a mask of 1 octet in OSPF',
    ospfv2(extendedLink(ospfTlv(10, '01000000 10000000'))),
    'application-attributes-ignored',
    { links: [{ applications: [{ ignored }] }] },
  ],
  [
    'SRLGs of no link',
    lsp(2, tlv(238, systemId(3), '00 0100 10 00', int(6, 4))),
    'application-attributes-ignored',
    { linkSrlgs: [{ ignored }] },
  ],
  [
    'a locator of 129 bits',
    lsp(2, tlv(27, '0000', GOOD_LOCATOR, isisLocator('81'))),
    'srv6-locator-ignored',
    { locators: [{ ignored }, { ignored }] },
  ],
  ['an End SID outside its locator', withEndSid(hex('3fff', int(1, 14))), 'srv6-sid-ignored', ignoredEndSid],
  ['a structure of 129 bits', withEndSid(ip6(1), tlv(1, '40400100')), 'srv6-sid-ignored', ignoredEndSid],
  ['two structures', withEndSid(ip6(1), tlv(1, '20101000'), tlv(1, '20101000')), 'srv6-sid-ignored', ignoredEndSid],
  [
    'route type 7',
    ospfv3(lsa('a02a 00000000', v3Locator('07002000'))),
    'srv6-locator-ignored',
    { locators: [{ ignored }] },
  ],
  [
    'a definition flag in the second octet',
    defining(tlv(4, '8001')),
    'definition-flag-unknown',
    { flexAlgorithms: [{ flags: ['M'], unknown: [{ code: 4 }] }] },
  ],
  [
    'a cut narrow link',
    lsp(2, tlv(2, '00 0a808080', systemId(3), '00 0a80')),
    'igp-content-length',
    { links: [{ metric: 10 }] },
  ],
  [
    'a link too few',
    ospfv2(lsa('0201 c0000202', '0000 0002 c0000203 0a001702 0100000a')),
    'igp-content-length',
    { links: [{ metric: 10 }] },
  ],
  [
    'a prefix too few',
    ospfv3(lsa('2009 00000000', '0002 2001 00000000 c0000202 20000005 20010db8')),
    'igp-content-length',
    { prefixMetrics: [5] },
  ],
  [
    'a TE link with no ID',
    ospfv2(lsa('420a 01000001', ospfTlv(2, ospfTlv(1, '01')))),
    'te-link-unnamed',
    { links: [{ ignored }] },
  ],
];

test.each(FAULTS)('%s costs nothing around it', async (_name, frame, id, kept) => {
  const record = await read(frame);
  const [advertisement] = record.advertisements;
  expect(idsIn(record)).toEqual([id]);
  expect(advertisement).toMatchObject(kept);
  expect(advertisement.malformed ?? advertisement.incomplete).toBeUndefined();
});

describe('craft', () => {
  const craft = (stdin) => cli(['craft', '-', '-o', '-'], { stdin });
  const contentOf = ({ advertisements }) => advertisements.map(({ checksum: _checksum, ...rest }) => rest);

  test.each([...Object.entries({ ...ISIS, ...OSPF }), ...FAULTS.filter(([, , id]) => id !== 'igp-content-length')])(
    'writes the record of %s again',
    async (_name, frame) => {
      const record = await read(frame);
      const { raw, stderr } = await craft(JSON.stringify(record));
      expect(stderr).toBe('');
      expect(contentOf((await records(raw))[0])).toEqual(contentOf(record));
    },
  );

  test('takes TLVs that an earlier release left undecoded, and makes up no LSA whose body it lacked', async () => {
    const unknown = [
      { code: 25, name: 'SRv6 capabilities', raw: '4000' },
      { code: 27, name: 'SRv6 Locator', raw: hex('0000', GOOD_LOCATOR) },
    ];
    const header = { router: '192.0.2.2', sequence: 1, lsType: 1, linkStateId: '192.0.2.2', checksum: 1 };
    const saved = [
      { kind: 'isis', advertisements: [{ router: '0000.0000.0002', routerIds: ['192.0.2.2'], unknown }] },
      { kind: 'ospf', version: 2, advertisements: [header] },
    ];
    const { raw, stderr } = await craft(saved.map((each) => JSON.stringify(each)).join('\n'));
    expect(stderr).toMatch(/line 2: left out: .*Router LSA/);
    expect(await records(raw)).toMatchObject([
      { advertisements: [{ srv6Flags: ['O'], locators: [{ prefix: '2001:db8::/32' }] }] },
    ]);
  });
});

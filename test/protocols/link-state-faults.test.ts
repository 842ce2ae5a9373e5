import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex, int, ip, ip6 } from '../support/bgp.js';
import {
  adjSid,
  capability,
  extendedLink,
  extendedPrefix,
  frames,
  LINK_NLRI,
  linkState,
  linkTo3,
  loopback,
  lsa,
  lsp,
  nodeNlri,
  ospfPrefixSid,
  ospfSrgb,
  ospfTlv,
  ospfv2,
  ospfv3,
  prefixLsa,
  prefixSid,
  router,
  routerInformation,
  srgb,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { cli, decode, idsIn, records, saved } from '../support/run.js';

const read = async (frame) => (await records(frames(frame)))[0];
const errorsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'error');
const ADJ_SID = ospfTlv(2, '60000000', int(24000, 3));
const PREFIX_SID_V3 = ospfTlv(4, '00000000', int(1, 4));
const intraAreaV3 = (...tlvs) => ospfv3(lsa('a029 00000000', hex('0000a021 00000000', ip('192.0.2.2'), ...tlvs)));

/** The same bytes with each wrong value, from 0 to 8 too many, for the length octet that `header` ends in. */
function withWrongLengths(digits, header) {
  const at = digits.indexOf(header) + header.length - 2;
  const right = Number.parseInt(header.slice(-2), 16);
  return Array.from({ length: right + 9 }, (_, length) => length)
    .filter((length) => length !== right)
    .map((length) => digits.slice(0, at) + int(length, 1) + digits.slice(at + 2));
}

describe('one wrong length gives one error at most', () => {
  const mostErrors = (all) => Math.max(...all.map((record) => errorsIn(record).length));

  test.each(['1f05', '0604', '0408', 'f216', '0209', '0306'])('in IS-IS, at %s', async (header) => {
    const tlvs = hex(
      linkTo3(adjSid(24000), adjSid(24001)),
      capability('192.0.2.2', 0, srgb([16000, 8000]), tlv(19, '00018081')),
      loopback('192.0.2.2', prefixSid(2)),
    );
    expect(tlvs).toContain(header);
    expect(mostErrors(await records(frames(...withWrongLengths(tlvs, header).map((each) => lsp(2, each)))))).toBe(1);
  });

  test.each(['00020007', '00010024', '0000003c'])('in OSPF, at %s', async (header) => {
    const first = extendedLink([ADJ_SID, ADJ_SID], { checksum: 0 });
    expect(first).toContain(header);
    const packets = withWrongLengths(first, header).map((each) =>
      ospfv2(each, prefixLsa(extendedPrefix(ospfPrefixSid(2)))),
    );
    expect(mostErrors(await records(frames(...packets)))).toBe(1);
  });

  test.each(['02000004', '01000012', '044b0007'])('in BGP-LS, at %s', (header) => {
    const message = linkState(LINK_NLRI, wideTlv(1099, '30000000', int(24000, 3)), wideTlv(1095, '00000a'));
    expect(message).toContain(header);
    expect(mostErrors(withWrongLengths(message, header).map((each) => decode(each)))).toBe(1);
  });

  test('but faults in two TLVs of an LSP are both told', async () => {
    expect(errorsIn(await read(lsp(2, [linkTo3(tlv(31, '3000')), linkTo3(tlv(6, '00'))])))).toHaveLength(2);
  });
});

test.each([
  ['OSPFv2', ospfv2(extendedLink(ospfTlv(2, '6000000001'))), true, 'RFC 8665 §6.1; RFC 8665 §9'],
  ['OSPFv3', intraAreaV3(ospfTlv(6, '0000000a 80000000', ip6(2), ospfTlv(4, '00'))), true, 'RFC 8666 §6; RFC 8666 §10'],
  ['IS-IS', lsp(2, linkTo3(tlv(31, '3000'))), undefined, 'RFC 8667 §2.2.1; RFC 8918 §4'],
])('a SID of the wrong length in %s', async (_name, frame, malformed, reference) => {
  const { advertisements, findings } = await read(frame);
  expect(findings).toMatchObject([{ id: 'igp-tlv-length', reference }]);
  expect(advertisements[0].malformed).toBe(malformed);
});

describe('the length of every Segment Routing TLV is checked', () => {
  const information = (...tlvs) => ospfv2(routerInformation(tlvs));
  const informationV3 = (...tlvs) => ospfv3(lsa('a00c 00000000', tlvs));
  const inPrefix = (subTlv) => ospfv2(prefixLsa(extendedPrefix(subTlv)));
  const inLink = (subTlv) => ospfv2(extendedLink(subTlv));
  const inPrefixV3 = (subTlv) => intraAreaV3(ospfTlv(6, '0000000a 80000000', ip6(2), subTlv));
  const inLinkV3 = (subTlv) => ospfv3(lsa('a021 00000000', hex('00000000', ospfTlv(1, '01', int(0, 15), subTlv))));
  const inRange = (code) => (subTlv) => information(ospfTlv(code, int(8000, 3), '00', subTlv));
  const inCapability = (subTlv) => lsp(2, capability('192.0.2.2', 0, subTlv));
  const inBinding = (subTlv) => lsp(2, tlv(149, '00 00 0001 20', ip('192.0.2.2'), subTlv));
  const LENGTHS = Array.from({ length: 14 }, (_, length) => length);
  const passing = async (frameOf, isFaulty) => {
    const all = await records(frames(...LENGTHS.map((length) => frameOf('00'.repeat(length)))));
    return LENGTHS.filter((length) => !isFaulty(all[length]));
  };
  const hasWrongLength = (record) => idsIn(record).includes('igp-tlv-length');

  test.each([
    ['RFC 8665 §2.1, in a prefix', inPrefix, 1, [3, 4]],
    ['RFC 8665 §2.1, in a link', inLink, 1, [3, 4]],
    ['RFC 8665 §2.1, after a first label', (subTlv) => information(ospfSrgb(16000, subTlv)), 1, [3, 4]],
    ['not the code of OSPFv3 in OSPFv2', (subTlv) => information(ospfSrgb(16000, subTlv)), 7, LENGTHS],
    ['RFC 8665 §3.1', information, 8, LENGTHS.slice(1)],
    ['RFC 8665 §3.2', inRange(9), 1, [3, 4]],
    ['RFC 8665 §3.3', inRange(14), 1, [3, 4]],
    ['RFC 8665 §3.4', information, 15, [4]],
    ['RFC 8665 §4', (subTlv) => ospfv2(prefixLsa(subTlv)), 2, [12]],
    ['RFC 8665 §5', inPrefix, 2, [7, 8]],
    ['RFC 8665 §6.1', inLink, 2, [7, 8]],
    ['RFC 8665 §6.2', inLink, 3, [11, 12]],
    ['RFC 8666 §3.1, in a prefix', inPrefixV3, 7, [3, 4]],
    ['RFC 8666 §3.1, in a link', inLinkV3, 7, [3, 4]],
    ['RFC 8666 §3.1, after a first label', (subTlv) => informationV3(ospfSrgb(16000, subTlv)), 7, [3, 4]],
    ['RFC 8666 §4', informationV3, 15, [4]],
    ['RFC 8666 §6', inPrefixV3, 4, [7, 8]],
    ['RFC 8666 §7.1', inLinkV3, 5, [7, 8]],
    ['RFC 8666 §7.2', inLinkV3, 6, [11, 12]],
  ])('%s: any other voids the LSA', async (_name, frameOf, code, legal) => {
    const isVoid = ({ advertisements }) => advertisements[0].malformed;
    expect(await passing((value) => frameOf(ospfTlv(code, value)), isVoid)).toEqual(legal);
  });

  test.each([
    ['2.1', (subTlv) => lsp(2, loopback('192.0.2.2', subTlv)), 3, [5, 6]],
    ['2.2.1', (subTlv) => lsp(2, linkTo3(subTlv)), 31, [5, 6]],
    ['2.2.2', (subTlv) => lsp(2, linkTo3(subTlv)), 32, [11, 12]],
    ['2.3', inBinding, 1, [3, 4]],
    ['3.1', (subTlv) => inCapability(tlv(2, 'c0', int(8000, 3), subTlv)), 1, [3, 4]],
    ['3.2', inCapability, 19, LENGTHS.slice(1)],
    ['3.4', inCapability, 24, [1]],
  ])('RFC 8667 §%s', async (_section, frameOf, code, legal) => {
    expect(await passing((value) => frameOf(tlv(code, value)), hasWrongLength)).toEqual(legal);
  });

  test.each([
    ['3.1', 2, 'srgb'],
    ['3.3', 22, 'srlb'],
  ])('RFC 8667 §%s: a block ends with a whole range', async (_section, code, key) => {
    const block = (extra) => inCapability(tlv(code, '00', int(8000, 3), tlv(1, int(16000, 3)), extra));
    expect(await passing(block, hasWrongLength)).toEqual([0]);
    expect((await read(block('00'))).advertisements[0][key]).toBeUndefined();
  });
});

test('a checksum of zero is wrong, except in a purge (RFC 2328 §12.1.7)', async () => {
  const all = [
    ospfv2(extendedLink('', { checksum: 0 })),
    lsp(2, '', { checksum: 0 }),
    lsp(2, '', { checksum: 0, lifetime: 0 }),
  ];
  expect((await records(frames(...all))).map(idsIn)).toEqual([['igp-checksum'], ['igp-checksum'], []]);
});

test('a leaked TLV 242 is listed apart (RFC 7981 §2)', async () => {
  const { advertisements } = await read(lsp(2, [capability('192.0.2.9', 3, tlv(23, '0101')), router(2)], { level: 1 }));
  expect(advertisements).toMatchObject([
    {
      routerIds: ['192.0.2.2'],
      msds: [{ value: 3 }],
      otherCapabilities: [{ routerId: '192.0.2.9', scope: ['D', 'S'], msds: [{ value: 1 }] }],
    },
  ]);
});

test('of repeated capabilities the first counts (RFC 8667 §3.1, RFC 8665 §3.1)', async () => {
  const isis = await read(lsp(2, [router(2), capability('192.0.2.2', 0, srgb([30000, 100]))]));
  const ospf = await read(ospfv2(routerInformation([ospfTlv(8, '00'), ospfTlv(8, '0080')])));
  expect([isis.advertisements[0].srgb, ospf.advertisements[0].algorithms]).toEqual([
    [{ base: 16000, range: 8000 }],
    [0],
  ]);
  expect(idsIn([isis, ospf])).toEqual(['igp-repeated', 'igp-repeated']);
});

test('an OSPF range with two first labels is ignored (RFC 8665 §3.2)', async () => {
  const record = await read(ospfv2(routerInformation([ospfSrgb(16000, ospfTlv(1, int(17000, 3))), ospfSrgb(17000)])));
  expect([record.advertisements[0].srgb.map(({ ignored }) => ignored), idsIn(record)]).toEqual([
    [true, undefined],
    ['label-block-invalid'],
  ]);
});

describe('mapping servers', () => {
  // The examples of RFC 8667 §2.4.6, RFC 8665 §5 and RFC 8666 §6.
  const CASES = [
    [lsp(7, tlv(149, '80 00 0004 30 20010db80001', prefixSid(151, 0, 0))), { prefix: '2001:db8:1::/48', size: 4 }, 151],
    [
      lsp(7, tlv(150, '0002 00 00 0007 18 0a0101', prefixSid(51, 0, 0))),
      { prefix: '10.1.1.0/24', size: 7, mtId: 2 },
      51,
    ],
    [
      ospfv2(prefixLsa(ospfTlv(2, '1e 00 0007 80000000', ip('192.0.2.0'), ospfPrefixSid(51)))),
      { prefix: '192.0.2.0/30', size: 7, flags: ['IA'] },
      51,
    ],
    [intraAreaV3(ospfTlv(9, '80 01 0004 00000000', ip6(1), PREFIX_SID_V3)), { prefix: '2001:db8::1/128', size: 4 }, 1],
  ];

  test.each(CASES)('range %#', async (frame, range, index) => {
    expect(await read(frame)).toMatchObject({
      findings: [],
      advertisements: [{ prefixRanges: [{ ...range, prefixSids: [{ index }] }] }],
    });
  });

  test('craft writes them again, and leaked capabilities and prefix flags too', async () => {
    const leaking = lsp(2, [
      router(2),
      capability('192.0.2.9', 1, tlv(23, '0101')),
      loopback('192.0.2.9', prefixSid(9), tlv(4, '60')),
      tlv(235, '0003 0000000a 20', ip('192.0.2.9')),
    ]);
    const original = frames(leaking, ...CASES.map(([frame]) => frame));
    const copy = `${saved('')}.pcap`;
    await cli(['craft', saved((await cli(['--json', original])).stdout), '-o', copy]);
    const advertised = async (input) => (await records(input)).map(({ advertisements }) => advertisements);
    expect(await advertised(readFileSync(copy))).toEqual(await advertised(original));
  });
});

describe('BGP-LS', () => {
  const [AS, ID] = [wideTlv(512, int(64500, 4)), wideTlv(515, systemId(2))];
  const nlri = (...descriptors) => wideTlv(2, '02', int(0, 8), ...descriptors);
  const [LOCAL, REMOTE] = [256, 257].map((code) => wideTlv(code, AS, ID));
  const address = (host) => wideTlv(259, ip(`10.0.23.${host}`));

  test.each([
    ['descriptors out of order', nlri(REMOTE, LOCAL), true],
    ['sub-TLVs out of order', nlri(wideTlv(256, ID, AS)), true],
    ['a repeated sub-TLV', nlri(wideTlv(256, AS, AS, ID)), true],
    ['values out of order', nlri(LOCAL, REMOTE, address(3), address(2)), true],
    ['a longer TLV before a shorter', nlri(LOCAL, wideTlv(999, '0000'), wideTlv(999, 'ff')), true],
    ['values in order, and an unknown TLV', nlri(LOCAL, REMOTE, address(2), address(3), wideTlv(999, 'ff')), undefined],
    ['no mandatory TLV', nlri(), undefined],
    ['an unknown type', wideTlv(999, 'ffff'), undefined],
  ])('an NLRI with %s (RFC 9552 §5.1, §8.2.2)', (_name, route, malformed) => {
    const record = decode(linkState(hex(route, nodeNlri(2))));
    expect(record.announced.map((each) => each.malformed)).toEqual([malformed, undefined]);
    expect(idsIn(record).includes('link-state-nlri')).toBe(malformed === true);
  });

  test('an attribute may be unordered and hold TLVs of other kinds of object (RFC 9552 §5.1)', () => {
    expect(errorsIn(decode(linkState(nodeNlri(2), wideTlv(1155, int(1, 4)), wideTlv(1095, '0a'))))).toEqual([]);
  });

  test.each([
    ['IS-IS', '02', '60', ['R', 'N']],
    ['OSPFv2', '03', '40', ['N']],
    ['OSPFv3', '06', '22', ['N', 'LA']],
    ['any length', '02', '200000000000', ['N']],
  ])('prefix flags of %s (RFC 9085 §2.3.2)', (_name, protocol, flags, letters) => {
    const route = wideTlv(4, protocol, int(0, 8), LOCAL, wideTlv(265, '80', ip6(2)));
    const record = decode(linkState(route, wideTlv(1170, flags)));
    expect([record.attributes.linkState, errorsIn(record)]).toEqual([{ prefixFlags: letters }, []]);
  });
});

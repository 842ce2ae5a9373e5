import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, InputError, readRecords } from '../../src/api/index.js';
import { craft } from '../../src/craft/craft.js';
import { CraftError } from '../../src/craft/errors.js';
import { fitAs } from '../../src/protocols/bgp/fragment-fit.js';
import { FRAGMENT_KINDS } from '../../src/protocols/bgp/fragment-kinds.js';
import { proveLengths } from '../../src/protocols/bgp/length-proof.js';
import { decodeLsp } from '../../src/protocols/isis/lsp.js';
import { decodeLsUpdate, isLsUpdate } from '../../src/protocols/ospf/packet.js';
import { Fields } from '../../src/query/fields.js';
import { FilterError } from '../../src/query/filter-error.js';
import { ownVocabulary } from '../../src/query/own-vocabulary.js';
import { compileFilter } from '../../src/query/parser.js';
import { NO_CODEPOINTS } from '../../src/wire/reader.js';
import {
  attribute,
  bytes,
  EMPTY_PATH,
  hex,
  int,
  ip,
  ip6,
  LIST,
  nlri,
  notification,
  ORIGIN,
  open,
  policy,
  preference,
  reach,
  sized,
  tunnel,
  tunnelTlv,
  update,
} from '../support/bgp.js';
import { bmp4, bmpTlv, indexed, openBmp, openBmpText } from '../support/bmp.js';
import { damaged, expectSound, RUNS, TIMEOUT } from '../support/damage.js';
import { frames, LINK_NLRI, linkState, lsa, ospfTlv, ospfv3, wideTlv } from '../support/igp.js';
import { ethernet, ipv4, ipv6, pcap, tcp, udp } from '../support/packets.js';
import { report, reportedLabel, reportedList, state } from '../support/policy-state.js';
import { cli, records } from '../support/run.js';
import { schemaErrors } from '../support/schema.js';
import { seeded } from '../support/seeded.js';
import { BGP_LS, ISIS, OSPF } from '../support/traffic-engineering.js';

// Real inputs, damaged.

const inFolder = (folder, pattern) =>
  readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => readFileSync(`${folder}/${name}`));
const speakers = (pattern) => inFolder('test/fixtures/speakers', pattern);
const lab = (pattern) => inFolder('test/fixtures/lab', pattern);

function onlyThrows(kind, work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
  }
}

const OSPFV3 = frames(
  ospfv3(
    lsa(
      'a021 00000000',
      hex(
        '00000013',
        ospfTlv(1, '0100000a 00000007 00000008 c0000203', ospfTlv(24, ip6(2)), ospfTlv(33000, '60058000005dc1')),
      ),
    ),
    lsa(
      'a029 00000000',
      hex('0000a021 00000000 c0000202', ospfTlv(6, '0000000a 80000000', ip6(2), ospfTlv(4, '00000000 00000002'))),
    ),
  ),
);
const ENGINEERED = frames(...Object.values({ ...ISIS, ...OSPF }));
const captured = (
  await Promise.all(
    [...inFolder('samples', /pcap$/), ...speakers(/pcap$/), ...lab(/pcap$/), OSPFV3, ENGINEERED].map((input) =>
      records(input, { raw: true }),
    ),
  )
).flat();
const messagesOf = (wanted) =>
  [...new Set(captured.filter(({ kind }) => kind === wanted).map(({ raw }) => raw))].map((raw) => bytes(raw));
const service = attribute(0xc0, 40, '05', sized(2, '0001', sized(2, '00', ip6(9), '00001300 010006201010001030')));
const RARE_MESSAGES = [
  BGP_LS,
  linkState(
    LINK_NLRI,
    wideTlv(1099, '30000000005dc0'),
    wideTlv(1034, '8000001f40', wideTlv(1161, '003e80')),
    wideTlv(1106, '000500000000', ip6(1), wideTlv(1252, '20101000')),
    wideTlv(1024, '80'),
    wideTlv(1027, '49'),
  ),
  update([
    reach(1, 128, int(0, 8) + ip('192.0.2.1'), '70000641 0000fbf400000001 cb0071'),
    ORIGIN,
    EMPTY_PATH,
    service,
    attribute(0xc0, 7, '0000fbf4c0000201'),
  ]),
  report(
    {},
    state('AEV'),
    wideTlv(1201, '40000000', int(1 << 24, 8)),
    wideTlv(
      1204,
      int(0, 8),
      wideTlv(1208, '01000000 00000001'),
      wideTlv(1211, 'c0500000 00000003'),
      wideTlv(1215, int(1, 12)),
    ),
    reportedList('ECVR', reportedLabel(16002), wideTlv(1207, '01100000', int(9, 12))),
    wideTlv(1212, '80000000', ip6(1), ip6(2), wideTlv(1250, '000e0000')),
  ),
  open({ capabilities: '4707 00010180000e10 0307 00010001014003 4b04 03467272 4c05 0001010004 4402 0001' }),
  notification(3, 9, tunnel(LIST)),
  notification(2, 7, '010400010049'),
].flatMap((message) => Array(8).fill(bytes(message)));

test(
  'a damaged BGP message decodes alike with and without a tree, shows every byte and keeps to the schema',
  () => {
    fc.assert(
      fc.property(damaged([...messagesOf('bgp'), ...RARE_MESSAGES]), (message) => {
        const { tree, ...record } = decodeMessage(message, { tree: true });
        expect(decodeMessage(message)).toEqual(record);
        expectSound(record, tree, message.length);
      }),
      seeded(RUNS * 3),
    );
  },
  TIMEOUT,
);

const POLICY = policy([preference(1), LIST]);
const FRAGMENTS = [
  ...[...messagesOf('bgp'), ...RARE_MESSAGES].flatMap((message) => [10, 16, 19, 23].map((at) => message.subarray(at))),
  ...[tunnelTlv(15, LIST), LIST, LIST.slice(8), nlri(), nlri({ pathId: 1 }), hex(LINK_NLRI), POLICY.slice(46)].flatMap(
    (part) => Array(60).fill(bytes(part)),
  ),
];

test(
  'a damaged fragment, taken for any kind, shows every byte, keeps to the schema and can be graded',
  () => {
    fc.assert(
      fc.property(damaged(FRAGMENTS), fc.constantFrom(undefined, ...FRAGMENT_KINDS), (fragment, as) => {
        const { tree, ...record } = decodeMessage(fragment, { as, tree: true });
        expect(decodeMessage(fragment, { as })).toEqual(record);
        const findings = record.findings.filter(({ id }) => id !== 'incomplete-message');
        expectSound({ ...record, findings }, tree, fragment.length);
        if (as) expect(fitAs(fragment, as, {}).missing).toBeGreaterThanOrEqual(0);
        const { astray = fragment.length, trusted } = proveLengths(fragment, as, {});
        expect([trusted <= astray, astray <= fragment.length]).toEqual([true, true]);
      }),
      seeded(RUNS * 3),
    );
  },
  TIMEOUT,
);

test.each([
  ['isis', decodeLsp, () => true],
  ['ospf', decodeLsUpdate, isLsUpdate],
])(
  'a damaged %s packet shows every byte and keeps to the schema',
  (kind, decode, applies) => {
    fc.assert(
      fc.property(damaged(messagesOf(kind)).filter(applies), (packet) => {
        const { record, tree } = decode(packet, { tree: 'full' }, {});
        expectSound(record, tree, packet.length);
      }),
      seeded(RUNS),
    );
  },
  TIMEOUT,
);

const BMP_4 = hex(
  bmp4(
    0,
    indexed(2, 0x8001, '00010002'),
    indexed(3, 0, '626c7565'),
    indexed(1, 0, '450400014903'),
    indexed(5, 0x8001, '000000040003'),
    indexed(7, 0, int(1, 9)),
    indexed(4, 0, policy()),
  ),
  bmp4(1, bmpTlv(1, int(1, 4), bmpTlv(9, '000149', int(3, 8)))),
  bmp4(2, '02 0002', bmpTlv(3, '61')),
);
const segment = tcp([40000, 179], 1, 1, 16, policy());
const TUNNELS = pcap(
  [
    ethernet(
      0x8100,
      '0001 0800',
      ipv4(17, udp(4789, hex('0800000000000100', ethernet(0x8847, '00064140', ipv4(6, segment))))),
    ),
    ethernet(
      0x0800,
      ipv4(
        47,
        hex(
          '1000 22eb 00000001 200000010000000000000000',
          ethernet(0x86dd, ipv6(43, hex('0602040100000000', ip6(9), segment), ip6(1), ip6(2))),
        ),
      ),
    ),
    ethernet(0x0800, ipv4(6, segment.slice(0, 64), { fragment: 0x2000 })),
    ethernet(0x8864, '1100000100000021', ipv4(6, segment.slice(64), { fragment: 4 })),
  ],
  { link: 1 },
);

test.each([
  ['pcap and TCP', 8, speakers(/(small-mtu|addpath|bmp)\.pcap$/)],
  ['PCEP over TCP', 8, inFolder('samples', /pcep/)],
  ['links and tunnels', 1, [TUNNELS]],
  ['pcapng', 8, speakers(/pcapng$/)],
  ['BMP', 4, speakers(/\.bmp$/)],
  ['MRT', 4, speakers(/\.mrt$/)],
  ['table dumps', 4, inFolder('samples', /mrt$/)],
  ['BMP version 4', 1, [bytes(BMP_4)]],
  ['OpenBMP', 2, [openBmp, openBmpText].map((framed) => bytes(framed(BMP_4), framed(BMP_4)))],
  ['hex text', 4, inFolder('test/fixtures/dumps', /txt$/)],
  ['compression', 20, [...inFolder('test/fixtures', /pcap\./), gzipSync(TUNNELS)]],
])(
  'damaged %s gives records that keep to the schema, or an InputError',
  async (_name, share, seeds) => {
    await fc.assert(
      fc.asyncProperty(damaged(seeds), async (input) => {
        try {
          for await (const record of readRecords(input)) expect(schemaErrors('Record', record)).toEqual([]);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      seeded(RUNS / share),
    );
  },
  TIMEOUT,
);

test(
  'every command copes with a damaged capture',
  async () => {
    const network = readFileSync('samples/flex-algo-isis.pcap');
    const samples = inFolder('samples', /pcap$/).map((capture) => Buffer.concat([capture, network.subarray(24)]));
    const seeds = [...samples, ...lab(/pcap$/), ...inFolder('samples', /mrt$/)];
    const commands = fc.constantFrom(
      [],
      ['-Vx'],
      ['--summary'],
      ['check'],
      ['policies'],
      ['policies', '--history'],
      ['requests'],
    );
    await fc.assert(
      fc.asyncProperty(damaged(seeds), commands, async (stdin, args) => {
        const { stdout, stderr } = await cli([...args, '-'], { stdin });
        expect(stdout + stderr).not.toMatch(/undefined|NaN(?!;| |\n)|[^\P{Cc}\n]/u);
      }),
      seeded(RUNS / 8),
    );
  },
  TIMEOUT,
);

test(
  'a damaged filter compiles or gives a FilterError',
  () => {
    const fields = new Fields('Record', ownVocabulary());
    const seeds = [
      'color in {10, 30..39} && !(segment.type == "M" or src != dst)',
      'endpoint == 2001:db8::/32 xor file matches r"^a\\d" || time >= "2026"',
    ].map((each) => Buffer.from(each));
    fc.assert(
      fc.property(damaged(seeds), (filter) =>
        onlyThrows(FilterError, () => compileFilter(filter.toString(), fields)({ row: captured[4], records: [] })),
      ),
      seeded(RUNS),
    );
  },
  TIMEOUT,
);

test(
  'damaged input to craft gives a capture or a CraftError',
  () => {
    const asJson = ['bgp', 'isis', 'ospf'].map((wanted) =>
      Buffer.from(
        captured
          .filter(({ kind }) => kind === wanted)
          .slice(0, 8)
          .map(({ raw: _raw, ...record }) => JSON.stringify(record))
          .join('\n'),
      ),
    );
    fc.assert(
      fc.property(damaged([...inFolder('samples', /yaml$/), ...asJson]), (input) =>
        onlyThrows(CraftError, () => craft(input.toString(), 'pcap', NO_CODEPOINTS)),
      ),
      seeded(RUNS / 4),
    );
  },
  TIMEOUT,
);

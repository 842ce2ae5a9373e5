import { float32, u8, u32 } from '../../wire/codec.js';
import { type Field, field, opaque, repeated, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import { counted, hexNumber, listed } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { includeRoute } from './include-route.js';
import { METRIC_TYPES } from './names.js';
import { REQUEST_DRAFT, requestRules } from './request-rules.js';
import type { LoadBalance, Metric, PathAttributes, RequestParameters, SrPolicy, Synchronization } from './schema.js';

const trailing = opaque('trailing', 'Optional sub-TLVs', 'Room for extensions; none is defined.');
const NO_FRAMING = 'The optional sub-TLVs have no framing and no registry, so trailing octets are shown as bytes.';
const SMALLEST_NORMAL_FLOAT = 2 ** -126;

function affinity<Key extends string>(key: Key, label: string, help: string): Field<Key> {
  return field(key, label, u32, help, { format: (mask) => hexNumber(mask, 4), fallback: 0 });
}

export function describeAffinities({ excludeAny, includeAny, includeAll }: PathAttributes): string {
  const masks = [
    [excludeAny, 'none'],
    [includeAny, 'at least one'],
    [includeAll, 'all'],
  ] as const;
  const demands = masks.filter(([mask]) => mask !== 0).map(([mask, howMany]) => `${howMany} of ${hexNumber(mask, 4)}`);
  return demands.length === 0 ? 'any link will do' : `links with ${listed(demands, 'and')}`;
}

const pathAttributes = tlv<PathAttributes>({
  code: 100,
  codepoint: 'request.path-attributes',
  title: 'SR Path Attributes',
  reference: `${REQUEST_DRAFT} §4.2.1`,
  key: 'pathAttributes',
  once: true,
  fields: [
    reserved(1, 'Flags'),
    reserved(1),
    affinity('excludeAny', 'Exclude-any', 'A link in any of these administrative groups may not be used.'),
    affinity('includeAny', 'Include-any', 'A link must be in one of these groups; zero lets all pass.'),
    affinity('includeAll', 'Include-all', 'A link must be in all of these groups; zero lets all pass.'),
    trailing,
  ],
  meaning: () => 'which administrative groups the links must be in',
  lesson: {
    topic: 'path-attributes',
    about: "The link affinities that the path must respect, as in PCEP's LSPA object.",
    errata: [NO_FRAMING],
    example: { excludeAny: 1, includeAny: 6 },
  },
});

const DIVERSITY: Record<string, string> = { S: 'SRLG', N: 'node', L: 'link' };

export function describeSynchronization({ flags: set, requestIds }: Synchronization): string {
  const together =
    requestIds.length === 1
      ? `a set of request ${requestIds[0]} alone`
      : `compute requests ${listed(requestIds, 'and') || '(none listed)'} together`;
  return set.length === 0
    ? together
    : `${together}, with no ${listed(set.map((letter) => DIVERSITY[letter]))} in common`;
}

const synchronization = tlv<Synchronization>({
  code: 101,
  codepoint: 'request.synchronization',
  title: 'Synchronization',
  reference: `${REQUEST_DRAFT} §4.2.2`,
  key: 'synchronizations',
  many: true,
  fields: [
    flags(2, [
      flag('S', 0x4, 'SRLG diverse: the paths share no risk group', 'the paths may share risk groups'),
      flag('N', 0x2, 'node diverse: the paths share no node', 'the paths may share nodes'),
      flag(
        'L',
        0x1,
        'link diverse: the paths share no link',
        'the paths may share links, unless another flag rules that out',
      ),
    ]),
    repeated('requestIds', 'Request-ID', u32, 'One of the requests to compute together. It may be in another UPDATE.', {
      least: 0,
    }),
  ],
  meaning: describeSynchronization,
  check({ requestIds }, reader, at) {
    if (requestIds.includes(0))
      reader.report(
        requestRules['request-id-zero'],
        at + 2 + requestIds.indexOf(0) * 4,
        4,
        'the set lists Request-ID 0',
      );
  },
  lesson: {
    topic: 'synchronization',
    about:
      "Asks for several requests to be computed as a set, as PCEP's SVEC object does. The flags say what the paths may not share; with none set they are independent.",
    errata: ['The length is one octet, so a set holds at most 63 requests.'],
    example: { flags: ['N'], requestIds: [1, 2] },
  },
});

/** The shortest decimal that reads back as the same single-precision number. */
function shortestFloat(value: number | string): string {
  if (typeof value === 'string' || Number.isSafeInteger(value)) return String(value);
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

export function describeMetric({ flags: set, type, value }: Metric): string {
  const name = METRIC_TYPES[type] ?? `metric type ${type}`;
  const demand = set.includes('B') ? `${name} at most ${shortestFloat(value)}` : `minimize the ${name}`;
  return set.includes('C') ? `${demand}, and report it` : demand;
}

const metric = tlv<Metric>({
  code: 102,
  codepoint: 'request.metric',
  title: 'Metric',
  reference: `${REQUEST_DRAFT} §4.2.3`,
  key: 'metrics',
  many: true,
  fields: [
    flags(1, [
      flag('C', 0x2, 'the answer must report the computed metric', 'the answer need not report the computed metric'),
      flag('B', 0x1, 'the value is an upper bound', 'the value is not a bound'),
    ]),
    field('type', 'Metric type', u8, '1 is the IGP metric, 2 the TE metric, 3 the hop count, 11 the SID depth.', {
      meaning: (type) => METRIC_TYPES[type] ?? (type >= 128 ? 'user-defined' : 'unassigned'),
    }),
    field('value', 'Metric value', float32, 'An IEEE 754 single-precision number.', {
      format: shortestFloat,
      fallback: 0,
    }),
  ],
  meaning: describeMetric,
  check({ flags: set, value }, reader, at) {
    const bound = Number(value);
    if (!set.includes('B') || bound === 0 || bound >= SMALLEST_NORMAL_FLOAT) return;
    const cause = bound > 0 ? `; the sender probably wrote the integer ${u32.read(reader.bytes, at + 2)}` : '';
    reader.report(requestRules['metric-value'], at + 2, 4, `the bound is ${shortestFloat(value)}${cause}`);
  },
  lesson: {
    topic: 'metric',
    about: "A metric to minimize or, with B set, a limit that the path may not exceed, as in PCEP's METRIC object.",
    errata: [
      'C asks for the computed metric, but the draft defines no place for it in the answer.',
      'The Segment List sub-TLV of the same name (221) is unrelated, and numbers its metric types differently.',
    ],
    example: { flags: ['B'], type: 11, value: 4 },
  },
});

export function describeLoadBalance({ maxSegmentLists }: LoadBalance): string {
  return `at most ${counted(maxSegmentLists, 'segment list')}`;
}

const loadBalance = tlv<LoadBalance>({
  code: 104,
  codepoint: 'request.load-balance',
  title: 'Load Balance',
  reference: `${REQUEST_DRAFT} §4.2.5`,
  key: 'loadBalance',
  once: true,
  folded: true,
  fields: [
    reserved(1, 'Flags'),
    field('maxSegmentLists', 'Max-Slist', u8, 'The most segment lists that the answer may have.'),
    trailing,
  ],
  summary: describeLoadBalance,
  lesson: {
    topic: 'load-balance',
    about: 'How many segment lists the headend can spread the traffic over.',
    errata: [NO_FRAMING],
    example: { maxSegmentLists: 2 },
  },
});

export const PARAMETER_FLAGS = [
  flag('O', 0x4, 'a loose path will do', 'strict hops only'),
  flag('B', 0x2, 'bidirectional: the same demands hold both ways', 'unidirectional'),
  flag('R', 0x1, 'reoptimize the path given as a Segment List', 'a new path, not a reoptimization'),
];

const parameters = tlv<RequestParameters>({
  code: 105,
  codepoint: 'request.parameters',
  title: 'Request Parameters',
  reference: `${REQUEST_DRAFT} §4.2.6`,
  key: 'requestParameters',
  once: true,
  fields: [
    flags(2, PARAMETER_FLAGS),
    field('requestId', 'Request-ID', u32, 'The number by which Synchronization refers to this request; not zero.'),
    trailing,
  ],
  meaning: ({ flags: set }) => (set.includes('O') ? undefined : 'strict hops only'),
  check({ requestId }, reader, at) {
    if (requestId === 0) reader.report(requestRules['request-id-zero'], at + 2, 4, 'the Request-ID is 0');
  },
  lesson: {
    topic: 'request-parameters',
    aliases: ['parameters'],
    about: "Numbers the request and says what kind of path is wanted, as PCEP's RP object does.",
    errata: [
      'The Request-ID is drawn but not described. It is read as an unsigned number.',
      'O, B and R are not where PCEP has them (0x20, 0x10, 0x08).',
      'The draft calls the sub-TLV both "Parameter" and "Parameters".',
      NO_FRAMING,
    ],
    example: { flags: ['O'], requestId: 1 },
  },
});

export const requestSubTlvs: readonly Tlv[] = [
  parameters,
  pathAttributes,
  synchronization,
  metric,
  includeRoute,
  loadBalance,
];

export function hasRequestSubTlvs(policy: SrPolicy): boolean {
  const { requestParameters, synchronizations, metrics, includeRoutes } = policy;
  return (
    (requestParameters ??
      policy.pathAttributes ??
      synchronizations ??
      metrics ??
      includeRoutes ??
      policy.loadBalance) !== undefined
  );
}

/** The metrics that count: the first of each type as a bound, and the first as a thing to minimize. */
export function effectiveMetrics({ metrics = [] }: SrPolicy): Metric[] {
  const role = ({ type, flags: set }: Metric): string => `${type} ${set.includes('B')}`;
  const roles = metrics.map(role);
  return metrics.filter((_, index) => roles.indexOf(roles[index]) === index);
}

/** The rules that span several sub-TLVs of a request. */
export function checkRequest(policy: SrPolicy, reader: Reader, at: number, length: number): void {
  if (!hasRequestSubTlvs(policy) && !policy.unknown?.some(({ malformed }) => malformed)) {
    reader.report(
      requestRules['request-without-parameters'],
      at,
      length,
      'the distinguisher marks a request, but there is no request sub-TLV: if this is an ordinary path, give --no-requests',
    );
  }
  if (policy.requestParameters?.flags.includes('R') && policy.segmentLists === undefined) {
    reader.report(
      requestRules['reoptimization-without-path'],
      at,
      length,
      'R is set, but there is no Segment List to reoptimize',
    );
  }
  const counting = new Set(effectiveMetrics(policy));
  for (const each of policy.metrics ?? []) {
    if (!counting.has(each))
      reader.report(requestRules['repeated-metric'], at, length, `"${describeMetric(each)}" repeats an earlier Metric`);
  }
  const sidKinds = new Set(
    policy.includeRoutes?.map((hop) =>
      hop.label !== undefined ? 'a label' : hop.index !== undefined ? 'an index' : 'no SID',
    ),
  );
  if (sidKinds.size > 1)
    reader.report(
      requestRules['include-route-invalid'],
      at,
      length,
      `the route mixes hops with ${listed([...sidKinds], 'and')}`,
    );
}

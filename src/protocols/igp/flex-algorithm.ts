import { u8, u32 } from '../../wire/codec.js';
import { append, defineField, field, repeated } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { algorithmName, namesFrom } from '../sr-policy/names.js';
import type { TlvFraming } from './node-tlvs.js';
import { igpRules } from './rules.js';
import type { FlexAlgorithm } from './schema.js';
import { checkFlexible, sidAlgorithm } from './sids.js';

const FLAGS_TITLE = 'Definition flags';
const firstFlags = flags(1, [
  flag(
    'M',
    0x80,
    "prefixes from elsewhere count with the algorithm's own metric",
    'prefixes from elsewhere count with the ordinary IGP metric',
  ),
]);

/** Of any length; `size` octets are written. With a bit set past the first octet, it is also kept in `unknown`. */
function definitionFlags(code: number, size: number, once: boolean): Tlv {
  const bits = defineField({
    ...firstFlags,
    size: 0,
    step: 1,
    read(reader, into, reference) {
      const { pos: at, end, findings } = reader;
      into.flags = [];
      if (at === end) return;
      // An unassigned bit is not ignored here, as the usual finding would say.
      const findingsBefore = findings.length;
      firstFlags.read(reader, into, reference);
      findings.length = findingsBefore;
      const hasMore = reader.bytes.subarray(reader.pos, end).some((octet) => octet !== 0);
      if (hasMore) {
        append(into, 'unknown', { code, name: FLAGS_TITLE, raw: reader.hex(at, end) });
        reader.rest('More flags');
      } else reader.skip('Padding', reader.remaining);
      const message = `the definition flags 0x${reader.hex(at, end)} have an unassigned bit set`;
      if (hasMore || into.unknownFlags) reader.report(igpRules['definition-flag-unknown'], at, end - at, message);
    },
    write: (from) => Buffer.concat([firstFlags.write(from)], size),
  });
  return tlv<FlexAlgorithm>({
    code,
    once,
    title: FLAGS_TITLE,
    reference: 'RFC 9350 §6.4',
    fields: [bits],
    accepts(from) {
      const unknown = from.get('unknown').items();
      if (!unknown.some((raw) => raw.get('code').uint(16) === code))
        return from.has('flags') || from.has('unknownFlags');
      // The bytes hold what these keys say.
      for (const key of ['flags', 'unknownFlags']) from.get(key);
      return false;
    },
  });
}

function checkDefinition(definition: FlexAlgorithm, reader: Reader, at: number): void {
  checkFlexible(definition, reader, at, 'RFC 9350 §5.3');
  if (definition.repeated === undefined) return;
  definition.ignored = true;
  const message = `${definition.repeated[0].name} appears twice in the definition of algorithm ${definition.algorithm}`;
  reader.report(igpRules['definition-part-repeated'], at, reader.pos - at, message);
}

export const FLEX_METRICS = namesFrom(0, ['IGP metric', 'minimum link delay', 'TE metric', 'bandwidth']);

export function flexAlgorithmDefinition(code: number, reference: string, framing: TlvFraming, firstSubTlv = 1): Tlv {
  // BGP-LS only passes on what an IGP has accepted.
  const isIgp = firstSubTlv === 1;
  const words = (offset: number, key: keyof FlexAlgorithm, title: string, format?: (word: number) => string): Tlv =>
    tlv<FlexAlgorithm>({
      code: firstSubTlv + offset,
      title,
      once: isIgp,
      reference: 'RFC 9350 §6',
      fields: [repeated(key, 'Value', u32, 'A constraint on the links of the plane.', { format, least: 0 })],
    });
  const mask = (word: number): string => hexNumber(word, 4);
  const constraints = new TlvSpace({
    ...framing,
    noun: 'sub-TLV',
    rules: { ...framing.rules, repeated: undefined },
    entries: [
      words(0, 'excludeAny', 'Exclude admin groups', mask),
      words(1, 'includeAny', 'Include-any admin groups', mask),
      words(2, 'includeAll', 'Include-all admin groups', mask),
      definitionFlags(firstSubTlv + 3, framing.typeSize === 1 ? 1 : 4, isIgp),
      words(isIgp ? 4 : 5, 'excludeSrlgs', 'Exclude SRLGs'),
    ],
    names: namesFrom(6, [
      'Minimum bandwidth',
      'Maximum delay',
      'Reference bandwidth',
      'Bandwidth thresholds',
      'Exclude reverse admin groups',
      'Include-any reverse admin groups',
      'Include-all reverse admin groups',
    ]),
  });
  return tlv<FlexAlgorithm>({
    code,
    reference,
    title: 'Flexible Algorithm Definition',
    key: 'flexAlgorithms',
    many: true,
    fields: [
      sidAlgorithm,
      field('metricType', 'Metric type', u8, 'The metric that the plane minimizes.', {
        fallback: 0,
        meaning: (type) => FLEX_METRICS[type] ?? (type >= 128 ? 'user-defined' : undefined),
      }),
      field('calculationType', 'Calculation type', u8, 'How paths are computed.', {
        fallback: 0,
        meaning: algorithmName,
      }),
      field(
        'priority',
        'Priority',
        u8,
        'Of several definitions, the highest priority wins, then the highest router ID.',
        { fallback: 128 },
      ),
      nested(constraints, 'Which links belong to the plane.'),
    ],
    meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
    check: checkDefinition,
  });
}

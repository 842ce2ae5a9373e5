import { append } from '../../wire/field.js';
import { demote } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import { ATTRIBUTE_CODES, EXTENDED_LENGTH, OPTIONAL, OPTIONAL_TRANSITIVE, WELL_KNOWN } from './attribute-header.js';
import { type AttributeType, attributeTypes, Malformed, OTHER_ATTRIBUTE_NAMES } from './attribute-types.js';
import { bgpRules } from './rules.js';
import { UpdateState } from './update-state.js';

const typesByCode = Array.from({ length: 256 }, (_, code) => attributeTypes.find((type) => type.code === code));

const CATEGORIES: Record<number, string> = {
  0: 'well-known and non-transitive',
  [WELL_KNOWN]: 'well-known',
  [OPTIONAL]: 'optional and non-transitive',
  [OPTIONAL_TRANSITIVE]: 'optional and transitive',
};

function describeFlags(flags: number): string {
  return (
    CATEGORIES[flags & OPTIONAL_TRANSITIVE] +
    (flags & 0x20 ? ', partial' : '') +
    (flags & EXTENDED_LENGTH ? ', extended length' : '')
  );
}

export function attributeName(code: number): string {
  return typesByCode[code]?.name ?? OTHER_ATTRIBUTE_NAMES[code] ?? `Attribute ${code}`;
}

const holdsRoutes = (code: number): boolean => code === ATTRIBUTE_CODES.reach || code === ATTRIBUTE_CODES.unreach;

/** Reads path attributes up to the end of the reader's bound. */
export function readAttributes(reader: Reader, update: UpdateState): void {
  while (reader.remaining > 0) {
    if (reader.remaining >= (reader.bytes[reader.pos] & EXTENDED_LENGTH ? 4 : 3)) readAttribute(reader, update);
    else {
      update.isCut = true;
      if (!reader.clamped)
        reader.report(
          bgpRules['attribute-overrun'],
          reader.pos,
          reader.remaining,
          `${counted(reader.remaining, 'octet')} left over, too few for an attribute header`,
        );
      reader.rest('Left over');
    }
  }
}

function readAttribute(reader: Reader, update: UpdateState): void {
  const { bytes, pos: at, tree, clamped } = reader;
  const flags = bytes[at];
  const code = bytes[at + 1];
  const type = typesByCode[code];
  const isRepeat = update.codes.includes(code);
  tree?.open(attributeName(code), at, type === undefined || isRepeat ? 'expanded' : type.style);
  if (tree?.full) tree.add('Attribute flags', at, 1, hexNumber(flags, 1), describeFlags(flags));
  reader.pos++;
  reader.framing('Type', 1);
  const length = reader.framing('Length', flags & EXTENDED_LENGTH ? 2 : 1);
  reader.clamped = length > reader.remaining;
  if (reader.clamped) {
    update.isCut = true;
    const message = `${attributeName(code)} has length ${length}, but only ${counted(reader.remaining, 'octet')} of attributes are left`;
    if (!clamped) reader.report(bgpRules['attribute-overrun'], at, reader.end - at, message);
  }
  const outerEnd = reader.enter(length);
  let summary: string | undefined;
  if (isRepeat) summary = readRepeat(reader, update, type, at);
  else {
    update.codes.push(code);
    update.bounds.push(at, reader.end);
    summary = type === undefined ? readUnknown(reader, update, at) : readKnown(reader, update, type, at);
  }
  reader.leave(outerEnd);
  reader.clamped = clamped;
  tree?.close(reader.pos, summary, isRepeat ? 'ignored' : undefined);
}

function keepUndecoded(reader: Reader, update: UpdateState, at: number, malformed?: true): undefined {
  const code = reader.bytes[at + 1];
  const name = typesByCode[code]?.name ?? OTHER_ATTRIBUTE_NAMES[code];
  append(update.attributes, 'unknown', {
    code,
    name,
    attributeFlags: reader.bytes[at],
    malformed,
    raw: reader.rest(malformed ? `Malformed ${name}` : 'Value'),
  });
}

function readUnknown(reader: Reader, update: UpdateState, at: number): undefined {
  if (!(reader.bytes[at] & OPTIONAL) && !reader.clamped) {
    reader.report(
      bgpRules['unrecognized-well-known'],
      at,
      reader.end - at,
      `attribute ${reader.bytes[at + 1]} is unknown, but its Optional bit is clear`,
    );
  }
  keepUndecoded(reader, update, at);
}

function readKnown(reader: Reader, update: UpdateState, type: AttributeType, at: number): string | undefined {
  const { name, discard, reference } = type;
  const length = reader.end - at;
  const category = reader.bytes[at] & OPTIONAL_TRANSITIVE;
  const isForeign = discard === 'external' && update.peering.isExternal;
  if (category !== type.category) {
    const rule = bgpRules[holdsRoutes(type.code) ? 'multiprotocol-malformed' : 'attribute-flags'];
    reader.report(
      rule,
      at,
      length,
      `${name} is marked ${CATEGORIES[category]}; it must be ${CATEGORIES[type.category]}`,
    );
  }
  const result = type.read(reader, update);
  if (result instanceof Malformed) {
    const rule = bgpRules[discard === 'always' || isForeign ? 'attribute-discarded' : 'attribute-malformed'];
    if (!reader.clamped) reader.report(rule, at, length, `${name} ${result.why}`, reference);
    return keepUndecoded(reader, update, at, true);
  }
  return result;
}

/** A repeat is shown in the tree, but only its bytes go into the record. */
function readRepeat(
  reader: Reader,
  update: UpdateState,
  type: AttributeType | undefined,
  at: number,
): string | undefined {
  const code = reader.bytes[at + 1];
  reader.report(
    bgpRules[holdsRoutes(code) ? 'repeated-multiprotocol' : 'repeated-attribute'],
    at,
    reader.end - at,
    `${attributeName(code)} appears again`,
  );
  append(update.attributes, 'unknown', {
    code,
    name: attributeName(code),
    attributeFlags: reader.bytes[at],
    raw: reader.hex(reader.pos, reader.end),
  });
  const before = reader.findings.length;
  const result = type?.read(reader, new UpdateState(update.peering, update.start, update.end));
  demote(reader.findings.slice(before), 'in a repeated attribute');
  return result instanceof Malformed ? undefined : result;
}

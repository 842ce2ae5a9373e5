import { append } from '../../wire/field.js';
import { demote } from '../../wire/finding.js';
import { u16At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import { isConfederation } from './as-path.js';
import { Malformed, Misfit, UNDECODED } from './attribute-coding.js';
import { ATTRIBUTE_CODES, EXTENDED_LENGTH, OPTIONAL, OPTIONAL_TRANSITIVE, WELL_KNOWN } from './attribute-header.js';
import { type AttributeType, attributeTypes, OTHER_ATTRIBUTE_NAMES } from './attribute-types.js';
import { mayLackNextHop } from './next-hop.js';
import { bgpRules } from './rules.js';
import { UpdateState } from './update-state.js';

export const typesByCode = Array.from({ length: 256 }, (_, code) => attributeTypes.find((type) => type.code === code));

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

export function readAttribute(reader: Reader, update: UpdateState): void {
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
    if (!clamped) reader.reportMisfit(bgpRules['attribute-overrun'], at, reader.end - at, message);
  }
  const outerEnd = reader.enter(length);
  let summary: string | undefined;
  if (isRepeat) summary = readRepeat(reader, update, type, at);
  else {
    update.note(code, at, reader.end);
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

function checkFlags(reader: Reader, update: UpdateState, { code, name, category }: AttributeType, at: number): void {
  const marked = reader.bytes[at] & OPTIONAL_TRANSITIVE;
  if (marked === category || (reader.clamped && !holdsRoutes(code))) return;
  if (holdsRoutes(code) && reader.remaining >= 3)
    update.brokenFamily = { afi: u16At(reader.bytes, reader.pos), safi: reader.bytes[reader.pos + 2] };
  const message = `${name} is marked ${CATEGORIES[marked]}; it must be ${CATEGORIES[category]}`;
  if (code === ATTRIBUTE_CODES.aigp && marked !== 0)
    reader.report(bgpRules['attribute-discarded'], at, reader.end - at, message, 'RFC 7311 §3.2');
  else
    reader.report(
      bgpRules[holdsRoutes(code) ? 'multiprotocol-malformed' : 'attribute-flags'],
      at,
      reader.end - at,
      message,
    );
}

/** RFC 8671 §5.2: a mandatory attribute that the router has yet to set is reported empty. */
function mayBeUnset({ code }: AttributeType, { peering }: UpdateState): boolean {
  if (code === ATTRIBUTE_CODES.nextHop) return mayLackNextHop(peering);
  return peering.view === 'out-pre-policy' && (code === ATTRIBUTE_CODES.origin || code === ATTRIBUTE_CODES.localPref);
}

function readKnown(reader: Reader, update: UpdateState, type: AttributeType, at: number): string | undefined {
  checkFlags(reader, update, type, at);
  const isEmpty = reader.remaining === 0 && !type.mayBeEmpty;
  if (isEmpty && mayBeUnset(type, update)) {
    keepUndecoded(reader, update, at);
    return 'not set';
  }
  const result = isEmpty ? new Misfit('has length 0', reader.pos, 'RFC 7606 §4') : type.read(reader, update);
  if (result === UNDECODED) return keepUndecoded(reader, update, at);
  if (!(result instanceof Malformed)) return result;
  if (result instanceof Misfit) reader.goAstray(at, result.shownBy);
  if (!reader.clamped) reportMalformed(reader, update, type, at, result);
  return result.decoded ?? keepUndecoded(reader, update, at, true);
}

function reportMalformed(
  reader: Reader,
  { peering, attributes }: UpdateState,
  { name, discard, reference }: AttributeType,
  at: number,
  fault: Malformed,
): void {
  // RFC 5065 §5: another member of a confederation counts as internal.
  const isForeign = discard === 'external' && peering.isExternal && !isConfederation(attributes.asPath?.[0]);
  const isGuess = discard === 'external' && !peering.isExternal && !peering.isInternal;
  reader.report(
    bgpRules[discard === 'always' || isForeign ? 'attribute-discarded' : 'attribute-malformed'],
    at,
    reader.end - at,
    `${name} ${fault.why}${isGuess ? ' (the peer is taken as internal; from another AS it would only be discarded)' : ''}`,
    fault.reference === undefined ? reference : `${fault.reference}; ${reference}`,
  );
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
  return typeof result === 'string' ? result : undefined;
}

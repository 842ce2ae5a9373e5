import { append, type Values } from '../../wire/field.js';
import { u16At } from '../../wire/octets.js';
import { Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import type { LengthProof } from '../protocol.js';
import type { Envelope } from '../schema.js';
import { Groups, summarize } from './groups.js';
import { HEADER_SIZE, pcepLengthAt, typeAt } from './header.js';
import { OTHER_OBJECTS } from './names.js';
import { classOf } from './objects.js';
import { pcepRules } from './rules.js';
import type { PcepRecord } from './schema.js';

const malformed = pcepRules['pcep-malformed'];
const [MUST_PROCESS, IGNORED] = [0x2, 0x1];
const CONSTRAINTS = ['LSPA', 'METRIC', 'IRO', 'XRO', 'BANDWIDTH', 'OF'];

export interface PcepMessage {
  record: PcepRecord;
  groups: Groups;
  /** Where each object starts. */
  starts: number[];
}

function describeTypeAndFlags(octet: number): string {
  const flags = [octet & MUST_PROCESS && 'P: it must be processed', octet & IGNORED && 'I: it was ignored'];
  return [`type ${octet >> 4}`, ...flags].filter(Boolean).join(', ');
}

/** RFC 5440 §7.2 */
function noteFlags(path: Values, title: string, octet: number, type: PcepRecord['type']): void {
  if (!CONSTRAINTS.includes(title)) return;
  if (type === 'PCReq' && !(octet & MUST_PROCESS)) append(path, 'optionalObjects', title);
  if (type === 'PCRep' && octet & IGNORED) append(path, 'ignoredObjects', title);
}

/** The reader is bounded to the body. Returns the value, if it was decoded. */
function readBody(reader: Reader, { record, groups }: PcepMessage, at: number): Values | undefined {
  const [code, objectType] = [reader.bytes[at], reader.bytes[at + 1] >> 4];
  const objectClass = classOf(code);
  const parent = objectClass && groups.parentFor(objectClass, at, reader.end);
  const entry = objectClass?.types[objectType - 1];
  const form = entry?.layout.formFor(reader);
  if (parent && entry && form && !(reader.clamped && form.step === 0)) {
    const value = groups.valueFor(entry, parent, at);
    entry.layout.read(reader, value, form);
    noteFlags(parent, entry.layout.title, reader.bytes[at + 1], record.type);
    return value;
  }
  if (entry && !reader.clamped) {
    const { layout } = entry;
    const message = `${layout.title} has ${counted(reader.remaining, 'octet')} after its header; it must have ${layout.legalLengths(reader)}`;
    reader.reportMisfit(malformed, at, reader.end - at, message, layout.reference);
  }
  const name = objectClass?.types[0].layout.title ?? OTHER_OBJECTS[code];
  append(record, 'unknownObjects', { code, objectType, name, malformed: entry && true, raw: reader.rest('Value') });
  return undefined;
}

/** False if its length leaves no way to find the next. */
function readObject(reader: Reader, message: PcepMessage): boolean {
  const { bytes, pos: at, tree, remaining, clamped } = reader;
  const length = remaining < HEADER_SIZE ? 0 : u16At(bytes, at + 2);
  const types = classOf(bytes[at])?.types;
  const layout = types?.[(bytes[at + 1] >> 4) - 1]?.layout;
  const title = (layout ?? types?.[0].layout)?.title ?? OTHER_OBJECTS[bytes[at]] ?? `Object ${bytes[at]}`;
  const misfit = (why: string): void => {
    reader.goAstray(at, at + HEADER_SIZE);
    if (!clamped) reader.report(malformed, at, remaining, why);
  };
  if (length < HEADER_SIZE) {
    misfit(
      remaining < HEADER_SIZE
        ? `${counted(remaining, 'octet')} left over, too few for an object`
        : `${title} has length ${length}, less than its header`,
    );
    reader.rest('Left over');
    return false;
  }
  if (length > remaining)
    misfit(`${title} has length ${length}, but the message has only ${counted(remaining, 'octet')} left`);
  else if (length % 4 !== 0) misfit(`${title} has length ${length}, which is no multiple of 4`);
  message.starts.push(at);
  tree?.open(title, at, layout?.folded ? 'folded' : 'expanded', classOf(bytes[at])?.about);
  reader.framing('Class', 1);
  if (tree?.full)
    tree.add('Type and flags', at + 1, 1, hexNumber(bytes[at + 1], 1), describeTypeAndFlags(bytes[at + 1]));
  reader.pos++;
  reader.framing('Length', 2);
  const outerEnd = reader.enter(length - HEADER_SIZE);
  reader.clamped = length > remaining || length % 4 !== 0;
  const value = readBody(reader, message, at);
  reader.leave(outerEnd);
  const meaning = bytes[at + 1] & IGNORED ? 'ignored by the PCE' : value && layout?.meaning?.(value);
  tree?.close(
    reader.pos,
    value && layout?.summary?.(value, length - HEADER_SIZE),
    value || !layout ? meaning : 'malformed',
  );
  reader.clamped = clamped;
  return true;
}

/** Decodes one message, or as much of it as the reader holds, which is its header at least. It never throws. */
export function readPcep(reader: Reader, envelope: Envelope): PcepMessage {
  const { bytes } = reader;
  const type = typeAt(bytes, 0);
  const record = { kind: 'pcep', ...envelope, type, length: u16At(bytes, 2) } as PcepRecord;
  const message = { record, groups: new Groups(record), starts: [] };
  reader.framing('Version and flags', 1, (octet) => `version ${octet >> 5}`);
  reader.framing('Type', 1, () => type);
  reader.framing('Length', 2);
  reader.clamped = record.length > bytes.length;
  while (reader.remaining > 0 && readObject(reader, message));
  const paths = message.groups.all.map(({ path }) => path);
  for (const path of paths) summarize(path, type);
  if (paths.length > 0) record.paths = paths;
  record.findings = reader.findings;
  return message;
}

/** Cut bytes are padded to the length that they claim, so that each length is held to its parent's. */
export function provePcepLengths(bytes: Buffer): LengthProof {
  const reader = new Reader(Buffer.concat([bytes], Math.max(HEADER_SIZE, pcepLengthAt(bytes, 0))), {}, bytes.length);
  const { starts } = readPcep(reader, {});
  const { astray } = reader;
  return {
    astray,
    trusted: astray === undefined ? bytes.length : (starts.findLast((start) => start < astray) ?? HEADER_SIZE),
  };
}

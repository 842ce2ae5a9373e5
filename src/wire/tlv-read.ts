import { append, type Values } from './field.js';
import { uintAt } from './octets.js';
import type { Reader } from './reader.js';
import { reportStandIn } from './stand-ins.js';
import { counted } from './text.js';
import type { RawTlv, Tlv, TlvSpace } from './tlv.js';

/** Decodes TLVs up to the end of the reader's bound. A fault in one never hides the next. */
export function readTlvs(space: TlvSpace, reader: Reader, parent: Values): void {
  const { typeSize, rules } = space.spec;
  const table = space.table(reader.codepoints);
  // A bit for each entry of which only the first instance counts.
  let seen = 0;
  while (reader.pos < reader.end) {
    const at = reader.pos;
    const code = reader.remaining < typeSize ? 0 : uintAt(reader.bytes, at, typeSize);
    const lengthSize = space.lengthSizeOf(code);
    if (reader.remaining < typeSize + lengthSize) {
      const message = `${counted(reader.remaining, 'octet')} left over, too few for a ${space.spec.noun} header`;
      if (!reader.clamped) reader.reportMisfit(rules.overrun, at, reader.remaining, message);
      reader.rest('Left over');
      return;
    }
    const entry = table[code];
    const bit = entry?.once ? 1 << space.singles.indexOf(entry) : 0;
    readTlv(space, reader, parent, code, entry, (seen & bit) !== 0);
    seen |= bit;
  }
}

function titleOf(space: TlvSpace, code: number, entry: Tlv | undefined): string {
  return entry?.layout.title ?? space.spec.names?.[code] ?? `Unknown ${space.spec.noun} ${code}`;
}

function readTlv(
  space: TlvSpace,
  reader: Reader,
  parent: Values,
  code: number,
  entry: Tlv | undefined,
  isRepeat: boolean,
): void {
  const { tree, pos: at, clamped } = reader;
  tree?.open(titleOf(space, code, entry), at, entry?.layout.folded ? 'folded' : 'expanded', entry?.lesson?.about);
  reader.framing('Type', space.spec.typeSize);
  const length = reader.framing('Length', space.lengthSizeOf(code));
  const overruns = length > reader.remaining;
  if (overruns && !clamped) {
    const message = `${titleOf(space, code, entry)} has length ${length}, but its parent has only ${counted(reader.remaining, 'octet')} left`;
    reader.reportMisfit(space.spec.rules.overrun, at, reader.end - at, message);
  }
  const outerEnd = reader.enter(length);
  reader.clamped = overruns;
  const form = entry?.layout.formFor(reader);
  const isExcused = isRepeat && !overruns && space.spec.excusesRepeats;
  let value: Values | undefined;
  // What there is of an overrunning container is still worth reading; a cut segment would pass for a shorter form.
  if (entry !== undefined && form !== undefined && !(overruns && form.step === 0)) {
    value = isRepeat ? setAside(space, reader, parent, code, entry, at) : place(parent, code, entry);
    const findingsBefore = reader.findings.length;
    entry.layout.read(reader, value, form);
    if (isRepeat) reader.findings.length = findingsBefore;
    if (entry.status === 'stand-in') reportStandIn(reader, code, entry, at);
  } else if (entry !== undefined && isExcused) {
    setAside(space, reader, parent, code, entry, at);
    reader.rest('Value');
  } else keepUndecoded(space, reader, parent, code, entry, at);
  reader.leave(outerEnd);
  reader.clamped = clamped;
  if (space.spec.align !== undefined) reader.skip('Padding', Math.min(space.paddingAfter(length), reader.remaining));
  if (tree === undefined) return;
  if (value !== undefined)
    tree.close(
      reader.pos,
      entry?.layout.summary?.(value, length),
      isRepeat ? 'ignored' : entry?.layout.meaning?.(value),
    );
  else if (entry === undefined) tree.close(reader.pos, undefined, `type ${code}, ${counted(length, 'octet')}`);
  else tree.close(reader.pos, undefined, isExcused ? 'ignored' : 'malformed');
}

function place(outer: Values, code: number, { under, key, many, create }: Tlv): Values {
  if (under !== undefined) outer[under] ??= {};
  const parent = under === undefined ? outer : (outer[under] as Values);
  if (key === undefined) return parent;
  const value = create === undefined ? {} : create(code);
  if (many) append(parent, key, value);
  else parent[key] = value;
  return value;
}

function setAside(space: TlvSpace, reader: Reader, parent: Values, code: number, entry: Tlv, at: number): Values {
  const { repeated } = space.spec.rules;
  if (repeated)
    reader.report(repeated, at, reader.end - at, `${entry.layout.title} appears again; only the first counts`);
  append(parent, 'repeated', {
    code,
    name: entry.layout.title,
    raw: reader.hex(reader.pos, reader.end),
  } satisfies RawTlv);
  return {};
}

function keepUndecoded(
  space: TlvSpace,
  reader: Reader,
  parent: Values,
  code: number,
  entry: Tlv | undefined,
  at: number,
): void {
  const { names, rules, onUnknown, keep } = space.spec;
  const raw = reader.hex(reader.pos, reader.end);
  const unknown: RawTlv = {
    code,
    name: entry?.layout.title ?? names?.[code],
    malformed: entry || reader.clamped ? true : undefined,
    raw,
  };
  if (!keep?.(parent, unknown, entry)) append(parent, 'unknown', unknown);
  if (!reader.clamped) {
    if (entry === undefined) onUnknown?.(reader, unknown, at);
    else {
      const { layout } = entry;
      const message = `${layout.title} has length ${reader.remaining}; it must be ${layout.legalLengths(reader)}`;
      // Where the length is that of another form, it took the value to tell.
      reader.goAstray(at, layout.allows(reader.remaining) ? reader.end : reader.pos);
      reader.report(rules.length, at, reader.end - at, message, `${layout.reference}; ${rules.length.reference}`);
    }
  }
  reader.rest('Value');
}

/** For an unknown TLV: the `--codepoint` options under which its value would fit a movable layout. */
export function codepointHint(space: TlvSpace, reader: Reader, code: number): string {
  if (space.lengthSizeOf(code) !== space.spec.lengthSize) return '';
  const fitting = space.spec.entries.flatMap(({ codepoint, layout }) => {
    const form = codepoint === undefined ? undefined : layout.formFor(reader);
    return form === undefined
      ? []
      : [{ option: `--codepoint ${codepoint}=${code}`, exact: form.size === reader.remaining }];
  });
  const options = fitting.sort((a, b) => Number(b.exact) - Number(a.exact)).map(({ option }) => option);
  return options.length === 0 ? '' : `; its length fits a draft's layout: try ${options.join(' or ')}`;
}

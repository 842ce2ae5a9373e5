import { demote } from '../../wire/finding.js';
import { isClearFlag } from '../../wire/flags.js';
import { uintAt } from '../../wire/octets.js';
import { Reader } from '../../wire/reader.js';
import { addChild, holdersOf, type TreeNode } from '../../wire/tree.js';
import { attributeHeaderSize, UNUSED_FLAGS } from './attribute-header.js';
import { readAttributes } from './attribute-list.js';
import { attributeTypes } from './attribute-types.js';
import { attributeName } from './attributes.js';
import type { Peering } from './peering.js';
import { bgpRules } from './rules.js';
import type { BgpRecord } from './schema.js';
import { readUpdate } from './update.js';
import { UpdateState } from './update-state.js';

/** An earlier UPDATE from the peer, and where in it some bytes stand. */
export interface Quote {
  update: Buffer;
  bodyAt: number;
  offset: number;
  frame: number | undefined;
  ordinal: number | undefined;
}
export type QuoteFinder = (data: Buffer) => Quote | undefined;

/** Fewer bytes than this could be found anywhere. */
const SHORTEST_QUOTE = 3;
const MISSING_ATTRIBUTE = 3;
/** The subcodes whose data RFC 4271 §6.3 defines as the attribute at fault. */
const QUOTING_SUBCODES = [2, 4, 5, 6, 8, 9];

const named = (code: number): { code: number; name: string } => ({ code, name: attributeName(code) });

/** Decodes the data of an UPDATE Message Error: an attribute, or any piece of the UPDATE that was refused. */
export function readQuote(
  reader: Reader,
  peering: Peering,
  record: BgpRecord,
  subcode: number,
  findQuote?: QuoteFinder,
): void {
  const { pos: at, remaining: length, tree } = reader;
  if (subcode === MISSING_ATTRIBUTE && length === 1) {
    record.quoted = { attribute: named(reader.bytes[at]) };
    reader.show('Missing attribute', 1, String(reader.bytes[at]), attributeName(reader.bytes[at]));
  }
  if (length < SHORTEST_QUOTE) return;
  const sender = peering.reversed();
  const quote = findQuote?.(reader.bytes.subarray(at));
  if (quote === undefined) {
    if (startsLikeAttribute(reader) || (QUOTING_SUBCODES.includes(subcode) && isWholeAttribute(reader)))
      readQuotedAttribute(reader, sender, record);
    return;
  }
  const original = new Reader(quote.update, { tree: 'full', codepoints: reader.codepoints });
  original.pos = quote.bodyAt;
  const update: BgpRecord = { kind: 'bgp', type: 'UPDATE', length: quote.update.length, findings: [] };
  const parts = readUpdate(original, sender, update);
  const holder = parts.codeAt(quote.offset, length);
  const path = original.tree ? holdersOf(original.tree.finish('UPDATE', []), quote.offset, length) : [];
  const startsAnAttribute =
    holder !== undefined &&
    parts.rangeOf(holder)[0] === quote.offset &&
    length >= attributeHeaderSize(reader.bytes[at]);
  if (startsAnAttribute) readQuotedAttribute(reader, sender, record);
  else {
    const data = tree?.add('Data', at, length, reader.hex(at, reader.end));
    if (data) graft(data, path[path.length - 1], quote.offset, at - quote.offset, tree?.full === true);
    reader.pos = reader.end;
  }
  record.quoted = {
    frame: quote.frame,
    ordinal: quote.ordinal,
    offset: quote.offset,
    attribute: holder === undefined ? undefined : named(holder),
    ...record.quoted,
  };
  const where = quote.frame !== undefined ? `the UPDATE in frame ${quote.frame}` : `message ${quote.ordinal}`;
  const part = path
    .slice(1)
    .filter((node) => node.children)
    .map((node) => node.label)
    .join(' › ');
  reader.report(
    bgpRules['notification-quotes-update'],
    at,
    length,
    `the data repeats ${where} from byte ${quote.offset}${part && `: ${part}`}`,
  );
}

function isWholeAttribute({ bytes, pos, remaining }: Reader): boolean {
  const header = attributeHeaderSize(bytes[pos]);
  return remaining >= header && remaining === header + uintAt(bytes, pos + 2, header - 2);
}

function startsLikeAttribute({ bytes, pos, remaining }: Reader): boolean {
  const flags = bytes[pos];
  return (
    flags >= 0x40 &&
    (flags & UNUSED_FLAGS) === 0 &&
    remaining >= attributeHeaderSize(flags) &&
    attributeTypes.some(({ code }) => code === bytes[pos + 1])
  );
}

function readQuotedAttribute(reader: Reader, sender: Peering, record: BgpRecord): void {
  const before = reader.findings.length;
  const update = new UpdateState(sender, reader.pos, reader.end);
  reader.tree?.open('Data', reader.pos);
  // Speakers often quote only the start of a long attribute, which is no fault.
  reader.clamped = true;
  readAttributes(reader, update);
  reader.clamped = false;
  reader.tree?.close(reader.pos, undefined, 'the attribute that was refused');
  demote(reader.findings.slice(before), 'in the quoted attribute');
  record.quoted = {
    attribute: named(reader.bytes[update.start + 1]),
    attributes: Object.keys(update.attributes).length > 0 ? update.attributes : undefined,
    srPolicy: update.tunnels?.policy,
  };
}

const FRAMING_LABELS = ['Type', 'Length', 'Reserved', 'Attribute flags'];

/** Copies the fields of the UPDATE that lie within the data, moved to where they stand in the NOTIFICATION. */
function graft(
  into: TreeNode,
  from: TreeNode,
  start: number,
  shift: number,
  full: boolean,
  end = start + into.length,
): void {
  if (from.offset >= end || from.offset + from.length <= start) return;
  const isWhole = from.offset >= start && from.offset + from.length <= end;
  if (!full && (FRAMING_LABELS.includes(from.label) || isClearFlag(from))) return;
  const parent = isWhole
    ? addChild(into, from.label, from.offset + shift, from.length, from.value, from.meaning, from.help)
    : into;
  if (isWhole) parent.style = from.style;
  for (const child of from.children ?? []) graft(parent, child, start, shift, full, end);
}

import { afterLead, hasClock, leadOf } from './lead.js';
import type { Line } from './line.js';
import type { ByteRun } from './notations/notation.js';

/** The words that go with a run: those of its own line, and of the lines above if they introduce it. */
export interface Caption {
  own: string;
  title: string;
}

const LONGEST_PART = 600;
const MOST_LINES = 3;
const INTRODUCES = /:\s*$|dump|rece?i?ve?d|rcvd?|sent|send|bytes|message|update|notif|packet|pdu|payload|data/i;

const NEXT_OBJECT = /\}\s*,?\s*\{/;
/** A field of YAML or of indented JSON. The group is its indentation. */
const FIELD = /^( {0,80}(?:- )?)"?[\w.@-]{1,40}"?: /;
const MOST_FIELDS = 12;

function ownWords(lines: readonly Line[], index: number, { start, end }: ByteRun): string {
  const [{ text, origin }, next] = [lines[index], lines.at(index + 1)];
  const before = text.slice(Math.max(0, start - LONGEST_PART), start);
  // The fields after a JSON string that ends in a newline.
  const rest = next?.origin === origin && next.text.startsWith('",') ? next.text.slice(0, LONGEST_PART) : '';
  const after = text.slice(end, end + LONGEST_PART) + rest;
  return `${before.split(NEXT_OBJECT).at(-1)} ${after.split(NEXT_OBJECT)[0]}`;
}

/** The other fields of a record that has a line for each, if this line is one of them. */
function otherFields(lines: readonly Line[], index: number): string | undefined {
  const indentOf = (at: number): string | undefined => FIELD.exec(lines[at]?.text ?? '')?.[1];
  const width = indentOf(index)?.length;
  if (!width) return undefined;
  const isField = (at: number): boolean => indentOf(at)?.length === width && Math.abs(at - index) <= MOST_FIELDS;
  const startsItem = (at: number): boolean => indentOf(at)?.endsWith('- ') === true;
  let [first, last] = [index, index];
  while (!startsItem(first) && isField(first - 1)) first--;
  while (isField(last + 1) && !startsItem(last + 1)) last++;
  if (!startsItem(first) && !lines[first - 1]?.text.trimEnd().endsWith('{')) return undefined;
  const others = [...lines.slice(first, index), ...lines.slice(index + 1, last + 1)];
  return others.map(({ text }) => text.slice(0, LONGEST_PART)).join(' ');
}

/** `floor` is the first line that no earlier bytes have used. */
export function captionOf(lines: readonly Line[], index: number, run: ByteRun, floor: number): Caption {
  const own = ownWords(lines, index, run);
  const fields = otherFields(lines, index);
  if (fields) return { own, title: fields };
  const lead = withoutOffset(leadOf(lines[index].text, run.start));
  const sharesLead = (at: number): boolean => afterLead(lead, lines[at]?.text ?? '') !== -1;
  // A line with a time starts an entry. It goes on from the one above only if it has no words of its own.
  if (hasClock(own) && !sharesLead(index - 1)) return { own, title: '' };
  let title = '';
  for (let at = index - 1; at >= Math.max(floor, index - MOST_LINES); at--) {
    // A trace marks every line of one message with its direction.
    if (hasClock(title) && !(/(?:RECV|SEND)$/.test(lead) && sharesLead(at) && !title.includes('->'))) break;
    title = `${lines[at].text.slice(0, LONGEST_PART)} ${title}`;
  }
  return { own, title: INTRODUCES.test(title) ? title : '' };
}

const withoutOffset = (lead: string): string => lead.replace(/\s(?:0x)?0{2,16}:?$/, '');

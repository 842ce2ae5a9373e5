import type { Caption } from '../../../paste/caption.js';
import { type Codes, loggedCodes, loggedCount } from '../../../paste/log-words.js';
import type { Setting } from '../../../paste/reading.js';
import type { RowLayout } from '../../../paste/rows.js';
import type { Tape } from '../../../paste/tape.js';
import { fitAs } from '../../../protocols/bgp/fragment-fit.js';
import { proveLengths } from '../../../protocols/bgp/length-proof.js';
import { SUBCODES } from '../../../protocols/bgp/notification-codes.js';
import type { DissectOptions } from '../../../protocols/outlet.js';
import { damageOf } from './damage.js';
import { EXACT_BONUS, type Find } from './find.js';
import { stopsFrom } from './stops.js';

const NAMES_DATA = /(?:data|bytes?|octets?)\W*$/i;
const NAMED_ERROR = /(?:received|sent|error): ([\w -]{4,40}):$/i;

function codesByName(lead: string): Codes | undefined {
  const name = NAMED_ERROR.exec(lead.slice(-64))?.[1].toLowerCase();
  for (const [code, names] of name ? Object.entries(SUBCODES) : [])
    for (const [subcode, each] of Object.entries(names))
      if (each.toLowerCase() === name) return [Number(code), Number(subcode)];
  return undefined;
}

/** A line has other numbers too, so the bytes must be called data, or follow the codes, or have a line to themselves. */
function codesFor({ lead, first, hasRemarks }: RowLayout, caption: () => Caption): Codes | undefined {
  if (NAMES_DATA.test(lead.slice(-24))) return loggedCodes(caption());
  if (lead === '') return hasRemarks ? undefined : loggedCodes({ ...caption(), own: '' });
  return codesByName(lead) ?? (first.digits.length >= 8 ? loggedCodes({ own: lead, title: '' }) : undefined);
}

/** The data of a NOTIFICATION whose codes stand in the words beside it. */
export function notificationDataAt(
  tape: Tape,
  { isOffered, caption }: Setting,
  options: DissectOptions,
): Find | undefined {
  const { lead } = tape.layout;
  const codes = isOffered && codesFor(tape.layout, caption);
  const count = loggedCount(lead);
  if (!codes || count === 0) return undefined;
  let end = 0;
  for (const stop of stopsFrom(tape, 0)) {
    end = stop.end;
    if (count === undefined ? stop.isApart || stop.startsAgain : end >= count) break;
  }
  const size = Math.min(end, count ?? end);
  const bytes = tape.bytes.subarray(0, size);
  const fit = fitAs(bytes, 'attributes', options);
  const [code, subcode] = codes;
  const find = { kind: 'fragment', fragment: { kind: 'notification', code, subcode }, start: 0, bytes } as const;
  const length = count ?? size + fit.missing;
  const proof =
    fit.grade === 'none' ? { astray: undefined, trusted: size } : proveLengths(bytes, 'attributes', options);
  const damage =
    size < length ? damageOf(tape, { noun: "a NOTIFICATION's data", start: 0, size, length, ...proof }) : undefined;
  // Speakers quote only the start of an attribute, and logs only the start of that, so an early end is no fault.
  if (damage && damage.readable < size && tape.rowAt(size - 1) > 0)
    return { ...find, end, damage, standing: 'flawed', score: damage.readable };
  const isPadded = end - size < tape.layout.first.wordSize / 2;
  const bonus = (size === count ? EXACT_BONUS / 4 : 0) + (fit.grade === 'none' ? 0 : EXACT_BONUS / 4);
  const shortfall = count === undefined ? undefined : damage;
  return {
    ...find,
    shortfall,
    end: isPadded ? end : size,
    standing: size < length ? 'flawed' : 'fitting',
    score: size + bonus,
  };
}

import { isIP } from 'node:net';
import type { Timestamp } from '../capture/frame.js';
import { timestamp } from '../capture/timestamp.js';
import type { Caption } from './caption.js';

// What a log says in words about the bytes that it quotes. Whatever is not plain is left out.

const CLOCK = /\d\d:\d\d:\d\d(?:[.,]\d{1,9})?/.source;
const ZONE = / ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d)(?![\w+-])/.source;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const NAMED_DATE = `(?:\\d{4} )?(?:${MONTHS.join('|')}) {1,2}\\d{1,2}(?: \\d{4})? `;
const DATE = `\\d{4}[-/]\\d\\d[-/]\\d\\d[T ]|\\d\\d?[./]\\d\\d?[./]\\d{4},? |${NAMED_DATE}`;
const NO_DURATION = '(?<![\\w:.])(?<!(?:for|up|ago|received|reset|uptime):? )';
const TIME = new RegExp(
  `(?:(?<![\\w.])(${DATE})|${NO_DURATION})(${CLOCK})(?![\\w:]*:\\w| ago)( ?[AP]M\\b)?(?:(${ZONE})( 20\\d\\d(?![\\w:]))?)?`,
);

interface LoggedTime {
  text: string;
  /** Only where the log gives the year and the zone. */
  exact: Timestamp | undefined;
}

function exactTime(date: string, clock: string, zone: string): Timestamp | undefined {
  const month = MONTHS.findIndex((name) => date.includes(name)) + 1;
  const numbers = date.match(/\d+/g) ?? [];
  const year = numbers.find(({ length }) => length === 4);
  const rest = numbers.filter(({ length }) => length !== 4);
  const day = [year, ...(month > 0 ? [month, ...rest] : rest).map((each) => String(each).padStart(2, '0'))].join('-');
  const offset = /\d/.test(zone) ? zone.trim().replace(/:?(\d\d)$/, ':$1') : 'Z';
  const milliseconds = Date.parse(`${day}T${clock.slice(0, 8)}${offset}`);
  const fraction = clock.slice(9);
  if (year === undefined || Number.isNaN(milliseconds)) return undefined;
  return timestamp(milliseconds / 1000, Number(fraction.padEnd(9, '0')), fraction.length);
}

export function loggedTime({ own, title }: Caption): LoggedTime | undefined {
  const match = TIME.exec(own) ?? TIME.exec(title);
  if (match === null) return undefined;
  const [text, date, clock, half, zone, year = ''] = match;
  // Countries differ in whether the day or the month comes first.
  const isPlain = date && zone && !half && !/^\d\d?[./]/.test(date);
  return { text, exact: isPlain ? exactTime(date + year, clock, zone) : undefined };
}

interface LoggedPeer {
  address: string;
  direction: 'from' | 'to' | undefined;
}

const ADDRESS = /([\d.]{7,15}|[\da-f]{0,4}:[\da-f:.]{2,44})/.source;
const WAY = /(?<!(?:route|path|policy|tunnel|hop|prefix) (?=to))(from|to)(?: (?:neighbou?r|peer))?/.source;
const ROLE = /neighbou?r|peer(?:[ _-]?(?:ip|addr\w*)| \d{1,5}:)?|key|dump for|rcvd?|recv|send \S{1,60} ->/.source;
const PEER = new RegExp(
  `\\b(?:${WAY}|${ROLE})["'=:\\s([]{1,4}${ADDRESS}|(?<=\\s)${ADDRESS}(?= (?:rcvd?|send(?:ing)?)\\b)`,
  'gi',
);
const [RECEIVES, SENDS] = [/\b(?:receiv\w*|rcvd?|recvd?|rx)\b/i, /\b(?:sen[dt]\w*|tx)\b/i];

function peerIn(text: string): LoggedPeer | undefined {
  const named = [...text.matchAll(PEER)]
    .map(([, word, afterWord, written = afterWord]) => ({
      word,
      address: [written, written.replace(/[.:]$/, '')].find(isIP),
    }))
    .filter(({ address }) => address !== undefined);
  const [{ address = undefined, word = '' } = {}] = named;
  if (address === undefined || named.some((other) => other.address !== address)) return undefined;
  const [receives, sends] = [RECEIVES.test(text), SENDS.test(text)];
  const direction = word.toLowerCase() || (receives === sends ? '' : receives ? 'from' : 'to');
  const isPlain = direction === 'from' ? receives || !sends : direction === 'to' && sends;
  return { address: address.toLowerCase(), direction: isPlain ? (direction as 'from' | 'to') : undefined };
}

export const loggedPeer = ({ own, title }: Caption): LoggedPeer | undefined => peerIn(own) ?? peerIn(`${title} ${own}`);

export type Codes = [code: number, subcode: number];

const PAIRED_CODES = /(?:notif|err(?:or)?\/sub).{0,160}?[\s(:=](\d{1,3})[/,] ?(\d{1,3})(?![\d/.])/i;
const CODE = /(?<!sub[ _-]?(?:err(?:or)?[ _-]?)?)code["'=:\s]{1,4}(\d{1,3})\b/i;
const SUBCODE = /sub[ _-]?(?:err(?:or)?[ _-]?)?code["'=:\s]{1,4}(\d{1,3})\b/i;

function codesIn(text: string): Codes | undefined {
  const [, code = CODE.exec(text)?.[1], subcode = SUBCODE.exec(text)?.[1]] = PAIRED_CODES.exec(text) ?? [];
  return Number(code) < 256 && Number(subcode) < 256 ? [Number(code), Number(subcode)] : undefined;
}

/** IOS XR lists the NOTIFICATION that an error would have caused, under a reset whose reason is "None". */
const NO_RESET = /reason\W{1,3}none\b/i;

/** The error code and subcode of a NOTIFICATION. */
export function loggedCodes({ own, title }: Caption): Codes | undefined {
  if (NO_RESET.test(title + own)) return undefined;
  return codesIn(own) ?? codesIn(`${title} ${own}`);
}

/** How many bytes the words just before a run announce. */
export function loggedCount(lead: string): number | undefined {
  const count = /\b(\d{1,5}) (?:bytes?|octets?)\W*$/i.exec(lead.slice(-24))?.[1];
  return count === undefined ? undefined : Number(count);
}

export const speaksOfNotification = ({ own, title }: Caption): boolean => /notif/i.test(own + title);

import type { DissectedRecord } from '../pipeline/schema.js';
import { familyName } from '../protocols/bgp/families.js';
import { describeFragment } from '../protocols/bgp/fragment-kinds.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { describeReport } from '../protocols/bgp-ls/policy-state.js';
import { protocolOf } from '../protocols/list.js';
import type { Envelope } from '../protocols/schema.js';
import type { Judged } from '../router/router.js';
import type { Update } from '../router/update.js';
import { isIpv6 } from '../wire/address.js';
import { decimal, printable } from '../wire/text.js';
import type { Clock } from './clock.js';
import type { Palette } from './palette.js';
import { describePart, describePartVerdict } from './part.js';
import { describeRoutes } from './routes.js';
import { describeVerdict } from './verdict.js';

function endpoint(address: string | undefined, port: number | undefined): string {
  if (address === undefined || port === undefined) return address ?? '?';
  return isIpv6(address) ? `[${address}]:${port}` : `${address}:${port}`;
}

/** A log names only the peer. BMP and MRT may lack an end too, but there it is a gap worth showing. */
export function describeDirection({ src, srcPort, dst, dstPort, via, log }: Envelope, withPorts = false): string {
  if (src === undefined && dst === undefined) return log?.peer === undefined ? '' : `peer ${printable(log.peer)}`;
  if (via === undefined && (src === undefined || dst === undefined))
    return printable(src === undefined ? `to ${dst}` : `from ${src}`);
  return `${endpoint(src, withPorts ? srcPort : undefined)} → ${endpoint(dst, withPorts ? dstPort : undefined)}`;
}

/** In UTC or, failing that, as a log has it. */
export function describeTime({ time, log }: Envelope, withDate = true): string {
  if (time === undefined) return log?.time === undefined ? '' : printable(log.time);
  return withDate ? `${time.slice(0, 10)} ${time.slice(11, -1)}` : time.slice(11, -1);
}

/** `clock` is the user's choice, if there is one. */
export function timeOf({ record, moment }: Judged, clock: Clock | undefined, withDate: boolean): string {
  return clock && moment.time ? clock(moment.time) : describeTime(record, withDate);
}

/** "Frame 8  2026-01-01 00:00:00.007000  192.0.2.1:40000 → 192.0.2.2:179" */
export function describeEnvelope(record: Envelope, time = describeTime(record)): string {
  let text = record.frame === undefined ? `Message ${record.ordinal}` : `Frame ${decimal(record.frame)}`;
  if (record.file !== undefined) text += ` of ${printable(record.file)}`;
  if (record.line !== undefined) text += `, line ${record.line}`;
  for (const part of [time, describeDirection(record, true)]) if (part !== '') text += `  ${part}`;
  if (record.via !== undefined) text += `  via ${record.via.toUpperCase()}`;
  return record.peer?.rd === undefined ? text : `${text}, instance ${record.peer.rd}`;
}

export const typeOf = (record: DissectedRecord): string =>
  record.kind === 'notice' ? 'NOTICE' : protocolOf(record).typeOf(record);

function describeUpdate(update: Update, palette: Palette, namesPaths: boolean): string {
  const { announced = [], withdrawn = [], endOfRib, attributes, view, srPolicy } = update.record;
  const [own, bare] = namesPaths ? [{ policy: srPolicy }, {}] : [];
  let text =
    announced.length > 0
      ? (describeReport(announced, attributes?.linkState, namesPaths) ?? describeRoutes(announced, palette, own))
      : '';
  if (attributes?.colors && announced.length > 0)
    text += `, color ${attributes.colors.map(({ color }) => color).join(' and ')}`;
  if (withdrawn.length > 0) text += `${text && '; '}withdraws ${describeRoutes(withdrawn, palette, bare)}`;
  if (endOfRib) text = `End-of-RIB for ${familyName(endOfRib.afi, endOfRib.safi)}`;
  if (update.parts.isPart)
    return `${text || describePart(update)}  ${describePartVerdict(update, palette)}`.trimStart();
  return `${view ? `[${view}]  ` : ''}${text || 'no routes'}  ${describeVerdict(update, palette)}`;
}

function withReading(fragment: BgpRecord['fragment'], content: string): string {
  return fragment === undefined ? content : `[${describeFragment(fragment)}]  ${content}`.trimEnd();
}

/** What a message says, in a line. `namesPaths` is for a line that has no tree to tell rival paths apart. */
export function describeContent({ record, update }: Judged, palette: Palette, namesPaths = false): string {
  if (record.kind === 'notice')
    return withReading(record.partial?.fragment, record.findings.map(({ message }) => message).join('; '));
  const content = update ? describeUpdate(update, palette, namesPaths) : protocolOf(record).describe(record);
  return withReading('fragment' in record ? record.fragment : undefined, content);
}

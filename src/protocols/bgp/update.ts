import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { checkAnnouncement } from './announcement.js';
import { readAttributes } from './attribute-list.js';
import type { Peering } from './peering.js';
import { checkPolicyUpdate } from './policy-update.js';
import { checkPrefixSid } from './prefix-sid-use.js';
import { readRoutes } from './routes.js';
import { bgpRules } from './rules.js';
import type { BgpRecord, Route } from './schema.js';
import { UpdateState } from './update-state.js';

const IPV4_UNICAST = { afi: 1, safi: 1 };

/** Reads a length, and bounds the reader to that many octets or to as many as there are. */
function enterSection(reader: Reader, label: string, reserve: number): number {
  const at = reader.pos;
  const length = reader.framing(label, 2);
  const room = Math.max(0, reader.remaining - reserve);
  reader.clamped = length > room;
  if (reader.clamped)
    reader.report(
      bgpRules['update-length'],
      at,
      2,
      `the ${label.toLowerCase()} is ${length}, but the message has room for ${counted(room, 'octet')}`,
    );
  return reader.enter(length);
}

function readIpv4Routes(
  reader: Reader,
  peering: Peering,
  title: string,
  into: Route[],
  isWithdrawal: boolean,
  nextHop?: string,
): void {
  if (reader.remaining === 0) return;
  reader.tree?.open(title, reader.pos);
  readRoutes(reader, peering, { ...IPV4_UNICAST, nextHop, linkLocalNextHop: undefined, isWithdrawal }, into);
  reader.tree?.close(reader.pos, 'IPv4 unicast');
}

export function readUpdate(reader: Reader, peering: Peering, record: BgpRecord): UpdateState {
  const withdrawn: Route[] = [];
  let messageEnd = enterSection(reader, 'Withdrawn routes length', 2);
  const hasWithdrawals = reader.remaining > 0;
  if (!reader.clamped) readIpv4Routes(reader, peering, 'Withdrawn routes', withdrawn, true);
  reader.leave(messageEnd);

  if (!reader.clamped) messageEnd = enterSection(reader, 'Path attributes length', 0);
  const update = new UpdateState(peering, reader.pos, reader.end, record.src);
  update.isCut = reader.clamped;
  readAttributes(reader, update);
  reader.leave(messageEnd);

  const hasIpv4Routes = reader.remaining > 0;
  readIpv4Routes(reader, peering, 'Announced routes', update.announced, false, update.attributes.nextHop);
  checkAnnouncement(reader, update, hasIpv4Routes);
  if (update.attributes.prefixSid) checkPrefixSid(reader, update, update.attributes.prefixSid);
  checkPolicyUpdate(reader, update);

  record.announced = update.announced;
  record.withdrawn = withdrawn.length === 0 ? update.withdrawn : withdrawn.concat(update.withdrawn);
  // RFC 4724 §2
  if (!hasWithdrawals && !hasIpv4Routes && !update.isCut && update.codes.length <= 1) {
    record.endOfRib = update.codes.length === 0 ? { ...IPV4_UNICAST } : update.emptyWithdrawal;
  }
  if (hasAnyKey(update.attributes)) record.attributes = update.attributes;
  if (update.tunnels?.policy !== undefined) record.srPolicy = update.tunnels.policy;
  return update;
}

function hasAnyKey(object: object): boolean {
  for (const _key in object) return true;
  return false;
}

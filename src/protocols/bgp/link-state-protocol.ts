import { u16At } from '../../wire/octets.js';
import { Reader } from '../../wire/reader.js';
import { ATTRIBUTE_CODES, EXTENDED_LENGTH } from './attribute-header.js';
import { readReach } from './multiprotocol.js';
import { UpdateState } from './update-state.js';

const protocolOf = ({ announced }: UpdateState): number | undefined =>
  (announced.find(({ malformed }) => !malformed) ?? announced[0])?.protocol;

/** The BGP-LS attribute takes its flags from the protocol that the routes name, and the routes may come after it. */
export function linkStateProtocol({ bytes, end }: Reader, update: UpdateState): number | undefined {
  if (update.announced.length > 0) return protocolOf(update);
  const ahead = new Reader(bytes.subarray(0, update.end), {});
  const later = new UpdateState(update.peering, end, update.end);
  for (let at = end; at + 4 <= update.end; ) {
    const [headerSize, length] = bytes[at] & EXTENDED_LENGTH ? [4, u16At(bytes, at + 2)] : [3, bytes[at + 2]];
    if (bytes[at + 1] === ATTRIBUTE_CODES.reach) {
      ahead.pos = at + headerSize;
      ahead.enter(length);
      readReach(ahead, later);
      break;
    }
    at += headerSize + length;
  }
  return protocolOf(later);
}

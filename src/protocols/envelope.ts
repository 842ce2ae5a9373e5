import { formatTime } from '../capture/timestamp.js';
import type { Moment } from '../net/moment.js';
import type { Addressing } from './outlet.js';
import type { Envelope } from './schema.js';

/** `file` is given only where there are several inputs. */
export function envelopeOf(
  { frame, ordinal, line, time, log }: Moment,
  { src, srcPort, dst, dstPort, stream, via, view, peer, tableName, pathStatus, ribEntry }: Addressing,
  file: string | undefined,
): Envelope {
  return {
    file,
    frame,
    ordinal,
    line,
    time: time && formatTime(time),
    log,
    src,
    srcPort,
    dst,
    dstPort,
    stream,
    via,
    view,
    peer,
    tableName,
    pathStatus,
    ribEntry,
  };
}

import type { ChunkParser } from '../../capture/frame.js';
import { InputError } from '../../capture/input-error.js';
import type { Moment } from '../../net/moment.js';
import type { Session, StreamProtocol } from '../../protocols/protocol.js';
import type { RecordOutlet } from '../record-outlet.js';
import { ConnectionDissector } from '../streams/connection-dissector.js';

/** For data that has no frames. The outlet numbers each message as it is completed. */
export const UNNUMBERED: Moment = { input: 0, frame: undefined, ordinal: undefined, time: undefined };

/** A file that holds what one side of a connection sent, and nothing else. */
export function streamParser(outlet: RecordOutlet, protocol: StreamProtocol, session: Session): ChunkParser {
  const direction = new ConnectionDissector(outlet, undefined, protocol, session).sink(0);
  return {
    write: (chunk) => direction.data(chunk, UNNUMBERED),
    end() {
      const wasCut = direction.isInMessage;
      direction.flush(UNNUMBERED);
      if (wasCut) throw new InputError(`the file ends inside a ${protocol.name} message: it was cut short`);
    },
  };
}

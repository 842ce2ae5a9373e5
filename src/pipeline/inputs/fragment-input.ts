import type { ChunkParser } from '../../capture/frame.js';
import { InputError } from '../../capture/input-error.js';
import type { FragmentKind } from '../../protocols/bgp/fragment-kinds.js';
import { BgpSession } from '../../protocols/bgp/session.js';
import type { RecordOutlet } from '../record-outlet.js';
import { UNNUMBERED } from './stream-input.js';

/** A binary file that holds one fragment, of the kind that the user has named. */
export function fragmentParser(outlet: RecordOutlet, kind: FragmentKind): ChunkParser {
  let bytes = Buffer.alloc(0);
  return {
    write(chunk) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length > 0xffff) throw new InputError('it is too long to be part of one BGP message');
    },
    end: () => new BgpSession(outlet, 'undirected').message(0, bytes, {}, outlet.numbered(UNNUMBERED), { kind }),
  };
}

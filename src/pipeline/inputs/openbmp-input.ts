import type { ChunkParser } from '../../capture/frame.js';
import { InputError } from '../../capture/input-error.js';
import { RecordSplitter } from '../../capture/record-splitter.js';
import { captureRules } from '../../capture/rules.js';
import { BMP_HEADER_SIZE, bmpLengthAt } from '../../protocols/bmp/header.js';
import { decodeOpenBmp, type OpenBmpRecord, openBmpLengthAt } from '../../protocols/bmp/openbmp.js';
import { BmpSession } from '../../protocols/bmp/session.js';
import { findingOf } from '../../wire/finding.js';
import { grouped } from '../../wire/text.js';
import type { RecordOutlet } from '../record-outlet.js';
import { UNNUMBERED } from './stream-input.js';

const MAX_LENGTH = 16 << 20;
const MAX_ROUTERS = 4096;
/** Kafka's command-line consumers write one after each record. */
const NEWLINE = 0x0a;

/** A collector's files mix the messages of many routers, and go on from one file to the next. */
class Routers extends Map<string, BmpSession> {}

function lengthAt(bytes: Buffer, at: number): number {
  const length = bytes[at] === NEWLINE ? 1 : openBmpLengthAt(bytes, at);
  if (length === 0) throw new InputError('an OpenBMP header is missing or broken: the file is corrupt');
  if (length > MAX_LENGTH)
    throw new InputError(
      `an OpenBMP record claims ${grouped(length)} bytes, above the limit of ${grouped(MAX_LENGTH)}: the file is corrupt`,
    );
  return length;
}

export function openBmpParser(outlet: RecordOutlet): ChunkParser {
  return new RecordSplitter({
    noun: 'an OpenBMP record',
    headerSize: 1,
    lengthAt,
    read(bytes) {
      if (bytes[0] === NEWLINE) return;
      const record = decodeOpenBmp(bytes);
      if (record === 'unsupported') outlet.passOver('OpenBMP collector', {});
      else if (record === 'malformed') complain(outlet, 'has too short a header', bytes);
      else replay(outlet, record);
    },
  });
}

function complain(outlet: RecordOutlet, fault: string, bytes: Buffer, src?: string): void {
  const message = `an OpenBMP record ${fault}`;
  outlet.notice([findingOf(captureRules['malformed-record'], message)], undefined, { src }, { bytes });
}

function sessionOf(outlet: RecordOutlet, routerKey: string): BmpSession {
  const routers = outlet.shared(Routers);
  if (routers.size >= MAX_ROUTERS && !routers.has(routerKey)) {
    routers.clear();
    const message = `more than ${grouped(MAX_ROUTERS)} routers in OpenBMP; their peers were forgotten`;
    outlet.notice([findingOf(captureRules['limit-reached'], message)], undefined, {});
  }
  const session = routers.get(routerKey) ?? new BmpSession(outlet);
  routers.set(routerKey, session);
  return session;
}

function replay(outlet: RecordOutlet, { routerKey, router, time, messages }: OpenBmpRecord): void {
  const session = sessionOf(outlet, routerKey);
  for (let rest = messages; rest.length > 0; ) {
    const length = rest.length < BMP_HEADER_SIZE ? 0 : bmpLengthAt(rest, 0);
    if (length === 0 || length > rest.length) {
      complain(outlet, 'holds bytes that are no whole BMP message', rest, router);
      return;
    }
    session.message(0, rest.subarray(0, length), { src: router }, { ...UNNUMBERED, time });
    rest = rest.subarray(length);
  }
}

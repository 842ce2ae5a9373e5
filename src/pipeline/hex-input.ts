import type { ChunkParser } from '../capture/frame.js';
import { type HexBlock, HexBlocks } from '../capture/hex-blocks.js';
import { InputError } from '../capture/input-error.js';
import { LineSplitter, type TextEncoding } from '../capture/text-lines.js';
import { peel } from '../net/layers.js';
import { FIRST_LAYERS, LINK_TYPES } from '../net/link.js';
import { ISIS, OSPF, Packet, TCP } from '../net/packet.js';
import { findBgpHeader, hasMarker, isPlausibleBgpHeader, MARKER } from '../protocols/bgp/header.js';
import { isPlausibleBmpHeader } from '../protocols/bmp/header.js';
import { counted } from '../wire/text.js';
import { Conversation, type Direction } from './conversation.js';
import type { Emitter } from './emitter.js';
import type { FrameDissector } from './frame-dissector.js';
import { UNNUMBERED } from './stream-input.js';

const GUESSED_LINK_TYPES = [LINK_TYPES.raw, LINK_TYPES.ethernet, LINK_TYPES.sll, LINK_TYPES.sll2, LINK_TYPES.null];

const isRouting = (content: string): boolean => content === TCP || content === OSPF || content === ISIS;

/** If the bytes start with the headers of a packet: its link type, and its length by those headers. */
function packetAt(bytes: Buffer, wanted = isRouting): { linkType: number; length: number } | undefined {
  if (hasMarker(bytes, 0)) return undefined;
  for (const linkType of GUESSED_LINK_TYPES) {
    const packet = new Packet().reset(bytes, bytes.length);
    if (wanted(peel(packet, FIRST_LAYERS[linkType]))) return { linkType, length: packet.end };
  }
  return undefined;
}

/** Text that holds hex: dumps of whole packets, or the bytes of BGP or BMP messages. */
export class HexTextParser implements ChunkParser {
  private readonly blocks = new HexBlocks((block) => this.read(block));
  private readonly lines: LineSplitter;
  private stream: Direction | undefined;
  private isBmp = false;
  private hasPackets = false;
  /** Bytes before the first header. They are no reason to call the text a stream. */
  private strayBytes = 0;
  private stray: Buffer[] = [];

  constructor(
    encoding: TextEncoding,
    private readonly emitter: Emitter,
    private readonly frames: FrameDissector,
  ) {
    this.lines = new LineSplitter(encoding, (line) => this.blocks.line(line));
  }

  write(chunk: Buffer): void {
    this.lines.write(chunk);
    // A packet must be whole before it is read; messages can be shown as a live log prints them.
    if (this.blocks.startsWith(MARKER.toString('hex')) || this.stream?.isInMessage) this.blocks.flush(true);
  }

  end(): void {
    this.lines.end();
    this.blocks.flush();
    this.stream?.flush(UNNUMBERED);
    if (this.stream !== undefined || this.hasPackets) return;
    if (this.strayBytes === 0) throw new InputError('it is text with no hex in it, not a capture');
    throw new InputError(
      `its ${counted(this.strayBytes, 'byte')} of hex hold no packet and no BGP message, which would start with sixteen bytes of ff`,
    );
  }

  private read(block: HexBlock): void {
    const { bytes, title } = block;
    // Wireshark prints the bytes of a message again once it has put its segments together.
    if (this.hasPackets && title.startsWith('Reassembled')) return;
    if (!this.stream?.isInMessage && packetAt(bytes)) this.readPackets(block);
    else if (this.hasPackets && this.stream === undefined && findBgpHeader(bytes, 0) === -1)
      this.addPacket(bytes, LINK_TYPES.raw, bytes.length);
    else this.readMessages(block);
  }

  /** A line that starts past the end of one packet starts the next. */
  private readPackets({ bytes, lineStarts }: HexBlock): void {
    let start = 0;
    let packet = packetAt(bytes);
    for (const at of lineStarts) {
      if (packet === undefined || at <= start) continue;
      const isOpenEnded = packet.length === bytes.length - start;
      const next =
        at - start >= packet.length || (isOpenEnded && at - start > 64)
          ? packetAt(bytes.subarray(at), (content) => content === ISIS || (!isOpenEnded && isRouting(content)))
          : undefined;
      if (next === undefined) continue;
      this.addPacket(bytes.subarray(start, at), packet.linkType, packet.length);
      [start, packet] = [at, next];
    }
    if (packet) this.addPacket(bytes.subarray(start), packet.linkType, packet.length);
  }

  private addPacket(bytes: Buffer, linkType: number, length: number): void {
    this.hasPackets = true;
    this.emitter.totals.hasFrames = true;
    this.frames.frame(bytes, Math.max(length, bytes.length), linkType, undefined);
  }

  private readMessages({ bytes, lineStarts, missing }: HexBlock): void {
    const stream = this.stream ?? this.startStream(bytes);
    if (stream === undefined) return;
    if (missing > 0 && !isPlausibleBgpHeader(bytes, 0)) stream.gap(missing, 'lost', UNNUMBERED);
    // Logs cut long messages short. A line that starts a new one must not be taken for the rest of the last.
    const starts = this.isBmp ? [] : lineStarts.filter((at) => isPlausibleBgpHeader(bytes, at));
    let from = 0;
    for (const at of [...starts, bytes.length]) {
      if (at > from) stream.data(bytes.subarray(from, at), UNNUMBERED);
      if (at < bytes.length) stream.flush(UNNUMBERED);
      from = at;
    }
  }

  private startStream(bytes: Buffer): Direction | undefined {
    this.isBmp = isPlausibleBmpHeader(bytes, 0);
    if (!this.isBmp && !hasMarker(bytes, 0) && findBgpHeader(bytes, 0) === -1) {
      if (this.strayBytes < 1 << 16) this.stray.push(bytes);
      this.strayBytes += bytes.length;
      return undefined;
    }
    this.stream = new Conversation(this.emitter, undefined, this.isBmp ? 'bmp' : 'bgp').sink(0);
    this.stream.hasStart = this.strayBytes === 0 && hasMarker(bytes, 0);
    for (const earlier of this.stray.splice(0)) this.stream.data(earlier, UNNUMBERED);
    return this.stream;
  }
}

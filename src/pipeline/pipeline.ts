import { peek, slices } from '../capture/chunks.js';
import type { ChunkParser } from '../capture/frame.js';
import { InputError } from '../capture/input-error.js';
import { PcapParser } from '../capture/pcap.js';
import { pcapngParser } from '../capture/pcapng.js';
import { MonitoredPeers } from '../protocols/bgp/monitored-peers.js';
import { TableDumps } from '../protocols/mrt/dumps.js';
import type { DissectOptions } from '../protocols/outlet.js';
import type { Session, StreamProtocol } from '../protocols/protocol.js';
import type { Totals } from '../protocols/totals.js';
import { type Format, identify } from './inputs/formats.js';
import { fragmentParser } from './inputs/fragment-input.js';
import { FrameDissector } from './inputs/frame-dissector.js';
import { mrtParser } from './inputs/mrt-input.js';
import { openBmpParser } from './inputs/openbmp-input.js';
import { CHUNK_SIZE, chunksOf, type Source } from './inputs/source.js';
import { streamParser } from './inputs/stream-input.js';
import { RecordOutlet } from './record-outlet.js';
import type { Listener } from './sourced-record.js';

const MAX_COMPRESSION_LAYERS = 4;

const PIPE_SIZE = 1 << 16;

/** Reads inputs in order, as one capture. */
export class Pipeline {
  /** One for each input that could not be read to its end. The inputs after it are still read. */
  readonly failures: InputError[] = [];
  private readonly outlet: RecordOutlet;
  private readonly frames: FrameDissector;
  private readonly mrtPeers: MonitoredPeers;
  private readonly dumps: TableDumps;
  private readonly bareSessions = new Map<StreamProtocol, Session>();
  private isFinished = false;
  /** Of the input that is being read. */
  private parser: ChunkParser | undefined;

  constructor(
    private readonly sources: readonly Source[],
    options: DissectOptions,
    listener: Listener,
  ) {
    this.outlet = new RecordOutlet(
      options,
      listener,
      sources.map(({ name }) => name),
    );
    this.frames = new FrameDissector(this.outlet);
    this.mrtPeers = new MonitoredPeers(this.outlet);
    this.dumps = new TableDumps(this.outlet);
  }

  get totals(): Totals {
    return this.outlet.totals;
  }

  /** The listener hears nothing more, and no more is read. */
  stop(): void {
    this.outlet.isStopped = true;
  }

  /** Passes on what is still waiting for more input. `steps` does so at its end. */
  finish(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    try {
      this.parser?.end();
    } catch (error) {
      // An input that is interrupted is cut short by definition.
      if (!(error instanceof InputError)) throw error;
    }
    this.frames.finish();
  }

  /** Decoding is synchronous. This yields after each piece of input, which is where a caller applies back-pressure. */
  async *steps(): AsyncGenerator<void> {
    for (const [index, source] of this.sources.entries()) {
      this.outlet.beginInput(index);
      this.frames.beginInput(index);
      try {
        yield* this.read(source);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (!this.outlet.isStopped) this.failures.push(new InputError(`${source.name}: ${error.message}`));
      }
      this.parser = undefined;
      if (this.outlet.isStopped) return;
    }
    this.finish();
    yield;
  }

  private async *read(source: Source): AsyncGenerator<void> {
    const { totals } = this;
    const counted = chunksOf(source, (count) => {
      totals.bytes += count;
    });
    const formatOf = (head: Buffer, isAll: boolean) => identify(head, isAll, this.outlet.options.as);
    let { answer, chunks } = await peek(counted, formatOf);
    for (let layers = 1; typeof answer === 'function'; layers++) {
      if (layers > MAX_COMPRESSION_LAYERS)
        throw new InputError(`it is compressed more than ${MAX_COMPRESSION_LAYERS} times over`);
      ({ answer, chunks } = await peek(answer(chunks), formatOf));
    }
    const parser = await this.parserFor(answer);
    this.parser = parser;
    for await (const chunk of chunks) {
      for (const slice of slices(chunk, CHUNK_SIZE)) {
        parser.write(slice);
        // A pipe that is not full has caught up with its writer.
        if (source.size === undefined && slice.length < PIPE_SIZE) {
          parser.pause?.();
          this.frames.pause();
        }
        yield;
        if (this.outlet.isStopped) return;
      }
    }
    parser.end();
  }

  private async parserFor(format: Format): Promise<ChunkParser> {
    const { outlet, frames } = this;
    if (format === 'pcap' || format === 'pcapng') {
      outlet.totals.hasFrames = true;
      return format === 'pcap' ? new PcapParser(frames.frame) : pcapngParser(frames.frame, frames.frameWithoutPacket);
    }
    if (format === 'mrt') return mrtParser(outlet, this.mrtPeers, this.dumps);
    if (format === 'openbmp') return openBmpParser(outlet);
    if (typeof format === 'object') {
      const session = this.bareSessions.get(format) ?? format.open(outlet, false);
      if (format.spansInputs) this.bareSessions.set(format, session);
      return streamParser(outlet, format, session);
    }
    const isText = format === 'utf-8' || format === 'utf-16le' || format === 'utf-16be';
    if (!isText) return fragmentParser(outlet, format);
    // A run over a capture should not wait for the code that reads text.
    return new (await import('./inputs/text/text-input.js')).TextParser(format, outlet, frames);
  }
}

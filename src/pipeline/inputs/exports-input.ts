import { captureRules } from '../../capture/rules.js';
import type { Moment } from '../../net/moment.js';
import { ArraysExport } from '../../paste/exports/arrays-export.js';
import {
  EXPORT_WITH_BYTES,
  type ExportedFrame,
  type ExportedSegment,
  type ExportReader,
  type ExportSink,
  type PacketPlace,
} from '../../paste/exports/exported.js';
import { FollowExport } from '../../paste/exports/follow-export.js';
import { JsonExport } from '../../paste/exports/json-export.js';
import { K12Export } from '../../paste/exports/k12-export.js';
import { PdmlExport } from '../../paste/exports/pdml-export.js';
import { TreeExport } from '../../paste/exports/tree-export.js';
import { YamlExport } from '../../paste/exports/yaml-export.js';
import { findingOf } from '../../wire/finding.js';
import type { RecordOutlet } from '../record-outlet.js';
import { frameAround, segmentIn, withEarlierBytes } from './exported-segments.js';
import { ExportedStreams } from './exported-streams.js';
import type { FrameDissector } from './frame-dissector.js';

/** The lines of a text that tshark or Wireshark exported from a capture. */
export class ExportsInput {
  private readonly tree: TreeExport;
  private readonly readers: ExportReader[];
  private readonly streams: ExportedStreams;
  private line = 0;
  /** Of the latest line. */
  private taker: ExportReader | undefined;
  private hasPackets = false;
  private reason: string | undefined;
  private readonly losses = new Map<string, Moment>();

  constructor(
    private readonly outlet: RecordOutlet,
    private readonly frames: FrameDissector,
  ) {
    const sink: ExportSink = {
      frame: (frame, place, reassembled) => {
        const segment = reassembled && segmentIn(frame);
        if (segment) this.addSegment(segment, place, reassembled);
        else this.addFrame(frame, place);
        this.hasPackets = true;
      },
      segment: (segment, place, reassembled) => this.addSegment(segment, place, reassembled),
      withoutBytes: (place, loss) => {
        const moment = frames.countDumped(place);
        outlet.totals.passedOver.add('without bytes in the export');
        if (loss && !this.losses.has(loss)) this.losses.set(loss, moment);
      },
      refuse: (reason) => {
        this.reason ??= reason;
      },
    };
    this.tree = new TreeExport(sink);
    const forms = [JsonExport, PdmlExport, K12Export, FollowExport, YamlExport, ArraysExport];
    this.readers = [...forms.map((Form) => new Form(sink)), this.tree];
    this.streams = new ExportedStreams(outlet);
  }

  get hasRead(): boolean {
    return this.hasPackets || this.streams.hasRead;
  }

  /** What to say if nothing else is read from the input. */
  get refusal(): string | undefined {
    return this.hasRead ? undefined : this.reason;
  }

  /** What a tree said of the frame whose dump follows it. Ask once the dump's first row has been offered. */
  get place(): Pick<PacketPlace, 'time' | 'number'> | undefined {
    const { place } = this.tree;
    return place && { time: place.time, number: place.number };
  }

  /** A very long line comes in pieces that have the same number. */
  takes(text: string, line: number): boolean {
    const { taker } = this;
    if (line === this.line) taker?.more?.(text);
    else if (!taker?.takes(text, line))
      this.taker = this.readers.find((each) => each !== taker && each.takes(text, line));
    this.line = line;
    return this.taker !== undefined;
  }

  end(): void {
    for (const reader of this.readers) reader.end();
    this.streams.end();
    if (!this.hasRead) return;
    this.frames.pause();
    for (const [loss, moment] of this.losses)
      this.outlet.notice([findingOf(captureRules['incomplete-export'], `${loss}; ${EXPORT_WITH_BYTES}`)], moment, {});
    this.losses.clear();
  }

  private addFrame({ bytes, length, linkType }: ExportedFrame, place: PacketPlace, isOriginal = true): void {
    this.frames.dumpedFrame(bytes, length, linkType, place, isOriginal);
  }

  private addSegment(exported: ExportedSegment, place: PacketPlace, reassembled: Buffer | undefined): void {
    const segment = reassembled ? withEarlierBytes(exported, reassembled) : exported;
    const frame = frameAround(segment);
    if (frame) {
      this.hasPackets ||= segment.bytes.length > 0;
      this.addFrame(frame, place, false);
    } else
      this.streams.add(
        segment,
        place.number === undefined ? this.frames.unnumbered(place) : this.frames.countDumped(place),
      );
  }
}

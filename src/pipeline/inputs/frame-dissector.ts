import type { Timestamp } from '../../capture/frame.js';
import { captureRules } from '../../capture/rules.js';
import { type Datagram, Defragmenter, MAX_DATAGRAMS } from '../../net/fragments.js';
import { IP_PROTOCOLS, layerOfProtocol } from '../../net/ip.js';
import { MAX_LAYERS, peel } from '../../net/layers.js';
import { FIRST_LAYERS } from '../../net/link.js';
import type { Moment } from '../../net/moment.js';
import { CUT_SHORT, FRAGMENT, ISIS, OSPF, Packet, TCP, TOO_DEEP } from '../../net/packet.js';
import { MAX_CONNECTIONS, MAX_HELD_IN_ALL, TcpReassembler } from '../../net/tcp.js';
import { Tracer } from '../../net/tracer.js';
import type { PacketPlace } from '../../paste/exports/exported.js';
import type { Decoded } from '../../protocols/decoded.js';
import { declaredLspLength, decodeLsp, lspLevel } from '../../protocols/isis/lsp.js';
import { declaredOspfLength, decodeLsUpdate, isLsUpdate } from '../../protocols/ospf/packet.js';
import type { Addressing } from '../../protocols/outlet.js';
import type { Envelope } from '../../protocols/schema.js';
import { addressAt } from '../../wire/address.js';
import { findingOf, type Rule } from '../../wire/finding.js';
import type { DecodeOptions } from '../../wire/reader.js';
import { counted, grouped } from '../../wire/text.js';
import type { RecordOutlet } from '../record-outlet.js';
import type { DissectedRecord } from '../schema.js';
import { ConnectionDissector } from '../streams/connection-dissector.js';
import { protocolOnPorts, recognize } from '../streams/recognize.js';

type IgpDecoder = (bytes: Buffer, options: DecodeOptions, envelope: Envelope) => Decoded<DissectedRecord>;

/** Frames to records. It lasts through all the inputs of a run, so that a connection can span rotated files. */
export class FrameDissector {
  private readonly packet: Packet;
  private readonly tracer: Tracer | undefined;
  private readonly tcp: TcpReassembler;
  private readonly fragments = new Defragmenter((datagram, isOverLimit) => this.reportLost(datagram, isOverLimit));
  private input = 0;
  private frames = 0;

  constructor(private readonly outlet: RecordOutlet) {
    const { tracing } = outlet.options;
    this.tracer = tracing && new Tracer(tracing);
    this.packet = new Packet(this.tracer?.ip);
    this.tcp = new TcpReassembler({
      listen: (ends) => new ConnectionDissector(outlet, ends),
      isOfInterest: ({ bytes, at, end }, { sourcePort, destinationPort }) =>
        protocolOnPorts(sourcePort, destinationPort) !== undefined ||
        recognize(bytes, at, Math.min(end, bytes.length)) !== undefined,
      evicted: (count, limit, moment) => {
        const message =
          limit === 'connections'
            ? `more than ${grouped(MAX_CONNECTIONS)} connections are open; the ${grouped(count)} quietest were forgotten, with their capabilities`
            : `more than ${MAX_HELD_IN_ALL >> 20} MiB were held for missing data; gave up waiting on ${counted(count, 'connection')}`;
        this.notice(captureRules['limit-reached'], message, moment);
      },
    });
  }

  beginInput(index: number): void {
    this.tcp.settle();
    this.fragments.forgetCompleted();
    this.input = index;
    this.frames = 0;
  }

  readonly frame = (
    bytes: Buffer,
    length: number,
    linkType: number,
    time: Timestamp | undefined,
    fcsSize = 0,
  ): void => {
    if (this.outlet.isStopped) return;
    const moment: Moment = { input: this.input, frame: ++this.frames, ordinal: undefined, time };
    this.outlet.frame(moment);
    this.tracer?.frame(moment, { bytes, length, linkType }, fcsSize);
    this.dissect(bytes, length, linkType, moment);
  };

  /** `frame`, for a packet that was read from text. */
  dumpedFrame(bytes: Buffer, length: number, linkType: number, place: PacketPlace, isOriginal = true): void {
    if (this.outlet.isStopped) return;
    const moment = this.countDumped(place);
    this.tracer?.frame(moment, isOriginal ? { bytes, length, linkType } : undefined);
    this.dissect(bytes, length, linkType, moment);
  }

  /** Counts a frame that a text speaks of. Without a number of its own, it follows the last one. */
  countDumped(place: PacketPlace): Moment {
    this.frames = place.number ?? this.frames + 1;
    const moment = { ...this.unnumbered(place), frame: this.frames };
    this.outlet.totals.hasFrames = true;
    if (!this.outlet.isStopped) this.outlet.frame(moment);
    return moment;
  }

  unnumbered({ line, time, clock }: PacketPlace): Moment {
    return {
      input: this.input,
      frame: undefined,
      ordinal: undefined,
      time,
      line,
      log: clock ? { time: clock } : undefined,
    };
  }

  readonly frameWithoutPacket = (): void => {
    const { totals, isStopped } = this.outlet;
    if (isStopped) return;
    this.frames++;
    totals.otherBlocks++;
  };

  /** Shows what was only waiting to see the next frame. */
  pause(): void {
    this.tcp.settle();
  }

  finish(): void {
    this.tcp.finish();
    this.fragments.finish();
  }

  private dissect(bytes: Buffer, length: number, linkType: number, moment: Moment): void {
    const { outlet, packet } = this;
    const firstLayer = FIRST_LAYERS[linkType];
    if (firstLayer === undefined) {
      outlet.totals.passedOver.add(`of link type ${linkType}`);
      this.noticeOnce(
        captureRules['unsupported-link-type'],
        `link type ${linkType} is not supported; its frames are passed over`,
        moment,
      );
      return;
    }
    let content = peel(packet.reset(bytes, length), firstLayer);
    for (let depth = 0; content === FRAGMENT; depth++) {
      if (!this.fragments.add(packet, moment)) return;
      content = depth < MAX_LAYERS ? peel(packet, layerOfProtocol(packet.protocol)) : TOO_DEEP;
    }
    const passedOverAs = this.dispatch(content, moment);
    if (passedOverAs !== undefined) outlet.totals.passedOver.add(passedOverAs);
    if (passedOverAs === TOO_DEEP)
      this.noticeOnce(
        captureRules['limit-reached'],
        `a frame has more than ${MAX_LAYERS} headers; such frames are passed over`,
        moment,
      );
    if (passedOverAs === CUT_SHORT && bytes.length < length)
      this.noticeOnce(
        captureRules.snaplen,
        'the capture cut a frame within its headers; such frames are passed over',
        moment,
      );
  }

  /** Returns what to count the frame as, if it is of no interest. */
  private dispatch(content: string, moment: Moment): string | undefined {
    const { packet } = this;
    if (content === TCP) {
      this.tracer?.tcp(packet);
      const isOfInterest = this.tcp.receive(packet, moment);
      return isOfInterest ? undefined : isOfInterest === false ? 'other TCP' : CUT_SHORT;
    }
    if (content === 'ICMP') this.tracer?.icmp(packet);
    if (content !== ISIS && content !== OSPF) return content;
    const bytes = packet.payload();
    if (content === ISIS) {
      if (lspLevel(bytes) === undefined) return 'IS-IS hello or sequence numbers';
      this.igp(decodeLsp, bytes, declaredLspLength(bytes), {}, moment);
    } else {
      if (!isLsUpdate(bytes)) return 'OSPF hello or database exchange';
      const [src, dst] = [packet.sourceAt, packet.destinationAt].map((at) =>
        addressAt(packet.bytes, at, packet.addressSize),
      );
      this.igp(decodeLsUpdate, bytes, declaredOspfLength(bytes), { src, dst }, moment);
    }
    return undefined;
  }

  private igp(decode: IgpDecoder, payload: Buffer, length: number, addressing: Addressing, moment: Moment): void {
    const { outlet, packet } = this;
    const bytes = payload.subarray(0, length);
    const missing = packet.end > packet.bytes.length ? length - bytes.length : 0;
    this.tcp.settle();
    if (missing === 0) outlet.emit(decode(bytes, outlet.options, outlet.envelope(moment, addressing)), bytes, moment);
    else {
      const finding = findingOf(
        captureRules.snaplen,
        `the capture has only ${bytes.length} of the ${length} bytes of this packet`,
      );
      outlet.notice([finding], moment, addressing, { missing, bytes, partial: decode(bytes, outlet.options, {}) });
    }
  }

  private reportLost({ addresses, protocol, since, stretches }: Datagram, isOverLimit: boolean): void {
    this.outlet.totals.passedOver.add('with fragments missing');
    if (isOverLimit)
      this.noticeOnce(
        captureRules['limit-reached'],
        `more than ${grouped(MAX_DATAGRAMS)} IP packets wait for fragments; the oldest are given up`,
        since,
      );
    if (protocol !== IP_PROTOCOLS.tcp && protocol !== IP_PROTOCOLS.ospf) return;
    const size = addresses.length / 2;
    const received = stretches.reduce((sum, [start, end]) => sum + end - start, 0);
    const finding = findingOf(
      captureRules['incomplete-fragments'],
      `fragments of a${protocol === IP_PROTOCOLS.tcp ? ' TCP' : 'n OSPF'} packet are missing; ${counted(received, 'byte')} of it arrived`,
    );
    this.outlet.notice([finding], since, {
      src: addressAt(addresses, 0, size),
      dst: addressAt(addresses, size, size),
    });
  }

  private notice(rule: Rule, message: string, moment: Moment): void {
    this.outlet.notice([findingOf(rule, message)], moment, {});
  }

  private noticeOnce(rule: Rule, message: string, moment: Moment): void {
    if (this.outlet.isNew(message)) this.notice(rule, message, moment);
  }
}

import { NO_BYTES } from '../../wire/octets.js';
import {
  bytesOfHex,
  EXPORT_WITH_BYTES,
  type ExportedFrame,
  type ExportedSegment,
  type ExportSink,
  type PacketPlace,
  timeOf,
} from './exported.js';

/** Link types of tcpdump.org, by Wireshark's own numbers for them. */
const ENCAPSULATIONS: Record<string, number> = {
  1: 1,
  4: 9,
  7: 101,
  15: 0,
  25: 113,
  26: 107,
  28: 104,
  83: 178,
  129: 228,
  130: 229,
  139: 51,
  174: 108,
  210: 276,
};
/** -T jsonraw has no such number, so there the layer that the frame starts with tells. */
const FIRST_LAYERS = {
  eth_raw: 1,
  sll_raw: 113,
  null_raw: 0,
  ppp_raw: 9,
  chdlc_raw: 104,
  fr_raw: 107,
  juniper_raw: 178,
  ip_raw: 101,
  ipv6_raw: 101,
} as const;
const SLL2 = { headerDigits: 40, linkType: 276 };

const NAMES = [
  ...(Object.keys(FIRST_LAYERS) as (keyof typeof FIRST_LAYERS)[]),
  'timestamp',
  'frame_raw',
  'frame.encap_type',
  'frame.number',
  'frame.time_epoch',
  'frame.len',
  'frame.protocols',
  'ip.src',
  'ip.dst',
  'ipv6.src',
  'ipv6.dst',
  'tcp.srcport',
  'tcp.dstport',
  'tcp.stream',
  'tcp.len',
  'tcp.seq',
  'tcp.seq_raw',
  'tcp.ack',
  'tcp.ack_raw',
  'tcp.flags',
  'tcp.payload',
  'tcp.reassembled.data',
  'tcp.reassembled.data_raw',
  'data.data',
  'isis.lsp.lsp_id',
  'ospf.ls.number_of_lsas',
] as const;
export type FieldName = (typeof NAMES)[number];

/** -T ek writes tcp.len as tcp_len, behind the name of its layer unless -e chose it. */
export const FIELD_NAMES = new Map(
  NAMES.flatMap((name) => {
    const flat = name.replaceAll('.', '_');
    const layer = name.startsWith('tcp.reassembled') ? 'tcp_segments' : name.split('.')[0];
    return [name, flat, `${layer}_${flat}`].map((key): [string, FieldName] => [key, name]);
  }),
);

/** The few fields of one packet's dissection that lead back to its bytes. */
export class PacketFields {
  private readonly fields = new Map<FieldName, { value: string; line: number }>();

  constructor(private readonly line: number) {}

  /** In a tunnel the first link header counts, and the last addresses. */
  set(name: FieldName, value: string, line: number): void {
    const isFirstKept = name in FIRST_LAYERS || name === 'frame_raw' || name.startsWith('tcp.reassembled');
    if (!isFirstKept || !this.fields.has(name)) this.fields.set(name, { value, line });
  }

  deliver(sink: ExportSink, isCut: boolean): void {
    const { fields } = this;
    const place: PacketPlace = {
      line: (fields.get('frame_raw') ?? fields.get('tcp.payload') ?? fields.get('data.data'))?.line ?? this.line,
      number: this.number('frame.number'),
      time: timeOf(this.text('frame.time_epoch') ?? this.text('timestamp')?.replace(/\d{3}$/, '.$&')),
    };
    const reassembled = bytesOfHex(this.text('tcp.reassembled.data') ?? this.text('tcp.reassembled.data_raw'));
    const frame = this.frame();
    const segment = frame ? undefined : this.segment(isCut);
    if (frame) sink.frame(frame, place, reassembled);
    else if (segment) sink.segment(segment, place, reassembled);
    else sink.withoutBytes(place, isCut ? `the export breaks off in the packet of line ${this.line}` : this.loss());
    if (!frame && !segment?.bytes.length)
      sink.refuse(`it is a tshark export without the bytes of its packets; ${EXPORT_WITH_BYTES}`);
  }

  private loss(): string | undefined {
    const { fields } = this;
    const isLost =
      fields.has('isis.lsp.lsp_id') ||
      fields.has('ospf.ls.number_of_lsas') ||
      fields.has('frame_raw') ||
      /:tcp:(bgp|bmp|pcep)/.test(this.text('frame.protocols') ?? '');
    return isLost ? 'the export lacks the bytes or the link header of some packets' : undefined;
  }

  private frame(): ExportedFrame | undefined {
    const hex = this.text('frame_raw');
    const bytes = bytesOfHex(hex);
    if (hex === undefined || bytes === undefined) return undefined;
    const linkType = ENCAPSULATIONS[this.number('frame.encap_type') ?? ''] ?? this.firstLayerOf(hex);
    return linkType === undefined
      ? undefined
      : { bytes, length: Math.max(bytes.length, this.number('frame.len') ?? 0), linkType };
  }

  private firstLayerOf(frame: string): number | undefined {
    for (const [name, { value }] of this.fields) {
      if (!(name in FIRST_LAYERS) || value === '' || !frame.startsWith(value)) continue;
      const isSll2 = name === 'sll_raw' && value.length === SLL2.headerDigits;
      return isSll2 ? SLL2.linkType : FIRST_LAYERS[name as keyof typeof FIRST_LAYERS];
    }
    return undefined;
  }

  private segment(isCut: boolean): ExportedSegment | undefined {
    const protocols = this.text('frame.protocols');
    // An ICMP error quotes a segment that was captured already.
    if (protocols?.includes('icmp')) return undefined;
    const bytes = bytesOfHex(this.text('tcp.payload') ?? (protocols ? undefined : this.text('data.data')));
    const length = Math.max(bytes?.length ?? 0, this.number('tcp.len') ?? 0);
    const flags = this.number('tcp.flags');
    if (bytes === undefined && (flags === undefined || length > 0 || isCut)) return undefined;
    const versions = (['ip', 'ipv6'] as const).filter((ip) => this.text(`${ip}.src`) ?? this.text(`${ip}.dst`));
    const innermost = protocols?.match(/\bip(v6)?(?=:)/g)?.at(-1);
    const ip = versions.find((each) => (innermost ? each === innermost : versions.length === 1));
    const raw = this.fields.has('tcp.seq_raw') ? '_raw' : '';
    return {
      bytes: bytes ?? NO_BYTES,
      length,
      from: { address: ip && this.text(`${ip}.src`), port: this.number('tcp.srcport') },
      to: { address: ip && this.text(`${ip}.dst`), port: this.number('tcp.dstport') },
      connection: this.text('tcp.stream'),
      sequence: this.number(`tcp.seq${raw}`),
      acknowledgement: this.number(`tcp.ack${raw}`),
      flags,
    };
  }

  private text(name: FieldName): string | undefined {
    return this.fields.get(name)?.value;
  }

  private number(name: FieldName): number | undefined {
    const text = this.text(name) ?? '';
    return /^(\d{1,10}|0x[\da-f]{1,8})$/.test(text) ? Number(text) : undefined;
  }
}

import type { Moment } from '../../net/moment.js';
import type { Side } from '../../net/tcp-connection.js';
import { findingOf } from '../../wire/finding.js';
import { Reader } from '../../wire/reader.js';
import type { Remnant } from '../decoded.js';
import type { Addressing, Outlet } from '../outlet.js';
import type { Session } from '../protocol.js';
import { checkMessage } from './checks.js';
import { describeAnswer } from './describe.js';
import { HEADER_SIZE, type MessageType, startsTlsRecord } from './header.js';
import { Memory, placeOf } from './memory.js';
import { type PcepMessage, readPcep } from './message.js';
import { pcepRules } from './rules.js';
import type { Answered, PcepOffer } from './schema.js';

const IS_FROM_HEADEND: Partial<Record<MessageType, boolean>> = {
  PCReq: true,
  PCRpt: true,
  PCRep: false,
  PCUpd: false,
  PCInitiate: false,
};

/** Both directions of one PCEP connection. */
export class PcepSession implements Session {
  private memory = new Memory();
  /** By side. Without directions an Open is nobody's, so none is kept. */
  private readonly opens: ({ offer: PcepOffer | undefined; message: Answered } | undefined)[] = [];
  private headend: number | undefined;
  private isPlain = false;

  constructor(
    private readonly outlet: Outlet,
    private readonly isDirected: boolean,
  ) {}

  message(side: Side, bytes: Buffer, addressing: Addressing, arrival: Moment): void {
    const { outlet, opens } = this;
    const moment = outlet.numbered(arrival);
    const reader = new Reader(bytes, outlet.options);
    const message = readPcep(reader, outlet.envelope(moment, addressing));
    const { record } = message;
    const context = {
      sender: opens[side]?.offer,
      receiver: opens[1 - side]?.offer,
      isDelegated: this.memory.isDelegated,
    };
    checkMessage(reader, message, context);
    this.learn(side, message, reader);
    outlet.emit({ record, tree: reader.tree?.finish(record.type, reader.findings) }, bytes, moment);
  }

  remnant(_side: Side, bytes: Buffer): Remnant {
    if (bytes.length < HEADER_SIZE) return { bytes };
    const reader = new Reader(bytes, this.outlet.options);
    const { record } = readPcep(reader, {});
    return { bytes, partial: { record, tree: reader.tree?.finish(record.type, []) } };
  }

  startsUnreadable(bytes: Buffer, addressing: Addressing, moment: Moment): boolean {
    if (this.isPlain || !startsTlsRecord(bytes)) return false;
    const finding = findingOf(
      pcepRules['pcep-encrypted'],
      'this PCEP connection uses TLS; the rest of it is passed over',
    );
    this.outlet.notice([finding], moment, addressing);
    return true;
  }

  private learn(side: Side, { record, groups }: PcepMessage, reader: Reader): void {
    const { type, errors = [] } = record;
    this.isPlain ||= type !== 'StartTLS';
    if (type === 'Open') {
      this.memory = new Memory();
      if (this.isDirected)
        this.opens[side] = { offer: reader.astray === undefined ? record.open : undefined, message: placeOf(record) };
    }
    if (this.isDirected && type in IS_FROM_HEADEND) this.headend = IS_FROM_HEADEND[type] ? side : 1 - side;
    this.memory.tie(record, this.headend === undefined ? undefined : this.headend === side);
    const named = errors.length > 0 ? groups.namedByErrors() : [];
    for (const [index, error] of errors.entries()) {
      this.memory.tieError(error, named[index], this.opens[1 - side]?.message);
      reader.report(
        pcepRules['pcep-error'],
        groups.errorStarts[index],
        2 * HEADER_SIZE,
        describeAnswer(
          error,
          named[index].map(({ path }) => path),
          record,
        ),
      );
    }
  }
}

import { InputError } from '../../../capture/input-error.js';
import { PCAP_MAGICS } from '../../../capture/pcap.js';
import { PCAPNG_MAGIC } from '../../../capture/pcapng.js';
import { captureRules } from '../../../capture/rules.js';
import type { Caption } from '../../../paste/caption.js';
import type { PacketPlace } from '../../../paste/exports/exported.js';
import { afterLead, hasClock } from '../../../paste/lead.js';
import { WIDEST_ROW } from '../../../paste/next-row.js';
import { REMNANT_DISTANCE, type SiteReading } from '../../../paste/reading.js';
import type { Fragment } from '../../../protocols/bgp/fragment.js';
import { HEADER_SIZE } from '../../../protocols/bgp/header.js';
import { findingOf } from '../../../wire/finding.js';
import type { RecordOutlet } from '../../record-outlet.js';
import type { FrameDissector } from '../frame-dissector.js';
import { Echoes } from './echoes.js';
import type { Find, PasteDamage } from './find.js';
import { isNotification, LogSessions } from './log-sessions.js';
import { Strays } from './strays.js';

/** Hex that nothing presents as data is read only in a text that has no more of it than this, and nothing else. */
const MOST_UNOFFERED = 100;

interface Previous {
  caption: Caption;
  lead: string;
  lastLine: number;
  /** It could not be read to its end. */
  isBroken: boolean;
}

/** Turns what was found in a text into records and notices. */
export class Reporter {
  /** What Wireshark's tree said of the frame that is dumped next. */
  framePlace: Omit<PacketPlace, 'line'> | undefined;
  private readonly sessions: LogSessions;
  private readonly strays: Strays;
  private readonly echoes = new Echoes();
  private readonly lastResorts: (() => void)[] = [];
  private unoffered = 0;
  private hasRead = false;
  private hasPackets = false;
  private previous: Previous | undefined;

  constructor(
    private readonly outlet: RecordOutlet,
    private readonly frames: FrameDissector,
  ) {
    this.sessions = new LogSessions(outlet);
    this.strays = new Strays(outlet);
  }

  get refusal(): string | undefined {
    return this.strays.refusal;
  }

  report(reading: SiteReading<Find>): void {
    const { tape, pieces, isOffered } = reading;
    const { lead } = tape.layout;
    const previous =
      this.previous && tape.lineAt(0) <= this.previous.lastLine + REMNANT_DISTANCE ? this.previous : undefined;
    const caption = continued(reading.caption(), lead, previous);
    const isLaidOutAlike = previous !== undefined && (lead === '' || afterLead(previous.lead, lead) === lead.length);
    const isRemnant = previous?.isBroken === true && (isLaidOutAlike || !/[g-wyz]{3}/i.test(lead));
    // Wireshark prints the bytes of a message again once it has put its segments together.
    if (this.hasPackets && /Reassembled [^:]*:\s*$/.test(caption.title)) return;
    let isBroken = false;
    for (const find of pieces) {
      const line = tape.lineAt(find.start);
      if (this.echoes.isEcho(find, line, tape, hasClock(lead))) continue;
      // Any stretch of a message may happen to look like a part, and is none.
      const isUnsure =
        find.kind === 'fragment' && (reading.rival !== undefined || (isRemnant && !standsAlone(find, lead)));
      const isStray = isUnsure || (find.kind === 'stray' && !(find.damage && this.hasRead));
      isBroken = isStray ? isOffered && (isRemnant || find.bytes.length >= HEADER_SIZE) : find.damage !== undefined;
      if (isStray) this.passOver(find, reading, isRemnant);
      else if (find.kind !== 'fragment' || (isOffered && !isPadding(find))) this.emit(find, line, caption);
      else if (find.standing !== 'fitting') this.passOver(find, reading, false);
      else if (++this.unoffered <= MOST_UNOFFERED) this.lastResorts.push(() => this.emit(find, line, caption));
    }
    const lastLine = tape.lineAt(pieces[pieces.length - 1].end - 1);
    // It may lie between the rows of the one before.
    if (lastLine >= (previous?.lastLine ?? 0)) this.previous = { caption, lead, isBroken, lastLine };
  }

  /** False if nothing at all was read. */
  finish(): boolean {
    if (!this.hasRead && this.unoffered <= MOST_UNOFFERED) for (const emit of this.lastResorts) emit();
    if (this.hasRead) this.strays.flush();
    return this.hasRead;
  }

  private passOver(find: Find, reading: SiteReading<Find>, isRemnant: boolean): void {
    if (!this.hasRead && [...PCAP_MAGICS, PCAPNG_MAGIC].includes(find.bytes.toString('hex', 0, 4)))
      throw new InputError('it is a hex dump of a capture file; turn it back into one with xxd -r');
    if (!reading.isOffered) this.unoffered++;
    this.strays.add(find, reading, isRemnant);
    if (this.hasRead) this.strays.flush(true);
  }

  private emit(find: Find, line: number, caption: Caption): void {
    const { outlet } = this;
    const { bytes, damage } = find;
    this.hasRead = true;
    this.strays.flush();
    if (damage) this.emitDamage(find, damage, line, caption);
    if (find.kind === 'packet') {
      this.hasPackets = true;
      outlet.totals.hasFrames = true;
      const place = { ...this.framePlace, line };
      this.frames.dumpedFrame(bytes.subarray(0, damage?.readable), find.length, find.linkType, place);
    } else if (damage === undefined) {
      const { session, side, addressing, moment } = this.sessions.originOf(line, caption, find);
      session.message(side, bytes, addressing, moment, fragmentOf(find));
      if (find.shortfall) {
        const { rule, message, missing } = find.shortfall;
        outlet.notice([findingOf(rule, message)], moment, addressing, { missing });
      }
    }
  }

  private emitDamage(
    find: Find,
    { rule, message, readable, missing }: PasteDamage,
    line: number,
    caption: Caption,
  ): void {
    const { session, side, addressing, moment } = this.sessions.originOf(line, caption, find);
    const bytes = find.bytes.subarray(0, readable);
    const remnant =
      find.kind !== 'packet' && bytes.length > 0 ? session.remnant(side, bytes, fragmentOf(find)) : { bytes };
    const advice = rule === captureRules['stream-gap'] ? 'Copy what is missing, if the log has it.' : rule.advice;
    this.outlet.notice([{ ...findingOf(rule, message), advice }], moment, addressing, { missing, ...remnant });
  }
}

/** Bytes that directly follow others, with no words of their own, are under the same words. */
function continued({ own, title }: Caption, lead: string, previous: Previous | undefined): Caption {
  if (previous === undefined || title !== '') return { own, title };
  if (lead === '') return { own, title: previous.caption.title || previous.caption.own };
  return { own, title: afterLead(previous.lead, lead) === lead.length ? previous.caption.title : '' };
}

/** Words of its own say what it is, or it is too long to fit by chance. */
const standsAlone = (find: Find, lead: string): boolean =>
  /data\W*$|bytes$/i.test(lead) || (find.standing === 'fitting' && find.bytes.length > 2 * WIDEST_ROW);

/** Four zeros are also the body of an End-of-RIB. */
const isPadding = (find: Find): boolean => !isNotification(find) && find.bytes.every((octet) => octet === 0);

const fragmentOf = (find: Find): Fragment | undefined => (find.kind === 'fragment' ? find.fragment : undefined);

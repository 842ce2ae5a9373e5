import { basename } from 'node:path';
import type { Moment } from '../../../net/moment.js';
import type { DissectedRecord } from '../../../pipeline/schema.js';
import type { Listener, SourcedRecord } from '../../../pipeline/sourced-record.js';
import type { Peering } from '../../../protocols/bgp/peering.js';
import type { Ending } from '../../../protocols/outlet.js';
import { FOR_A_TABLE } from '../../../router/retention.js';
import { Router } from '../../../router/router.js';
import type { Speakers } from '../../../router/speakers.js';
import type { Codepoints } from '../../../wire/reader.js';
import { Advertisers } from './advertisers.js';

/** A page does not tell where its inputs were kept, but the router must still tell them apart. */
function withoutFolders(paths: readonly string[]): string[] {
  const distinct = [...new Set(paths)];
  return paths.map((path) => {
    const rank = distinct.filter((other) => basename(other) === basename(path)).indexOf(path);
    return rank === 0 ? basename(path) : `${basename(path)} (${rank + 1})`;
  });
}

/** Reads as `srdissect policies` does, beside the router that judges the page's messages. */
export class PolicyFollower implements Listener {
  readonly router: Router;
  readonly advertisers = new Advertisers();
  readonly inputNames: string[];
  /** How many records it has heard, and so the serial of the last. */
  heard = 0;
  /** By a record's list of findings, which stays the same where the table makes the record anew. */
  private readonly serials = new WeakMap<DissectedRecord['findings'], number>();

  constructor(inputPaths: readonly string[], codepoints: Codepoints | undefined, speakers?: Speakers) {
    this.inputNames = withoutFolders(inputPaths);
    this.router = new Router({ codepoints, speakers, followsPcep: true, retention: FOR_A_TABLE });
  }

  /** It must hear a record before the other router does. Each writes its findings on the record, so this takes a copy. */
  record(sourced: SourcedRecord): void {
    const { record: original, moment } = sourced;
    const file = original.file && this.inputNames[moment.input];
    const record = { ...original, file, findings: [...original.findings] };
    this.serials.set(record.findings, ++this.heard);
    this.advertisers.add(record, moment, this.heard);
    this.router.record({ ...sourced, record, tree: undefined });
  }

  frame(moment: Moment): void {
    this.router.frame(moment);
  }

  sessionEnded(peerings: readonly Peering[], ending: Ending, moment: Moment): void {
    this.router.sessionEnded(peerings, ending, moment);
  }

  serialOf(record: DissectedRecord | undefined): number | undefined {
    return record && this.serials.get(record.findings);
  }
}

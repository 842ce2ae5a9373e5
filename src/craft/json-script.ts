import { bodyStart, markerSizeOf } from '../protocols/bgp/fragment-header.js';
import { MARKER } from '../protocols/bgp/header.js';
import { PROTOCOLS } from '../protocols/list.js';
import { NO_BYTES } from '../wire/octets.js';
import type { Codepoints } from '../wire/reader.js';
import { srPolicyOf } from './candidate-path.js';
import { CraftError, Unencodable } from './errors.js';
import { InputNode } from './input-node.js';
import { writeLspFrame } from './isis.js';
import { JsonConnections } from './json-connections.js';
import { frameMessage, KEEPALIVE, writeNotification, writeRouteRefresh } from './messages.js';
import { writeOspfFrame } from './ospf.js';
import { DEFAULT_START, type Script } from './script.js';
import { timeFrom } from './time.js';
import { gainsPathIds, noteFamilies, writeUpdate } from './update.js';

type Step = Script['steps'][number];
/** Undefined where the step is part of what craft writes anyway. */
type Finisher = () => Step | undefined;

/** Faults in lengths and flags that a record describes but does not hold. */
const FRAMING_FAULTS = [
  'message-length',
  'message-marker',
  'update-length',
  'attribute-overrun',
  'attribute-flags',
  'multiprotocol-malformed',
  'next-hop-length',
  'nlri-malformed',
  'tlv-overrun',
];
const ENVELOPE_KEYS = [
  'file',
  'frame',
  'ordinal',
  'line',
  'log',
  'fragment',
  'src',
  'srcPort',
  'dst',
  'dstPort',
  'stream',
  'via',
  'view',
  'peer',
  'tableName',
  'pathStatus',
  'ribEntry',
  'type',
  'length',
  'findings',
  'verdict',
  'stoppedAt',
  'disables',
  'tree',
  'raw',
];
/** These lack only a header, which follows from the rest. */
const WHOLE_FRAGMENTS = ['update', 'message', 'notification'];
const NOTIFICATION_REMARKS = [
  'codeName',
  'subcodeName',
  'quoted',
  'capabilities',
  'maxPrefixes',
  'afi',
  'safi',
  'data',
];
/** A string may lack its closing quote, so that a file cut inside one needs no backtracking. */
const JSON_TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[{}\n]|[^\s[\],"{}]+/g;
const WITH_HEX = 'records made with --json --hex keep their bytes';

interface NumberedRecord {
  value: unknown;
  line: number;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One record per line, or as jq prints them: spread over lines, or in an array. Undefined if the text is not records. */
export function recordsIn(text: string): NumberedRecord[] | undefined {
  if (!/^\s*(\[\s*)?\{\s*"/.test(text) || !/"kind"\s*:/.test(text)) return undefined;
  const records: NumberedRecord[] = [];
  let [depth, line, start, startLine] = [0, 1, 0, 1];
  for (const { 0: token, index } of text.matchAll(JSON_TOKEN)) {
    if (token === '\n') line++;
    else if (token === '{' && depth++ === 0) [start, startLine] = [index, line];
    else if (depth === 0) throw new CraftError('this is not a JSON record', [], line);
    else if (token === '}' && --depth === 0) {
      const value = parsed(text.slice(start, index + 1));
      if (value === undefined) throw new CraftError('this is not valid JSON', [], startLine);
      records.push({ value, line: startLine });
    }
  }
  if (depth > 0) throw new CraftError('this record is cut short', [], startLine);
  return records;
}

/** The bytes that a record kept, with the header that a fragment came without. */
function savedMessage(record: InputNode, fragment: string | undefined): Buffer {
  const raw = record.get('raw').hex();
  if (fragment === undefined) return raw;
  if (fragment === 'notification') {
    const codes = Buffer.of(record.get('code').uint(8), record.get('subcode').uint(8));
    return frameMessage('NOTIFICATION', Buffer.concat([codes, raw]), record);
  }
  if (fragment === 'update' && bodyStart(raw) === 0) return frameMessage('UPDATE', raw, record);
  return Buffer.concat([MARKER, raw.subarray(markerSizeOf(raw))]);
}

class RecordEncoder {
  /** The KEEPALIVE that confirms an OPEN is written with the connection. */
  private readonly awaitingKeepalive = new Set<object>();

  constructor(private readonly connections: JsonConnections) {}

  prepare(record: InputNode, report: (problem: string) => void): Finisher {
    const kind = record
      .ignore(...ENVELOPE_KEYS)
      .get('kind')
      .oneOf([...PROTOCOLS.map((protocol) => protocol.kind), 'notice']);
    const time = record.has('time') ? timeFrom(record.get('time')) : undefined;
    const nothingWrong = record.replaced(undefined);
    const advertisements = kind === 'isis' || kind === 'ospf' ? record.get('advertisements').items() : [];
    if (kind === 'bgp') return this.prepareBgp(record, time, report);
    if (kind === 'ospf') {
      const version = record.get('version').uint(2, 2) === 3 ? 3 : 2;
      return () => ({ kind: 'frame', time, bytes: writeOspfFrame(advertisements, version, record, nothingWrong) });
    }
    if (advertisements.length === 1)
      return () => ({
        kind: 'frame',
        time,
        bytes: writeLspFrame(advertisements[0], record.get('level'), nothingWrong),
      });
    throw new Unencodable(
      kind === 'isis'
        ? 'it holds no LSP'
        : `a ${kind === 'notice' ? kind : `${kind.toUpperCase()} record`} is no BGP or IGP message`,
    );
  }

  private prepareBgp(record: InputNode, time: Step['time'], report: (problem: string) => void): Finisher {
    const type = record.get('type').oneOf(['OPEN', 'UPDATE', 'NOTIFICATION', 'KEEPALIVE', 'ROUTE-REFRESH', 'UNKNOWN']);
    const fragment = record.has('fragment') ? record.get('fragment').text() : undefined;
    if (fragment !== undefined && !WHOLE_FRAGMENTS.includes(fragment))
      throw new Unencodable(`it is only a part of an UPDATE (${fragment}), and the rest would have to be made up`);
    const where = this.connections.sideOf(record);
    const [connection, from] = where;
    const sender = connection.peers[from];
    const step = (bytes: Buffer): Step => ({ kind: 'bgp', connection, from, time, bytes });
    const fault = record
      .get('findings')
      .items()
      .map(({ value }) => (value as { id?: string } | null)?.id ?? '')
      .find((id) => FRAMING_FAULTS.includes(id));
    if (type === 'OPEN' && record.has('routerId')) {
      this.connections.learnOpen(record, where);
      this.awaitingKeepalive.add(sender);
      return () => step(NO_BYTES);
    }
    if (type === 'UPDATE') {
      noteFamilies(record, sender);
      this.connections.learnUpdate(record, where);
    }
    const isConfirmation = type === 'KEEPALIVE' && this.awaitingKeepalive.delete(sender);
    const encode = (): Buffer => {
      if (type === 'KEEPALIVE') return KEEPALIVE;
      if (type === 'UPDATE')
        return frameMessage(
          type,
          writeUpdate(
            record.with({ srPolicy: srPolicyOf(record.get('srPolicy')) }),
            sender,
            record.replaced(undefined),
          ),
          record,
        );
      if (type === 'NOTIFICATION' && record.has('code'))
        return frameMessage(type, writeNotification(record.ignore(...NOTIFICATION_REMARKS)), record);
      if (type === 'ROUTE-REFRESH' && record.has('afi')) return frameMessage(type, writeRouteRefresh(record), record);
      throw new Unencodable('its body was not decoded');
    };
    return () => {
      try {
        if (fault && record.has('raw')) throw new Unencodable();
        const bytes = encode();
        const [leftover] = record.leftovers();
        if (leftover) throw leftover;
        if (fault) report(`written without its fault (${fault}); ${WITH_HEX}`);
        if (type === 'UPDATE' && gainsPathIds(record, sender))
          report('written with pathId 0, since other routes of this sender and family have a pathId');
        return isConfirmation ? undefined : step(bytes);
      } catch (error) {
        if (!(error instanceof Unencodable) && !(fault && error instanceof CraftError)) throw error;
        if (record.has('raw')) return step(savedMessage(record, fragment));
        throw new Unencodable(`${error instanceof CraftError ? error.describe() : error.message}; ${WITH_HEX}`);
      }
    };
  }
}

/** `report` hears of each record that is left out or changed. */
export function scriptFromRecords(
  records: readonly NumberedRecord[],
  codepoints: Codepoints,
  report: (line: number, problem: string) => void,
): Script {
  const connections = new JsonConnections();
  const encoder = new RecordEncoder(connections);
  const at = <Result>(line: number, work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      if (error instanceof CraftError) error.line = line;
      if (!(error instanceof Unencodable)) throw error;
      report(line, `left out: ${error.message}`);
      return undefined;
    }
  };
  const prepared = records.map(({ value, line }) => {
    const record = InputNode.root(value, codepoints);
    return { record, line, finish: at(line, () => encoder.prepare(record, (problem) => report(line, problem))) };
  });
  connections.settleAsNumbers();
  const steps = prepared.flatMap(({ record, line, finish }) => {
    const step = finish && at(line, finish);
    const lost = step?.kind === 'frame' ? record.leftovers().map(({ path }) => path.at(-1)) : [];
    if (lost.length > 0) report(line, `written without ${[...new Set(lost)].join(', ')}`);
    return step ?? [];
  });
  if (steps.length === 0) throw new CraftError('none of its records can be encoded');
  return { start: DEFAULT_START, steps };
}

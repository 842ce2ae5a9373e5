import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { Side } from '../net/tcp-connection.js';
import { BGP_PORT } from '../protocols/bgp/header.js';
import { familyKey } from '../protocols/bgp/peering.js';
import { SR_POLICY_SAFI } from '../protocols/sr-policy/nlri.js';
import { ipv4At } from '../wire/address.js';
import { NO_BYTES } from '../wire/octets.js';
import type { Codepoints } from '../wire/reader.js';
import { didYouMean } from '../wire/suggest.js';
import { listed } from '../wire/text.js';
import { CraftError, type Path, Unencodable } from './errors.js';
import { InputNode } from './input-node.js';
import { writeLspFrame } from './isis.js';
import { frameMessage, writeNotification } from './messages.js';
import { writeOspfFrame } from './ospf.js';
import { pathReport } from './report.js';
import {
  CLIENT_PORT,
  type Connection,
  DEFAULT_AS,
  DEFAULT_HOLD_TIME,
  DEFAULT_SEGMENT_SIZE,
  DEFAULT_START,
  defaultAddress,
  emptyOffer,
  type Peer,
  type Script,
} from './script.js';
import { SHORTHANDS, type Shorthand, withdrawsRequest } from './shorthand.js';
import { timeFrom } from './time.js';
import { noteFamilies, writeUpdate } from './update.js';

const CRAFT_FORMAT_VERSION = 1;
const ROLES = ['controller', 'headend'] as const;

type Step = Script['steps'][number];
type Writer = (entry: InputNode, wrong: InputNode) => Buffer;
type IgpWriter = (entry: InputNode, wrong: InputNode, sender: Peer | undefined) => Buffer;

const UPDATE_KINDS: Record<string, Shorthand> = { ...SHORTHANDS, report: pathReport };
const OTHER_BGP_KINDS: Record<string, Writer> = {
  keepalive: (entry, wrong) => frameMessage('KEEPALIVE', NO_BYTES, entry, wrong.get('length')),
  notification: (entry, wrong) => frameMessage('NOTIFICATION', writeNotification(entry), entry, wrong.get('length')),
  raw: (entry) => entry.hex(),
};
const ospf =
  (version: number): IgpWriter =>
  (entry, wrong, sender) =>
    writeOspfFrame([entry], version, entry.withDefaults({ routerId: sender?.routerId }), wrong);
const IGP_KINDS: Record<string, IgpWriter> = {
  isis: (entry, wrong, sender) => writeLspFrame(entry, entry.get('level'), wrong, sender?.address),
  ospfv2: ospf(2),
  ospfv3: ospf(3),
};
const KINDS = Object.keys({ ...UPDATE_KINDS, ...OTHER_BGP_KINDS, ...IGP_KINDS });

function connectionOf(session: InputNode): Connection {
  const size = ROLES.map((role) => session.get(role).get('address'))
    .find(({ present }) => present)
    ?.address().length;
  const peerOf = (side: Side): Peer => {
    const given = session.get(ROLES[side]).withDefaults({ address: defaultAddress(side, size) });
    const address = given.get('address').address(size);
    return {
      address,
      port: given.get('port').uint(16, side === 0 ? CLIENT_PORT : BGP_PORT),
      as: given.get('as').uint(32, DEFAULT_AS),
      routerId: given.has('routerId')
        ? ipv4At(given.get('routerId').address(4), 0)
        : address.length === 4
          ? ipv4At(address, 0)
          : defaultAddress(side),
      holdTime: given.get('holdTime').uint(16, DEFAULT_HOLD_TIME),
      ...emptyOffer(),
      families: new Set([1, 2].map((afi) => familyKey(afi, SR_POLICY_SAFI))),
    };
  };
  const segmentSize =
    session.get('segmentSize').uint(14, DEFAULT_SEGMENT_SIZE) || session.get('segmentSize').fail('must not be 0');
  const peers: Connection['peers'] = [peerOf(0), peerOf(1)];
  if (peers[0].address.equals(peers[1].address)) session.fail('gives the controller and the headend the same address');
  return { peers, segmentSize };
}

function kindOf(message: InputNode): string {
  const [kind, second] = KINDS.filter((each) => message.has(each));
  if (second) message.get(second).fail(`needs a list item of its own, apart from ${kind}`);
  if (kind) return kind;
  const [typed] = Object.keys(message.value as object).filter((key) => didYouMean(key, KINDS));
  return typed
    ? message.get(typed).fail(`is no kind of message${didYouMean(typed, KINDS)}`)
    : message.fail(`must have one of the keys ${listed(KINDS)}`);
}

/** Returns how to finish the step: an UPDATE can be written only when it is known which families use ADD-PATH. */
function prepare(item: InputNode, connection: Connection): () => Step {
  // A message that holds nothing, such as a keepalive, may be just its name.
  const message = typeof item.value === 'string' ? item.replaced({ [item.oneOf(KINDS)]: '' }) : item;
  const kind = kindOf(message);
  const entry = message.get(kind).value === '' ? message.get(kind).replaced({}) : message.get(kind);
  const wrong = message.get('wrong');
  const time = message.has('time') ? timeFrom(message.get('time')) : undefined;
  const side = message.has('from') ? (message.get('from').oneOf(ROLES) === 'controller' ? 0 : 1) : undefined;
  if (kind in IGP_KINDS) {
    const sender = side === undefined ? undefined : connection.peers[side];
    return () => ({ kind: 'frame', time, bytes: IGP_KINDS[kind](entry, wrong, sender) });
  }

  const isFromHeadend = kind === 'request' || kind === 'report' || (kind === 'withdraw' && withdrawsRequest(entry));
  const from = side ?? (isFromHeadend ? 1 : 0);
  const [sender, receiver] = [connection.peers[from], connection.peers[1 - from]];
  const update = UPDATE_KINDS[kind]?.(entry, { sender, receiver }, wrong);
  if (update) noteFamilies(update, sender);
  if (sender.address.length === 16) wrong.get('ipChecksum').hasNoEffect('an IPv6 header has no checksum');
  const checksum = (key: string): number | undefined => (wrong.has(key) ? wrong.get(key).uint(16) : undefined);
  return () => ({
    kind: 'bgp',
    connection,
    from,
    time,
    tcpChecksum: checksum('tcpChecksum'),
    ipChecksum: checksum('ipChecksum'),
    bytes: update
      ? frameMessage('UPDATE', writeUpdate(update, sender, wrong), entry, wrong.get('length'))
      : OTHER_BGP_KINDS[kind](entry, wrong),
  });
}

function scriptOf(document: InputNode): Script {
  const isBareList = Array.isArray(document.value);
  if (!isBareList && !document.isMapping)
    document.fail('the input must be a mapping with the key "messages", or JSON records');
  const root = isBareList ? document.replaced({}).with({ messages: document }) : document;
  if (root.get('version').uint(16, CRAFT_FORMAT_VERSION) !== CRAFT_FORMAT_VERSION)
    root.get('version').fail(`is not known to this release, which reads version ${CRAFT_FORMAT_VERSION}`);
  const session = root.get('session');
  const connection = connectionOf(session);
  const start = session.has('start') ? timeFrom(session.get('start')) : DEFAULT_START;
  const steps = root
    .get('messages')
    .items()
    .map((message) => prepare(message, connection))
    .map((finish) => finish());
  const [leftover] = root.leftovers();
  if (leftover) throw leftover;
  if (steps.length === 0) root.get('messages').fail('must list at least one message');
  return { start, steps };
}

/** The position of the deepest part of the path that the document has. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const item = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.key;
    if (!isNode(item)) break;
    offset = item.range?.[0] ?? offset;
    node = pair ? pair.value : item;
  }
  return offset;
}

/** YAML takes the last colon of 2001:db8:: for the end of a key. Nobody means that, so such addresses are quoted. */
function quoteOpenAddresses(text: string): string {
  // Inside a block scalar the same characters are text, and this cannot tell where one ends.
  if (/: +[|>][+-]?\d? *$/m.test(text)) return text;
  const outsideQuotes = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<=[:,-] +|[[,])([0-9a-f:]*::)(?=[ \t]*(?:$|[,\]}]| #))/gim;
  return text.replace(outsideQuotes, (whole, address?: string) => (address ? `"${address}"` : whole));
}

/** Text copied from a web page has no-break spaces where YAML needs plain ones: in indents and after a key or dash. */
function withPlainSpaces(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/^[ \u00a0-]*(\w+:\u00a0+)?/gm, (lead) => lead.replaceAll('\u00a0', ' '));
}

/** `report` hears of each key that has no effect. */
export function scriptFromYaml(
  text: string,
  codepoints: Codepoints,
  report: (line: number, problem: string) => void,
): Script {
  const lineCounter = new LineCounter();
  const document = parseDocument(quoteOpenAddresses(withPlainSpaces(text)), {
    schema: 'failsafe',
    merge: true,
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [syntax] = document.errors;
  if (syntax)
    throw new CraftError(
      `this is not valid YAML: ${syntax.message.split('; please')[0]}`,
      [],
      lineCounter.linePos(syntax.pos[0]).line,
    );
  const lineOf = ({ path }: CraftError): number => lineCounter.linePos(offsetOf(document, path)).line;
  try {
    const root = InputNode.root(document.toJS({ maxAliasCount: 100_000 }), codepoints);
    const script = scriptOf(root);
    for (const remark of root.remarks()) report(lineOf(remark), remark.describe());
    return script;
  } catch (error) {
    // yaml throws a ReferenceError for an alias that is unknown, or that expands too far.
    if (error instanceof Unencodable || error instanceof ReferenceError) throw new CraftError(error.message);
    if (error instanceof CraftError) error.line = lineOf(error);
    throw error;
  }
}

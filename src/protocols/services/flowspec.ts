import { prefixAt } from '../../wire/address.js';
import { u64 } from '../../wire/codec.js';
import { u16At, uintAt } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { readRouteDistinguisher } from '../bgp/route-distinguisher.js';
import { bgpRules } from '../bgp/rules.js';
import { BITMASK_OPERATORS, NUMERIC_OPERATORS } from './flowspec-operators.js';
import { COMPONENTS, describeTerm, describeValues, FLOW_LABEL, LAST_PREFIX_TYPE } from './flowspec-terms.js';
import type { Component, FlowspecTerm, ServiceRoute } from './schema.js';

export const [FLOWSPEC, VPN_FLOWSPEC] = [133, 134];
const LONG_LENGTH = 0xf0;
const [END_OF_LIST, AND] = [0x80, 0x40];
const RD_SIZE = 8;

export const measureFlowspec = (bytes: Buffer, at: number): number =>
  bytes[at] < LONG_LENGTH ? 1 + bytes[at] : 2 + (u16At(bytes, at) & 0xfff);

/** RFC 8956 §3.1: the pattern starts at bit `offset` of the address. */
function shifted(pattern: Buffer, offset: number): Buffer {
  const value = (BigInt(`0x${pattern.toString('hex').padEnd(32, '0')}`) >> BigInt(offset)).toString(16);
  return Buffer.from(value.padStart(32, '0'), 'hex');
}

// Each of these returns what is wrong, if anything is.

function readPrefix(reader: Reader, component: Component, addressSize: number): string | undefined {
  const { bytes, pos } = reader;
  const headerSize = addressSize === 4 ? 1 : 2;
  if (reader.remaining < headerSize) return 'a prefix is cut short';
  const [bits, offset] = [bytes[pos], headerSize === 1 ? 0 : bytes[pos + 1]];
  if (bits > addressSize * 8 || (offset > 0 && offset >= bits))
    return `a prefix has length ${bits}${offset ? ` and offset ${offset}` : ''}`;
  const end = pos + headerSize + ((bits - offset + 7) >> 3);
  if (end > reader.end) return 'a prefix is cut short';
  const pattern = bytes.subarray(pos + headerSize, end);
  component.prefix = prefixAt(offset ? shifted(pattern, offset) : pattern, 0, bits, addressSize);
  component.offset = offset || undefined;
  reader.show('Prefix', end - pos, describeValues(component));
  return undefined;
}

function readTerms(reader: Reader, component: Component): string | undefined {
  const { bytes } = reader;
  const operators = COMPONENTS[component.type]?.bits ? BITMASK_OPERATORS : NUMERIC_OPERATORS;
  component.terms = [];
  for (let isLast = false; !isLast; ) {
    const { pos } = reader;
    const size = 1 << ((bytes[pos] >> 4) & 3);
    if (1 + size > reader.remaining) return 'a list of terms does not end';
    const term: FlowspecTerm = {
      and: (component.terms.length > 0 && (bytes[pos] & AND) !== 0) || undefined,
      operator: operators[bytes[pos] % operators.length],
      value: size === u64.size ? u64.read(bytes, pos + 1) : uintAt(bytes, pos + 1, size),
    };
    component.terms.push(term);
    reader.show(
      component.terms.length === 1 ? 'Term' : term.and ? 'And' : 'Or',
      1 + size,
      reader.tree && describeTerm(term, component.type),
    );
    isLast = bytes[pos] >= END_OF_LIST;
  }
  return undefined;
}

function readComponents(reader: Reader, match: Component[], addressSize: number): string | undefined {
  const { tree } = reader;
  while (reader.remaining > 0) {
    const type = reader.bytes[reader.pos];
    const name = type === FLOW_LABEL && addressSize === 4 ? undefined : COMPONENTS[type]?.name;
    const before = match.at(-1)?.type ?? 0;
    if (name === undefined) return `component type ${type} is unknown`;
    if (type <= before) return `component ${type} follows component ${before}; the types must ascend`;
    const component: Component = { type };
    tree?.open(name[0].toUpperCase() + name.slice(1), reader.pos, 'folded');
    reader.framing('Type', 1);
    const fault = type <= LAST_PREFIX_TYPE ? readPrefix(reader, component, addressSize) : readTerms(reader, component);
    if (fault) reader.rest('Undecoded bytes');
    tree?.close(reader.pos, fault ? undefined : describeValues(component), fault && 'malformed');
    if (fault) return fault;
    match.push(component);
  }
  return match.length === 0 ? 'there is no component' : undefined;
}

/** The reader is bounded to one route. */
export function readFlowspecRoute(reader: Reader, route: ServiceRoute & { afi: number; safi: number }): void {
  const { bytes, pos: at, tree } = reader;
  route.raw = reader.hex(at, reader.end);
  const lengthSize = bytes[at] < LONG_LENGTH ? 1 : 2;
  if (tree?.full) tree.add('Length', at, lengthSize, String(reader.remaining - lengthSize));
  reader.pos += lengthSize;
  const lacksRd = route.safi === VPN_FLOWSPEC && reader.remaining < RD_SIZE;
  if (route.safi === VPN_FLOWSPEC && !lacksRd) readRouteDistinguisher(reader, route);
  route.match = [];
  const fault = lacksRd
    ? 'there is no route distinguisher'
    : readComponents(reader, route.match, route.afi === 1 ? 4 : 16);
  if (fault === undefined) return;
  route.malformed = true;
  reader.report(
    bgpRules['nlri-malformed'],
    at,
    reader.end - at,
    `in a flowspec route, ${fault}`,
    'RFC 8955 §4.2, §10; RFC 7606 §5.3',
  );
}

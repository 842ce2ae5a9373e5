import { append, defineField } from '../../wire/field.js';
import type { Input } from '../../wire/input.js';
import type { Layout } from '../../wire/layout.js';
import { u16At, u32At, uintBytes } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { COMMUNITY_TYPES, IPV6_COMMUNITY_TYPES } from '../services/community-types.js';
import type { ExtendedCommunity } from '../services/schema.js';
import { joinedNumbers } from './communities.js';
import { administeredValueAt } from './route-distinguisher.js';
import type { Attributes } from './schema.js';

const [SIZE, IPV6_SIZE] = [8, 20];
const IPV4_FORM = 1;
const ROUTE_TARGET = 0x02;
const ROUTE_ORIGIN = 0x03;
const COLOR = 0x030b;
const COLOR_ONLY_SHIFT = 14;

const COLOR_ONLY = [
  "steers into the policy whose endpoint is the route's next hop",
  "steers into the policy to the route's next hop, or else one to a null endpoint",
  "steers into the policy to the route's next hop, or else any of this color",
  'CO 3 is reserved and handled as 0',
];

export const isIpv4Form = (community: string): boolean => community.includes('.');

/** The address in a Route Target or Route Origin of the IPv4 form. */
export function addressIn(community: string): string | undefined {
  return isIpv4Form(community) ? community.slice(0, community.indexOf(':')) : undefined;
}

function readOne(reader: Reader, into: Attributes): void {
  const { bytes, pos } = reader;
  const [form, subtype] = [bytes[pos], bytes[pos + 1]];
  const administered =
    subtype === ROUTE_TARGET || subtype === ROUTE_ORIGIN ? administeredValueAt(bytes, pos + 2, form) : undefined;
  if (administered !== undefined && subtype === ROUTE_TARGET) {
    append(into, 'routeTargets', administered);
    reader.show(
      'Route Target',
      SIZE,
      administered,
      form === IPV4_FORM ? undefined : 'AS form',
      'For an SR Policy, the IPv4 form names the receiver by its BGP Identifier: the headend or, in a request, the controller.',
    );
  } else if (administered !== undefined) {
    append(into, 'routeOrigins', administered);
    reader.show(
      'Route Origin',
      SIZE,
      administered,
      undefined,
      'For an SR Policy, the IPv4 form names the originator of the candidate path.',
    );
  } else if (u16At(bytes, pos) === COLOR) {
    const [color, colorOnly] = [u32At(bytes, pos + 4), u16At(bytes, pos + 2) >> COLOR_ONLY_SHIFT];
    append(into, 'colors', { color, colorOnly });
    reader.show(
      'Color',
      SIZE,
      `${color}, CO ${colorOnly}`,
      COLOR_ONLY[colorOnly],
      'Steers the route into an SR Policy of this color.',
    );
  } else append(into, 'extendedCommunities', readOther(reader, COMMUNITY_TYPES, SIZE));
}

function readOther(reader: Reader, types: ReadonlyMap<number, Layout>, size: number): ExtendedCommunity {
  const { pos, tree } = reader;
  const code = u16At(reader.bytes, pos);
  const layout = types.get(code);
  const community = { name: layout?.title, raw: reader.hex(pos, pos + size) };
  if (layout === undefined) {
    reader.show('Extended community', size, community.raw);
    return community;
  }
  tree?.open(layout.title, pos, 'folded');
  if (tree?.full) tree.add('Type', pos, 2, hexNumber(code, 2), layout.reference);
  reader.pos += 2;
  layout.read(reader, community);
  tree?.close(reader.pos, layout.summary?.(community, size), layout.meaning?.(community));
  return community;
}

export function administeredBytes(from: Input, subtype: number, hasWideAs = false): Buffer {
  const complaint = 'must be an address or an AS, a colon and a number, such as 192.0.2.2:0';
  const text = from.text();
  if (text.includes('.')) {
    const numbers = from.replaced(`${text}${text.includes(':') ? '' : ':0'}`.replaceAll('.', ':'));
    return Buffer.concat([Buffer.from([IPV4_FORM, subtype]), joinedNumbers(numbers, [1, 1, 1, 1, 2], complaint)]);
  }
  const isWide = hasWideAs || Number.parseInt(text, 10) > 0xffff;
  return Buffer.concat([
    Buffer.from([isWide ? 2 : 0, subtype]),
    joinedNumbers(from, isWide ? [4, 2] : [2, 4], complaint),
  ]);
}

function colorBytes(from: Input): Buffer {
  return Buffer.concat([
    uintBytes(COLOR, 2),
    uintBytes(from.get('colorOnly').uint(2, 0) << COLOR_ONLY_SHIFT, 2),
    uintBytes(from.get('color').uint(32), 4),
  ]);
}

const rawBytes = (from: Input): Buffer => from.raw();

export const extendedCommunities = defineField<keyof Attributes>({
  label: 'Extended community',
  help: 'A type, a subtype and six octets of value.',
  size: SIZE,
  step: SIZE,
  keys: ['routeTargets', 'routeOrigins', 'colors', 'extendedCommunities'],
  read(reader, into) {
    while (reader.remaining >= SIZE) readOne(reader, into);
  },
  write: (from) =>
    Buffer.concat([
      ...from
        .get('routeTargets')
        .items()
        .map((item) => administeredBytes(item, ROUTE_TARGET)),
      ...from
        .get('routeOrigins')
        .items()
        .map((item) => administeredBytes(item, ROUTE_ORIGIN)),
      ...from.get('colors').items().map(colorBytes),
      ...from.get('extendedCommunities').items().map(rawBytes),
    ]),
});

export const ipv6ExtendedCommunities = defineField<keyof Attributes>({
  label: 'IPv6 extended community',
  help: 'A type, a subtype, an IPv6 address and two octets.',
  size: IPV6_SIZE,
  step: IPV6_SIZE,
  keys: ['ipv6ExtendedCommunities'],
  read(reader, into) {
    while (reader.remaining >= IPV6_SIZE)
      append(into, 'ipv6ExtendedCommunities', readOther(reader, IPV6_COMMUNITY_TYPES, IPV6_SIZE));
  },
  write: (from) => Buffer.concat(from.get('ipv6ExtendedCommunities').items().map(rawBytes)),
});

import { ATTRIBUTE_CODES, EXTENDED_LENGTH, OPTIONAL_TRANSITIVE } from '../protocols/bgp/attribute-header.js';
import { attributeTypes } from '../protocols/bgp/attribute-types.js';
import { familyOf } from '../protocols/bgp/families.js';
import { familyKey } from '../protocols/bgp/peering.js';
import { candidatePathSpace } from '../protocols/sr-policy/candidate-path.js';
import { SR_POLICY_SAFI } from '../protocols/sr-policy/nlri.js';
import { SR_POLICY_TUNNEL } from '../protocols/sr-policy/tunnel.js';
import { isIpv6 } from '../wire/address.js';
import { NO_BYTES, uintBytes } from '../wire/octets.js';
import { lengthBytes, writeTlvs } from '../wire/tlv-write.js';
import { Unencodable } from './errors.js';
import type { InputNode } from './input-node.js';
import { type FamilyId, familyIdOf, writeNextHop, writeRoute } from './routes.js';
import type { Peer } from './script.js';
import { inCapitals } from './spelling.js';

interface Attribute {
  code: number;
  flags: number;
  value: Buffer;
  /** Wrong on purpose. */
  length?: InputNode;
}

const keyOf = ({ afi, safi }: FamilyId): number => familyKey(afi, safi);
const isIpv4Unicast = ({ afi, safi }: FamilyId): boolean => afi === 1 && safi === 1;
const isPolicy = (route: InputNode): boolean => familyIdOf(route).safi === SR_POLICY_SAFI;
const familyBytes = ({ afi, safi }: FamilyId): Buffer => Buffer.concat([uintBytes(afi, 2), uintBytes(safi, 1)]);

const routesOf = (update: InputNode): InputNode[] => [
  ...update.get('announced').items(),
  ...update.get('withdrawn').items(),
];

function standard(code: number, value: Buffer): Attribute {
  return { code, value, flags: attributeTypes.find((type) => type.code === code)?.category ?? OPTIONAL_TRANSITIVE };
}

function frameAttribute({ code, flags, value, length }: Attribute, owner: InputNode): Buffer {
  const isLong = Math.max(value.length, length?.uint(16, 0) ?? 0) > 255 || (flags & EXTENDED_LENGTH) !== 0;
  return Buffer.concat([
    Buffer.from([isLong ? flags | EXTENDED_LENGTH : flags, code]),
    lengthBytes(value, isLong ? 2 : 1, owner, length),
    value,
  ]);
}

/** Notes what the OPENs must offer. All UPDATEs must pass through here before any is written. */
export function noteFamilies(update: InputNode, sender: Peer): void {
  for (const route of routesOf(update)) {
    const key = keyOf(familyIdOf(route));
    sender.families.add(key);
    if (route.has('pathId')) sender.pathIdFamilies.add(key);
  }
  for (const route of update.get('announced').items()) {
    const key = keyOf(familyIdOf(route));
    const { value: nextHop } = route.get('nextHop');
    if (familyOf(key).extendedNextHopSizes && typeof nextHop === 'string' && isIpv6(nextHop))
      sender.ipv6NextHopFamilies.add(key);
    if (familyOf(key).stacked && route.get('labels').items().length > 1) sender.labelStackFamilies.add(key);
  }
  if (update.has('endOfRib')) sender.families.add(keyOf(familyIdOf(update.get('endOfRib'))));
}

/** On one connection, all the routes of a family have a path identifier or none has (RFC 7911 §5). */
export const gainsPathIds = (update: InputNode, sender: Peer): boolean =>
  routesOf(update).some((route) => !route.has('pathId') && sender.pathIdFamilies.has(keyOf(familyIdOf(route))));

function tunnelAttribute(update: InputNode, wrong: InputNode): Attribute[] {
  const policy = update.get('srPolicy');
  const others = update.get('attributes').get('tunnels').items();
  if (!policy.present && others.length === 0) return [];
  const tunnel = (code: number, value: Buffer, owner: InputNode, length?: InputNode): Buffer =>
    Buffer.concat([uintBytes(code, 2), lengthBytes(value, 2, owner, length), value]);
  const value = Buffer.concat([
    policy.present
      ? tunnel(
          wrong.get('tunnelType').uint(16, SR_POLICY_TUNNEL),
          writeTlvs(candidatePathSpace, policy),
          policy,
          wrong.get('tunnelLength'),
        )
      : NO_BYTES,
    ...others.map((other) =>
      tunnel(other.ignore('name').get('code').uint(16), other.get('raw').hex(), other, other.get('length')),
    ),
  ]);
  return [
    {
      code: ATTRIBUTE_CODES.tunnel,
      value,
      flags: wrong.get('tunnelAttributeFlags').uint(8, OPTIONAL_TRANSITIVE),
      length: wrong.get('tunnelAttributeLength'),
    },
  ];
}

function plainAttributes(update: InputNode, wrong: InputNode): Attribute[] {
  const attributes = update.get('attributes').withEach('communities', inCapitals);
  const linkState = attributes.get('linkState');
  if (linkState.present && !linkState.hasOnly('candidatePath', 'unknown', 'repeated'))
    throw new Unencodable("craft encodes the BGP-LS attribute only for a headend's report");
  const known = attributeTypes.flatMap(({ code, keys, write }) => {
    const value = keys.some((key) => attributes.has(key)) ? write?.(attributes) : undefined;
    // An empty list of communities means none; an attribute of length zero would be malformed.
    const isEmptyList =
      value?.length === 0 && (code === ATTRIBUTE_CODES.communities || code === ATTRIBUTE_CODES.extendedCommunities);
    if (value === undefined || isEmptyList) return [];
    return {
      ...standard(code, value),
      length: code === ATTRIBUTE_CODES.nextHop ? wrong.get('nextHopLength') : undefined,
    };
  });
  const unknown = attributes
    .get('unknown')
    .items()
    .map(
      (each): Attribute => ({
        code: each.ignore('name', 'malformed').get('code').uint(8),
        flags: each.get('attributeFlags').uint(8, OPTIONAL_TRANSITIVE),
        value: each.get('raw').hex(),
        length: each.get('length'),
      }),
    );
  return [...known, ...tunnelAttribute(update, wrong), ...unknown].sort((a, b) => a.code - b.code);
}

/** The body of an UPDATE, from the keys of a JSON record. `wrong` holds values that are wrong on purpose. */
export function writeUpdate(update: InputNode, sender: Peer, wrong: InputNode): Buffer {
  // Where several fields go by one name in `wrong`, it means that of the policy, or of MP_REACH_NLRI.
  const hasPolicy = routesOf(update).some(isPolicy);
  const wrongFor = (route: InputNode): InputNode =>
    hasPolicy && !isPolicy(route) ? wrong.with({ nlriLength: undefined }) : wrong;
  const routes = (some: InputNode[]): Buffer =>
    Buffer.concat(
      some.map((route) => writeRoute(route, sender.pathIdFamilies.has(keyOf(familyIdOf(route))), wrongFor(route))),
    );
  const multiprotocol = (code: number, some: InputNode[], between: (first: InputNode) => Buffer): Attribute[] => {
    const headers = some.map((route) => Buffer.concat([familyBytes(familyIdOf(route)), between(route)]));
    const odd = some.find((_, index) => !headers[index].equals(headers[0]));
    odd?.fail('differs from the first route in family or next hop, so it needs an UPDATE of its own');
    return some.length === 0 ? [] : [standard(code, Buffer.concat([headers[0], routes(some)]))];
  };
  const split = (key: string, isPlain: (route: InputNode) => boolean): [InputNode[], InputNode[]] => {
    const all = update.get(key).items();
    return [all.filter(isPlain), all.filter((route) => !isPlain(route))];
  };

  const nextHop = update.get('attributes').get('nextHop').value;
  const [plainWithdrawn, withdrawn] = split('withdrawn', (route) => isIpv4Unicast(familyIdOf(route)));
  const [plainAnnounced, announced] = split(
    'announced',
    (route) => isIpv4Unicast(familyIdOf(route)) && route.get('nextHop').value === nextHop,
  );
  const endOfRib = update.has('endOfRib') ? familyIdOf(update.get('endOfRib')) : undefined;
  const attributes = Buffer.concat(
    [
      ...multiprotocol(ATTRIBUTE_CODES.reach, announced, (route) => {
        const address = writeNextHop(route);
        return Buffer.concat([lengthBytes(address, 1, route, wrong.get('nextHopLength')), address, Buffer.alloc(1)]);
      }),
      ...multiprotocol(ATTRIBUTE_CODES.unreach, withdrawn, () => NO_BYTES),
      ...(endOfRib && !isIpv4Unicast(endOfRib) ? [standard(ATTRIBUTE_CODES.unreach, familyBytes(endOfRib))] : []),
      ...plainAttributes(update, announced.length > 0 ? wrong.with({ nextHopLength: undefined }) : wrong),
    ].map((attribute) => frameAttribute(attribute, update)),
  );

  const withdrawnBytes = routes(plainWithdrawn);
  return Buffer.concat([
    lengthBytes(withdrawnBytes, 2, update, wrong.get('withdrawnLength')),
    withdrawnBytes,
    lengthBytes(attributes, 2, update, wrong.get('attributesLength')),
    attributes,
    routes(plainAnnounced),
  ]);
}

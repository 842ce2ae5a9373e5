import { administeredBytes } from '../protocols/bgp/extended-communities.js';
import { policyNlriBits, policyNlriLayouts, SR_POLICY_SAFI } from '../protocols/sr-policy/nlri.js';
import { NO_BYTES, uintBytes } from '../wire/octets.js';
import type { InputNode } from './input-node.js';
import { distinguisherOf } from './spelling.js';

const VPN_SAFIS = [128, 129];
const LABELED_SAFIS = [4, 76, 128];
const WITHDRAWAL_LABEL = 0x800000;

export interface FamilyId {
  afi: number;
  safi: number;
}

export function familyIdOf(from: InputNode): FamilyId {
  return { afi: from.get('afi').uint(16), safi: from.get('safi').uint(8) };
}

function routeDistinguisher(route: InputNode): Buffer {
  const from = route.get('rd');
  if (!from.text().includes(':')) return from.hex();
  const type = route.get('rdType');
  if (type.present && (type.uint(16) !== 2 || from.text().includes('.')))
    type.fail('must be 2, with an AS in the rd, or be left out');
  const bytes = administeredBytes(from, 0, type.present);
  return Buffer.concat([uintBytes(bytes[0], 2), bytes.subarray(2)]);
}

function prefixRoute(route: InputNode, { afi, safi }: FamilyId, lengthInBits: InputNode): Buffer {
  const { address, bits } = route.get('prefix').prefix(afi === 1 ? 4 : 16);
  const labels = LABELED_SAFIS.includes(safi)
    ? route
        .get('labels')
        .items()
        .map((label, index, all) => label.uint(20) * 16 + Number(index === all.length - 1))
    : undefined;
  const lead = Buffer.concat([
    ...(labels?.length === 0 ? [WITHDRAWAL_LABEL] : (labels ?? [])).map((entry) => uintBytes(entry, 3)),
    labels && safi !== 4 ? routeDistinguisher(route) : NO_BYTES,
  ]);
  if (lead.length * 8 + bits > 255) route.fail('has too many labels for one route');
  return Buffer.concat([
    uintBytes(lengthInBits.uint(8, lead.length * 8 + bits), 1),
    lead,
    address.subarray(0, (bits + 7) >> 3),
  ]);
}

function policyRoute(route: InputNode, afi: number, lengthInBits: InputNode): Buffer {
  const layout = policyNlriLayouts[afi] ?? route.get('afi').fail('must be 1 or 2 for an SR Policy');
  return Buffer.concat([
    uintBytes(lengthInBits.uint(8, policyNlriBits(afi)), 1),
    layout.write(route.ignore('request').with({ distinguisher: distinguisherOf(route.get('distinguisher')) })),
  ]);
}

export function writeRoute(route: InputNode, hasPathIds: boolean, wrong: InputNode): Buffer {
  const family = familyIdOf(route.ignore('srv6Sid'));
  const pathId = hasPathIds ? uintBytes(route.get('pathId').uint(32, 0), 4) : NO_BYTES;
  if (route.has('raw')) return Buffer.concat([pathId, route.raw()]);
  return Buffer.concat([
    pathId,
    family.safi === SR_POLICY_SAFI
      ? policyRoute(route, family.afi, wrong.get('nlriLength'))
      : prefixRoute(route, family, wrong.get('nlriLength')),
  ]);
}

export function writeNextHop(route: InputNode): Buffer {
  const zeroRd = Buffer.alloc(VPN_SAFIS.includes(familyIdOf(route).safi) ? 8 : 0);
  const addresses = ['nextHop', 'linkLocalNextHop']
    .filter((key) => route.has(key))
    .map((key) => route.get(key).address(key === 'nextHop' ? undefined : 16));
  return Buffer.concat(addresses.flatMap((address) => [zeroRd, address]));
}

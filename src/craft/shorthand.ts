import { REQUEST_DISTINGUISHER, SR_POLICY_SAFI } from '../protocols/sr-policy/nlri.js';
import { addressAt } from '../wire/address.js';
import { srPolicyOf } from './candidate-path.js';
import type { InputNode } from './input-node.js';
import type { Peer } from './script.js';

// The short entries of a YAML file, spelled out as the keys of a JSON record.

export interface SenderAndReceiver {
  sender: Peer;
  receiver: Peer;
}

const afiOf = (address: Buffer): number => (address.length === 4 ? 1 : 2);
const addressOf = ({ address }: Peer): string => addressAt(address, 0, address.length);

export function attributesOf(
  entry: InputNode,
  { sender, receiver }: SenderAndReceiver,
  defaults: Record<string, unknown>,
): InputNode {
  const isInternal = sender.as === receiver.as;
  return entry.get('attributes').withDefaults({
    origin: 'igp',
    asPath: isInternal ? [] : [{ type: 'sequence', asns: [sender.as] }],
    localPref: isInternal ? 100 : undefined,
    ...defaults,
  });
}

/** Only the keys of a route, so that those of its content are not mistaken for them. */
function policyRoute(entry: InputNode, isRequest: boolean): InputNode {
  const endpoint = entry.get('endpoint');
  const distinguisher = entry
    .withDefaults({ distinguisher: isRequest ? REQUEST_DISTINGUISHER : 1 })
    .get('distinguisher');
  return entry.replaced({}).with({
    afi: afiOf(endpoint.address()),
    safi: SR_POLICY_SAFI,
    distinguisher,
    color: entry.get('color'),
    endpoint,
    pathId: entry.get('pathId'),
  });
}

function prefixRoute(entry: InputNode): InputNode {
  const prefix = entry.get('prefix');
  const safi = entry.has('rd') ? 128 : entry.has('labels') ? 4 : 1;
  return entry.replaced({}).with({
    afi: afiOf(prefix.prefix().address),
    safi,
    prefix,
    rd: entry.get('rd'),
    labels: entry.get('labels'),
    pathId: entry.get('pathId'),
  });
}

export function nextHopOf(entry: InputNode, sender: Peer): InputNode {
  return entry.withDefaults({ nextHop: addressOf(sender) }).get('nextHop');
}

function announcement(entry: InputNode, direction: SenderAndReceiver, isRequest: boolean): InputNode {
  const given = entry.get('attributes');
  const namesHeadend = given.has('routeTargets') || given.has('communities');
  return entry.replaced({}).with({
    announced: [
      policyRoute(entry, isRequest).with({
        nextHop: nextHopOf(entry, direction.sender),
        linkLocalNextHop: entry.get('linkLocalNextHop'),
      }),
    ],
    attributes: attributesOf(
      entry,
      direction,
      namesHeadend ? {} : { routeTargets: [`${direction.receiver.routerId}:0`] },
    ),
    srPolicy: srPolicyOf(entry),
  });
}

function withColorOf(route: InputNode, attributes: InputNode): InputNode {
  if (!route.has('color') && !route.has('colorOnly')) return attributes;
  const color = route.replaced({}).with({ color: route.get('color'), colorOnly: route.get('colorOnly') });
  return attributes.with({ colors: [color, ...attributes.get('colors').items()] });
}

export type Shorthand = (entry: InputNode, direction: SenderAndReceiver, wrong: InputNode) => InputNode;

export const SHORTHANDS: Record<string, Shorthand> = {
  policy: (entry, direction) => announcement(entry, direction, false),
  request: (entry, direction) => announcement(entry, direction, true),
  withdraw: (entry) =>
    entry
      .replaced({})
      .with({ withdrawn: [entry.has('prefix') ? prefixRoute(entry) : policyRoute(entry, withdrawsRequest(entry))] }),
  route(entry, direction) {
    if (entry.has('rd') && !entry.has('labels'))
      entry.get('labels').fail('is missing; a route with an rd needs a label');
    const nextHop = nextHopOf(entry, direction.sender);
    const route = prefixRoute(entry).with({ nextHop });
    const isPlain = route.get('afi').value === 1 && route.get('safi').value === 1 && nextHop.address().length === 4;
    const attributes = attributesOf(entry, direction, { nextHop: isPlain ? nextHop : undefined });
    return entry.replaced({}).with({
      announced: [route],
      attributes: withColorOf(entry, attributes),
    });
  },
  endOfRib: (entry) => entry.replaced({}).with({ endOfRib: entry.withDefaults({ afi: 1, safi: SR_POLICY_SAFI }) }),
  update: (entry) => entry.with({ srPolicy: srPolicyOf(entry.get('srPolicy')) }),
};

export function withdrawsRequest(entry: InputNode): boolean {
  return entry.has('request') && entry.get('request').boolean();
}

import { LINK_STATE_AFI, LINK_STATE_SAFI } from '../protocols/bgp-ls/nlri.js';
import { candidatePathDescriptor, SEGMENT_ROUTING } from '../protocols/bgp-ls/policy-descriptor.js';
import { ORIGINS, originOf } from '../protocols/sr-policy/origin.js';
import { uintBytes } from '../wire/octets.js';
import { lengthBytes } from '../wire/tlv-write.js';
import { candidatePathOf } from './candidate-path.js';
import type { InputNode } from './input-node.js';
import { attributesOf, nextHopOf, type SenderAndReceiver } from './shorthand.js';
import { distinguisherOf } from './spelling.js';

// The YAML entry for a headend's report in BGP-LS (RFC 9857).

const [POLICY_NLRI, LOCAL_NODE, AS, BGP_ROUTER_ID, IPV4_ROUTER_ID] = [5, 256, 512, 516, 1028];

function tlv(code: number, ...parts: Buffer[]): Buffer {
  const value = Buffer.concat(parts);
  return Buffer.concat([uintBytes(code, 2), uintBytes(value.length, 2), value]);
}

/** A name, or the code that a record has. */
function originCodeOf(origin: InputNode): number {
  return /^\d/.test(String(origin.value)) ? origin.uint(8) : ORIGINS.indexOf(origin.oneOf(ORIGINS)) + 1;
}

function nlriOf(entry: InputNode, { sender, receiver }: SenderAndReceiver, wrongLength: InputNode): Buffer {
  const given = entry.withDefaults({ protocolOrigin: 'bgp', distinguisher: 1 });
  const protocolOrigin = originCodeOf(given.get('protocolOrigin'));
  const originator = entry.get('originator');
  const isBare = typeof originator.value === 'string';
  const from =
    originOf(protocolOrigin) === 'configuration'
      ? { as: 0, address: '0.0.0.0' }
      : { as: receiver.as, address: receiver.routerId };
  const descriptor = entry.replaced({}).with({
    protocolOrigin,
    color: entry.get('color'),
    endpoint: entry.get('endpoint'),
    originator: (isBare ? originator.replaced({}).with({ address: originator }) : originator).withDefaults(from),
    discriminator: distinguisherOf(given.get('distinguisher')),
  });
  const routerId = entry.replaced(sender.routerId).address();
  const value = Buffer.concat([
    Buffer.of(SEGMENT_ROUTING),
    Buffer.alloc(8),
    tlv(LOCAL_NODE, tlv(AS, uintBytes(sender.as, 4)), tlv(BGP_ROUTER_ID, routerId), tlv(IPV4_ROUTER_ID, routerId)),
    tlv(candidatePathDescriptor.code, candidatePathDescriptor.layout.write(descriptor)),
  ]);
  return Buffer.concat([uintBytes(POLICY_NLRI, 2), lengthBytes(value, 2, entry, wrongLength), value]);
}

export function pathReport(entry: InputNode, direction: SenderAndReceiver, wrong: InputNode): InputNode {
  const empty = entry.replaced({});
  const route = empty.with({
    afi: LINK_STATE_AFI,
    safi: LINK_STATE_SAFI,
    nextHop: nextHopOf(entry, direction.sender),
    pathId: entry.get('pathId'),
    raw: nlriOf(entry, direction, wrong.get('nlriLength')).toString('hex'),
  });
  const candidatePath = candidatePathOf(entry).withDefaults({ flags: ['A', 'E', 'V'] });
  return empty.with({
    announced: [route],
    attributes: attributesOf(entry, direction, {
      linkState: empty.with({ candidatePath, unknown: entry.get('unknown') }),
    }),
  });
}

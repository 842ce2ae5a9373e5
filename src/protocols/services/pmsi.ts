import { ipv4, ipv6, u8, u24 } from '../../wire/codec.js';
import { field, opaque } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { Layout, type Tail } from '../../wire/layout.js';
import type { Reader } from '../../wire/reader.js';
import { namesFrom } from '../sr-policy/names.js';
import { shortLabel } from './codecs.js';
import type { PmsiTunnel } from './schema.js';

// The tunnel that carries a VPN's broadcast and multicast (RFC 6514 §5).

const TUNNEL_TYPES: Record<number, string> = {
  ...namesFrom(0, [
    'none',
    'RSVP-TE P2MP',
    'mLDP P2MP',
    'PIM-SSM',
    'PIM-SM',
    'BIDIR-PIM',
    'ingress replication',
    'mLDP MP2MP',
    'transport tunnel',
  ]),
  ...namesFrom(10, ['assisted replication', 'BIER', 'SR-MPLS P2MP', 'SRv6 P2MP']),
};
const [PIM_TREES, REPLICATIONS] = [
  [3, 4, 5],
  [6, 10],
];
export const LEAST_PMSI_SIZE = 5;

type Form = Tail<keyof PmsiTunnel>;
const address = (codec: typeof ipv4) =>
  field('address', 'Address', codec, 'The end of a unicast tunnel, or the sender of a tree.');
const unicast = [ipv4, ipv6].map((codec): Form => ({ name: 'unicast', fields: [address(codec)] }));
const trees = [ipv4, ipv6].map(
  (codec): Form => ({ name: 'a tree', fields: [address(codec), field('group', 'Group', codec, 'That of the tree.')] }),
);
const other: Form = { name: 'another', fields: [opaque('identifier', 'Identifier', 'Its form depends on the type.')] };

function layoutOf(tails: Form[], hasVni: boolean): Layout {
  return Layout.of<PmsiTunnel>({
    title: 'PMSI Tunnel',
    reference: 'RFC 6514 §5',
    fields: [
      // The bits 0x18 give the role in assisted replication (RFC 9574 §4).
      flags(
        1,
        [
          flag('X', 0x40, 'more flags are in a community', 'there are no more flags'),
          flag(
            'P',
            0x20,
            'leaf information for each flow is required',
            'leaf information for each flow is not required',
          ),
          flag('BM', 0x04, 'prune it from broadcast and multicast', 'it takes broadcast and multicast'),
          flag('U', 0x02, 'prune it from unknown unicast', 'it takes unknown unicast'),
          flag('L', 0x01, 'leaf information is required', 'leaf information is not required'),
        ],
        { numberMask: 0x18 },
      ),
      field('tunnelType', 'Tunnel type', u8, 'How the traffic reaches the other routers.', {
        meaning: (type) => TUNNEL_TYPES[type],
      }),
      hasVni
        ? field('vni', 'VNI', u24, 'The virtual network.')
        : field('label', 'Label', shortLabel, 'In the top 20 bits; 0 is none.'),
    ],
    tails: [...tails, other],
  });
}

const LAYOUTS = [unicast, trees, []].map((tails) => [layoutOf(tails, false), layoutOf(tails, true)]);

/** The reader is bounded to the attribute, which has its least size. */
export function readPmsiTunnel(reader: Reader, hasVni: boolean): PmsiTunnel {
  const type = reader.bytes[reader.pos + 1];
  const layout = LAYOUTS[REPLICATIONS.includes(type) ? 0 : PIM_TREES.includes(type) ? 1 : 2][Number(hasVni)];
  const raw = reader.hex(reader.pos, reader.end);
  const tunnel = {};
  layout.read(reader, tunnel, layout.formFor(reader));
  return { ...tunnel, raw } as PmsiTunnel;
}

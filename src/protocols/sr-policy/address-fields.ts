import { type Codec, u32 } from '../../wire/codec.js';
import { type Field, field } from '../../wire/field.js';

// The fields by which segments and Include Routes name a node or a link.

type Address = Codec<string>;

export const node = (codec: Address): Field<'node'> =>
  field('node', 'Node address', codec, 'An address of the node, usually its loopback.');
export const localNode = (codec: Address): Field<'localNode'> =>
  field('localNode', 'Local node', codec, 'An address of the node where the link starts.');
export const remoteNode = (codec: Address): Field<'remoteNode'> =>
  field(
    'remoteNode',
    'Remote node',
    codec,
    'An address of the node where the link ends; may be zero on a point-to-point link.',
  );

export const addressPair = (codec: Address): Field<'localAddress' | 'remoteAddress'>[] => [
  field('localAddress', 'Local address', codec, 'The address of the interface where the link starts.'),
  field('remoteAddress', 'Remote address', codec, "The address of the neighbor's interface on that link."),
];

export const localInterfaceId = field(
  'localInterfaceId',
  'Local Interface ID',
  u32,
  'The number that the starting node gives the link.',
);
export const remoteInterfaceId = field(
  'remoteInterfaceId',
  'Remote Interface ID',
  u32,
  'The number that the neighbor gives the link; zero if unknown.',
  { fallback: 0 },
);

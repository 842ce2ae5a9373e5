import { ipv4, ipv6, u16, u32 } from '../../wire/codec.js';
import { type Field, field, reserved, shown } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { counted } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { association } from './association.js';
import { bandwidth, metric, objectiveFunction, pathAttributes, synchronization } from './constraints.js';
import { endPoints, lsp, requestParameters, srp } from './lsp.js';
import { operationalState } from './names.js';
import { open } from './open.js';
import { close, error, noPath, notification } from './outcomes.js';
import type { PcepList } from './schema.js';
import { type RouteKind, subobjects } from './subobjects.js';
import { tlvsOf, vendorObject, withinFlags } from './tlvs.js';

/** One class of object. */
export interface ObjectClass {
  /** By object type, from 1. The code of each is the class. */
  types: readonly Tlv[];
  /** Where its fields go. */
  owner: 'message' | 'path';
  about: string;
}

function route(
  code: number,
  title: string,
  reference: string,
  key: string,
  kind: RouteKind,
  head: Field<never>[] = [],
): Tlv {
  return tlv<PcepList>({
    code,
    title,
    reference,
    key,
    many: true,
    fields: [...head, subobjects(kind)],
    meaning: ({ segments }) => (segments.length === 0 ? 'empty' : counted(segments.length, 'hop')),
  });
}

export const ero = route(7, 'ERO', 'RFC 5440 §7.9', 'segmentLists', 'intended');

const STATE_BITS = 0x7;
export const pathAttrib = tlv<PcepList>({
  code: 45,
  title: 'PATH-ATTRIB',
  reference: 'draft-ietf-pce-multipath',
  fields: [
    withinFlags(
      'operational',
      'State',
      4,
      STATE_BITS,
      'Mask 0x7 of the flags: as in the LSP object.',
      operationalState,
    ),
    flags(4, [flag('R', 0x8, 'the list is for the reverse direction', 'the list is for the forward direction')], {
      numberMask: STATE_BITS,
    }),
    field('pathId', 'Path ID', u32, 'Names the list within its path.'),
    tlvsOf([
      single<PcepList>(
        61,
        'draft-ietf-pce-multipath',
        field('weight', 'Weight', u32, "The list's share of the traffic."),
      ),
    ]),
  ],
});

const ofMessage = (about: string, ...types: Tlv[]): ObjectClass => ({ types, owner: 'message', about });
const ofPath = (about: string, ...types: Tlv[]): ObjectClass => ({ types, owner: 'path', about });

export const OBJECT_CLASSES: readonly ObjectClass[] = [
  ofMessage('Timers and capabilities', open),
  ofPath('Starts a request, or the reply to one', requestParameters),
  ofPath('The PCE found no path', noPath),
  ofPath('Where a path starts and ends', endPoints(ipv4), endPoints(ipv6)),
  ofPath(
    'The bandwidth that a path asks for, or has',
    bandwidth('bandwidth', 'BANDWIDTH'),
    bandwidth('actualBandwidth', 'BANDWIDTH in use'),
  ),
  ofPath('A metric to optimize, a bound on it, or its value', metric),
  ofPath('One segment list', ero),
  ofPath('The segments that the headend really uses', route(8, 'RRO', 'RFC 5440 §7.10', 'recordedLists', 'recorded')),
  ofPath('Affinities, protection and the algorithm', pathAttributes),
  ofPath('Hops that the path must visit', route(10, 'IRO', 'RFC 5440 §7.12', 'includeRoutes', 'constraint')),
  ofMessage('Requests to compute together', synchronization),
  ofMessage('An event that is no error', notification),
  ofMessage('Why a message was refused', error),
  ofMessage('Why the session ends', close),
  ofPath(
    'Hops that the path must avoid',
    route(17, 'XRO', 'RFC 5521 §2.1', 'excludeRoutes', 'constraint', [
      reserved(2),
      shown('Flags', u16, '1 asks for a new path after a failure.', { detail: true }),
    ]),
  ),
  ofPath('What to optimize', objectiveFunction),
  ofPath("A candidate path's number, name, state and Binding SID", lsp),
  ofPath('Starts an order, or the answer to one', srp),
  ofPath("A vendor's own data", vendorObject),
  ofPath('Puts the path in a group, such as an SR Policy', association(ipv4), association(ipv6)),
  ofPath('The weight and state of the segment list that follows', pathAttrib),
];

const BY_CODE = new Map(OBJECT_CLASSES.map((each) => [each.types[0].code, each]));

export const classOf = (code: number): ObjectClass | undefined => BY_CODE.get(code);

import { lowBits } from '../../wire/codec.js';
import { append, defineField, field, type Values } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { nestedWithLength } from '../../wire/nested.js';
import { TlvSpace, tlv } from '../../wire/tlv.js';
import { systemId } from '../igp/identifiers.js';
import { checkNothingLeft, contained, reportMisfit } from '../igp/length-faults.js';
import { readPrefix } from '../igp/prefixes.js';
import type { Advertisement, Srv6Locator } from '../igp/schema.js';
import { lanNeighbor, sidAlgorithm, sidWeight } from '../igp/sids.js';
import {
  checkEndSids,
  checkLocatorSize,
  describeLocator,
  endSid,
  endSidFlags,
  endXFlags,
  endXSid,
  isisLocatorFlags,
  locatorMetric,
  structureSpace,
} from '../igp/srv6.js';
import { behavior, srv6Sid } from '../sr-policy/sid-fields.js';
import { ISIS_FRAMING } from './framing.js';
import { ROUTE_SUB_TLV_NAMES, routeSubTlvs } from './prefixes.js';

const LOCATOR = 'RFC 9352 §7.1';
const END_SID = 'RFC 9352 §7.2';
const structureReference = 'RFC 9352 §9';
const FRAMING = contained(ISIS_FRAMING, 'RFC 8918 §4');

const sidAndStructure = [
  behavior,
  srv6Sid('The address that invokes the behavior.'),
  nestedWithLength(structureSpace({ ...FRAMING, noun: 'sub-sub-TLV' }, structureReference, 1), 'More about the SID.'),
];
const endX = [endXFlags, sidAlgorithm, sidWeight, ...sidAndStructure];

export const endXSids = [
  endXSid({ code: 43, reference: 'RFC 9352 §8.1', structureReference, fields: endX }),
  endXSid({ code: 44, reference: 'RFC 9352 §8.2', structureReference, fields: [lanNeighbor(systemId), ...endX] }),
];

const subTlvs = nestedWithLength(
  new TlvSpace({
    ...FRAMING,
    entries: [
      ...routeSubTlvs,
      endSid({ code: 5, reference: END_SID, structureReference, fields: [endSidFlags, ...sidAndStructure] }),
    ],
    names: ROUTE_SUB_TLV_NAMES,
  }),
  'The SIDs and attributes of the locator.',
);

const prefixAndSubTlvs = defineField({
  label: 'Locator',
  help: 'A size in bits, the significant octets, and the sub-TLVs after their length.',
  size: 1,
  step: 1,
  keys: ['prefix' as const],
  read(reader, into, reference) {
    const bits = reader.framing('Locator size', 1);
    if (!checkLocatorSize(bits, reader, reference)) {
      into.ignored = true;
      reader.rest('Undecoded bytes');
    } else if (!readPrefix(reader, into, bits, 16, (bits + 7) >> 3, FRAMING.rules.overrun)) into.ignored = true;
    else if (reader.remaining > 0) subTlvs.read(reader, into, reference);
    else reportMisfit(reader, 'the locator lacks the length of its sub-TLVs', reference);
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix(16);
    return Buffer.concat([Buffer.of(bits), address.subarray(0, (bits + 7) >> 3), subTlvs.write(from)]);
  },
});

const entries = objects(
  'locators',
  Layout.of<Srv6Locator>({
    title: 'Locator',
    reference: LOCATOR,
    fields: [locatorMetric, isisLocatorFlags, sidAlgorithm, prefixAndSubTlvs],
    summary: describeLocator,
    check: (locator, reader, at) => checkEndSids(locator, reader, at, END_SID),
  }),
  'As many locators as fit.',
);

const topology = field('mtId', 'Topology', lowBits(2, 12), 'The topology of these locators; 0 is the default one.', {
  fallback: 0,
});

const CODE = 27;
const TITLE = 'SRv6 Locator';

/** One bad locator voids the TLV. Its bytes then go to `unknown` too, since its locators no longer tell them. */
const locators = defineField({
  ...entries,
  size: topology.size,
  read(reader, into, reference) {
    const at = reader.pos;
    const own: Values & Pick<Advertisement, 'locators'> = {};
    topology.read(reader, own, reference);
    entries.read(reader, own, reference);
    checkNothingLeft(reader, 'the locators', reference);
    const isVoid = reader.clamped || own.locators?.some(({ ignored }) => ignored);
    for (const locator of own.locators ?? [])
      append(
        into,
        'locators',
        Object.assign(locator, own.mtId !== 0 && { mtId: own.mtId }, isVoid && { ignored: true }),
      );
    if (isVoid) append(into, 'unknown', { code: CODE, name: TITLE, malformed: true, raw: reader.hex(at, reader.end) });
  },
  write: (from) => Buffer.concat([topology.write(from.get('locators').items()[0]), entries.write(from)]),
});

export const locatorTlv = tlv<Advertisement>({ code: CODE, title: TITLE, reference: LOCATOR, fields: [locators] });

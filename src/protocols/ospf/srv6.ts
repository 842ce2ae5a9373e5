import { ipv4, ipv6 } from '../../wire/codec.js';
import { defineField, reserved } from '../../wire/field.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { TlvSpace, tlv } from '../../wire/tlv.js';
import { contained } from '../igp/length-faults.js';
import { addressTlv, routeTags } from '../igp/prefix-tlvs.js';
import { readPrefix } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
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
  locatorMetric,
  structureSpace,
} from '../igp/srv6.js';
import { namesFrom } from '../sr-policy/names.js';
import { behavior, srv6Sid } from '../sr-policy/sid-fields.js';
import { lsaBody } from './body.js';
import { checkRepeats, prefixOptions, wholeWords } from './prefixes.js';
import { OSPF_FRAMING } from './router-information.js';

const LOCATOR = 'RFC 9513 §7.1';
const END_SID = 'RFC 9513 §8';
const structureReference = 'RFC 9513 §10';
const FRAMING = contained(OSPF_FRAMING, 'RFC 9513 §7');

const sidAndStructure = (...codes: number[]) => [
  srv6Sid('The address that invokes the behavior.'),
  nested(structureSpace(FRAMING, structureReference, ...codes), 'More about the SID.'),
];
const endX = [behavior, endXFlags, reserved(1), sidAlgorithm, sidWeight, reserved(2)];

export const endXSids = [
  endXSid({ code: 31, reference: 'RFC 9513 §9.1', structureReference, fields: [...endX, ...sidAndStructure(30)] }),
  endXSid({
    code: 32,
    reference: 'RFC 9513 §9.2',
    structureReference,
    fields: [...endX, lanNeighbor(ipv4), ...sidAndStructure(30)],
  }),
];

const subTlvs = new TlvSpace({
  ...FRAMING,
  entries: [
    // Within a locator, §13.9 gives the structure code 10, though §10 knows only 30.
    endSid({
      code: 1,
      reference: END_SID,
      structureReference,
      fields: [endSidFlags, reserved(1), behavior, ...sidAndStructure(10, 30)],
    }),
    addressTlv(2, 'RFC 9513 §7.2', 'forwardingAddress', [ipv6]),
    routeTags(3, 'RFC 9513 §7.2'),
    addressTlv(4, 'RFC 9513 §7.2', 'sourceOspfRouterId', [ipv4]),
    addressTlv(5, 'RFC 9513 §7.2', 'sourceRouterId'),
  ],
});

/** From type 1 on. Records number them as a Prefix-SID does, by the type of LSA that would carry the route. */
const ROUTE_TYPES: { name: string; routeType?: number; externalType?: number }[] = [
  { name: 'intra-area' },
  { name: 'inter-area', routeType: 3 },
  { name: 'external, type 1', routeType: 5, externalType: 1 },
  { name: 'external, type 2', routeType: 5, externalType: 2 },
  { name: 'NSSA external, type 1', routeType: 7, externalType: 1 },
  { name: 'NSSA external, type 2', routeType: 7, externalType: 2 },
];
const ROUTE_TYPE_NAMES = namesFrom(
  1,
  ROUTE_TYPES.map(({ name }) => name),
);

const routeType = defineField({
  label: 'Route type',
  help: 'Where the locator comes from.',
  size: 1,
  keys: ['routeType' as const],
  read(reader, into, reference) {
    const type = reader.bytes[reader.pos];
    reader.show('Route type', 1, String(type), ROUTE_TYPE_NAMES[type], routeType.help);
    if (type in ROUTE_TYPE_NAMES) {
      const { name: _, ...keys } = ROUTE_TYPES[type - 1];
      Object.assign(into, keys);
      return;
    }
    into.unknownRouteType = type;
    into.ignored = true;
    reader.report(igpRules['srv6-locator-ignored'], reader.pos - 1, 1, `route type ${type} is not assigned`, reference);
  },
  write(from) {
    const type = from.get('routeType').uint(8, 1);
    const externalType = type > 3 ? from.get('externalType').uint(2, 1) : undefined;
    const index = ROUTE_TYPES.findIndex((each) => (each.routeType ?? 1) === type && each.externalType === externalType);
    if (index === -1) from.get('routeType').fail('must be 3, 5 or 7, and externalType 1 or 2');
    return Buffer.of(from.get('unknownRouteType').uint(8, index + 1));
  },
});

const prefix = defineField({
  label: 'Locator',
  help: 'A length in bits, options, the metric, and the locator in whole 32-bit words.',
  size: 6,
  step: 1,
  keys: ['prefix' as const],
  read(reader, into, reference) {
    const bits = reader.framing('Locator length', 1);
    const isLegal = checkLocatorSize(bits, reader, reference);
    prefixOptions.read(reader, into, reference);
    locatorMetric.read(reader, into, reference);
    if (!isLegal) reader.rest('Undecoded bytes');
    else readPrefix(reader, into, bits, 16, wholeWords(bits), FRAMING.rules.overrun);
    if (into.prefix === undefined || reader.clamped) into.ignored = true;
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix(16);
    if (from.get('flags').items().length > 0) from.get('flags').fail('must be empty; OSPFv3 has prefixFlags');
    return Buffer.concat([
      Buffer.of(bits),
      prefixOptions.write(from),
      locatorMetric.write(from),
      address.subarray(0, wholeWords(bits)),
    ]);
  },
});

const locator = tlv<Srv6Locator>({
  code: 1,
  title: 'SRv6 Locator',
  reference: LOCATOR,
  key: 'locators',
  many: true,
  // Its flags are the prefix options.
  create: () => ({ flags: [] }),
  fields: [routeType, sidAlgorithm, prefix, nested(subTlvs, 'The SIDs and attributes of the locator.')],
  summary: describeLocator,
  meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
  check: (each, reader, at) => checkEndSids(each, reader, at, END_SID),
});

function checkRepeatedLocators({ locators = [] }: Advertisement, reader: Reader, at: number): void {
  checkRepeats(
    locators.filter(({ ignored }) => !ignored),
    reader,
    at,
    LOCATOR,
  );
}

export const locatorLsa = lsaBody('SRv6 Locator LSA', 'RFC 9513 §7', [], [locator], {
  framing: FRAMING,
  check: checkRepeatedLocators,
});

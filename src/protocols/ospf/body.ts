import type { Field } from '../../wire/field.js';
import { Layout, type LayoutSpec } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace } from '../../wire/tlv.js';
import { checkBlock } from '../igp/label-blocks.js';
import type { TlvFraming } from '../igp/node-tlvs.js';
import type { WireAdvertisement } from '../igp/prefixes.js';
import type { Advertisement } from '../igp/schema.js';
import { OSPF_FRAMING, routerInformationSpace, type SidLabelCodes } from './router-information.js';

interface BodyOptions {
  names?: Record<number, string>;
  check?: LayoutSpec<WireAdvertisement>['check'];
  framing?: TlvFraming;
}

/** The body of an LSA: some fixed fields, then TLVs. */
export function lsaBody(
  title: string,
  reference: string,
  lead: Field<keyof WireAdvertisement>[],
  entries: Tlv[],
  { names, check, framing = OSPF_FRAMING }: BodyOptions = {},
): Layout {
  const space = new TlvSpace({ ...framing, noun: 'TLV', entries, names });
  return Layout.of<WireAdvertisement>({
    title,
    reference,
    check,
    fields: [...lead, nested(space, 'The content of the LSA.')],
  });
}

export const routerInformation = (sidLabels: SidLabelCodes): Layout =>
  Layout.of<Advertisement>({
    title: 'Router Information LSA',
    reference: 'RFC 7770 §2',
    fields: [nested(routerInformationSpace(sidLabels), 'What the router can do.')],
    check(node, reader, at) {
      for (const key of ['srgb', 'srlb'] as const) checkBlock(key, node[key], reader, at);
    },
  });

export { STUB, TRANSIT } from './fields.js';

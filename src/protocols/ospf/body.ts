import { u8 } from '../../wire/codec.js';
import { type Field, field } from '../../wire/field.js';
import { Layout, type LayoutSpec } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace } from '../../wire/tlv.js';
import { checkBlock } from '../igp/label-blocks.js';
import type { WireAdvertisement } from '../igp/prefixes.js';
import type { Advertisement } from '../igp/schema.js';
import { OSPF_FRAMING, routerInformationSpace, type SidLabelCodes } from './router-information.js';

const POINT_TO_POINT = 1;
export const TRANSIT = 2;
export const STUB = 3;
const LINK_TYPES = {
  [POINT_TO_POINT]: 'point-to-point',
  [TRANSIT]: 'transit network',
  [STUB]: 'stub network',
  4: 'virtual link',
};

export const linkType = field('linkType', 'Link type', u8, 'What is at the other end.', {
  fallback: POINT_TO_POINT,
  meaning: (type) => LINK_TYPES[type as keyof typeof LINK_TYPES],
});

/** The body of an LSA: some fixed fields, then TLVs. */
export function lsaBody(
  title: string,
  reference: string,
  lead: Field<never>[],
  entries: Tlv[],
  { names, check }: { names?: Record<number, string>; check?: LayoutSpec<WireAdvertisement>['check'] } = {},
): Layout {
  const space = new TlvSpace({ ...OSPF_FRAMING, noun: 'TLV', entries, names });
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

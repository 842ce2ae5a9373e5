import { readLinkStateAttribute } from '../protocols/bgp-ls/attribute.js';
import { LINK_STATE_SAFI, readLinkStateNlri } from '../protocols/bgp-ls/nlri.js';
import { reportSpace } from '../protocols/bgp-ls/policy-attribute.js';
import { prefixTlvs } from '../protocols/isis/prefixes.js';
import { lspSpace } from '../protocols/isis/tlvs.js';
import { OPAQUE_TYPES, ospfv2Body } from '../protocols/ospf/v2.js';
import { FUNCTION_CODES, ospfv3Body } from '../protocols/ospf/v3.js';
import { OBJECT_CLASSES } from '../protocols/pcep/objects.js';
import { vendorObject } from '../protocols/pcep/tlvs.js';
import type { Layout } from '../wire/layout.js';
import { uintBytes } from '../wire/octets.js';
import { Reader } from '../wire/reader.js';
import type { Tlv } from '../wire/tlv.js';
import { readTlvs } from '../wire/tlv-read.js';
import type { TreeNode } from '../wire/tree.js';

// The names in the TLV spaces that a decoder keeps to itself: it is given an empty TLV, and its tree has the name.

type Namer = (code: number) => string | undefined;

const [NODE_NLRI, LOCAL_NODE] = [1, 256];
const [AREA_OPAQUE, EXTENDED_PREFIX, TE_LINK, INTRA_AREA_PREFIX] = [10, 1, 2, 6];
const HAS_SUB_TLVS = 0x40;

const framed = (size: number, code: number, ...value: Buffer[]): Buffer =>
  Buffer.concat([uintBytes(code, size), uintBytes(Buffer.concat(value).length, size), ...value]);

function labelAt(offset: number, { children = [] }: TreeNode): string | undefined {
  const node = children.findLast((child) => child.offset <= offset);
  return node && (node.offset === offset ? node.label : labelAt(offset, node));
}

/** `size` is that of the type and of the length. `inParent` puts the TLV at the end of what `read` takes. */
function namer(size: number, read: (reader: Reader) => unknown, inParent = (tlv: Buffer) => tlv): Namer {
  return (code) => {
    if (code >= 256 ** size) return undefined;
    const bytes = inParent(framed(size, code));
    const reader = new Reader(bytes, { tree: 'full' });
    read(reader);
    const label = reader.tree && labelAt(bytes.length - 2 * size, reader.tree.finish('', []));
    return label?.startsWith('Unknown ') ? undefined : label;
  };
}

const readingTlvsOf = (layout: Layout | string) => (reader: Reader) =>
  typeof layout === 'string' ||
  layout.forms[0].fields.find(({ label }) => label.endsWith('TLVs'))?.read(reader, {}, '');
const readingOpaque = (type: number) => readingTlvsOf(ospfv2Body(AREA_OPAQUE, type));

const readNlri = (reader: Reader): void => readLinkStateNlri(reader, { safi: LINK_STATE_SAFI });
const inNlri = (tlv: Buffer): Buffer => framed(2, NODE_NLRI, Buffer.alloc(9), tlv);

export const linkStateDescriptorName = namer(2, readNlri, inNlri);
export const nodeDescriptorName = namer(2, readNlri, (tlv) => inNlri(framed(2, LOCAL_NODE, tlv)));
export const linkStateAttributeName = namer(2, (reader) => readLinkStateAttribute(reader, undefined));

export const isisPrefixSubTlvName = namer(
  1,
  (reader) => readTlvs(lspSpace, reader, {}),
  (tlv) => framed(1, prefixTlvs.ipv4.code, Buffer.of(0, 0, 0, 0, HAS_SUB_TLVS, tlv.length), tlv),
);

export const ospfv2PrefixSubTlvName = namer(2, readingOpaque(OPAQUE_TYPES.prefix), (tlv) =>
  framed(2, EXTENDED_PREFIX, Buffer.of(1, 32, 0, 0, 192, 0, 2, 1), tlv),
);
export const ospfv3PrefixSubTlvName = namer(2, readingTlvsOf(ospfv3Body(FUNCTION_CODES.prefix, 0)), (tlv) =>
  framed(2, INTRA_AREA_PREFIX, Buffer.alloc(8), tlv),
);
export const ospfTeLinkSubTlvName = namer(2, readingOpaque(OPAQUE_TYPES.trafficEngineering), (tlv) =>
  framed(2, TE_LINK, tlv),
);

/** For parents that share a space, and each decode their own part of it. */
const namerWithin =
  (parents: readonly Tlv[]): Namer =>
  (code) =>
    parents.map(({ layout }) => namer(2, readingTlvsOf(layout))(code)).find((name) => name !== undefined);

export const reportSubTlvName = namerWithin(reportSpace.spec.entries);
// The TLVs of a vendor's object have that vendor's codes.
export const pcepTlvName = namerWithin(
  OBJECT_CLASSES.map(({ types }) => types[0]).filter((each) => each !== vendorObject),
);

import { IP_PROTOCOLS } from '../net/ip.js';
import { fletcher } from '../protocols/igp/checksum.js';
import { LS_UPDATE, LSA_CHECKSUM_AT, lsaHeaders, OSPF_HEADER_SIZES } from '../protocols/ospf/packet.js';
import { OPAQUE_TYPES, ospfv2Body } from '../protocols/ospf/v2.js';
import { FUNCTION_CODES, ospfv3Body } from '../protocols/ospf/v3.js';
import { uintBytes } from '../wire/octets.js';
import { lengthBytes } from '../wire/tlv-write.js';
import { Unencodable } from './errors.js';
import { linksOf, prefixEntriesOf, withoutRemarks } from './igp.js';
import type { InputNode } from './input-node.js';
import { internetChecksum, ipFrame, transportChecksum } from './packets.js';

const AREA_OPAQUE = 10;
/** Flooded through the area, even by routers that do not know the type. */
const AREA_SCOPE = 0xa000;
const NODE_KEYS = ['hostname', 'srgb', 'srlb', 'algorithms', 'msds', 'flexAlgorithms', 'unknown'];
const ALL_SPF_ROUTERS: Record<number, Buffer> = {
  2: Buffer.of(224, 0, 0, 5),
  3: Buffer.from(`ff02${'5'.padStart(28, '0')}`, 'hex'),
};
const LINK_LOCAL = Buffer.from('fe80'.padEnd(24, '0'), 'hex');

/** What is said of one router takes an LSA for the router, and one for each link and each prefix. */
function splitIntoLsas(advertisement: InputNode, version: number): InputNode[] {
  const whole = advertisement.with({ links: linksOf(advertisement), prefixEntries: prefixEntriesOf(advertisement) });
  if (advertisement.has('lsType')) return [whole];
  const lsa = (kind: keyof typeof FUNCTION_CODES, index: number, keys: Record<string, unknown>): InputNode => {
    const id = `${version === 2 ? OPAQUE_TYPES[kind] : 0}.0.${index >> 8}.${index & 0xff}`;
    return advertisement.with({
      lsType: version === 2 ? AREA_OPAQUE : AREA_SCOPE | FUNCTION_CODES[kind],
      linkStateId: id,
      ...keys,
    });
  };
  return [
    ...(NODE_KEYS.some((key) => advertisement.has(key)) ? [lsa('routerInformation', 0, {})] : []),
    ...whole
      .get('links')
      .items()
      .map((link, index) => lsa('link', index + 1, { links: [link], unknown: undefined })),
    ...whole
      .get('prefixEntries')
      .items()
      .map((entry, index) =>
        lsa('prefix', index + 1, { prefixEntries: [entry], prefixRanges: undefined, unknown: undefined }),
      ),
    ...(advertisement.has('prefixRanges') ? [lsa('prefix', 0, { unknown: undefined })] : []),
  ];
}

function writeLsa(lsa: InputNode, version: number, instance: number, wrong: InputNode): Buffer {
  const lsType = lsa.get('lsType').uint(16);
  const layout =
    version === 2 ? ospfv2Body(lsType, lsa.get('linkStateId').address(4)[0]) : ospfv3Body(lsType, instance);
  if (typeof layout === 'string') throw new Unencodable(`records do not keep the body of a ${layout}`);
  const bytes = Buffer.concat([lsaHeaders[version].write(lsa), Buffer.alloc(4), layout.write(lsa)]);
  lengthBytes(bytes, 2, lsa, wrong.get('length')).copy(bytes, LSA_CHECKSUM_AT + 2);
  bytes.writeUInt16BE(
    wrong.get('checksum').uint(16, fletcher(bytes.subarray(2), LSA_CHECKSUM_AT - 2)),
    LSA_CHECKSUM_AT,
  );
  return bytes;
}

/** A whole Ethernet frame with one LS Update. `header` has its area, instance and sender. */
export function writeOspfFrame(
  advertisements: InputNode[],
  version: number,
  header: InputNode,
  wrong: InputNode,
): Buffer {
  const instance = version === 3 ? header.get('instance').uint(8, 0) : 0;
  const lsas = advertisements
    .flatMap((each) => splitIntoLsas(withoutRemarks(each).ignore('checksum'), version))
    .map((lsa) => writeLsa(lsa, version, instance, wrong));
  const routerId = (
    header.has('routerId') || advertisements.length === 0 ? header.get('routerId') : advertisements[0].get('router')
  ).address(4);
  const area = header.has('area') ? header.get('area').address(4) : Buffer.alloc(4);
  const head = Buffer.concat(
    [Buffer.of(version, LS_UPDATE, 0, 0), routerId, area, Buffer.of(0, 0, instance)],
    OSPF_HEADER_SIZES[version],
  );
  const packet = Buffer.concat([head, uintBytes(lsas.length, 4), ...lsas]);
  if (packet.length > 65000) header.fail('is too large for one IP packet');
  packet.writeUInt16BE(packet.length, 2);
  const [source, destination] = [
    version === 2 ? routerId : Buffer.concat([LINK_LOCAL, routerId]),
    ALL_SPF_ROUTERS[version],
  ];
  packet.writeUInt16BE(
    version === 2 ? internetChecksum(packet) : transportChecksum(source, destination, IP_PROTOCOLS.ospf, packet),
    12,
  );
  return ipFrame(source, destination, IP_PROTOCOLS.ospf, packet);
}

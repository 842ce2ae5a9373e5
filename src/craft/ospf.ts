import { IP_PROTOCOLS } from '../net/ip.js';
import { fletcher } from '../protocols/igp/checksum.js';
import { LS_UPDATE, LSA_CHECKSUM_AT, lsaHeaders, OSPF_HEADER_SIZES } from '../protocols/ospf/packet.js';
import { ospfv2Body } from '../protocols/ospf/v2.js';
import { ospfv3Body } from '../protocols/ospf/v3.js';
import type { Layout } from '../wire/layout.js';
import { uintBytes } from '../wire/octets.js';
import { lengthBytes } from '../wire/tlv-write.js';
import { Unencodable } from './errors.js';
import { withoutRemarks } from './igp.js';
import type { InputNode } from './input-node.js';
import { splitIntoLsas } from './lsas.js';
import { internetChecksum, ipFrame, transportChecksum } from './packets.js';

const ALL_SPF_ROUTERS: Record<number, Buffer> = {
  2: Buffer.of(224, 0, 0, 5),
  3: Buffer.from(`ff02${'5'.padStart(28, '0')}`, 'hex'),
};
const LINK_LOCAL = Buffer.from('fe80'.padEnd(24, '0'), 'hex');

const HEADER_KEYS = [
  'router',
  'sequence',
  'age',
  'lsType',
  'linkStateId',
  'checksum',
  'purged',
  'malformed',
  'badChecksum',
];

/** Of a record, which has `checksum`. Earlier releases kept only the header of most LSAs, and damage can cost a prefix. */
function lacksBody(lsa: InputNode, { forms: [{ size, fields }] }: Layout): boolean {
  if (!lsa.has('checksum')) return false;
  const hasTlvs = fields.at(-1)?.label === 'TLVs';
  const lacksPrefix = lsa.has('prefixes') && lsa.get('prefixes').items().length === 0;
  if (size > 0 && !hasTlvs) return lsa.hasOnly(...HEADER_KEYS) || lacksPrefix;
  return lsa
    .get('locators')
    .items()
    .some((locator) => !locator.has('prefix'));
}

function writeLsa(lsa: InputNode, version: number, instance: number, wrong: InputNode): Buffer {
  const lsType = lsa.get('lsType').uint(16);
  const layout =
    version === 2 ? ospfv2Body(lsType, lsa.get('linkStateId').address(4)[0]) : ospfv3Body(lsType, instance);
  if (typeof layout === 'string') throw new Unencodable(`records do not keep the body of a ${layout}`);
  if (lacksBody(lsa, layout)) throw new Unencodable(`this record does not hold the body of its ${layout.title}`);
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
  for (const each of advertisements) each.get('checksum').hasNoEffect('it is computed, unless wrong gives one');
  const lsas = advertisements
    .flatMap((each) => splitIntoLsas(withoutRemarks(each), version))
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

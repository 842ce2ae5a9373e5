import { fletcher } from '../protocols/igp/checksum.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import { bindingTlvs } from '../protocols/isis/binding.js';
import { NO_ROUTER_ID } from '../protocols/isis/capabilities.js';
import { LSP_CHECKSUM_AT, LSP_HEADER_SIZE, LSP_ID_AT, LSP_TYPES, lspHeader } from '../protocols/isis/lsp.js';
import { linkTlvs, prefixTlvs } from '../protocols/isis/reachability.js';
import {
  capabilitySpace,
  hostnameTlv,
  IPV6_ROUTER_ID,
  interfaceAddressTlvs,
  lspSpace,
  routerCapability,
  routerIdTlvs,
} from '../protocols/isis/tlvs.js';
import { isIpv6 } from '../wire/address.js';
import type { Tlv } from '../wire/tlv.js';
import { lengthBytes, writeInlineTlv, writeRawTlv, writeTlv } from '../wire/tlv-write.js';
import { linksOf, prefixEntriesOf, withoutRemarks } from './igp.js';
import type { InputNode } from './input-node.js';
import { ethernetFrame, macOf } from './packets.js';

const LLC = Buffer.of(0xfe, 0xfe, 0x03);
const JUMBO_LLC = 0x8870;
const CAPABILITY_KEYS = ['srgb', 'srlb', 'algorithms', 'msds', 'flexAlgorithms'];

const familyOf = (address: Buffer): 'ipv4' | 'ipv6' => (address.length === 4 ? 'ipv4' : 'ipv6');

/** Routers ignore a TLV 242 that names nobody, so an address of the router stands in for a router ID (RFC 7981 §3). */
function capabilityRouterId(lsp: InputNode): InputNode | string {
  const isIpv4 = (address: InputNode): boolean => address.address().length === 4;
  const routerId = lsp.get('routerIds').items().find(isIpv4);
  const hasIpv6Id = lsp
    .get('unknown')
    .items()
    .some((tlv) => tlv.get('code').uint(8) === IPV6_ROUTER_ID);
  if (routerId || hasIpv6Id) return routerId ?? NO_ROUTER_ID;
  const loopback = lsp
    .get('prefixSids')
    .items()
    .map((sid) => hostAddressOf(sid.get('prefix').text()))
    .find((host) => host && !isIpv6(host));
  return lsp.get('interfaceAddresses').items().find(isIpv4) ?? loopback ?? NO_ROUTER_ID;
}

function writeTlvs(lsp: InputNode): Buffer[] {
  const write = (entry: Tlv, keys: Record<string, unknown>): Buffer => writeInlineTlv(lspSpace, entry, lsp.with(keys));
  const each = (key: string, entries: Record<'ipv4' | 'ipv6', Tlv>): Buffer[] =>
    lsp
      .get(key)
      .items()
      .map((address) => write(entries[familyOf(address.address())], { [key]: [address] }));
  // A record does not say whether an undecoded TLV stood in TLV 242 or at the top; its name does.
  const unknown = lsp.get('unknown').items();
  const isCapability = (tlv: InputNode): boolean =>
    tlv.has('name') && capabilitySpace.spec.names?.[tlv.get('code').uint(8)] === tlv.get('name').value;
  const hasCapabilities = CAPABILITY_KEYS.some((key) => lsp.has(key)) || unknown.some(isCapability);
  return [
    ...(lsp.has('hostname') ? [write(hostnameTlv, {})] : []),
    ...each('routerIds', routerIdTlvs),
    ...each('interfaceAddresses', interfaceAddressTlvs),
    ...(hasCapabilities
      ? [write(routerCapability, { routerId: capabilityRouterId(lsp), unknown: unknown.filter(isCapability) })]
      : []),
    ...lsp
      .get('otherCapabilities')
      .items()
      .map((capability) => writeTlv(lspSpace, routerCapability, capability)),
    ...lsp
      .get('prefixRanges')
      .items()
      .map((range) => writeTlv(lspSpace, range.has('mtId') ? bindingTlvs.multiTopology : bindingTlvs.plain, range)),
    ...linksOf(lsp).map((link) => {
      const code = link.get('tlv').uint(8, link.has('mtId') ? 222 : 22);
      const entry =
        linkTlvs.find((candidate) => candidate.code === code) ??
        link.get('tlv').fail(`must be one of ${linkTlvs.map((candidate) => candidate.code).join(', ')}`);
      return write(entry, { links: [link] });
    }),
    ...prefixEntriesOf(lsp, true).map((entry) => {
      const isIpv4 = familyOf(entry.get('prefix').prefix().address) === 'ipv4';
      const { ipv4, ipv6, multiTopologyIpv4, multiTopologyIpv6 } = prefixTlvs;
      return write(entry.has('mtId') ? (isIpv4 ? multiTopologyIpv4 : multiTopologyIpv6) : isIpv4 ? ipv4 : ipv6, {
        prefixEntries: [entry],
      });
    }),
    ...unknown.filter((tlv) => !isCapability(tlv)).map((tlv) => writeRawTlv(lspSpace, tlv)),
  ];
}

/** A whole Ethernet frame with one LSP. */
export function writeLspFrame(advertisement: InputNode, levelInput: InputNode, wrong: InputNode): Buffer {
  const level = levelInput.uint(2, 2);
  if (!(level in LSP_TYPES)) levelInput.fail('must be 1 or 2');
  const lsp = withoutRemarks(advertisement);
  const pdu = Buffer.concat([
    Buffer.of(0x83, LSP_HEADER_SIZE, 1, 0, LSP_TYPES[level], 1, 0, 0, 0, 0),
    lspHeader.write(lsp),
    ...writeTlvs(lsp),
  ]);
  lengthBytes(pdu, 2, lsp, wrong.get('length')).copy(pdu, 8);
  const isPurge = pdu.readUInt16BE(10) === 0;
  pdu.writeUInt16BE(
    wrong.get('checksum').uint(16, isPurge ? 0 : fletcher(pdu.subarray(LSP_ID_AT), LSP_CHECKSUM_AT - LSP_ID_AT)),
    LSP_CHECKSUM_AT,
  );
  const payload = Buffer.concat([LLC, pdu]);
  const allRouters = Buffer.of(0x01, 0x80, 0xc2, 0, 0, 0x13 + level);
  return ethernetFrame(
    allRouters,
    macOf(pdu.subarray(LSP_ID_AT, LSP_ID_AT + 6)),
    payload.length > 1500 ? JUMBO_LLC : payload.length,
    payload,
  );
}

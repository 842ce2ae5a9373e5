import { fletcher } from '../protocols/igp/checksum.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import { bindingTlvs } from '../protocols/isis/binding.js';
import { NO_ROUTER_ID } from '../protocols/isis/capabilities.js';
import { ADDRESS_CODES } from '../protocols/isis/link-identity.js';
import { LSP_CHECKSUM_AT, LSP_HEADER_SIZE, LSP_ID_AT, LSP_TYPES, lspHeader } from '../protocols/isis/lsp.js';
import { membershipTlvs } from '../protocols/isis/membership.js';
import { narrowPrefixTlvs } from '../protocols/isis/narrow.js';
import { prefixTlvs } from '../protocols/isis/prefixes.js';
import { linkTlvs } from '../protocols/isis/reachability.js';
import { srlgTlvFor } from '../protocols/isis/srlgs.js';
import { locatorTlv } from '../protocols/isis/srv6.js';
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
import { noteIdleKey, withoutRemarks } from './igp.js';
import type { InputNode } from './input-node.js';
import { ethernetFrame, macOf } from './packets.js';
import { prefixEntriesOf } from './prefix-entries.js';

const LLC = Buffer.of(0xfe, 0xfe, 0x03);
const JUMBO_LLC = 0x8870;
const CAPABILITY_KEYS = ['srgb', 'srlb', 'algorithms', 'msds', 'flexAlgorithms', 'srv6Flags', 'nodeTags', 'repeated'];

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

function tlvNamedBy(code: InputNode, among: Tlv[], usual?: number): Tlv {
  return (
    among.find((candidate) => candidate.code === code.uint(8, usual)) ??
    code.fail(`must be one of ${among.map((candidate) => candidate.code).join(', ')}`)
  );
}

function prefixTlvFor(entry: InputNode): Tlv {
  if (entry.has('tlv')) return tlvNamedBy(entry.get('tlv'), narrowPrefixTlvs);
  const isIpv4 = familyOf(entry.get('prefix').prefix().address) === 'ipv4';
  const { ipv4, ipv6, multiTopologyIpv4, multiTopologyIpv6 } = prefixTlvs;
  return entry.has('mtId') ? (isIpv4 ? multiTopologyIpv4 : multiTopologyIpv6) : isIpv4 ? ipv4 : ipv6;
}

/** A record does not say whether an undecoded TLV stood in TLV 242 or at the top; its name does. */
function isCapability(tlv: InputNode): boolean {
  if (!tlv.has('name')) return false;
  const code = tlv.get('code').uint(8);
  const { entries, names } = capabilitySpace.spec;
  return (entries.find((entry) => entry.code === code)?.layout.title ?? names?.[code]) === tlv.get('name').value;
}

/** The bytes of an ignored locator are in `unknown`, so its keys only describe them. */
function locatorsOf(lsp: InputNode): InputNode[] {
  const locators = lsp.get('locators').items();
  for (const locator of locators) if (locator.has('ignored')) locator.ignoreAll();
  return locators.filter((locator) => !locator.has('ignored'));
}

/** Each address after the first of its end takes a sub-TLV of its own. */
function withOtherAddresses(link: InputNode): InputNode {
  const others = Object.entries(ADDRESS_CODES).flatMap(([key, codes]) =>
    link
      .get(key)
      .items()
      .map((item) => ({ code: codes[familyOf(item.address())], raw: item.address().toString('hex') })),
  );
  return others.length === 0 ? link : link.with({ unknown: [...others, ...link.get('unknown').items()] });
}

function writeTlvs(lsp: InputNode): Buffer[] {
  const write = (entry: Tlv, keys: Record<string, unknown>): Buffer => writeInlineTlv(lspSpace, entry, lsp.with(keys));
  const each = (key: string, entries: Record<'ipv4' | 'ipv6', Tlv>): Buffer[] =>
    lsp
      .get(key)
      .items()
      .map((address) => write(entries[familyOf(address.address())], { [key]: [address] }));
  const unknown = lsp.get('unknown').items();
  const hasCapabilities = CAPABILITY_KEYS.some((key) => lsp.has(key)) || unknown.some(isCapability);
  return [
    ...Object.entries(membershipTlvs).flatMap(([key, entry]) => (lsp.has(key) ? write(entry, {}) : [])),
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
    ...lsp
      .get('links')
      .items()
      .map((link) =>
        write(tlvNamedBy(link.get('tlv'), linkTlvs, link.has('mtId') ? 222 : 22), {
          links: [withOtherAddresses(link)],
        }),
      ),
    ...lsp
      .get('linkSrlgs')
      .items()
      .map((link) => writeTlv(lspSpace, srlgTlvFor(link), link)),
    ...prefixEntriesOf(lsp, true).map((entry) => write(prefixTlvFor(entry), { prefixEntries: [entry] })),
    ...locatorsOf(lsp).map((locator) => write(locatorTlv, { locators: [locator] })),
    ...unknown.filter((tlv) => !isCapability(tlv)).map((tlv) => writeRawTlv(lspSpace, tlv)),
  ];
}

/** A whole Ethernet frame with one LSP. `sender` is an address of the router that floods it, if that is not its own. */
export function writeLspFrame(
  advertisement: InputNode,
  levelInput: InputNode,
  wrong: InputNode,
  sender?: Buffer,
): Buffer {
  const level = levelInput.uint(2, 2);
  if (!(level in LSP_TYPES)) levelInput.fail('must be 1 or 2');
  const lsp = withoutRemarks(advertisement);
  noteIdleKey(lsp, ['prefixSids'], 'routeType', 'only OSPF has route types');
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
    macOf(sender ?? pdu.subarray(LSP_ID_AT, LSP_ID_AT + 6)),
    payload.length > 1500 ? JUMBO_LLC : payload.length,
    payload,
  );
}

import { attribute, bytes, EMPTY_PATH, hex, int, ip, ORIGIN, reach, sized, sizeOf, text, update } from './bgp.js';
import { ethernet, ipv4, ipv6, pcap } from './packets.js';

export const tlv = (code, ...value) => hex(int(code, 1), sized(1, ...value));
export const systemId = (number) => int(number, 6);
export const neighbor = (number, ...subTlvs) => hex(systemId(number), '00 00000a', sized(1, ...subTlvs));
export const adjSid = (label) => tlv(31, '30 00', int(label, 3));
export const algorithmSid = (algorithm, label, flags = 0x30) =>
  tlv(200, int(flags, 1), '00', int(algorithm, 1), int(label, 3));

/** Writes the two octets at `at` so that both running sums of ISO 8473 come to zero from `from` on. */
function sealed(digits, from, at, checksum) {
  const all = bytes(digits);
  const covered = [...all.subarray(from)];
  const sum = covered.reduce((total, octet) => total + octet, 0);
  const weighted = covered.reduce((total, octet, index) => total + octet * (covered.length - index), 0);
  const weight = all.length - at;
  const second = (first) => 255 - ((sum + first) % 255);
  let first = 1;
  while ((weighted + first * weight + second(first) * (weight - 1)) % 255 !== 0) first++;
  all.writeUInt16BE(checksum ?? (first << 8) | second(first), at);
  return all.toString('hex');
}

export function lspPdu(router, tlvs, { sequence = 1, lifetime = 1200, fragment = 0, checksum, level = 2 } = {}) {
  const pdu = hex(
    level === 2 ? '831b01001401 0000' : '831b01001201 0000',
    int(27 + sizeOf(tlvs), 2),
    int(lifetime, 2),
    systemId(router),
    '00',
    int(fragment, 1),
    int(sequence, 4),
    '0000 03',
    tlvs,
  );
  return sealed(pdu, 12, 24, checksum);
}
export const lsp = (...parts) => ethernet(3 + sizeOf(lspPdu(...parts)), 'fefe03', lspPdu(...parts));
export const frames = (...all) => pcap(all, { link: 1 });

/** Router N is coreN and 192.0.2.N, with SRGB 16000 and the Prefix-SID index N. */
export function router(number, { algorithms = [0, 128], msd = 3, base = 16000 } = {}) {
  const address = ip(`192.0.2.${number}`);
  const capabilities = [
    tlv(2, 'c0', int(8000, 3), tlv(1, int(base, 3))),
    tlv(
      19,
      algorithms.map((each) => int(each, 1)),
    ),
    tlv(23, '01', int(msd, 1)),
  ];
  return hex(
    tlv(137, text(`core${number}`)),
    tlv(242, address, '00', capabilities),
    tlv(135, '0000000a 60', address, sized(1, tlv(3, '4000', int(number, 4)))),
  );
}

/** From core2, 10.0.23.2 and interface 7, to core3. */
export const linkTo3 = (...sids) =>
  tlv(22, neighbor(3, tlv(4, '00000007 00000008'), tlv(6, ip('10.0.23.2')), tlv(8, ip('10.0.23.3')), ...sids));

export const srgb = (...ranges) =>
  tlv(
    2,
    'c0',
    ranges.map(([base, size]) => hex(int(size, 3), tlv(1, int(base, 3)))),
  );
export const capability = (routerId, scope, ...subTlvs) => tlv(242, ip(routerId), int(scope, 1), ...subTlvs);
export const prefixSid = (index, algorithm = 0, flags = 0x40) =>
  tlv(3, int(flags, 1), int(algorithm, 1), int(index, 4));
export const loopback = (address, ...subTlvs) => tlv(135, '0000000a 60', ip(address), sized(1, ...subTlvs));

export const wideTlv = (code, ...value) => hex(int(code, 2), sized(2, ...value));
export const ospfTlv = (code, ...value) => wideTlv(code, ...value).padEnd(8 + Math.ceil(sizeOf(...value) / 4) * 8, '0');
export const lsa = (typeAndId, body, { sequence = 0x80000001, age = 1, checksum, router = '192.0.2.2' } = {}) =>
  sealed(
    hex(int(age, 2), typeAndId, ip(router), int(sequence, 4), '0000', int(20 + sizeOf(body), 2), body),
    2,
    16,
    checksum,
  );
export const extendedLink = (subTlvs, { id = 1, ...options } = {}) =>
  lsa(hex('420a 08', int(id, 3)), ospfTlv(1, '01000000', ip('192.0.2.3'), ip('10.0.23.2'), subTlvs), options);
export const routerInformation = (tlvs, { type = 10, instance = 0 } = {}) =>
  lsa(hex('42', int(type, 1), '04', int(instance, 3)), tlvs);
export const ospfSrgb = (base, ...more) => ospfTlv(9, int(8000, 3), '00', ospfTlv(1, int(base, 3)), ...more);
export const ospfPrefixSid = (index, algorithm = 0) => ospfTlv(2, '000000', int(algorithm, 1), int(index, 4));
export const extendedPrefix = (...sids) => ospfTlv(1, '01200040', ip('192.0.2.2'), ...sids);
export const prefixLsa = (tlvs, id = 1) => lsa(hex('420a 07', int(id, 3)), tlvs);
export const ospfv2 = (...lsas) =>
  ethernet(
    0x0800,
    ipv4(89, hex('0204', int(28 + sizeOf(lsas), 2), ip('192.0.2.2'), '00'.repeat(16), int(lsas.length, 4), lsas)),
  );
export const ospfv3 = (...lsas) =>
  ethernet(
    0x86dd,
    ipv6(
      89,
      hex('0304', int(20 + sizeOf(lsas), 2), ip('192.0.2.2'), '00'.repeat(8), int(lsas.length, 4), lsas),
      'fe80'.padEnd(32, '0'),
      'ff02'.padEnd(32, '0'),
    ),
  );

const node = (code, number) => wideTlv(code, wideTlv(512, int(64500, 4)), wideTlv(515, systemId(number)));
export const nodeNlri = (number) => wideTlv(1, '02', int(0, 8), node(256, number));
export const LINK_NLRI = wideTlv(
  2,
  '02',
  int(0, 8),
  node(256, 2),
  node(257, 3),
  wideTlv(259, ip('10.0.23.2')),
  wideTlv(260, ip('10.0.23.3')),
);
export const linkState = (route, ...tlvs) =>
  update([reach(16388, 71, ip('192.0.2.1'), route), ORIGIN, EMPTY_PATH, attribute(0x80, 29, ...tlvs)]);

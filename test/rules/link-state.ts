import { int, ip, ip6, list, policy, sized, sub, typeA, typeM } from '../support/bgp.js';
import {
  adjSid,
  algorithmSid,
  capability,
  extendedPrefix,
  frames,
  linkState,
  linkTo3,
  lsa,
  lsp,
  neighbor,
  nodeNlri,
  ospfPrefixSid,
  ospfTlv,
  ospfv2,
  prefixLsa,
  router,
  srgb,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { session } from '../support/packets.js';
import { DISCARD, hop, TAW } from './parts.js';

const link = (...sids) => frames(lsp(2, linkTo3(...sids)));
const interAs = (sid) => frames(lsp(2, tlv(141, hop, '00000a 00', sized(1, sid))));
const over = (segments, options) => [
  frames(lsp(2, [router(2), linkTo3(adjSid(24000), algorithmSid(128, 24001))]), lsp(3, router(3, options))),
  session([policy(list(segments))]),
];
const capable = (routerId, ...subTlvs) => frames(lsp(2, capability(routerId, 0, ...subTlvs)));
const ospfSids = (...sids) => frames(ospfv2(prefixLsa(extendedPrefix(...sids))));
const defining = (...subTlvs) => capable('192.0.2.2', tlv(26, '80000080', ...subTlvs));
const locator = (bits, ...subTlvs) => frames(lsp(2, tlv(27, '0000 00000000 0000', bits, sized(1, ...subTlvs))));
const endSid = (sid) => tlv(5, '00 0001', sid, '00');
const teLink = (...subTlvs) => frames(ospfv2(lsa('420a 01000001', ospfTlv(2, ospfTlv(1, '01'), ...subTlvs))));
const routerLsa = (count) => frames(ospfv2(lsa('0201 c0000202', `0000 ${count} c0000203 0a001702 0100000a`)));
const toCore3 = (algorithm) => sub(3, '40', int(algorithm, 1), ip('192.0.2.3'));
const core2To3 = (algorithm, sid) => typeM(algorithm, '10.0.23.2', '10.0.23.3', sid);

export default [
  [
    'link-state-nlri',
    TAW,
    linkState(wideTlv(1, '02', int(0, 8), wideTlv(256, wideTlv(512, 'fbf4')))),
    linkState(nodeNlri(2)),
  ],
  [
    'link-state-attribute',
    DISCARD,
    linkState(nodeNlri(2), wideTlv(1028, '0102')),
    linkState(nodeNlri(2), wideTlv(1028, hop)),
  ],
  ['igp-overrun', undefined, link('1f06 3000005dc0'), link('1f05 3000005dc0')],
  ['igp-tlv-length', undefined, link(tlv(200, '3000 005dc0')), link(algorithmSid(128, 24000))],
  ['igp-content-length', undefined, routerLsa('0002'), routerLsa('0001')],
  ['definition-flag-unknown', undefined, defining(tlv(4, 'c0')), defining(tlv(4, '8000'))],
  [
    'definition-part-repeated',
    undefined,
    defining(tlv(1, int(1, 4)), tlv(1, int(2, 4))),
    defining(tlv(1, int(1, 4)), tlv(2, int(2, 4))),
  ],
  [
    'application-attributes-ignored',
    undefined,
    link(tlv(16, '0900 10', int(0, 8))),
    link(tlv(16, '0800 10', int(0, 7))),
  ],
  ['srv6-locator-ignored', undefined, locator('00'), locator('01 00')],
  ['srv6-sid-ignored', undefined, locator('20 20010db9', endSid(ip6(1))), locator('1f 20010db8', endSid(ip6(1)))],
  ['te-link-unnamed', undefined, teLink(), teLink(ospfTlv(2, hop))],
  ['igp-checksum', undefined, frames(lsp(2, '', { checksum: 0x1234 })), 'test/fixtures/speakers/frr-isis-lan.pcap'],
  ['sid-value-flags', undefined, link(algorithmSid(128, 24000, 0x20)), link(algorithmSid(128, 24000, 0x70))],
  [
    'igp-repeated',
    undefined,
    capable('192.0.2.2', tlv(19, '00'), tlv(19, '0080')),
    capable('192.0.2.2', tlv(19, '0080')),
  ],
  [
    'prefix-sid-repeated',
    undefined,
    ospfSids(ospfPrefixSid(2), ospfPrefixSid(3)),
    ospfSids(ospfPrefixSid(2), ospfPrefixSid(3, 1)),
  ],
  [
    'label-block-invalid',
    undefined,
    capable('192.0.2.2', srgb([16000, 101], [16100, 100])),
    capable('192.0.2.2', srgb([16100, 100], [16000, 100])),
  ],
  ['algorithm-zero-missing', undefined, capable('192.0.2.2', tlv(19, '80')), capable('192.0.2.2', tlv(19, '8000'))],
  ['capability-without-source', undefined, capable('0.0.0.0'), capable('0.0.0.0', tlv(12, ip6(2)))],
  ['algorithm-not-flexible', undefined, link(algorithmSid(127, 24000)), link(algorithmSid(128, 24000))],
  [
    'lan-sid-in-inter-as',
    undefined,
    interAs(tlv(201, '300080', systemId(9), '005dc0')),
    interAs(algorithmSid(128, 24000)),
  ],
  [
    'topology-id-zero',
    undefined,
    frames(lsp(2, tlv(222, '0000', neighbor(3)))),
    frames(lsp(2, tlv(222, '0002', neighbor(3)))),
  ],
  ['unknown-link-sub-tlv', undefined, link(tlv(50, '300080005dc0')), link(tlv(50, '30'))],
  ['segment-unresolved', undefined, over(toCore3(128)), over(toCore3(0))],
  ['sid-mismatch', undefined, over(core2To3(128, 24002)), over(core2To3(128, 24001))],
  ['no-adjacency-sid-for-algorithm', undefined, over(core2To3(129)), over(core2To3(0))],
  ['node-not-in-algorithm', undefined, over(core2To3(128), { algorithms: [0] }), over(core2To3(128))],
  ['msd-exceeded', undefined, over(typeA(99).repeat(4)), over(typeA(99).repeat(3))],
];

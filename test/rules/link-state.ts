import { int, ip, ip6, list, policy, sized, sub, typeA, typeM } from '../support/bgp.js';
import {
  adjSid,
  algorithmSid,
  capability,
  extendedPrefix,
  frames,
  linkState,
  linkTo3,
  lsp,
  neighbor,
  nodeNlri,
  ospfPrefixSid,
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

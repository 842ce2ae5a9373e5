import { hex, int, ip, ip6, sized } from './bgp.js';
import {
  capability,
  LINK_NLRI,
  linkState,
  linkTo3,
  lsa,
  lsp,
  ospfTlv,
  ospfv2,
  ospfv3,
  systemId,
  tlv,
  wideTlv,
} from './igp.js';

// One packet for each family of TLVs that a path is walked by, laid out by hand from the RFCs.

const GIGABIT = '4cee6b28';
const SIZES = '20101000';
const CORE_3 = hex(systemId(3), '00');
const [NEAR, FAR] = [ip('10.0.23.2'), ip('10.0.23.3')];

/** Delay, its range and variation, loss and three bandwidths, from code `first` on (RFC 8570 §4). */
const measured = (frame, first) =>
  ['800003e8', '000001f4 000007d0', '00000064', '8000000a', GIGABIT, '4c3ebc20', '4bbebc20'].map((value, index) =>
    frame(first + index, value),
  );
export const MEASURED = {
  delay: 1000,
  delayAnomalous: true,
  minDelay: 500,
  maxDelay: 2000,
  delayVariation: 100,
  loss: 10,
  lossAnomalous: true,
  residualBandwidth: 125e6,
  availableBandwidth: 50e6,
  utilizedBandwidth: 25e6,
};
export const STRUCTURE = { block: 32, node: 16, function: 16, argument: 0 };

export const isisEndSid = (sid, ...more) => tlv(5, '00 0001', sid, sized(1, ...more));
export const isisLocator = (prefix, ...subTlvs) => hex('00000005 80 80', prefix, sized(1, ...subTlvs));

export const ISIS = {
  attributes: lsp(
    2,
    linkTo3(
      tlv(3, int(5, 4)),
      tlv(14, int(5, 4), int(1, 4)),
      tlv(9, GIGABIT),
      tlv(11, GIGABIT.repeat(8)),
      tlv(18, int(46, 3)),
      ...measured(tlv, 33),
    ),
  ),
  applications: lsp(
    2,
    linkTo3(tlv(16, '0100 50', tlv(18, int(7, 3))), tlv(16, '8101 80 01'), tlv(16, '0000', tlv(3, int(2, 4)))),
  ),
  srlgs: lsp(2, [
    tlv(138, CORE_3, '01', NEAR, FAR, int(1, 4), int(2, 4)),
    tlv(138, CORE_3, '00', int(7, 4), int(8, 4), int(3, 4)),
    tlv(139, CORE_3, '01', ip6(2), ip6(3), int(4, 4)),
    tlv(139, CORE_3, '00', ip6(2), int(5, 4)),
    tlv(238, CORE_3, '0100 10', sized(1, tlv(6, NEAR)), int(6, 4)),
  ]),
  srv6: lsp(2, [
    capability('192.0.2.2', 0, tlv(25, '4000')),
    tlv(27, '0002', isisLocator('20 20010db8', tlv(4, '40'), isisEndSid(ip6(1), tlv(1, SIZES)))),
    linkTo3(
      tlv(43, '80 80 02 0005', ip6(5), sized(1, tlv(1, SIZES))),
      tlv(44, systemId(4), '00 00 00 0005', ip6(6), '00'),
    ),
  ]),
  prefixes: lsp(2, [
    tlv(1, '03490001'),
    tlv(229, '0000 8002'),
    capability('192.0.2.2', 0, tlv(26, '80000080', tlv(4, '80'))),
    tlv(2, '00 0a808080', CORE_3),
    tlv(130, 'd4808080', ip('198.51.100.0'), 'ffffff00'),
    tlv(135, '0000001e e0', ip('192.0.2.9'), sized(1, tlv(6, '80', int(77, 4)))),
  ]),
};

const V3_PREFIX = '20010db8 00000001';
export const v3Locator = (head, ...subTlvs) => ospfTlv(1, head, '00000005 20010db8', ...subTlvs);

export const OSPF = {
  v2: ospfv2(
    lsa(
      '0201 c0000202',
      hex('0100 0003', 'c0000203 00000007 0101000a 02000063', 'c6336400 ffffff00 03000005', FAR, NEAR, '02000014'),
    ),
    lsa(hex('0202', NEAR), 'ffffff00 c0000202 c0000203'),
    lsa('0203 cb007100', 'ffffff80 0000001e'),
    lsa('0204 c0000209', '00000000 00000028'),
    lsa('0205 c6120000', 'fffe0000 80000014 c0000207 00000063'),
  ),
  v2Links: ospfv2(
    lsa(
      '420a 01000001',
      ospfTlv(
        2,
        ospfTlv(1, '01'),
        ospfTlv(2, 'c0000203'),
        ospfTlv(3, NEAR),
        ospfTlv(5, int(46, 4)),
        ospfTlv(16, int(9, 4)),
        ospfTlv(26, int(5, 4)),
        ...measured(ospfTlv, 27),
      ),
    ),
    lsa(
      '420a 08000001',
      ospfTlv(
        1,
        '01000000 c0000203',
        NEAR,
        ospfTlv(10, '04000000 10000000', ospfTlv(22, int(7, 4)), ospfTlv(19, int(2, 4)), ...measured(ospfTlv, 12)),
      ),
    ),
  ),
  v3: ospfv3(
    lsa('2001 00000000', '02000013 0200000a 00000007 00000008 c0000203'),
    lsa('2002 00000008', '00000013 c0000202 c0000203'),
    lsa('2003 00000001', hex('0000001e 40000000', V3_PREFIX)),
    lsa('2004 00000001', '00000013 00000028 c0000209'),
    lsa('4005 00000001', hex('07000014 40000000', V3_PREFIX, ip6(7), '00000063')),
    lsa('0008 00000007', hex('01000013 fe80', int(2, 14), '00000001 40000000', V3_PREFIX)),
    lsa('2009 00000000', hex('0001 2002 00000008 c0000202 80020005', ip6(2))),
    lsa('a022 00000008', hex('00000013', ospfTlv(2, 'c0000202 c0000203'))),
  ),
  v3Links: ospfv3(
    lsa(
      'a00a 00000001',
      ospfTlv(2, ospfTlv(1, '01'), ospfTlv(18, '00000008 c0000203'), ospfTlv(19, ip6(2)), ospfTlv(5, int(46, 4))),
    ),
    lsa(
      'a021 00000000',
      hex(
        '00000013',
        ospfTlv(
          1,
          '0200000a 00000007 00000008 c0000203',
          ospfTlv(11, '00000000', ...measured(ospfTlv, 13)),
          ospfTlv(32, '0005 2000 8002 0000 c0000204', ip6(6), ospfTlv(30, SIZES)),
        ),
      ),
    ),
    lsa('a02a 00000000', v3Locator('04802080', ospfTlv(1, '00000001', ip6(1), ospfTlv(10, SIZES)))),
  ),
};

export const BGP_LS = linkState(
  LINK_NLRI,
  wideTlv(1038, '40000000'),
  wideTlv(1044, '80000000', int(77, 4)),
  ...measured(wideTlv, 1114),
  wideTlv(1122, '04000000 40000000', wideTlv(1092, int(46, 4)), wideTlv(1173, int(5, 4))),
  wideTlv(1162, '80800000', int(5, 4)),
  wideTlv(1251, '20030000', int(64501, 4), ip('192.0.2.9')),
);

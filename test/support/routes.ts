// Service routes and their attributes as hex, written from the RFCs.

import { attribute, EMPTY_PATH, hex, int, ip, ip6, LOCAL_PREF, ORIGIN, reach, sized, update } from './bgp.js';
import { session } from './packets.js';

export const RD = '0000 fbf4 00000001';
export const NO_RD = int(0, 8);
export const HOP = ip('192.0.2.1');
export const family = (afi, safi) => hex('0104', int(afi, 2), '00', int(safi, 1));
export const multipleLabels = (afi, safi, count) => hex('0804', int(afi, 2), int(safi, 1), int(count, 1));
export const extendedNextHop = (safi) => hex('0506 0001', int(safi, 2), '0002');

/** A connection on which both speakers offer these capabilities. */
export const connectionWith = (capabilities, ...messages) => session(messages, { capabilities }, { capabilities });

export const announce = (routes, ...more) => update([routes, ORIGIN, EMPTY_PATH, LOCAL_PREF, ...more]);
/** 203.0.113.0/24 outside MP_REACH_NLRI. */
export const plainRoute = (nextHop, ...more) =>
  update([ORIGIN, EMPTY_PATH, attribute(0x40, 3, nextHop), LOCAL_PREF, ...more], '18 cb0071');

export const entry = (label, isBottom = true) => int(label * 16 + Number(isBottom), 3);
/** A route whose prefix is whole octets. */
export const labeled = (...parts) => hex(int(hex(...parts).length * 4, 1), ...parts);
export const labeledUnicast = (...parts) => reach(1, 4, HOP, labeled(...parts));
export const vpnRoutes = (...labels) =>
  reach(2, 128, NO_RD + ip6(4), hex(labels.map((label, i) => labeled(entry(label), RD, '20010db8', int(i, 2)))));

export const tlv = (code, ...value) => hex(int(code, 1), sized(2, ...value));
export const prefixSid = (...tlvs) => attribute(0xc0, 40, ...tlvs);
export const labelIndex = (index) => tlv(1, '00 0000', int(index, 4));
/** Block, node, function and argument, then the length and offset of the transposition. */
export const structure = (...sizes) => tlv(1, ...sizes.map((size) => int(size, 1)));
/** The SID is padded with zeros. The behavior is End.DT6 unless given. */
export const sidInformation = (sid, data = '', behavior = 18) =>
  tlv(1, '00', hex(sid).padEnd(32, '0'), '00', int(behavior, 2), '00', data);
export const l3Service = (...sids) => tlv(5, '00', ...sids);
export const l2Service = (...sids) => tlv(6, '00', ...sids);

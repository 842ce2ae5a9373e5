import { attribute, EMPTY_PATH, ip, ORIGIN, sub, tunnelTlv, update } from './bgp.js';

export const ENDPOINT = sub(6, '00000000 0001', ip('10.0.0.4'));
export const vxlan = (...content) => tunnelTlv(8, ...content);
/** 203.0.113.0/24 with these tunnel TLVs. */
export const tunnelled = (...tlvs) =>
  update([ORIGIN, EMPTY_PATH, attribute(0x40, 3, ip('192.0.2.1')), attribute(0xc0, 23, ...tlvs)], '18 cb0071');

import type { Tlv } from '../../wire/tlv.js';
import { applicationAttributes } from '../igp/applications.js';
import { contained } from '../igp/length-faults.js';
import { attributeTlvs, measurementsFrom } from '../igp/link-attributes.js';
import { OSPF_FRAMING } from './router-information.js';

const ASLA = 'RFC 9492 §5';

/** The attributes of an Extended Link or Router-Link TLV. Most of their codes follow `code` (RFC 9492 §14). */
export function linkAttributeTlvs(code: number): Tlv[] {
  const byApplication = attributeTlvs('RFC 9492 §6', {
    srlgs: code + 1,
    ...measurementsFrom(code + 2),
    adminGroup: code + 9,
    extendedAdminGroups: code + 10,
    teMetric: 22,
  });
  return [
    applicationAttributes(code, ASLA, 'words', contained(OSPF_FRAMING, ASLA), byApplication),
    ...attributeTlvs('RFC 9492 §7', { maxBandwidth: 23 }, false),
  ];
}

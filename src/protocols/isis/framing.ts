import type { TlvFraming } from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';

export const ISIS_FRAMING: TlvFraming = {
  noun: 'sub-TLV',
  typeSize: 1,
  lengthSize: 1,
  rules: {
    overrun: igpRules['igp-overrun'],
    length: { ...igpRules['igp-tlv-length'], reference: 'RFC 8918 §4' },
    repeated: { ...igpRules['igp-repeated'], reference: 'RFC 8667 §3' },
  },
};

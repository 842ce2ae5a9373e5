import { u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import type { RawTlv, TlvSpace } from '../../wire/tlv.js';
import { codepointHint } from '../../wire/tlv-read.js';
import { policyRules } from './rules.js';

/** A sub-TLV of a draft that is not implemented here. Its layout is unconfirmed, so its bytes are always shown. */
export interface EarlyAllocation {
  name: string;
  draft: string;
  fits?: (length: number) => boolean;
  /** The name of the 32-bit number that ends the value. */
  holds?: string;
}

const sixOctets = (length: number): boolean => length === 6;

export const EARLY_PATH_SUB_TLVS: Record<number, EarlyAllocation> = {
  123: { name: 'NRP', draft: 'sr-policy-nrp', fits: sixOctets, holds: 'NRP ID' },
  131: { name: 'Reverse Segment List', draft: 'sr-policy-path-segment', fits: (length) => length >= 1 },
};

export const EARLY_LIST_SUB_TLVS: Record<number, EarlyAllocation> = {
  17: { name: 'Entropy Label Position', draft: 'bgp-sr-mpls-elp' },
  18: { name: 'Path MTU', draft: 'sr-policy-path-mtu', fits: sixOctets, holds: 'MTU' },
  19: { name: 'Segment List ID', draft: 'sr-policy-seglist-id', fits: sixOctets, holds: 'ID' },
  24: { name: 'Path Segment', draft: 'sr-policy-path-segment', fits: (length) => [6, 18, 26].includes(length) },
  221: { name: 'Segment List Metric', draft: 'sr-policy-metric', fits: sixOctets, holds: 'metric' },
};

export function namesOf(allocations: Record<number, EarlyAllocation>): Record<number, string> {
  return Object.fromEntries(Object.entries(allocations).map(([code, { name }]) => [code, name]));
}

/** Judges a sub-TLV that is not for another tunnel type and has no layout here. */
export function reportForeign(
  space: TlvSpace,
  reader: Reader,
  { code }: RawTlv,
  at: number,
  early: EarlyAllocation | undefined,
): void {
  const length = reader.end - at;
  if (early?.fits?.(reader.remaining)) {
    const probable = early.holds ? `; probably ${early.holds} ${u32At(reader.bytes, reader.end - 4)}` : '';
    reader.report(
      policyRules['early-allocation'],
      at,
      length,
      `${early.name} is from draft-ietf-idr-${early.draft}${probable}`,
    );
    return;
  }
  const what = early ? `${early.name} (draft-ietf-idr-${early.draft}) cannot be decoded` : `sub-TLV ${code} is unknown`;
  reader.report(policyRules['unknown-sub-tlv'], at, length, what + codepointHint(space, reader, code));
}

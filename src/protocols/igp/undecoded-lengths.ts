import { listed } from '../../wire/text.js';
import type { TlvSpaceSpec } from '../../wire/tlv.js';
import type { TlvFraming } from './node-tlvs.js';

/** A TLV that records keep as bytes, though its specification fixes its length. */
export interface UndecodedTlv {
  lengths: number[];
  reference: string;
}

export const sidLabel = (reference: string): UndecodedTlv => ({ lengths: [3, 4], reference });

/** For the `onUnknown` of a space that names these codes. */
export function checkLengths(
  { rules }: TlvFraming,
  byCode: Record<number, UndecodedTlv | undefined>,
): NonNullable<TlvSpaceSpec['onUnknown']> {
  return (reader, unknown, at) => {
    const expected = byCode[unknown.code];
    if (expected === undefined || expected.lengths.includes(reader.remaining)) return;
    unknown.malformed = true;
    const message = `${unknown.name} has length ${reader.remaining}; it must be ${listed(expected.lengths)}`;
    reader.report(rules.length, at, reader.end - at, message, `${expected.reference}; ${rules.length.reference}`);
  };
}

/** Compressed data is not what its compressor wrote. The message says how that showed. */
export class Damage extends Error {}

export const ENDS_EARLY = 'unexpected end of file';
export const WRONG_CHECKSUM = 'its checksum does not match, so what was read from it may be wrong';
export const UNDECODABLE = 'a block cannot be decoded, and what was read before it may be wrong';

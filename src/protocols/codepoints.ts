import type { Codepoints } from '../wire/reader.js';
import { didYouMean } from '../wire/suggest.js';
import { type CatalogueEntry, catalogue } from './catalogue.js';

export class CodepointError extends Error {
  override readonly name = 'CodepointError';
}

/** The sub-TLVs whose code the user can move, by name. */
export const movable: ReadonlyMap<string, CatalogueEntry> = new Map(
  catalogue.flatMap((entry) => (entry.tlv.codepoint ? [[entry.tlv.codepoint, entry]] : [])),
);

/** Checks overrides. Of two for one name, the later counts. */
export function resolveCodepoints(overrides: Iterable<readonly [name: string, code: unknown]>): Codepoints {
  const codepoints = new Map<string, number>();
  for (const [name, given] of overrides) {
    const entry = movable.get(name);
    if (entry === undefined)
      throw new CodepointError(
        `there is no code point named ${name}${didYouMean(name, movable.keys()) || '; srdissect explain codepoints lists them'}`,
      );
    const { longFrom, typeSize } = entry.space.spec;
    const most = (longFrom ?? 256 ** typeSize) - 1;
    const code = typeof given === 'string' && /^(\d+|0x[0-9a-f]+)$/i.test(given) ? Number(given) : given;
    if (typeof code !== 'number' || !Number.isInteger(code) || code < 0 || code > most) {
      const why =
        longFrom === undefined ? '' : ` (codes from ${longFrom} have two octets of length, and the draft draws one)`;
      throw new CodepointError(`${name} must be a whole number from 0 to ${most}, not ${JSON.stringify(given)}${why}`);
    }
    codepoints.set(name, code);
  }
  for (const [name, code] of codepoints) {
    const rival = [...codepoints].find(
      ([other, otherCode]) =>
        other !== name && otherCode === code && movable.get(other)?.space === movable.get(name)?.space,
    );
    if (rival) throw new CodepointError(`${name} and ${rival[0]} cannot both have code ${code}`);
  }
  return codepoints;
}

import type { Codec } from '../../wire/codec.js';
import type { Input } from '../../wire/input.js';
import { u16At, u32At, uintBytes } from '../../wire/octets.js';
import { didYouMean } from '../../wire/suggest.js';

export const NO_ADVERTISE = 'NO_ADVERTISE';

export const WELL_KNOWN_COMMUNITIES = new Map([
  [0xffff0000, 'GRACEFUL_SHUTDOWN'],
  [0xffff0001, 'ACCEPT_OWN'],
  [0xffff0006, 'LLGR_STALE'],
  [0xffff0007, 'NO_LLGR'],
  [0xffff029a, 'BLACKHOLE'],
  [0xffffff01, 'NO_EXPORT'],
  [0xffffff02, NO_ADVERTISE],
  [0xffffff03, 'NO_EXPORT_SUBCONFED'],
  [0xffffff04, 'NOPEER'],
]);

/** Numbers joined by colons, each of the given size in octets. */
export function joinedNumbers(from: Input, sizes: number[], complaint: string): Buffer {
  const parts = from.text().split(':');
  const fits =
    parts.length === sizes.length && parts.every((part, i) => /^\d+$/.test(part) && Number(part) < 256 ** sizes[i]);
  if (!fits) from.fail(complaint);
  return Buffer.concat(parts.map((part, i) => uintBytes(Number(part), sizes[i])));
}

export const community: Codec<string> = {
  size: 4,
  read: (bytes, at) => WELL_KNOWN_COMMUNITIES.get(u32At(bytes, at)) ?? `${u16At(bytes, at)}:${u16At(bytes, at + 2)}`,
  write(from) {
    const [value] = [...WELL_KNOWN_COMMUNITIES].find(([, name]) => name === from.text()) ?? [];
    if (value !== undefined) return uintBytes(value, 4);
    return joinedNumbers(
      from,
      [2, 2],
      `must be a community such as 64500:1 or ${NO_ADVERTISE}${didYouMean(from.text(), WELL_KNOWN_COMMUNITIES.values())}`,
    );
  },
};

export const largeCommunity: Codec<string> = {
  size: 12,
  read: (bytes, at) => `${u32At(bytes, at)}:${u32At(bytes, at + 4)}:${u32At(bytes, at + 8)}`,
  write: (from) => joinedNumbers(from, [4, 4, 4], 'must be a large community such as 64500:1:2'),
};

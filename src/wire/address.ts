import { u16At, u32At } from './octets.js';

const DECIMAL = Array.from({ length: 256 }, (_, octet) => String(octet));
const DOTTED = DECIMAL.map((text) => `${text}.`);
const HEX_DIGITS = [...'0123456789abcdef'].map((digit) => digit.charCodeAt(0));
const COLON = 0x3a;

// An input names the same few routers again and again, and a string that is used again is flat and has its hash.
const RECENT_BITS = 10;
const recentAddresses = new Int32Array(1 << RECENT_BITS);
const recentTexts = new Array<string>(1 << RECENT_BITS).fill('0.0.0.0');

export function ipv4At(bytes: Uint8Array, at: number): string {
  const address = u32At(bytes, at) | 0;
  const slot = Math.imul(address, 0x9e3779b1) >>> (32 - RECENT_BITS);
  if (recentAddresses[slot] !== address) {
    recentAddresses[slot] = address;
    recentTexts[slot] = DOTTED[bytes[at]] + DOTTED[bytes[at + 1]] + DOTTED[bytes[at + 2]] + DECIMAL[bytes[at + 3]];
  }
  return recentTexts[slot];
}

// One array per text length, reused: building from character codes gives a flat string in one allocation.
const codesByLength = Array.from({ length: 40 }, (_, length) => new Array<number>(length).fill(0));
const scratch = new Uint8Array(40);

/** The canonical text of RFC 5952. */
export function ipv6At(bytes: Uint8Array, at: number): string {
  let zerosStart = -1;
  let zerosLength = 1;
  for (let group = 0, run = 0; group < 8; group++) {
    run = u16At(bytes, at + group * 2) === 0 ? run + 1 : 0;
    if (run > zerosLength) {
      zerosLength = run;
      zerosStart = group - run + 1;
    }
  }
  if (zerosStart === 0 && zerosLength === 5 && u16At(bytes, at + 10) === 0xffff)
    return `::ffff:${ipv4At(bytes, at + 12)}`;

  let length = 0;
  for (let group = 0; group < 8; group++) {
    if (group === zerosStart) {
      if (group === 0) scratch[length++] = COLON;
      scratch[length++] = COLON;
      group += zerosLength - 1;
      continue;
    }
    const word = u16At(bytes, at + group * 2);
    if (word > 0xfff) scratch[length++] = HEX_DIGITS[word >> 12];
    if (word > 0xff) scratch[length++] = HEX_DIGITS[(word >> 8) & 15];
    if (word > 0xf) scratch[length++] = HEX_DIGITS[(word >> 4) & 15];
    scratch[length++] = HEX_DIGITS[word & 15];
    if (group < 7) scratch[length++] = COLON;
  }
  const codes = codesByLength[length];
  for (let i = 0; i < length; i++) codes[i] = scratch[i];
  return String.fromCharCode.apply(null, codes);
}

export function addressAt(bytes: Uint8Array, at: number, size: number): string {
  return size === 4 ? ipv4At(bytes, at) : ipv6At(bytes, at);
}

const padded = new Uint8Array(16);

/** A prefix of which only the significant octets are on the wire. Bits past its length are cleared. */
export function prefixAt(bytes: Uint8Array, at: number, bits: number, addressSize: number): string {
  const octets = (bits + 7) >> 3;
  for (let i = 0; i < addressSize; i++) padded[i] = i < octets ? bytes[at + i] : 0;
  if (bits & 7) padded[octets - 1] &= 0xff00 >> (bits & 7);
  return `${addressAt(padded, 0, addressSize)}/${bits}`;
}

export function isIpv6(address: string): boolean {
  return address.includes(':');
}

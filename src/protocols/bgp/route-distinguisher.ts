import { ipv4At } from '../../wire/address.js';
import { u16At, u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';

/** Six octets in one of the three forms that route distinguishers and extended communities share (RFC 4364 §4.2). */
export function administeredValueAt(bytes: Buffer, at: number, form: number): string | undefined {
  if (form === 0) return `${u16At(bytes, at)}:${u32At(bytes, at + 2)}`;
  if (form === 1) return `${ipv4At(bytes, at)}:${u16At(bytes, at + 4)}`;
  return form === 2 ? `${u32At(bytes, at)}:${u16At(bytes, at + 4)}` : undefined;
}

export function routeDistinguisherAt(bytes: Buffer, at: number): string {
  return administeredValueAt(bytes, at + 2, u16At(bytes, at)) ?? bytes.toString('hex', at, at + 8);
}

export function readRouteDistinguisher(reader: Reader): string {
  const rd = routeDistinguisherAt(reader.bytes, reader.pos);
  reader.show('Route distinguisher', 8, rd);
  return rd;
}

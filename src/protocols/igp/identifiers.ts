import type { Codec } from '../../wire/codec.js';
import type { Input } from '../../wire/input.js';

function systemIdAt(bytes: Buffer, at: number): string {
  const hex = bytes.toString('hex', at, at + 6);
  return `${hex.slice(0, 4)}.${hex.slice(4, 8)}.${hex.slice(8)}`;
}

/** A system ID, followed by its pseudonode number unless that is zero. */
function nodeIdAt(bytes: Buffer, at: number): string {
  return systemIdAt(bytes, at) + (bytes[at + 6] === 0 ? '' : `.${bytes.toString('hex', at + 6, at + 7)}`);
}

function idBytes(from: Input, size: number): Buffer {
  const text = from.text();
  const bytes = Buffer.from(text.replaceAll('.', ''), 'hex');
  if (!/^([0-9a-f]{4}\.){2}[0-9a-f]{4}(\.[0-9a-f]{2})?$/i.test(text) || bytes.length > size)
    from.fail('must be a system ID such as 0000.0000.0001');
  return Buffer.concat([bytes], size);
}

export const systemId: Codec<string> = { size: 6, read: systemIdAt, write: (from) => idBytes(from, 6) };
export const nodeId: Codec<string> = { size: 7, read: nodeIdAt, write: (from) => idBytes(from, 7) };

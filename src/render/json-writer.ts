import { printable, unicodeEscape } from '../wire/text.js';
import { KeyPlace } from './json-key.js';
import type { Output } from './output.js';

// JSON straight into the output buffer. It gives what JSON.stringify would, except that it also escapes what
// a terminal would act on, and is faster than stringifying, escaping and encoding one after another.
// Each function takes the place to write at, and gives the place after what it wrote.

const QUOTE = 0x22;
const COMMA = 0x2c;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const LINE_START = new KeyPlace();

function writeString(output: Output, from: number, text: string): number {
  const count = text.length;
  const start = output.roomAt(from, count);
  const { buffer } = output;
  buffer[start] = QUOTE;
  for (let i = 0; i < count; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH)
      return output.textAt(start, printable(JSON.stringify(text), unicodeEscape));
    buffer[start + 1 + i] = code;
  }
  buffer[start + 1 + count] = QUOTE;
  return start + count + 2;
}

function writeNumber(output: Output, at: number, value: number): number {
  let rest = value & 0x7fffffff;
  if (rest !== value) return output.textAt(at, JSON.stringify(value));
  const { buffer } = output;
  let end = at + 1;
  for (let limit = 10; limit <= rest; limit *= 10) end++;
  for (let digit = end - 1; digit > at; digit--) {
    const tens = (rest / 10) | 0;
    buffer[digit] = ZERO + rest - tens * 10;
    rest = tens;
  }
  buffer[at] = ZERO + rest;
  return end;
}

function writeArray(output: Output, from: number, items: readonly unknown[], start: KeyPlace): number {
  let at = from;
  output.buffer[at++] = OPEN_ARRAY;
  for (let i = 0; i < items.length; i++) {
    if (i > 0) output.buffer[at++] = COMMA;
    at = writeValue(output, output.roomAt(at, 0), items[i], start);
  }
  at = output.roomAt(at, 0);
  output.buffer[at] = CLOSE_ARRAY;
  return at + 1;
}

function writeObject(output: Output, from: number, object: Record<string, unknown>, start: KeyPlace): number {
  let at = from;
  let place = start;
  let separator = OPEN_OBJECT;
  for (const name in object) {
    const member = object[name];
    if (member === undefined) continue;
    const { encoded, after, inside } = place.key(name);
    place = after;
    at = output.roomAt(at, encoded.size);
    output.buffer[at] = separator;
    separator = COMMA;
    at = encoded.writeTo(output.view, at + 1);
    if (typeof member === 'number') at = writeNumber(output, at, member);
    else if (typeof member === 'string') at = writeString(output, at, member);
    else at = writeValue(output, at, member, inside);
  }
  at = output.roomAt(at, 0);
  if (separator === OPEN_OBJECT) output.buffer[at++] = OPEN_OBJECT;
  output.buffer[at] = CLOSE_OBJECT;
  return at + 1;
}

function writeValue(output: Output, at: number, value: unknown, start: KeyPlace): number {
  if (typeof value === 'object' && value !== null)
    return Array.isArray(value)
      ? writeArray(output, at, value, start)
      : writeObject(output, at, value as Record<string, unknown>, start);
  if (typeof value === 'string') return writeString(output, at, value);
  return typeof value === 'number' ? writeNumber(output, at, value) : output.textAt(at, String(value ?? null));
}

export function writeJsonLine(output: Output, value: object): void {
  output.length = writeValue(output, output.roomAt(output.length, 0), value, LINE_START);
  output.text('\n');
}

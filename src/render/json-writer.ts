import { printable, unicodeEscape } from '../wire/text.js';
import { JsonKey } from './json-key.js';
import type { Output } from './output.js';

// JSON straight into the output buffer. It gives what JSON.stringify would, except that it also escapes what
// a terminal would act on, and is faster than stringifying, escaping and encoding one after another.

const [QUOTE, COMMA, BACKSLASH, ZERO] = Buffer.from('",\\0');
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');

let lastKey = JsonKey.of('');

function writeString(output: Output, text: string): void {
  const count = text.length;
  output.reserve(count);
  const { buffer } = output;
  let at = output.length;
  buffer[at++] = QUOTE;
  for (let i = 0; i < count; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) {
      output.part(printable(JSON.stringify(text), unicodeEscape));
      return;
    }
    buffer[at++] = code;
  }
  buffer[at++] = QUOTE;
  output.length = at;
}

function writeNumber(output: Output, value: number): void {
  if ((value & 0x7fffffff) !== value) {
    output.part(JSON.stringify(value));
    return;
  }
  const { buffer } = output;
  let at = output.length + 1;
  for (let limit = 10; limit <= value; limit *= 10) at++;
  output.length = at;
  let rest = value | 0;
  do {
    const tens = (rest / 10) | 0;
    buffer[--at] = ZERO + rest - tens * 10;
    rest = tens;
  } while (rest > 0);
}

function writeValue(output: Output, value: unknown): void {
  if (typeof value === 'number') writeNumber(output, value);
  else if (typeof value === 'string') writeString(output, value);
  else if (typeof value !== 'object' || value === null) output.part(String(value ?? null));
  else if (Array.isArray(value)) {
    output.byte(OPEN_ARRAY);
    for (let i = 0; i < value.length; i++) {
      output.reserve(0);
      if (i > 0) output.byte(COMMA);
      writeValue(output, value[i]);
    }
    output.byte(CLOSE_ARRAY);
  } else {
    let separator = OPEN_OBJECT;
    for (const key in value) {
      const member = (value as Record<string, unknown>)[key];
      if (member === undefined) continue;
      output.byte(separator);
      separator = COMMA;
      lastKey = lastKey.next(key);
      output.encoded(lastKey.encoded);
      if (typeof member === 'number') writeNumber(output, member);
      else if (typeof member === 'string') writeString(output, member);
      else writeValue(output, member);
    }
    if (separator === OPEN_OBJECT) output.byte(OPEN_OBJECT);
    output.byte(CLOSE_OBJECT);
  }
}

export function writeJsonLine(output: Output, value: object): void {
  writeValue(output, value);
  output.text('\n');
}

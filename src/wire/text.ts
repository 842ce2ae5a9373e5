// Controls, line separators and the marks that reorder text: anything that a terminal would act on.
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\ufeff]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Makes text from a capture safe to print. */
export function printable(
  text: string,
  spell = (character: string) => SHORT_ESCAPES[character] ?? unicodeEscape(character),
): string {
  return text.replace(UNPRINTABLE, spell);
}

export function quoted(text: string): string {
  return /^[\w .-]*$/.test(text) ? `"${text}"` : `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;
}

const paddedTexts = new Array<string | undefined>(1000);

/** For a whole number below 1000. */
export function threeDigits(whole: number): string {
  paddedTexts[whole] ??= String(whole).padStart(3, '0');
  return paddedTexts[whole];
}

/** `String`, for a whole number that seldom recurs. V8 would keep its text in a cache, at several times the cost. */
export function decimal(whole: number): string {
  return whole < 1000 ? String(whole) : decimal(Math.floor(whole / 1000)) + threeDigits(whole % 1000);
}

export function hexNumber(value: number, octets: number): string {
  return `0x${value.toString(16).padStart(octets * 2, '0')}`;
}

export function grouped(count: number): string {
  return count < 1000 && count > -1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** "a, b or c" */
export function listed(items: readonly (string | number)[], conjunction = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

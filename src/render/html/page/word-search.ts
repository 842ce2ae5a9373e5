import type { PageData, PageMessage } from '../data.js';
import { lineOf } from './wording.js';

/** The tree shows "Color: 100" and the list "color 100". Either spelling finds both. */
export const normalized = (text: string): string => text.toLowerCase().replace(/:? +/g, ' ');

/** Words and quoted phrases. A label copied from the tree loses its colon. */
function termsOf(query: string): string[] {
  return (query.match(/"[^"]*"?|[^\s"]+/g) ?? [])
    .map((term) =>
      normalized(term.replaceAll('"', ''))
        .trim()
        .replace(/^([a-z_ ]+):$/, '$1'),
    )
    .filter(Boolean);
}

/** A number must end where the term does, or 192.0.2.1 would find 192.0.2.11. */
function patternOf(term: string): RegExp {
  const literal = term.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const isHexString = /^[\da-f]{6,}$/.test(term) && /^0|[a-f]/.test(term);
  if (isHexString) return new RegExp(literal);
  return new RegExp(`${/^\d/.test(term) ? '(?<!\\d)' : ''}${literal}${/\d$/.test(term) ? '(?!\\d)' : ''}`);
}

export const patternsOf = (query: string): RegExp[] => termsOf(query).map(patternOf);

function textOutsideFields({ place, envelope, direction, type, content, findings }: PageMessage): string {
  const remarks = findings.flatMap(({ id, message }) => [id, message]);
  return normalized([place, envelope, direction, type, lineOf(content), ...remarks].join('\n'));
}

export interface Matches {
  messages: PageMessage[];
  /** For each text of the page, how many of the terms it holds. */
  hits: Uint8Array;
}

export class WordSearch {
  private index: { texts: string[]; lines: string[] } | undefined;

  constructor(private readonly data: PageData) {}

  /** The messages that hold every word or quoted phrase: in their line, a field or a finding. */
  find(query: string): Matches {
    const { messages, kinds, texts } = this.data;
    const patterns = patternsOf(query);
    const hits = new Uint8Array(texts.length);
    if (patterns.length === 0) return { messages, hits };
    this.index ??= {
      texts: texts.map(([kind, value]) => normalized(`${kinds[kind][0]} ${value} ${kinds[kind][1]}`)),
      lines: messages.map(textOutsideFields),
    };
    const { index } = this;
    const tests = patterns.map((pattern) => {
      const isHit = index.texts.map((text) => pattern.test(text));
      for (let text = 0; text < hits.length; text++) if (isHit[text]) hits[text]++;
      return (message: PageMessage, position: number): boolean =>
        message.texts.some((text) => isHit[text]) || pattern.test(index.lines[position]);
    });
    return { messages: messages.filter((message, position) => tests.every((test) => test(message, position))), hits };
  }
}

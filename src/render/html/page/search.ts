import { Fields } from '../../../query/fields.js';
import { FilterError } from '../../../query/filter-error.js';
import { compileFilter } from '../../../query/parser.js';
import type { Vocabulary } from '../../../query/vocabulary.js';
import type { PageData, PageMessage } from '../data.js';
import { argumentOfY, hasOperatorSymbol, hasOperatorWord, leadingName } from './filter-signs.js';
import { unpackObjects } from './objects.js';
import { subjectOf } from './records.js';
import { type Matches, WordSearch } from './word-search.js';

/** How the text in the box was taken. */
export interface SearchReading {
  kind: 'nothing' | 'words' | 'filter' | 'fault';
  remarks: string[];
}

type SearchResult = Matches & SearchReading;

const BARE_WORD = /^\s*\w+\s*$/;
const DOTTED_NAME = /^\s*\w+\.[\w.]*\s*$/;

const describeFault = ({ message, column }: FilterError, start = 0): string =>
  `column ${start + column + 1}: ${message}`;

/** Takes a text for words or for a filter of `-Y`, and finds its messages. */
export class MessageSearch {
  private readonly words: WordSearch;
  private knownFields: Fields | undefined;
  /** It stays in force while the reader types on, so that the list holds still. */
  private lastFilter: { expression: string; messages: PageMessage[] } | undefined;

  constructor(private readonly data: PageData) {
    this.words = new WordSearch(data);
  }

  private get fields(): Fields {
    this.knownFields ??= new Fields('Record', unpackObjects(this.data.vocabulary).at(-1) as Vocabulary);
    return this.knownFields;
  }

  find(text: string): SearchResult {
    if (text.trim() === '') return this.asWords('nothing', this.words.find(''));
    const forced = argumentOfY(text);
    if (!forced && BARE_WORD.test(text)) {
      const name = text.trim();
      const tip = this.fields.byName.has(name)
        ? [`-Y ${name} finds the messages that have the field of this name`]
        : [];
      return this.asWords('words', this.words.find(text), tip);
    }
    try {
      return this.asFilter(forced?.expression ?? text);
    } catch (error) {
      if (!(error instanceof FilterError)) throw error;
      return forced ? this.asFault(describeFault(error, forced.start)) : this.asWordsOrFault(text, error);
    }
  }

  /** Words that find something are words, whatever they look like. */
  private asWordsOrFault(text: string, error: FilterError): SearchResult {
    const matches = this.words.find(text);
    const isInVain = matches.messages.length === 0;
    const [hasSymbol, hasWord] = [hasOperatorSymbol(text), hasOperatorWord(text)];
    const startsAsFilter = this.fields.byName.has(leadingName(text)) && (hasWord || DOTTED_NAME.test(text));
    if (isInVain && (hasSymbol || startsAsFilter)) return this.asFault(describeFault(error));
    const mayBeFilter = hasSymbol || (hasWord && isInVain);
    return this.asWords('words', matches, mayBeFilter ? [`as a filter, ${describeFault(error)}`] : []);
  }

  private asWords(kind: 'nothing' | 'words', matches: Matches, remarks: string[] = []): SearchResult {
    this.lastFilter = undefined;
    return { ...matches, kind, remarks };
  }

  /** Throws `FilterError`. */
  private asFilter(expression: string): SearchResult {
    const remarks: string[] = [];
    const passes = compileFilter(expression, this.fields, (hint) => remarks.push(hint));
    const messages = this.data.messages.filter((message) => passes(subjectOf(message)));
    this.lastFilter = expression.trim() === '' ? undefined : { expression, messages };
    return { ...this.words.find(''), messages, kind: 'filter', remarks };
  }

  private asFault(complaint: string): SearchResult {
    const all = this.words.find('');
    if (!this.lastFilter) return { ...all, kind: 'fault', remarks: [complaint] };
    const { expression, messages } = this.lastFilter;
    return { ...all, messages, kind: 'fault', remarks: [complaint, `the list still shows ${expression.trim()}`] };
  }
}

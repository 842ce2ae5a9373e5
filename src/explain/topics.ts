import { catalogue } from '../protocols/catalogue.js';
import { PROTOCOLS } from '../protocols/list.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { rules } from '../router/registry.js';
import type { Codepoints } from '../wire/reader.js';
import { codePage } from './code-page.js';
import { concepts } from './concepts.js';
import { guidePage } from './guide-page.js';
import { layoutPage } from './layout-page.js';
import { heading, type Page, paragraph, table } from './page.js';
import { rulePage } from './rule-page.js';
import { loosely, normalized } from './spelling.js';
import { termPage } from './term-page.js';
import { namesOfTerm, termGroups, terms } from './terms.js';

type PageMaker = (codepoints: Codepoints) => Page;

export const lessons = catalogue.flatMap((entry) => (entry.tlv.lesson ? [{ entry, lesson: entry.tlv.lesson }] : []));

const guides = PROTOCOLS.flatMap((protocol) => protocol.guides?.() ?? []);

function collectTopics(): Map<string, PageMaker> {
  const topics = new Map<string, PageMaker>();
  const add = (names: readonly (string | undefined)[], page: PageMaker): void => {
    for (const name of names)
      if (name !== undefined && !topics.has(normalized(name))) topics.set(normalized(name), page);
  };
  for (const [name, { aliases = [], page }] of Object.entries(concepts)) add([name, ...aliases], page);
  for (const rule of rules.values()) add([rule.id], () => rulePage(rule));
  for (const { entry, lesson } of lessons) {
    add([lesson.topic, ...(lesson.aliases ?? []), entry.tlv.codepoint, entry.tlv.layout.title], (codepoints) =>
      layoutPage(entry, lesson, codepoints),
    );
  }
  // A letter of the older draft leads to today's type, unless it is now another type's letter.
  for (const { letter, formerLetter } of segmentTypes.values()) {
    const page = topics.get(normalized(letter));
    if (formerLetter && page) add([formerLetter, `type-${formerLetter}`], page);
  }
  for (const guide of guides) add([guide.topic, ...guide.aliases], () => guidePage(guide));
  // A term takes no name from another page, but heads the page that has its topic.
  for (const term of terms) {
    const onTheWire = topics.get(term.topic);
    const page: PageMaker = (codepoints) => termPage(term, onTheWire?.(codepoints));
    for (const name of namesOfTerm(term).map(normalized))
      if ([undefined, onTheWire].includes(topics.get(name))) topics.set(name, page);
  }
  return topics;
}

const topics = collectTopics();
export const topicNames: readonly string[] = [...topics.keys()];

/** Reversed, so that of two names that are spelt alike the first counts. */
const looseTopics = new Map([...topics].reverse().map(([name, page]) => [loosely(name), page]));

export function pageFor(topic: string, codepoints: Codepoints): Page | undefined {
  const page = topics.get(normalized(topic)) ?? looseTopics.get(loosely(topic));
  return page?.(codepoints) ?? codePage(topic, codepoints);
}

export function indexPage(): Page {
  const parents = [...new Set(lessons.map(({ entry }) => entry.parent))];
  const describe = ({ entry, lesson }: (typeof lessons)[number]): string[] => {
    const type = [...segmentTypes.values()].find(({ tlv }) => tlv === entry.tlv);
    return type
      ? [`${type.letter}, ${lesson.topic}`, `${type.name} (${type.plane})`]
      : [lesson.topic, entry.tlv.layout.title];
  };
  return {
    title: 'Topics for srdissect explain TOPIC',
    blocks: [
      paragraph('A topic may also be a code, such as 21, 0x80 or sub-tlv 128.'),
      heading('Concepts'),
      table(
        ['', ''],
        [
          ...Object.entries(concepts).map(([name, { about }]) => [name, about]),
          ...guides.flatMap(({ topic, about }) => (about ? [[topic, about]] : [])),
        ],
      ),
      ...Object.entries(termGroups).flatMap(([title, group]) => [
        heading(title),
        table(
          ['', ''],
          group.map(({ topic, about }) => [topic, about]),
        ),
      ]),
      ...parents.flatMap((parent) => [
        heading(`In ${parent}`),
        table(['', ''], lessons.filter(({ entry }) => entry.parent === parent).map(describe)),
      ]),
      heading('Findings'),
      paragraph([...rules.keys()].join(', ')),
    ],
  };
}

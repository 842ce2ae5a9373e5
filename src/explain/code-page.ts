import { FIRST_ORDINARY_LABEL } from '../protocols/sr-policy/sid-fields.js';
import type { Codepoints } from '../wire/reader.js';
import { type CodeSpace, codeSpaces } from './code-spaces.js';
import { type Block, heading, list, type Page, paragraph } from './page.js';
import { loosely } from './spelling.js';
import { namesOfTerm, terms } from './terms.js';
import type { Meaning } from './tlv-meanings.js';

const LABELS = 2 ** 20;
const QUESTION = /^(?<words>.*?)[\s=:#-]*(?<![\da-z.])(?<number>\d+|0x[\da-f]+)$/i;
/** These go with a number of any space. */
const FILLERS = ['', 'type', 'code', 'codepoint', 'point', 'number', 'value'];

type SpaceFilter = (protocol: string, space: CodeSpace) => boolean;

const termCalled = (name: string): string | undefined =>
  terms.find((term) => namesOfTerm(term).some((each) => loosely(each) === loosely(name)))?.topic;

function describe(space: CodeSpace, { name, note, topic }: Meaning): string {
  // Where the space has only a term for its topic, the term for the name itself says more.
  const nearest = terms.some((term) => term.topic === space.topic) ? termCalled(name) : undefined;
  return `${space.name}: ${name}${note ? `; ${note}` : ''}. See ${topic ?? nearest ?? space.topic}`;
}

function blocksOf(code: number, codepoints: Codepoints, isWanted: SpaceFilter): Block[] {
  return Object.entries(codeSpaces).flatMap(([protocol, spaces]) => {
    const lines = spaces
      .filter((space) => isWanted(protocol, space))
      .flatMap((space) => space.meanings(code, codepoints).map((meaning) => describe(space, meaning)));
    return lines.length === 0 ? [] : [heading(protocol), list(lines)];
  });
}

function nothingHas(number: string, code: number): Block[] {
  const mayBeLabel = code >= FIRST_ORDINARY_LABEL && code < LABELS;
  return [
    paragraph(
      `Nothing that srdissect knows has the code ${number}. If a draft's sub-TLV has it in your network, see codepoints.`,
    ),
    ...(mayBeLabel ? [paragraph('As an MPLS label it means what the network makes of it: see srgb and srlb.')] : []),
  ];
}

/** For a number, perhaps after words that narrow down the spaces, as in "sub-tlv 128" or "isis 22". */
export function codePage(question: string, codepoints: Codepoints): Page | undefined {
  const { words, number } = QUESTION.exec(question.trim())?.groups ?? {};
  if (number === undefined || /^\W+$/.test(question.slice(0, -number.length).trim())) return undefined;
  const narrowing = words
    .split(/\s+/)
    .map(loosely)
    .filter((word) => !FILLERS.includes(word));
  const isAsked: SpaceFilter = (protocol, { name }) =>
    narrowing.every((word) => loosely(`${protocol} ${name}`).includes(word));
  if (!Object.entries(codeSpaces).some(([protocol, spaces]) => spaces.some((space) => isAsked(protocol, space))))
    return undefined;

  const code = Number(number);
  const title = `Code ${BigInt(number)} (0x${BigInt(number).toString(16)})`;
  const asked = blocksOf(code, codepoints, isAsked);
  const others = blocksOf(code, codepoints, (protocol, space) => !isAsked(protocol, space));
  if (asked.length + others.length === 0) return { title, blocks: nothingHas(number, code) };
  if (asked.length === 0)
    return {
      title,
      blocks: [paragraph(`srdissect knows no ${words} ${number}. Elsewhere the number means:`), ...others],
    };
  return {
    title,
    blocks: [
      paragraph('What a code means depends on where it stands. Each line ends with a topic for srdissect explain.'),
      ...asked,
      ...(others.length > 0 ? [paragraph(`srdissect explain ${number} gives its other meanings.`)] : []),
    ],
  };
}

import type { PageData, PageMessage } from '../data.js';

/** The messages that hold every word of the query: in their line, a field or a finding. */
export function search({ messages, kinds, values }: PageData, query: string): PageMessage[] {
  const words = query.toLowerCase().match(/"[^"]+"|[^\s"]+/g) ?? [];
  return words
    .map((word) => word.replaceAll('"', ''))
    .reduce((remaining, word) => {
      const holds = (text: string): boolean => text.toLowerCase().includes(word);
      const kindHolds = kinds.map(([label, meaning]) => holds(`${label} ${meaning}`));
      const valueHolds = values.map(holds);
      return remaining.filter(
        (message) =>
          message.kinds.some((kind) => kindHolds[kind]) ||
          message.values.some((value) => valueHolds[value]) ||
          holds(`${message.place} ${message.time} ${message.direction} ${message.type} ${message.info}`) ||
          message.findings.some(({ id, message: text }) => holds(`${id} ${text}`)),
      );
    }, messages);
}

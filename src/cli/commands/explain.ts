import { renderPage } from '../../explain/page.js';
import { indexPage, pageFor, topicNames } from '../../explain/topics.js';
import { didYouMean } from '../../wire/suggest.js';
import type { Command } from '../context.js';
import { EXIT, UsageError } from '../usage-error.js';

export const run: Command = async ({ args, output, screen, codepoints }) => {
  const topic = args.operands.join(' ');
  const page = topic === '' ? indexPage() : pageFor(topic, codepoints);
  if (page === undefined) {
    const longer = topic.length > 2 ? topicNames.find((name) => name.includes(topic.toLowerCase())) : undefined;
    const hint = topic.length === 1 ? '' : didYouMean(topic, topicNames) || (longer && `; did you mean ${longer}?`);
    throw new UsageError(`there is no topic named ${topic}${hint || '; srdissect explain lists them'}`);
  }
  output.text(renderPage(page, screen));
  return EXIT.ok;
};

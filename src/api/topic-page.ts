import type { Page } from '../explain/page.js';
import { indexPage, pageFor, topicNames } from '../explain/topics.js';
import type { Codepoints } from '../wire/reader.js';
import { didYouMean } from '../wire/suggest.js';
import { TopicError } from './errors.js';

/** No topic gives the list of them. */
export function topicPage(topic: string, codepoints: Codepoints): Page {
  const page = topic === '' ? indexPage() : pageFor(topic, codepoints);
  if (page) return page;
  const longer = topic.length > 2 ? topicNames.find((name) => name.includes(topic.toLowerCase())) : undefined;
  const hint = topic.length === 1 ? '' : didYouMean(topic, topicNames) || (longer && `; did you mean ${longer}?`);
  throw new TopicError(`there is no topic named ${topic}${hint || '; srdissect explain lists them'}`);
}

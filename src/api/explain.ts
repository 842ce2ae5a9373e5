import { renderPage } from '../explain/page.js';
import { PIPE } from '../render/screen.js';
import { checkOptions, codepointsOf, type ExplainOptions } from './options.js';
import { topicPage } from './topic-page.js';

/** The text of `srdissect explain`. An unknown topic throws `TopicError`. */
export function explain(topic: string | number = '', options: ExplainOptions = {}): string {
  checkOptions('explain', options, ['codepoints', 'width']);
  const codepoints = codepointsOf(options);
  const screen = { ...PIPE, width: options.width || undefined };
  return renderPage(topicPage(String(topic), codepoints), screen);
}

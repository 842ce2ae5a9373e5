import { topicPage } from '../../api/topic-page.js';
import { renderPage } from '../../explain/page.js';
import type { Command } from '../context.js';
import { EXIT } from '../usage-error.js';

export const run: Command = async ({ args, output, screen, codepoints }) => {
  output.text(renderPage(topicPage(args.operands.join(' '), codepoints), screen));
  return EXIT.ok;
};

import type { Judged } from '../../router/router.js';
import { describeContent } from '../headline.js';
import { type Palette, PLAIN } from '../palette.js';
import type { Phrase } from './data.js';

// Text from a capture has its control characters spelt out, so it holds neither of these.
const [PHRASE_START, TONE_END] = ['\x01', '\x02'];

const marking = (tone: string) => (text: string) => PHRASE_START + tone + TONE_END + text + PHRASE_START + TONE_END;
const MARKING: Palette = {
  ...PLAIN,
  good: marking('good'),
  request: marking('request'),
  error: marking('error'),
  warning: marking('warning'),
  note: marking('note'),
};

/** A message's line, cut where the terminal would change color. */
export function contentPhrases(sourced: Judged): Phrase[] {
  return (TONE_END + describeContent(sourced, MARKING))
    .split(PHRASE_START)
    .map((part): Phrase => {
      const [tone, text = ''] = part.split(TONE_END);
      return [tone, text];
    })
    .filter(([, text]) => text !== '');
}

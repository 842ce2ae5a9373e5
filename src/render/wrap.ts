import wrapAnsi from 'wrap-ansi';

export const PAGE_WIDTH = 100;

/** Lines of at most `width` columns. A word that is longer is broken. */
export function wrap(text: string, width: number): string[] {
  return text.length <= width && /^[ -~→]*$/.test(text) ? [text] : wrapAnsi(text, width, { hard: true }).split('\n');
}

/** A paragraph after `lead`, with its later lines indented as far. */
export function hanging(lead: string, text: string, leadWidth = lead.length): string {
  return `${(lead + wrap(text, PAGE_WIDTH - leadWidth).join(`\n${' '.repeat(leadWidth)}`)).trimEnd()}\n`;
}

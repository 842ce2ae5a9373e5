const STYLE = `
body { margin: 0; background: #14171c; }
pre {
  display: inline-block; margin: 0; padding: 18px 22px;
  color: #dde3ec; font: 14px / 17px "DejaVu Sans Mono", Menlo, monospace;
}
.sgr-1 { font-weight: bold; }
.sgr-2 { color: #8793a5; }
.sgr-31 { color: #ff8d85; }
.sgr-32 { color: #6fd58e; }
.sgr-33 { color: #f2c261; }
.sgr-34 { color: #aab4ff; }
.sgr-35 { color: #dba4ff; }
.sgr-36 { color: #6fd0e8; }`;

const ESCAPE = '\x1b';
const COLOR_CODE = new RegExp(`${ESCAPE}\\[(\\d+)m`, 'g');
const CLOSING_CODES = ['22', '39'];

/** A page that looks like a terminal. srdissect closes each color that it opens, so colors nest like elements. */
export function terminalHtml(command: string, output: string): string {
  const body = `${ESCAPE}[2m$${ESCAPE}[22m ${command}\n${output.trimEnd()}`
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replace(COLOR_CODE, (_, code: string) =>
      CLOSING_CODES.includes(code) ? '</span>' : `<span class="sgr-${code}">`,
    );
  return `<!doctype html><meta charset="utf-8"><style>${STYLE}</style><pre>${body}</pre>`;
}

import type { Severity } from '../wire/finding.js';

type Paint = (text: string) => string;

export interface Palette extends Record<Severity, Paint> {
  strong: Paint;
  faint: Paint;
  value: Paint;
  good: Paint;
  request: Paint;
}

const asIs: Paint = (text) => text;
export const PLAIN: Palette = {
  strong: asIs,
  faint: asIs,
  value: asIs,
  good: asIs,
  request: asIs,
  error: asIs,
  warning: asIs,
  note: asIs,
};

export async function colorPalette(): Promise<Palette> {
  const { Chalk } = await import('chalk');
  const chalk = new Chalk({ level: 1 });
  // chalk looks through each string for escapes and line ends. Ours have none, so its codes are taken once.
  const paint = (style: Paint): Paint => {
    const [open, close] = style('x').split('x');
    return (text) => (text === '' ? '' : open + text + close);
  };
  return {
    strong: paint(chalk.bold),
    faint: paint(chalk.dim),
    value: paint(chalk.cyan),
    good: paint(chalk.green),
    request: paint(chalk.magenta.bold),
    error: paint(chalk.red.bold),
    warning: paint(chalk.yellow),
    note: paint(chalk.blue),
  };
}

export const MARKS: Record<Severity, string> = { error: '✗', warning: '⚠', note: 'ℹ' };

import { printable } from '../wire/text.js';

export interface ColumnStyle {
  separator: string;
  /** Joins the values of a repeated field. */
  aggregator: string;
  quote: string;
  occurrence: 'all' | 'first' | 'last';
}

const textOf = (value: unknown): string => printable(typeof value === 'object' ? JSON.stringify(value) : String(value));

export function cellOf(values: readonly unknown[], { occurrence, aggregator }: ColumnStyle): string {
  const chosen = occurrence === 'all' ? values : occurrence === 'first' ? values.slice(0, 1) : values.slice(-1);
  return chosen.map(textOf).join(aggregator);
}

/** As tshark has them: an empty cell gets no quotes. */
export function renderColumns(cells: readonly string[], separator: string, quote: string): string {
  const quoted =
    quote === '' ? cells : cells.map((cell) => cell && quote + cell.replaceAll(quote, quote + quote) + quote);
  return `${quoted.join(separator)}\n`;
}

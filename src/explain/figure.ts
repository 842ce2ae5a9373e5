import type { Field } from '../wire/field.js';

const ROW_BITS = 32;
const HALF_ROW_BITS = ROW_BITS / 2;
const RULER = [
  ' 0                   1                   2                   3',
  ' 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1',
];

/** A run of bits to draw. Without a size it is of variable length. */
export interface Span {
  label: string;
  bits: number | undefined;
  remark?: string;
}

interface Cell {
  label: string;
  bits: number;
  /** It stands for more than one row. */
  isAbridged: boolean;
}

export function spansOf(field: Field, isOptional = false): Span[] {
  const remark = isOptional ? 'optional' : undefined;
  if (field.step > 0)
    return [{ label: field.label, bits: undefined, remark: field.step > 1 ? `${field.step} octets each` : 'variable' }];
  return (field.parts?.() ?? [{ label: field.label, bits: field.size * 8 }]).map(({ label, bits }, index) => ({
    label,
    bits,
    remark: index === 0 ? remark : undefined,
  }));
}

function rowsOf(spans: readonly Span[]): Cell[][] {
  const rows: Cell[][] = [];
  let used = ROW_BITS;
  const put = (label: string, bits: number, isAbridged = false): void => {
    if (used === ROW_BITS) {
      rows.push([]);
      used = 0;
    }
    rows[rows.length - 1].push({ label, bits, isAbridged });
    used += bits;
  };
  for (const { label, bits, remark } of spans) {
    const room = ROW_BITS - (used % ROW_BITS);
    const remarks = [bits !== undefined && bits > ROW_BITS && `${bits / 8} octets`, remark].filter(Boolean).join(', ');
    const full = remarks ? `${label} (${remarks})` : label;
    const fitting = (width: number): string => (full.length < 2 * width ? full : label);
    if (bits === undefined) put(fitting(room), room, true);
    else if (bits <= room) put(fitting(bits), bits);
    else {
      const [head, tail] = [room % ROW_BITS, (bits - room) % ROW_BITS];
      if (head > 0) put(fitting(head), head);
      if (bits - head - tail > 0) put(head > 0 ? `${label}, continued` : full, ROW_BITS, bits - head - tail > ROW_BITS);
      if (tail > 0) put(`${label}, continued`.length < 2 * tail ? `${label}, continued` : 'continued', tail);
    }
  }
  return rows;
}

function centered(label: string, width: number): string {
  const text = label.length <= width ? label : label === 'Flags' ? '' : label.slice(0, width);
  return text.padStart(Math.floor((width + text.length) / 2)).padEnd(width);
}

/** The 32-bit-wide figure of the RFCs, or one of half that width where `columns` are too few. */
export function drawFigure(spans: readonly Span[], columns = Number.POSITIVE_INFINITY): string {
  const rows = rowsOf(spans);
  return columns > 2 * ROW_BITS ? draw(rows, ROW_BITS) : draw(rows.flatMap(halves), HALF_ROW_BITS);
}

function draw(rows: readonly Cell[][], rowBits: number): string {
  const widthOf = (row: Cell[] = []): number => row.reduce((sum, { bits }) => sum + bits, 0);
  const rule = (bits: number): string => `${'+-'.repeat(bits)}+`;
  const lines = rows.flatMap((row, index) => {
    const cells = row.map(({ label, bits }) => centered(label, 2 * bits - 1)).join('|');
    return [
      `${row[0].isAbridged ? '~' : '|'}${cells}${row[row.length - 1].isAbridged ? '~' : '|'}`,
      rule(Math.max(widthOf(row), widthOf(rows[index + 1]))),
    ];
  });
  return [...RULER.map((line) => line.slice(0, 2 * rowBits).trimEnd()), rule(widthOf(rows[0])), ...lines].join('\n');
}

/** A cell that crosses the middle of its row goes on in the next. */
function halves(cells: readonly Cell[]): Cell[][] {
  const rows: Cell[][] = [[], []];
  let used = 0;
  for (const { label, bits, isAbridged } of cells) {
    const before = Math.min(Math.max(HALF_ROW_BITS - used, 0), bits);
    // The name goes to the first part that can hold it, and a remark that does not fit beside it to the second.
    const [name, remark] = label.length < 2 * before ? [label] : label.split(/ (?=\()/);
    const isNamedFirst = before === bits || name.length < 2 * before;
    const rest = remark ?? ('continued'.length < 2 * (bits - before) ? 'continued' : '...');
    if (before > 0) rows[0].push({ label: isNamedFirst ? name : '...', bits: before, isAbridged });
    if (before < bits) rows[1].push({ label: isNamedFirst ? rest : label, bits: bits - before, isAbridged });
    used += bits;
  }
  return rows.filter((row) => row.length > 0);
}

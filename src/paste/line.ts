/** A line of the input. A very long one comes in pieces, which share a number but not an index. */
export interface LinePosition {
  number: number;
  index: number;
}

interface Joint {
  column: number;
  origin: LinePosition;
}

/** A line as its writer meant it, which a carrier may have spread over several of the input. */
export interface Line {
  text: string;
  origin: LinePosition;
  /** Where the later lines of the input begin in it. */
  joints: readonly Joint[];
}

export const NO_JOINTS: readonly Joint[] = [];

/** Lines that grep passed over may be other entries, but a continuation is part of its own. */
export const [LINES_LEFT_OUT, CONTINUATION_LOST] = ['[lines left out]', '[continuation lost]'];

/** Stands for what the text shows to be missing just before this line. */
export const lossAt = ({ origin }: Line, text: string): Line => ({ text, origin, joints: NO_JOINTS });

function jointsUpTo({ joints }: Line, column: number): number {
  let [low, high] = [0, joints.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (joints[middle].column <= column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function originAt(line: Line, column: number): LinePosition {
  return line.joints[jointsUpTo(line, column) - 1]?.origin ?? line.origin;
}

export const lastOrigin = (line: Line): LinePosition => line.joints.at(-1)?.origin ?? line.origin;

export function partOf(line: Line, start: number, end = line.text.length): Line {
  const joints = line.joints
    .slice(jointsUpTo(line, start), jointsUpTo(line, end - 1))
    .map(({ column, origin }) => ({ column: column - start, origin }));
  return { text: line.text.slice(start, end), origin: originAt(line, start), joints };
}

export function joined(parts: readonly Line[]): Line {
  if (parts.length === 1) return parts[0];
  const joints: Joint[] = [];
  let column = 0;
  for (const part of parts) {
    if (part.origin !== (joints.at(-1) ?? parts[0]).origin) joints.push({ column, origin: part.origin });
    for (const joint of part.joints) joints.push({ column: column + joint.column, origin: joint.origin });
    column += part.text.length;
  }
  return { text: parts.map(({ text }) => text).join(''), origin: parts[0].origin, joints };
}

/** Puts text in place of each match of a global pattern. A newline in its place starts another line. */
export function rewritten(line: Line, pattern: RegExp, replace: (match: string) => string): Line[] {
  const lines: Line[] = [];
  let parts: Line[] = [];
  let from = 0;
  const take = (end: number, suffix = ''): void => {
    const part = partOf(line, from, end);
    parts.push({ ...part, text: part.text + suffix });
  };
  for (const { 0: match, index } of line.text.matchAll(pattern)) {
    const text = replace(match);
    take(index, text === '\n' ? '' : text);
    from = index + match.length;
    if (text !== '\n') continue;
    lines.push(joined(parts));
    parts = [];
  }
  if (from === 0) return [line];
  take(line.text.length);
  return [...lines, joined(parts)];
}

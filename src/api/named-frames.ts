/** A frame that a line speaks of. Without a file, it is in that of one of the line's own messages. */
export interface NamedFrame {
  number: number;
  file: string | undefined;
}

const IN_WORDS = /\bframe (\d+)( of )?/g;

/** The frames in a line's places and in its words, such as the withdrawal that a reason cites. */
export function framesNamedIn(value: unknown, inputNames: readonly string[]): NamedFrame[] {
  if (typeof value === 'string')
    return Array.from(value.matchAll(IN_WORDS), ({ 0: words, 1: number, 2: of, index }) => ({
      number: Number(number),
      file: of && inputNames.find((name) => value.startsWith(name, index + words.length)),
    }));
  if (typeof value !== 'object' || value === null) return [];
  const { frame, file } = value as { frame?: number; file?: string };
  const inner = Object.values(value).flatMap((each) => framesNamedIn(each, inputNames));
  return typeof frame === 'number' ? [{ number: frame, file }, ...inner] : inner;
}

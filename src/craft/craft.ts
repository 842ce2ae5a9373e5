import type { Codepoints } from '../wire/reader.js';
import { writeCapture, writeHex } from './capture.js';
import { CraftError } from './errors.js';
import { recordsIn, scriptFromRecords } from './json-script.js';
import { scriptFromYaml } from './yaml-script.js';

interface Crafted {
  bytes: Buffer;
  /** Records that were left out or changed, and keys that have no effect, each with its line. */
  problems: { line: number; problem: string }[];
}

/** YAML or JSON records, told apart by content. Throws `CraftError`. */
export function craft(text: string, format: 'pcap' | 'hex', codepoints: Codepoints): Crafted {
  if (text.trim() === '') throw new CraftError('it is empty');
  const problems: Crafted['problems'] = [];
  const report = (line: number, problem: string): void => void problems.push({ line, problem });
  const records = recordsIn(text);
  try {
    const script = records ? scriptFromRecords(records, codepoints, report) : scriptFromYaml(text, codepoints, report);
    return {
      bytes: format === 'hex' ? writeHex(script) : writeCapture(script),
      problems: problems.sort((a, b) => a.line - b.line),
    };
  } catch (error) {
    if (error instanceof CraftError && error.line === undefined && problems.length > 0)
      error.message += ` (line ${problems[0].line} was ${problems[0].problem})`;
    throw error;
  }
}

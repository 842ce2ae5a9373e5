import type { DissectedRecord } from '../pipeline/schema.js';
import type { Inputs } from './inputs.js';
import type { LineSelection } from './line-selection.js';

/** What a view works on. A command and a function of the library differ only in how they make it and what they show. */
export interface Job {
  inputs: Inputs;
  selection: LineSelection;
  /** Something that the user should know, and that is no line of the output. */
  remark(message: string): void;
}

/** Hears of a line that the selection has let through, with the messages behind it. */
export type Show<Row> = (row: Row, records: readonly DissectedRecord[]) => void;

/** Reads the inputs, shows its lines, and resolves to what they may lack. */
export type LineView<Row> = (job: Job, show: Show<Row>) => Promise<string[]>;

/** Says why there is no output, although the input held messages. */
export function explainEmptiness({ inputs, selection, remark }: Job, candidates: number, nouns: string): void {
  if (selection.count > 0 || (inputs.messageCount === 0 && candidates === 0)) return;
  remark(candidates > 0 ? `the filter matches none of the ${nouns}` : `no ${nouns}`);
}

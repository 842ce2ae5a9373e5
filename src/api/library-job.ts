import { type SourceLike, sourceOf } from '../pipeline/inputs/source.js';
import type { DissectOptions } from '../protocols/outlet.js';
import type { RowKind } from '../query/field.js';
import { Inputs } from './inputs.js';
import type { Job } from './job.js';
import { dissectOptions, type ReadOptions } from './options.js';
import { compileQuery } from './query.js';
import { type Criteria, Selection } from './selection.js';

/** One input, or several that are read as one capture. */
export type Input = SourceLike | readonly SourceLike[];

interface Extras extends Pick<DissectOptions, 'tree' | 'tracing'>, Pick<Criteria, 'onAdmitted'> {
  step?(): Promise<void> | void;
}

export function jobOf(kind: RowKind, input: Input, options: ReadOptions, extras: Extras = {}): Job {
  const { step = () => {}, onAdmitted, ...decoding } = extras;
  const { filter, onRemark: remark = () => {} } = options;
  const query = filter === undefined ? undefined : compileQuery(kind, [filter], [], remark);
  const sources = (Array.isArray(input) ? input : [input]).map((each: SourceLike) => sourceOf(each));
  const tracing = query?.needsHeaders ? 'headers' : undefined;
  return {
    inputs: new Inputs(sources, { ...dissectOptions(options), tracing, ...decoding }, () => ({ step })),
    selection: new Selection({ filter: query?.filter, onAdmitted }),
    remark,
  };
}

/** Passes on what the answer may lack, and throws if an input could not be read to its end. */
export function conclude({ inputs, remark }: Job, caveats: readonly string[]): void {
  for (const caveat of caveats) remark(caveat);
  if (inputs.failures.length > 0) throw inputs.failures[0];
}

/** Inside, absent keys are often there with the value undefined. Scripts get just what `--json` prints. */
export function asPrinted<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

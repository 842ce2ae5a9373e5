import { setImmediate } from 'node:timers/promises';
import { type Source, type SourceLike, sourceOf } from '../pipeline/inputs/source.js';
import type { DissectOptions } from '../protocols/outlet.js';
import type { RowKind } from '../query/field.js';
import { Inputs } from './inputs.js';
import type { Job } from './job.js';
import { type Criteria, LineSelection } from './line-selection.js';
import { dissectOptions, type ReadOptions } from './options.js';
import { compileQuery } from './query.js';

/** One input, or several that are read as one capture. */
export type CaptureInput = SourceLike | readonly SourceLike[];

interface Extras extends Pick<DissectOptions, 'tree' | 'tracing'>, Pick<Criteria, 'onAdmitted'> {
  step?(): Promise<void> | void;
}

export const sourcesOf = (input: CaptureInput): Source[] =>
  (Array.isArray(input) ? input : [input]).map((each: SourceLike) => sourceOf(each));

export function jobOf(kind: RowKind, input: CaptureInput, options: ReadOptions, extras: Extras = {}): Job {
  const { step = () => {}, onAdmitted, ...decoding } = extras;
  const { filter, onRemark: remark = () => {} } = options;
  const query = filter === undefined ? undefined : compileQuery(kind, [filter], [], remark);
  const tracing = query?.needsHeaders ? 'headers' : undefined;
  // Runs over bytes in memory never reach the event loop otherwise, and a loop of them then holds every run's buffers.
  const pace = { begin: () => setImmediate(), step };
  return {
    inputs: new Inputs(sourcesOf(input), { ...dissectOptions(options), tracing, ...decoding }, () => pace),
    selection: new LineSelection({ filter: query?.filter, onAdmitted }),
    remark,
  };
}

/** Inside, absent keys are often there with the value undefined. Scripts get just what `--json` prints. */
export function asPrinted<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

import type { RowKind } from '../query/fields.js';
import { writeJsonLine } from '../render/json-writer.js';
import type { Context } from './context.js';
import type { Query } from './query.js';

/** Applies -Y, -c, -e and --json, which work alike on every kind of line. */
export class Selection {
  /** How many lines have been let through. */
  count = 0;
  /** The lines are for a program, so `print` handles them. */
  readonly isForMachines: boolean;
  private readonly limit: number;

  /** Undefined if the user asked only for the names of the fields, which it then prints. */
  static async of(context: Context, kind: RowKind): Promise<Selection | undefined> {
    const { args } = context;
    if (!args.has('filter') && !args.has('field') && !args.has('list-fields')) return new Selection(context, undefined);
    const { listFields, queryOf } = await import('./query.js');
    if (!args.has('list-fields')) return new Selection(context, queryOf(context, kind));
    listFields(context, kind);
    return undefined;
  }

  private constructor(
    private readonly context: Context,
    private readonly query: Query | undefined,
  ) {
    this.limit = context.args.wholeNumber('count', 1) ?? Number.POSITIVE_INFINITY;
    this.isForMachines = context.args.has('json') || context.args.has('field');
  }

  get isFull(): boolean {
    return this.count >= this.limit;
  }

  /** Whether anything could be left out. */
  get isSelective(): boolean {
    return this.query !== undefined || this.limit !== Number.POSITIVE_INFINITY;
  }

  matches(row: object, records: readonly object[]): boolean {
    return this.query === undefined || this.query.matches({ row, records });
  }

  admits(row: object, records: readonly object[]): boolean {
    const isAdmitted = !this.isFull && this.matches(row, records);
    if (isAdmitted) this.count++;
    return isAdmitted;
  }

  print(row: object, records: readonly object[]): void {
    if (this.query?.printColumns) this.query.printColumns({ row, records });
    else writeJsonLine(this.context.output, row);
  }

  /** Says why there is no output, although the input held messages. */
  explainEmptiness(candidates: number, nouns: string): void {
    if (this.count === 0) this.context.say(candidates > 0 ? `the filter matches none of the ${nouns}` : `no ${nouns}`);
  }
}

import type { Field, Values } from './field.js';
import type { Input } from './input.js';
import type { Reader } from './reader.js';
import { listed } from './text.js';

type KeyOf<Value> = keyof Value & string;

/** One of the ways in which a layout can go on after its common fields. */
export interface Tail<Key extends string = string> {
  name: string;
  fields: readonly Field<Key>[];
  /** Whether an input may be encoded with it, where the keys alone do not tell. */
  accepts?: (from: Input) => boolean;
  /** A variation that needs no figure of its own. */
  undrawn?: boolean;
  /** It is read, but no specification defines it, so it does not count among the legal lengths. */
  irregular?: boolean;
}

/** A layout as it is written in a table. Everything but `check` and the summaries is plain data. */
export interface LayoutSpec<Value> {
  title: string;
  reference: string;
  fields: readonly Field<KeyOf<Value>>[];
  /** Alternatives, told apart by length unless `tailAt` tells. */
  tails?: readonly Tail<KeyOf<Value>>[];
  tailAt?: (bytes: Buffer, at: number) => Tail<KeyOf<Value>> | undefined;
  /** Rules about meaning. The value's bytes run from `at` to the reader's position. */
  check?: (value: Value, reader: Reader, at: number) => void;
  /** The value on the group's own line. `length` is that of its bytes. */
  summary?: (value: Value, length: number) => string | undefined;
  meaning?: (value: Value) => string | undefined;
  /** The summary says it all, so a brief tree hides the fields. */
  folded?: boolean;
}

/** The common fields followed by one tail. */
export interface Form {
  tail: Tail | undefined;
  fields: readonly Field[];
  size: number;
  step: number;
}

/** A layout prepared for use: the one source of decoding, legal lengths, encoding and figures. */
export class Layout {
  readonly title: string;
  readonly reference: string;
  readonly folded: boolean;
  readonly summary: LayoutSpec<Values>['summary'];
  readonly meaning: LayoutSpec<Values>['meaning'];
  private readonly check: LayoutSpec<Values>['check'];
  private readonly tailAt: LayoutSpec<Values>['tailAt'];
  private madeForms: readonly Form[] | undefined = undefined;

  private constructor(private readonly spec: LayoutSpec<Values>) {
    this.title = spec.title;
    this.reference = spec.reference;
    this.folded = spec.folded ?? false;
    this.summary = spec.summary;
    this.meaning = spec.meaning;
    this.check = spec.check;
    this.tailAt = spec.tailAt;
  }

  /** Made at first use, since a run meets few of the layouts. */
  get forms(): readonly Form[] {
    this.madeForms ??= (this.spec.tails ?? [undefined]).map((tail) => formOf(this.spec.fields, tail));
    return this.madeForms;
  }

  /** The compiler checks the fields' keys against `Value` here; past this point values are untyped. */
  static of<Value>(spec: LayoutSpec<Value>): Layout {
    return new Layout(spec as unknown as LayoutSpec<Values>);
  }

  /** The form that takes exactly the rest of the reader's bound. */
  formFor(reader: Reader): Form | undefined {
    const length = reader.remaining;
    const { forms, tailAt } = this;
    for (let i = 0; i < forms.length; i++) {
      const form = forms[i];
      if (fits(form, length) && (tailAt === undefined || tailAt(reader.bytes, reader.pos) === form.tail)) return form;
    }
    return undefined;
  }

  allows(length: number): boolean {
    return this.forms.some((form) => fits(form, length));
  }

  read(reader: Reader, into: Values, form = this.forms[0]): void {
    const at = reader.pos;
    const { fields } = form;
    // A field that sets its own size can leave too little for the next.
    for (let i = 0; i < fields.length && fields[i].size <= reader.end - reader.pos; i++)
      fields[i].read(reader, into, this.reference);
    this.check?.(into, reader, at);
  }

  /** Reads a layout that has one form, if there is room for it. */
  tryRead(reader: Reader, into: object): boolean {
    if (reader.remaining < this.forms[0].size) return false;
    this.read(reader, into as Values);
    return true;
  }

  write(from: Input): Buffer {
    const score = ({ fields }: Form): number =>
      fields.flatMap((each) => each.keys).reduce((sum, key) => sum + (from.has(key) ? 100 : -1), 0);
    const [best] = this.forms.filter((form) => form.tail?.accepts?.(from) ?? true).sort((a, b) => score(b) - score(a));
    return Buffer.concat(best.fields.map((each) => each.write(from)));
  }

  /** "10 or 14", "14 or more", "2 + 4n". With a reader, only those that the bytes at hand allow. */
  legalLengths(reader?: Reader): string {
    const tail = reader && reader.remaining > 1 ? this.tailAt?.(reader.bytes, reader.pos) : undefined;
    const forms = this.forms
      .filter((form) => (tail === undefined ? !form.tail?.irregular : form.tail === tail))
      .sort((a, b) => a.size - b.size);
    const phrases = forms.map(({ size, step }) =>
      step === 0 ? `${size}` : step === 1 ? `${size} or more` : `${size} + ${step}n`,
    );
    return listed([...new Set(phrases)]);
  }
}

function formOf(common: readonly Field[], tail: Tail | undefined): Form {
  const fields = [...common, ...(tail?.fields ?? [])];
  const steps = fields.map((each) => each.step).filter((step) => step > 0);
  const size = fields.reduce((sum, each) => sum + each.size, 0);
  return { tail, fields, size, step: steps.length > 1 ? 1 : (steps[0] ?? 0) };
}

function fits({ size, step }: Form, length: number): boolean {
  return step === 0 ? length === size : length >= size && (length - size) % step === 0;
}

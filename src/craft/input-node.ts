import { parseAddress, parsePrefix } from '../net/addresses.js';
import type { Input } from '../wire/input.js';
import type { Codepoints } from '../wire/reader.js';
import { didYouMean, nearest } from '../wire/suggest.js';
import { listed } from '../wire/text.js';
import { CraftError, type Path } from './errors.js';

type Mapping = Record<string, unknown>;

/** Which keys of one mapping the encoder has taken, and which it has only asked about. */
interface KeyUse {
  path: Path;
  taken: Set<string>;
  known: Set<string>;
}

interface Shared {
  codepoints: Codepoints;
  uses: Map<Mapping, KeyUse>;
  remarks: CraftError[];
}

const FLOAT_NAMES: Record<string, number> = {
  nan: Number.NaN,
  infinity: Number.POSITIVE_INFINITY,
  inf: Number.POSITIVE_INFINITY,
};
const FAMILY_NAMES: Record<number, string> = { 4: 'IPv4', 16: 'IPv6' };

/**
 * A value of a YAML or JSON document. The layouts say which keys exist, so there is no second schema:
 * a key that the encoder never takes is a mistake. YAML scalars arrive as text, so that `raw: 0102` keeps its zero.
 */
export class InputNode implements Input {
  private constructor(
    readonly value: unknown,
    readonly path: Path,
    private readonly shared: Shared,
    private readonly replacements: Mapping = {},
  ) {}

  static root(value: unknown, codepoints: Codepoints): InputNode {
    return new InputNode(value, [], { codepoints, uses: new Map(), remarks: [] });
  }

  get codepoints(): Codepoints {
    return this.shared.codepoints;
  }

  get present(): boolean {
    return this.value !== undefined;
  }

  get isMapping(): boolean {
    return typeof this.value === 'object' && this.value !== null && !Array.isArray(this.value);
  }

  has(key: string): boolean {
    if (Object.hasOwn(this.replacements, key)) return this.wrap(this.replacements[key], key).present;
    if (!this.present) return false;
    this.use().known.add(key);
    return Object.hasOwn(this.value as Mapping, key) && this.wrap((this.value as Mapping)[key], key).present;
  }

  hasOnly(...keys: string[]): boolean {
    return this.isMapping && Object.keys(this.value as Mapping).every((key) => keys.includes(key));
  }

  get(key: string): InputNode {
    if (Object.hasOwn(this.replacements, key)) return this.wrap(this.replacements[key], key);
    if (!this.has(key)) return this.wrap(undefined, key);
    this.use().taken.add(key);
    return this.wrap((this.value as Mapping)[key], key);
  }

  /** Lets keys pass that say how a message was read, and have no bytes of their own. */
  ignore(...keys: string[]): this {
    for (const key of keys) this.get(key);
    return this;
  }

  /** Lets every key pass, at any depth. */
  ignoreAll(): void {
    if (Array.isArray(this.value)) for (const item of this.items()) item.ignoreAll();
    else if (this.isMapping) for (const key of Object.keys(this.value as Mapping)) this.get(key).ignoreAll();
  }

  with(replacements: Mapping): InputNode {
    return new InputNode(this.value ?? {}, this.path, this.shared, { ...this.replacements, ...replacements });
  }

  /** With these values for the keys that it lacks. */
  withDefaults(defaults: Mapping): InputNode {
    return this.with(Object.fromEntries(Object.entries(defaults).filter(([key]) => !this.has(key))));
  }

  /** With each item of one of its lists rewritten. */
  withEach(key: string, rewrite: (item: InputNode) => InputNode): InputNode {
    return this.has(key) ? this.with({ [key]: this.get(key).items().map(rewrite) }) : this;
  }

  replaced(value: unknown): InputNode {
    return new InputNode(value, this.path, this.shared);
  }

  items(): InputNode[] {
    if (!this.present) return [];
    return Array.isArray(this.value)
      ? this.value.map((item, index) => this.wrap(item, index))
      : this.expected('a list');
  }

  uint(bits: number, fallback?: number): number {
    if (!this.present && fallback !== undefined) return fallback;
    const number =
      typeof this.value === 'string' && /^(\d+|0x[0-9a-f]+|0b[01]+)$/i.test(this.value)
        ? Number(this.value)
        : this.value;
    return typeof number === 'number' && Number.isInteger(number) && number >= 0 && number < 2 ** bits
      ? number
      : this.expected(`a whole number from 0 to ${2 ** bits - 1}`);
  }

  float(): number {
    const text =
      typeof this.value === 'number' || typeof this.value === 'string' ? String(this.value).toLowerCase() : '';
    const name = text.replace(/^[+-]?\.?/, '');
    if (Object.hasOwn(FLOAT_NAMES, name)) return text.startsWith('-') ? -FLOAT_NAMES[name] : FLOAT_NAMES[name];
    return text.trim() !== '' && Number.isFinite(Math.fround(Number(text)))
      ? Number(text)
      : this.expected('a number that fits a 32-bit float');
  }

  boolean(): boolean {
    return this.replaced(this.present ? String(this.value) : undefined).oneOf(['true', 'false']) === 'true';
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('text');
  }

  oneOf<Choice extends string>(choices: readonly Choice[]): Choice {
    const word = typeof this.value === 'string' ? this.value : '';
    return (
      choices.find((choice) => choice === word) ??
      choices.find((choice) => choice.toLowerCase() === word.toLowerCase()) ??
      this.expected(listed(choices) || 'left out', word.length > 2 ? didYouMean(word, choices) : '')
    );
  }

  hex(): Buffer {
    const digits = typeof this.value === 'string' ? this.value.replace(/^0x|[\s:]/g, '') : undefined;
    return digits !== undefined && digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits)
      ? Buffer.from(digits, 'hex')
      : this.expected('bytes in hex');
  }

  raw(): Buffer {
    const raw = this.get('raw').hex();
    this.ignore(...Object.keys(this.value as Mapping));
    return raw;
  }

  address(size?: number): Buffer {
    const address = typeof this.value === 'string' ? parseAddress(this.value) : undefined;
    return address !== undefined && address.length === (size ?? address.length)
      ? address
      : this.expected(`an ${FAMILY_NAMES[size ?? 0] ?? 'IP'} address`);
  }

  prefix(size?: number): { address: Buffer; bits: number } {
    const prefix = typeof this.value === 'string' ? parsePrefix(this.value) : undefined;
    return prefix !== undefined && prefix.address.length === (size ?? prefix.address.length)
      ? prefix
      : this.expected(`an ${FAMILY_NAMES[size ?? 0] ?? 'IP'} prefix`);
  }

  fail(message: string): never {
    throw new CraftError(message, this.path);
  }

  /** Notes that this value, if it was given, changes no byte. The rest is still written. */
  hasNoEffect(why: string): void {
    if (this.present) this.shared.remarks.push(new CraftError(`has no effect: ${why}`, this.path));
  }

  /** All such notes, anywhere in the document. */
  remarks(): readonly CraftError[] {
    return this.shared.remarks;
  }

  /** A complaint for each key, anywhere in the document, that the encoder did not take. */
  leftovers(): CraftError[] {
    return [...this.shared.uses].flatMap(([mapping, { path, taken, known }]) =>
      Object.keys(mapping)
        .filter((key) => !taken.has(key) && mapping[key] !== undefined)
        .map((key) => {
          if (known.has(key)) return new CraftError('does not go with the keys beside it', [...path, key]);
          // The raw of a record is only a copy of its bytes.
          const isRaw = taken.has('raw') && path.length > 0;
          const hint = isRaw ? ', since raw is the whole value' : `; the keys are ${[...known].join(', ')}`;
          return new CraftError(`does not belong here${didYouMean(key, known) || hint}`, [...path, key]);
        }),
    );
  }

  private wrap(value: unknown, step: string | number): InputNode {
    return value instanceof InputNode ? value : new InputNode(value, [...this.path, step], this.shared);
  }

  private use(): KeyUse {
    if (!this.isMapping) this.expected('a mapping of keys to values');
    const mapping = this.value as Mapping;
    const use = this.shared.uses.get(mapping) ?? { path: this.path, taken: new Set(), known: new Set() };
    this.shared.uses.set(mapping, use);
    return use;
  }

  private expected(what: string, hint = ''): never {
    if (this.present) {
      const given = Array.isArray(this.value)
        ? 'a list'
        : this.isMapping
          ? 'a mapping'
          : this.value === ''
            ? 'empty'
            : String(this.value).slice(0, 60);
      this.fail(`must be ${what}, not ${given}${hint}`);
    }
    // A missing key is most often a misspelt one.
    const key = String(this.path.at(-1));
    const parent = JSON.stringify(this.path.slice(0, -1));
    for (const [mapping, { path, known }] of this.shared.uses) {
      const typo =
        JSON.stringify(path) === parent
          ? nearest(
              key,
              Object.keys(mapping).filter((each) => !known.has(each)),
            )
          : undefined;
      if (typo) throw new CraftError(`does not belong here; did you mean ${key}?`, [...path, typo]);
    }
    this.fail(`is missing; it must be ${what}`);
  }
}

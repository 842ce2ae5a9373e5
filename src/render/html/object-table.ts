import type { PackedMember, PackedObject, PackedObjects } from './data.js';
import { JsonTable, jsonObject } from './json-table.js';

/** For data that repeats itself, as records and schemas do: each list of keys and each object is kept once. */
export class ObjectTable {
  private readonly shapes = new JsonTable<string[]>();
  private readonly objects = new JsonTable<PackedObject>();

  /** In bytes. */
  get size(): number {
    return this.shapes.size + this.objects.size;
  }

  /** The index of an object or an array. */
  intern(object: object): number {
    const entries = Object.entries(object).filter(([, value]) => value !== undefined);
    const shape = Array.isArray(object) ? null : this.shapes.intern(entries.map(([key]) => key));
    return this.objects.intern([shape, ...entries.map(([, value]) => this.member(value))]);
  }

  toString(): string {
    const parts: Record<keyof PackedObjects, string> = {
      shapes: this.shapes.toString(),
      objects: this.objects.toString(),
    };
    return jsonObject(parts);
  }

  private member(value: unknown): PackedMember {
    return typeof value === 'object' && value !== null ? [this.intern(value)] : (value as PackedMember);
  }
}

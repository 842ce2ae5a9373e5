import { LeanMap } from './lean-map.js';

type Part = string | number | undefined;

/**
 * A map whose keys are lists, none the start of another. Joined into a string, a key would take longer to make than to
 * find, and more room than its value.
 */
export class TupleMap<Key extends readonly [Part, ...Part[]], Value extends object> {
  private readonly root = new LeanMap<Part, object>();

  get isEmpty(): boolean {
    return this.root.size === 0;
  }

  get(key: Key): Value | undefined {
    let found: object | undefined = this.root;
    for (let i = 0; i < key.length && found; i++) found = (found as Level).get(key[i]);
    return found as Value | undefined;
  }

  set(key: Key, value: Value): void {
    let level = this.root;
    for (let i = 0; i < key.length - 1; i++) {
      let next = level.get(key[i]);
      if (next === undefined) {
        next = new LeanMap();
        level.set(key[i], next);
      }
      level = next as Level;
    }
    level.set(key[key.length - 1], value);
  }

  delete(key: Key): void {
    deleteFrom(this.root, key, 0);
  }
}

type Level = LeanMap<Part, object>;

function deleteFrom(level: Level, key: readonly Part[], depth: number): void {
  const next = depth < key.length - 1 ? (level.get(key[depth]) as Level | undefined) : undefined;
  if (next) deleteFrom(next, key, depth + 1);
  if (!next?.size) level.delete(key[depth]);
}

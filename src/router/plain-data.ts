/**
 * A deep copy. V8 allocates in the old generation at any place in the code whose objects have tended to last, so
 * keeping the decoder's own objects of the first messages would slow down all the later ones.
 */
export function copyOf<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyOf(copy[key]);
  return copy;
}

/** With the same keys in the same order. Node's own comparison takes longer than decoding a message. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a) || Array.isArray(b))
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  const keys = Object.keys(b);
  let index = 0;
  for (const key in a) if (key !== keys[index++] || !isSame(a[key as never], b[key as never])) return false;
  return index === keys.length;
}

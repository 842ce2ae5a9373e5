/**
 * A deep copy of plain data. V8 allocates in the old generation at any place in the code whose objects have tended to
 * last, so keeping the decoder's own objects of the first messages would slow down all the later ones.
 */
export function copyOf<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyOf(copy[key]);
  return copy;
}

import type { PackedObjects } from '../data.js';

/** By their indexes. Each comes after those that it holds. */
export function unpackObjects({ shapes, objects }: PackedObjects): unknown[] {
  const all: unknown[] = [];
  for (const [shape, ...members] of objects) {
    const values = members.map((member) => (Array.isArray(member) ? all[member[0]] : member));
    all.push(shape === null ? values : Object.fromEntries(shapes[shape].map((key, at) => [key, values[at]])));
  }
  return all;
}

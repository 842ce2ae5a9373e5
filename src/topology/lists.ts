/** Without repeats, and without what is undefined. */
export function distinct<Item>(items: readonly (Item | undefined)[]): Item[] {
  return (items.length > 1 ? [...new Set(items)] : items).filter((item) => item !== undefined);
}

export function groupsOf<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Item[][] {
  if (items.length === 1) return [[items[0]]];
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** The first of each key. */
export function distinctBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  return groupsOf(items, keyOf).map(([first]) => first);
}

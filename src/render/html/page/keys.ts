/** Combinations with Ctrl, Alt or Command belong to the browser. */
export function isPlain({ ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
  return !ctrlKey && !altKey && !metaKey;
}

/** Where a navigation key leads among `count` rows; undefined for any other key. */
export function stepFor(key: string, current: number, count: number, pageSize: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageSize,
    PageUp: -pageSize,
    End: count,
    Home: -count,
  };
  return key in steps && count > 0 ? Math.max(0, Math.min(count - 1, current + steps[key])) : undefined;
}

/** A JSON array that can stand inside a script element, and that knows its size as it grows. */
export class JsonTable<Item> {
  /** In bytes. */
  size = 0;
  private readonly items: string[] = [];
  private readonly indexes = new Map<string, number>();

  get count(): number {
    return this.items.length;
  }

  add(item: Item): void {
    this.append(JSON.stringify(item));
  }

  /** The index of an item, which is added unless an equal one was interned before. */
  intern(item: Item): number {
    const json = JSON.stringify(item);
    let index = this.indexes.get(json);
    if (index === undefined) {
      index = this.count;
      this.indexes.set(json, index);
      this.append(json);
    }
    return index;
  }

  toString(): string {
    return `[${this.items.join(',')}]`;
  }

  private append(json: string): void {
    const safe = withoutTags(json);
    this.items.push(safe);
    this.size += Buffer.byteLength(safe) + 1;
  }
}

/** Otherwise `</script>` in a string would end the element. */
export const withoutTags = (json: string): string => json.replaceAll('<', '\\u003c');

/** From members that are JSON already. */
export function jsonObject(members: Record<string, string>): string {
  const pairs = Object.entries(members).map(([name, json]) => `"${name}":${json}`);
  return `{${pairs.join(',')}}`;
}

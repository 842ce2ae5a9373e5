import type { InputNode } from './input-node.js';

// Records list prefixes, metrics, attributes and SIDs side by side. On the wire, a prefix holds the others.

interface Entry {
  prefix: InputNode;
  mtId?: InputNode | number;
  metric?: InputNode;
  /** Its item of `prefixAttributes`. */
  attributes?: InputNode;
  prefixSids?: InputNode[];
  [key: string]: unknown;
}

const placeOf = (item: InputNode): Entry => ({ prefix: item.get('prefix'), mtId: item.get('mtId') });
const withTopology = ({ prefix, mtId }: Entry): string =>
  `${prefix.text()} ${typeof mtId === 'number' ? mtId : (mtId?.uint(12, 0) ?? 0)}`;
const isNarrow = ({ attributes }: Entry): boolean => attributes?.has('tlv') ?? false;

function groupedBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** `prefixes`, with what the lists beside it say of each. */
function listedPrefixes(advertisement: InputNode, mtIds: InputNode[]): Entry[] {
  const prefixes = advertisement.get('prefixes').items();
  const metrics = advertisement.get('prefixMetrics').items();
  if (metrics.length > prefixes.length) advertisement.get('prefixMetrics').fail('has more items than prefixes has');
  const entries = prefixes.map(
    (prefix, at): Entry => ({ prefix, mtId: mtIds.at(at)?.uint(12) || undefined, metric: metrics.at(at) }),
  );
  const waiting = groupedBy(entries, withTopology);
  for (const attributes of advertisement.get('prefixAttributes').items()) {
    const entry = waiting.get(withTopology(placeOf(attributes)))?.shift();
    if (entry) entry.attributes = attributes;
    else entries.push({ ...placeOf(attributes), attributes });
  }
  return entries;
}

/** What a SID says of its prefix outranks `prefixAttributes`. */
function entryOfSids(prefixSids: InputNode[], listed: Entry | undefined, isIsis: boolean): Entry {
  const entry: Entry = { ...listed, ...placeOf(prefixSids[0]), prefixSids };
  for (const sid of prefixSids)
    for (const key of ['routeType', ...(isIsis ? ['prefixFlags', 'unknownPrefixFlags'] : [])]) {
      if (!sid.has(key)) continue;
      entry[key] = sid.get(key);
      listed?.attributes?.ignore(key);
    }
  return entry;
}

/** Each prefix with its metric, attributes and SIDs inside it. */
export function prefixEntriesOf(advertisement: InputNode, isIsis = false): InputNode[] {
  const mtIds = isIsis ? advertisement.get('prefixMtIds').items() : [];
  // Without the topologies, any SID of the prefix stands for it.
  const keyOf = mtIds.length > 0 ? withTopology : ({ prefix }: Entry): string => prefix.text();
  const listed = listedPrefixes(advertisement, mtIds);
  const wide = groupedBy(
    listed.filter((entry) => !isNarrow(entry)),
    keyOf,
  );
  const sids = groupedBy(
    advertisement.get('prefixSids').items(),
    (sid) => `${sid.get('prefix').text()} ${sid.get('mtId').value}`,
  );
  const withSids = [...sids.values()].map((own) => entryOfSids(own, wide.get(keyOf(placeOf(own[0])))?.[0], isIsis));
  const taken = new Set(withSids.map(keyOf));
  const bare = listed.filter((entry) => isNarrow(entry) || !taken.has(keyOf(entry)));
  return [...withSids, ...bare].map(({ attributes, ...keys }) => {
    const entry = (attributes ?? keys.prefix.replaced({})).with(keys);
    return entry.has('unknownPrefixFlags') ? entry.withDefaults({ prefixFlags: [] }) : entry;
  });
}

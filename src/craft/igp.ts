import type { InputNode } from './input-node.js';

// What IS-IS and OSPF share when an advertisement goes back to the shape that it has on the wire.

export function linksOf(advertisement: InputNode): InputNode[] {
  const links = advertisement.get('links').items();
  for (const link of links)
    for (const sid of link.ignore('ignored').get('adjacencySids').items()) sid.ignore('ignored');
  return links;
}

/** Each prefix with its SIDs inside it. */
export function prefixEntriesOf(advertisement: InputNode, isIsis = false): InputNode[] {
  const sids = advertisement
    .get('prefixSids')
    .items()
    .map((sid) => sid.ignore('ignored'));
  const entries = new Map<string, { prefix: InputNode; prefixSids: InputNode[]; [key: string]: unknown }>();
  for (const sid of sids) {
    const [prefix, mtId] = [sid.get('prefix'), sid.get('mtId')];
    const key = `${prefix.text()} ${mtId.value}`;
    entries.set(key, {
      prefix,
      mtId,
      routeType: sid.get('routeType'),
      ...(isIsis && { prefixFlags: sid.get('prefixFlags'), unknownPrefixFlags: sid.get('unknownPrefixFlags') }),
      prefixSids: [...(entries.get(key)?.prefixSids ?? []), sid],
    });
  }
  const withSids = new Set(sids.map((sid) => sid.get('prefix').text()));
  const mtIds = isIsis ? advertisement.get('prefixMtIds').items() : [];
  const bare = advertisement
    .get('prefixes')
    .items()
    .map((prefix, at) => ({ prefix, mtId: mtIds.at(at)?.uint(12) || undefined }))
    // Without the topologies, any SID of the prefix stands for it.
    .filter(({ prefix, mtId }) =>
      mtIds.length > 0 ? !entries.has(`${prefix.text()} ${mtId}`) : !withSids.has(prefix.text()),
    );
  return [...entries.values(), ...bare].map((entry) => entry.prefix.replaced({}).with(entry));
}

/** The lists whose items may be marked as ignored, and those within them. */
interface MarkedParts {
  [key: string]: MarkedParts;
}
const MARKED_PARTS: MarkedParts = {
  flexAlgorithms: {},
  srgb: {},
  srlb: {},
  prefixRanges: { prefixSids: {} },
  otherCapabilities: { flexAlgorithms: {} },
};

function ignoreMarks(parent: InputNode, parts: MarkedParts): void {
  for (const [key, inner] of Object.entries(parts))
    for (const part of parent.get(key).items()) ignoreMarks(part.ignore('ignored'), inner);
}

/** Lets pass the keys that only say how a receiver treats it. */
export function withoutRemarks(advertisement: InputNode): InputNode {
  ignoreMarks(advertisement, MARKED_PARTS);
  return advertisement.ignore('purged', 'malformed', 'incomplete', 'badChecksum');
}

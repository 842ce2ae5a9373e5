import type { InputNode } from './input-node.js';
import { withNamesFromBytes } from './spelling.js';

// What IS-IS and OSPF share when an advertisement goes back to the shape that it has on the wire.

/** The lists whose items may be marked as ignored, and those within them. */
interface MarkedParts {
  [key: string]: MarkedParts;
}
const MARKED_PARTS: MarkedParts = {
  links: { adjacencySids: {}, srv6EndXSids: {}, applications: {} },
  linkSrlgs: {},
  locators: { endSids: {} },
  prefixSids: {},
  prefixAttributes: { flexAlgorithmMetrics: {} },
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

/** For a key that the items of these lists have only in another protocol or kind of LSA. */
export function noteIdleKey(advertisement: InputNode, lists: string[], key: string, why: string): void {
  for (const item of lists.flatMap((list) => advertisement.get(list).items())) item.get(key).hasNoEffect(why);
}

/** Lets pass the keys that only say how a receiver treats it. */
export function withoutRemarks(advertisement: InputNode): InputNode {
  ignoreMarks(advertisement, MARKED_PARTS);
  return withNamesFromBytes(advertisement, 'hostname').ignore('purged', 'malformed', 'incomplete', 'badChecksum');
}

import type { SegmentType } from '../protocols/sr-policy/segment-type.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { listed } from '../wire/text.js';
import { CraftError } from './errors.js';
import type { InputNode } from './input-node.js';
import { inCapitals, withNamesFromBytes } from './spelling.js';

// A candidate path as people write it, spelled out as the keys of `srPolicy`.

/** A bare number is a label, and a bare address an SRv6 SID. */
function withBareSid(from: InputNode): InputNode {
  if (!from.present || from.isMapping) return from;
  return from.replaced({}).with(String(from.value).includes(':') ? { sid: from } : { label: from });
}

const keysOf = ({ descriptor }: SegmentType): string[] => descriptor.flatMap(({ keys }) => keys);

function fits(segment: InputNode, { descriptor }: SegmentType): boolean {
  try {
    for (const field of descriptor) field.write(segment);
    return true;
  } catch (error) {
    if (error instanceof CraftError) return false;
    throw error;
  }
}

/** The older draft's M to P are today's L to O, so only the keys tell which of the two an M, N or O means. */
function refuseFormerLetter(segment: InputNode): void {
  const type = segment.get('type');
  const letter = String(type.value).toUpperCase();
  const meant = [...segmentTypes.values()].find(({ formerLetter }) => formerLetter === letter);
  if (meant === undefined) return;
  const namesake = segmentTypes.get(letter);
  if (namesake && (segment.has('raw') || fits(segment, namesake) || !fits(segment, meant))) return;
  const today = namesake
    ? `Today's type ${letter} has ${listed(keysOf(namesake), 'and')}`
    : `Its letters M to P became L to O`;
  type.fail(`is ${letter}, the older draft's letter for "${meant.name}"; write type: ${meant.letter}. ${today}`);
}

function segmentOf(given: InputNode): InputNode {
  if (!given.isMapping) {
    const bare = withBareSid(given);
    return bare.with({ type: bare.has('sid') ? 'B' : 'A' });
  }
  const segment = given.has('code') && given.has('raw') ? given.withDefaults({ type: 'unknown' }) : given;
  refuseFormerLetter(segment);
  return segment.with({ type: segment.get('type').oneOf([...segmentTypes.keys(), 'unknown']) });
}

function listOf(given: InputNode): InputNode {
  const list = given.isMapping ? given : given.replaced({}).with({ segments: given });
  return list.with({ segments: list.get('segments').items().map(segmentOf) });
}

/** The keys that a policy and a headend's report of it have in common. */
export function candidatePathOf(path: InputNode): InputNode {
  if (!path.present) return path;
  return withNamesFromBytes(path, 'candidatePathName', 'policyName')
    .withEach('segmentLists', listOf)
    .withEach('srv6BindingSids', withBareSid)
    .with({ bindingSid: withBareSid(path.get('bindingSid')) });
}

export function srPolicyOf(policy: InputNode): InputNode {
  // The F flag of an Include Route chooses its layout before the flags are read.
  return candidatePathOf(policy).withEach('includeRoutes', (route) => route.withEach('flags', inCapitals));
}

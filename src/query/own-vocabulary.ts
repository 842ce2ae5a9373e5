import { createRequire } from 'node:module';
import { ORIGINS } from '../protocols/bgp/attribute-types.js';
import { MESSAGE_CODES } from '../protocols/bgp/header.js';
import { PROTOCOLS } from '../protocols/list.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { rules } from '../router/registry.js';
import { actions, severities } from '../wire/finding.js';
import type { Vocabulary } from './vocabulary.js';

const SHARED_NAMES = PROTOCOLS.flatMap(({ shortNames = {} }) => Object.keys(shortNames));

const SHORT_NAMES: Vocabulary['shortNames'] = {
  Record: {
    addr: ['src', 'dst'],
    port: ['srcPort', 'dstPort'],
    ...Object.fromEntries(
      SHARED_NAMES.map((name) => [name, PROTOCOLS.flatMap(({ shortNames }) => shortNames?.[name] ?? [])]),
    ),
  },
  CheckLine: Object.fromEntries(
    ['id', 'severity', 'message', 'reference', 'action'].map((key) => [`findings.${key}`, [key]]),
  ),
  Policy: {
    segment: ['candidatePaths.segmentLists.segments'],
    ...Object.fromEntries(['state', 'preference', 'distinguisher'].map((key) => [key, [`candidatePaths.${key}`]])),
  },
};

/** From the package's schema and the registries. */
export function ownVocabulary(): Vocabulary {
  const { $defs } = createRequire(import.meta.url)('srdissect/schema.json') as { $defs: Vocabulary['definitions'] };
  return {
    definitions: $defs,
    shortNames: SHORT_NAMES,
    protocols: PROTOCOLS.map(({ kind }) => kind),
    findingIds: [...rules.keys()],
    scales: [severities.toReversed(), ['ok', ...actions]],
    segmentLetters: [...segmentTypes.keys()].sort(),
    messageCodes: Object.entries(MESSAGE_CODES),
    originCodes: ORIGINS.map((name, code) => [name, code]),
  };
}

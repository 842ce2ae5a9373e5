import { ownVocabulary } from '../../query/own-vocabulary.js';
import type { Schema, Vocabulary } from '../../query/vocabulary.js';

/** What a filter of messages needs: the definitions that `Record` reaches, without their prose. */
export function pageVocabulary(): Vocabulary {
  const { definitions: all, shortNames, ...rest } = ownVocabulary();
  const reached = new Set(['Record']);
  function trimmed(schema: Schema): Schema {
    const { $ref, type, pattern, examples, items, anyOf, oneOf, allOf, properties } = schema;
    if ($ref) reached.add($ref.slice($ref.lastIndexOf('/') + 1));
    return {
      $ref,
      type,
      pattern,
      examples,
      const: schema.const,
      enum: schema.enum,
      items: items && trimmed(items),
      anyOf: anyOf?.map(trimmed),
      oneOf: oneOf?.map(trimmed),
      allOf: allOf?.map(trimmed),
      properties:
        properties && Object.fromEntries(Object.entries(properties).map(([key, each]) => [key, trimmed(each)])),
    };
  }
  const definitions: Vocabulary['definitions'] = {};
  // The set grows while it is read.
  for (const name of reached) definitions[name] = trimmed(all[name]);
  return { ...rest, definitions, shortNames: { Record: shortNames.Record } };
}

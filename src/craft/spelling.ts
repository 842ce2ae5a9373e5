import { REQUEST_MARKER } from '../protocols/sr-policy/nlri.js';
import type { InputNode } from './input-node.js';

// Other ways to write a value than the one that the layouts take.

export const inCapitals = (word: InputNode): InputNode => word.replaced(word.text().toUpperCase());

/** A number, or four octets as the tree and the request draft show them. */
export function distinguisherOf(given: InputNode): InputNode {
  const { value } = given;
  if (typeof value !== 'string' || !value.includes(':')) return given;
  if (!/^[\da-f]{2}(:[\da-f]{2}){3}$/i.test(value))
    given.fail(`must be a whole number, or four pairs of hex digits such as ${REQUEST_MARKER}, not ${value}`);
  return given.replaced(given.hex().readUInt32BE());
}

/** A record has a name that is not UTF-8 both as text and as bytes. The bytes alone will do. */
export function withNamesFromBytes(parent: InputNode, ...keys: string[]): InputNode {
  const inBytes = keys.filter((key) => parent.has(`${key}Raw`));
  return parent.withDefaults(Object.fromEntries(inBytes.map((key) => [key, parent.get(`${key}Raw`).hex().toString()])));
}

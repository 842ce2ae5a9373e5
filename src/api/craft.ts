import { craft as encode } from '../craft/craft.js';
import { CraftError } from '../craft/errors.js';
import { type CraftOptions, checkOptions, codepointsOf } from './options.js';

/** The pcap that `srdissect craft` writes for YAML or JSON records. A mistake in them throws `CraftError`. */
export function craft(text: string, options: CraftOptions = {}): Uint8Array {
  if (typeof text !== 'string') throw new TypeError('craft takes the YAML or JSON as a string');
  checkOptions('craft', options, ['codepoints', 'hex', 'onRemark']);
  const codepoints = codepointsOf(options);
  try {
    const { bytes, problems } = encode(text.replace(/^\ufeff/, ''), options.hex ? 'hex' : 'pcap', codepoints);
    for (const { line, problem } of problems) options.onRemark?.(`line ${line}: ${problem}`);
    return bytes;
  } catch (error) {
    if (error instanceof CraftError) error.message = error.describe();
    throw error;
  }
}

import { asBuffer } from '../capture/chunks.js';
import { UNNUMBERED } from '../pipeline/inputs/stream-input.js';
import type { TreeJson } from '../pipeline/schema.js';
import { stopsEarly } from '../protocols/bgp/cut-fragment.js';
import { decodeFragment, type Fragment } from '../protocols/bgp/fragment.js';
import { fitsOf } from '../protocols/bgp/fragment-fit.js';
import { markerSizeOf } from '../protocols/bgp/fragment-header.js';
import { hasDamagedMarker, hasMarker } from '../protocols/bgp/header.js';
import { decodeBgp } from '../protocols/bgp/message.js';
import { Peering } from '../protocols/bgp/peering.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import type { DissectOptions } from '../protocols/outlet.js';
import { recordWithExtras } from '../render/json.js';
import { Router } from '../router/router.js';
import { hang } from '../wire/tree.js';
import { asPrinted } from './library-job.js';
import { checkOptions, DECODING, dissectOptions, type Options } from './options.js';

function fragmentOf(bytes: Buffer, options: DissectOptions): Fragment | undefined {
  if (hasMarker(bytes, 0)) return undefined;
  if (options.as) return { kind: options.as };
  if (markerSizeOf(bytes) > 0 || hasDamagedMarker(bytes)) return undefined;
  const fits = fitsOf(bytes, options);
  return fits.length === 1 ? { kind: fits[0].kind } : undefined;
}

/** Decodes one BGP message, or a fragment that has no marker. Damaged bytes give findings, never an exception. */
export function decodeMessage(
  message: Uint8Array,
  options: Options = {},
): BgpRecord & { raw?: string; tree?: TreeJson } {
  if (!(message instanceof Uint8Array)) throw new TypeError('the message must be a Buffer or a Uint8Array');
  const bytes = asBuffer(message);
  checkOptions('decodeMessage', options, DECODING);
  const resolved = dissectOptions(options);
  const peering = new Peering(resolved);
  const fragment = fragmentOf(bytes, resolved);
  const { record, tree, parts, missing } = fragment
    ? decodeFragment(bytes, fragment, peering, resolved, {})
    : decodeBgp(bytes, peering, resolved, {});
  if (missing) {
    const finding = stopsEarly(missing);
    record.findings.push(finding);
    if (tree) hang(tree, finding);
  }
  const sourced = { record, tree, parts, bytes, peering, moment: UNNUMBERED };
  new Router().record(sourced);
  return asPrinted(recordWithExtras(sourced, options.raw === true)) as BgpRecord;
}

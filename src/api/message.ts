import { inspect } from 'node:util';
import { asBuffer } from '../capture/chunks.js';
import { type SourceLike, sourceOf } from '../pipeline/inputs/source.js';
import { UNNUMBERED } from '../pipeline/inputs/stream-input.js';
import { Run } from '../pipeline/run.js';
import type { DissectedRecord, TreeJson } from '../pipeline/schema.js';
import { stopsEarly } from '../protocols/bgp/cut-fragment.js';
import { decodeFragment, FRAGMENT_KINDS, type Fragment, type FragmentKind } from '../protocols/bgp/fragment.js';
import { fitsOf } from '../protocols/bgp/fragment-fit.js';
import { markerSizeOf } from '../protocols/bgp/fragment-header.js';
import { hasDamagedMarker, hasMarker } from '../protocols/bgp/header.js';
import { decodeBgp } from '../protocols/bgp/message.js';
import { Peering } from '../protocols/bgp/peering.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { resolveCodepoints } from '../protocols/codepoints.js';
import type { DissectOptions } from '../protocols/outlet.js';
import { recordWithExtras } from '../render/json.js';
import { Router } from '../router/router.js';
import { listed } from '../wire/text.js';
import { hang } from '../wire/tree.js';

export { InputError } from '../capture/input-error.js';
export type { SourceLike } from '../pipeline/inputs/source.js';
export type { DissectedRecord, NoticeRecord, TreeJson } from '../pipeline/schema.js';
export type { FragmentKind } from '../protocols/bgp/fragment.js';
export type { Attributes, BgpRecord, Route, Verdict } from '../protocols/bgp/schema.js';
export type { BmpRecord } from '../protocols/bmp/schema.js';
export { CodepointError } from '../protocols/codepoints.js';
export type { Advertisement, IsisRecord, OspfRecord } from '../protocols/igp/schema.js';
export type { Segment, SegmentList, SrPolicy } from '../protocols/sr-policy/schema.js';
export type { Finding } from '../wire/finding.js';

export interface Options {
  /** Moved code points by name, such as `{ 'segment.L': 21 }`. */
  codepoints?: Readonly<Record<string, number>>;
  /** Overrules the OPENs, or the guess that is made without them. */
  addPath?: boolean;
  asSize?: 2 | 4;
  /** False makes distinguisher FF:FF:FF:FF an ordinary path, not a request. */
  requests?: boolean;
  /** What bytes without a BGP marker are. Without it, the one reading that fits is taken. */
  as?: FragmentKind;
  /** Adds `tree` to each record. */
  tree?: boolean;
  /** Adds `raw` to each record. */
  raw?: boolean;
}

function resolve({ codepoints = {}, addPath, asSize, requests, as, tree }: Options): DissectOptions {
  if (addPath !== undefined && typeof addPath !== 'boolean')
    throw new TypeError(`addPath must be true, false or left out, not ${inspect(addPath)}`);
  if (requests !== undefined && typeof requests !== 'boolean')
    throw new TypeError(`requests must be true, false or left out, not ${inspect(requests)}`);
  if (asSize !== undefined && asSize !== 2 && asSize !== 4)
    throw new TypeError(`asSize must be 2, 4 or left out, not ${inspect(asSize)}`);
  if (as !== undefined && !FRAGMENT_KINDS.includes(as))
    throw new TypeError(`as must be ${listed([...FRAGMENT_KINDS, 'left out'])}, not ${inspect(as)}`);
  return {
    codepoints: resolveCodepoints(Object.entries(codepoints)),
    addPath,
    asSize,
    requests,
    as,
    tree: tree ? 'full' : undefined,
  };
}

/** Inside, absent keys are often there with the value undefined. Scripts get just what `--json` prints. */
function asPrinted<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value;
}

/**
 * The records of one input, or of several read as one capture. Input is read only as records are taken.
 * If an input cannot be read to its end, an `InputError` is thrown after all the records that could be.
 */
export async function* readRecords(
  input: SourceLike | readonly SourceLike[],
  options: Options = {},
): AsyncGenerator<DissectedRecord> {
  const inputs: readonly SourceLike[] = Array.isArray(input) ? input : [input];
  const batch: DissectedRecord[] = [];
  const resolved = resolve(options);
  const router = new Router({
    codepoints: resolved.codepoints,
    verifiesAtOnce: true,
    onRecord: (judged) => batch.push(asPrinted(recordWithExtras(judged, options.raw === true))),
  });
  const run = new Run(
    inputs.map((each) => sourceOf(each)),
    resolved,
    router,
  );
  for await (const _step of run.steps()) yield* batch.splice(0);
  if (run.failures.length > 0) throw run.failures[0];
}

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
  const resolved = resolve(options);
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
  const dissection = { record, tree, parts, bytes, peering, moment: UNNUMBERED };
  new Router().record(dissection);
  return asPrinted(recordWithExtras(dissection, options.raw === true)) as BgpRecord;
}

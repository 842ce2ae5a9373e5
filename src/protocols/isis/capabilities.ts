import type { Reader } from '../../wire/reader.js';
import { BLOCK_TITLES } from '../igp/label-blocks.js';
import { hostAddressOf, isReadvertised } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement, RouterCapability } from '../igp/schema.js';

export const NO_ROUTER_ID = '0.0.0.0';

/** One TLV 242, and where it stands. */
export interface PlacedCapability extends RouterCapability {
  at: number;
  end: number;
}

/** RFC 8667 §3.1 to §3.3: of each, the first counts. */
const FIRST_ONLY = [
  [BLOCK_TITLES.srgb, ['srgb', 'srFlags', 'unknownSrFlags']],
  ['SR Algorithms', ['algorithms']],
  [BLOCK_TITLES.srlb, ['srlb']],
] as const;

const isLevelScoped = ({ scope }: RouterCapability): boolean => scope.length === 0;

/** A TLV that may cross levels names its source by router ID alone (RFC 7981 §2), so that must be one of the LSP's. */
function ownerTest(lsp: Advertisement, all: RouterCapability[], level: number): (each: RouterCapability) => boolean {
  const ownAddresses = new Set([
    ...(lsp.routerIds ?? []),
    ...(lsp.interfaceAddresses ?? []),
    ...all.filter(isLevelScoped).map(({ routerId }) => routerId),
    ...(lsp.prefixSids ?? []).filter((sid) => !isReadvertised(sid)).map(({ prefix }) => hostAddressOf(prefix)),
  ]);
  ownAddresses.delete(NO_ROUTER_ID);
  // Whatever is leaked into level 1 has the D bit.
  return (each) => isLevelScoped(each) || ownAddresses.has(each.routerId) || (level === 1 && !each.scope.includes('D'));
}

function appendAll<Key extends 'msds' | 'flexAlgorithms' | 'nodeTags' | 'unknown' | 'repeated'>(
  lsp: Pick<Advertisement, Key>,
  from: Pick<Advertisement, Key>,
  key: Key,
): void {
  if (from[key]) lsp[key] = [...(lsp[key] ?? []), ...from[key]] as Advertisement[Key];
}

/** Returns what a receiver passes over because the LSP has said it before. */
function adopt(lsp: Advertisement, own: PlacedCapability, reader: Reader): RouterCapability[] {
  const { routerId, scope, at, end } = own;
  if (routerId !== NO_ROUTER_ID) lsp.routerIds = [...(lsp.routerIds ?? []), routerId];
  for (const key of ['msds', 'flexAlgorithms', 'nodeTags', 'unknown', 'repeated'] as const) appendAll(lsp, own, key);
  if (own.srv6Flags && !lsp.srv6Flags)
    Object.assign(lsp, { srv6Flags: own.srv6Flags, unknownSrv6Flags: own.unknownSrv6Flags });
  return FIRST_ONLY.filter(([, [key]]) => own[key]).flatMap(([title, keys]) => {
    const values = Object.fromEntries(keys.filter((key) => key in own).map((key) => [key, own[key]]));
    if (lsp[keys[0]] === undefined) {
      Object.assign(lsp, values);
      return [];
    }
    reader.report(igpRules['igp-repeated'], at, end - at, `${title} appears again; only the first counts`);
    return [{ routerId, scope, ...values, ignored: true }];
  });
}

/** Gives an LSP the content of its router's own TLVs 242, and lists the others apart. */
export function mergeCapabilities(lsp: Advertisement, all: PlacedCapability[], level: number, reader: Reader): void {
  const isOwn = ownerTest(lsp, all, level);
  const others = all.flatMap((placed) => {
    const { at: _at, end: _end, ...capability } = placed;
    return !capability.ignored && isOwn(capability) ? adopt(lsp, placed, reader) : [capability];
  });
  if (others.length > 0) lsp.otherCapabilities = others;
  lsp.routerIds &&= [...new Set(lsp.routerIds)];
}

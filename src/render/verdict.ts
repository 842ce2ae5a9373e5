import { familyName } from '../protocols/bgp/families.js';
import { isPolicyRoute, targetedHeadends } from '../protocols/bgp/policy-update.js';
import { routerRules } from '../router/rules.js';
import type { Stop, Update } from '../router/update.js';
import type { Palette } from './palette.js';

const WHY_IGNORED: Record<string, string> = {
  [routerRules['family-not-negotiated'].id]: 'the family was not negotiated',
  [routerRules['family-disabled'].id]: 'the family was turned off',
  [routerRules['route-loop'].id]: 'a loop',
  [routerRules['next-hop-is-receiver'].id]: 'it is the next hop itself',
};

function describeStop({ gate, finding }: Stop, by: string, palette: Palette): string {
  if (gate === 'valid') return palette.error(`✗ accepted${by}, but the path is invalid`);
  const severity = finding?.severity ?? 'warning';
  if (gate === 'usable') return palette[severity](`○ valid, but not usable${by}`);
  const why = WHY_IGNORED[finding?.id ?? ''];
  return palette[severity](`${severity === 'note' ? '○' : '✗'} not used${by}${why ? `: ${why}` : ''}`);
}

/** What "usable" rests on where the input does not show it. */
function describeCondition({ feed, attributes }: Update): string {
  if (feed.view === 'pre-policy') return ', if the import policy lets it in';
  if (feed.view === 'out-pre-policy') return ', if the export policy lets it out';
  const named = feed.receiverId === undefined ? targetedHeadends(attributes) : [];
  if (named.length === 0) return '';
  return ` if the receiver is ${named.length === 1 ? named[0] : 'a headend that it names'}`;
}

/** What the receiver does with an UPDATE, in a few words. */
export function describeVerdict(update: Update, palette: Palette): string {
  const { record, feed, firstStop, proviso } = update;
  const { verdict, disables } = record;
  if (verdict === 'session-reset')
    return palette.error(
      `✗ session reset${disables ? `, or ${familyName(disables.afi, disables.safi)} turned off` : ''}`,
    );
  if (verdict === 'treat-as-withdraw') return palette.error('✗ treat-as-withdraw');
  const by = feed.receiverId === undefined ? '' : ` by ${feed.receiverId}`;
  const discard = verdict === 'attribute-discard' ? `${palette.warning('⚠ attribute discard')}  ` : '';
  if (firstStop) return discard + describeStop(firstStop, by, palette);
  const policy = update.announced.find(isPolicyRoute);
  if (policy === undefined || policy.request) return discard.trimEnd() || palette.good('✓ ok');
  if (proviso) return discard + palette.error(`✗ accepted${by}, but the path is invalid while ${proviso}`);
  return discard + palette.good(`✓ usable${by}${describeCondition(update)}`);
}

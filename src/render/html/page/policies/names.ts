import type { PageNetwork, PagePath, PagePolicy } from '../../policies/data.js';

const SEGMENT_COLORS = 6;

/** The class that gives a segment its color, in the list and on the map. */
export const colorOf = (segment: number): string => `color-${segment % SEGMENT_COLORS}`;

export const TONES: Record<PagePath['state'] | PagePolicy['state'], string> = {
  active: 'good',
  standby: 'note',
  invalid: 'error',
  withdrawn: 'gone',
  'no active path': 'error',
  'drops its traffic': 'error',
};

/** Its two ends by their host names, where the topology has them. */
export function endsOf(policy: PagePolicy, { routers }: PageNetwork): string {
  const nameOf = (owners: number[], address: string): string =>
    owners.length === 1 ? routers[owners[0]].name : address;
  return `${nameOf(policy.headendRouters, policy.headend)} → ${nameOf(policy.endpointRouters, policy.endpoint)}`;
}

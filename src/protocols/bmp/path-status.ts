import { hexNumber, listed } from '../../wire/text.js';
import type { PathStatus } from '../schema.js';
import { PATH_STATES } from './path-status-names.js';

// Path marking (draft-ietf-grow-bmp-path-marking-tlv): what the router has made of a route.

export function statesOf(bits: number): Pick<PathStatus, 'status' | 'unknownStatus'> {
  return {
    status: PATH_STATES.filter((_, bit) => bits & (1 << bit)),
    unknownStatus: bits - (bits % 2 ** PATH_STATES.length) || undefined,
  };
}

/** "not selected (it lost on MED)" */
export function describeStatus({ status, unknownStatus, reason, reasonName }: PathStatus): string {
  const words = status.map((state) => (state === 'add-path' ? 'an additional path' : state.replace('-', ' ')));
  if (unknownStatus) words.push(hexNumber(unknownStatus, 4));
  return (listed(words, 'and') || 'unknown') + (reason ? ` (${reasonName ?? `reason ${reason}`})` : '');
}

export function describeRouteNumbers(routes: readonly number[] | undefined): string {
  if (routes === undefined) return 'every route';
  return routes.length === 0 ? 'an undefined group' : `route${routes.length > 1 ? 's' : ''} ${listed(routes, 'and')}`;
}

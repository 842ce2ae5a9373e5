import { namesFrom } from '../sr-policy/names.js';

// The states and reasons of draft-ietf-grow-bmp-path-marking-tlv.

/** From the lowest bit up. */
export const PATH_STATES = [
  'invalid',
  'best',
  'not-selected',
  'primary',
  'backup',
  'not-installed',
  'best-external',
  'add-path',
  'filtered-inbound',
  'filtered-outbound',
  'stale',
  'suppressed',
] as const;

export const PATH_REASONS = namesFrom(1, [
  'an AS loop',
  'its next hop is unresolvable',
  'it lost on LOCAL_PREF',
  'it lost on AS_PATH length',
  'it lost on ORIGIN',
  'it lost on MED',
  'it lost on peer type',
  'it lost on IGP cost',
  'it lost on BGP Identifier',
  'it lost on peer address',
  'it lost on AIGP',
]);

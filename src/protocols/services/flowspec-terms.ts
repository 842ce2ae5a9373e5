import { hexNumber } from '../../wire/text.js';
import type { Component, FlowspecTerm } from './schema.js';

// The components of a flowspec route in words (RFC 8955 §4.2, RFC 8956 §3).

interface ComponentType {
  name: string;
  /** Of a bitmask, from the lowest bit up. */
  bits?: string[];
}

export const [LAST_PREFIX_TYPE, FLOW_LABEL] = [2, 13];
export const COMPONENTS: Record<number, ComponentType | undefined> = {
  1: { name: 'destination' },
  2: { name: 'source' },
  3: { name: 'protocol' },
  4: { name: 'port' },
  5: { name: 'destination port' },
  6: { name: 'source port' },
  7: { name: 'ICMP type' },
  8: { name: 'ICMP code' },
  9: { name: 'TCP flags', bits: ['FIN', 'SYN', 'RST', 'PSH', 'ACK', 'URG', 'ECE', 'CWR'] },
  10: { name: 'packet length' },
  11: { name: 'DSCP' },
  12: { name: 'fragment', bits: ['DF', 'later fragment', 'first', 'last'] },
  [FLOW_LABEL]: { name: 'flow label' },
};

export function describeTerm({ operator, value }: FlowspecTerm, type: number): string {
  const bits = COMPONENTS[type]?.bits;
  if (bits === undefined)
    return operator === 'true' || operator === 'false'
      ? operator
      : `${operator === '==' ? '' : `${operator} `}${value}`;
  const isNamed = typeof value === 'number' && value > 0 && value < 2 ** bits.length;
  const mask = isNamed
    ? bits.filter((_, bit) => value & (1 << bit)).join('+')
    : typeof value === 'number'
      ? hexNumber(value, 1)
      : value;
  return `${operator.replace('-', ' ')} of ${mask}`;
}

/** `most`: how many terms to spell out. */
export function describeValues({ type, prefix, offset, terms = [] }: Component, most = terms.length): string {
  if (prefix !== undefined) return offset ? `${prefix} from bit ${offset}` : prefix;
  const words = terms
    .slice(0, most)
    .map((term, index) => `${index === 0 ? '' : term.and ? ' and ' : ' or '}${describeTerm(term, type)}`);
  return words.join('') + (terms.length > most ? ` … (${terms.length} terms)` : '');
}

const TERMS_NAMED = 4;

export function describeMatch(match: readonly Component[]): string {
  return match.map((each) => `${COMPONENTS[each.type]?.name} ${describeValues(each, TERMS_NAMED)}`).join('; ');
}

import { defineRules } from './finding.js';

/** Rules that hold for any layout. Each finding cites the section of the layout that it was found in. */
export const layoutRules = defineRules({
  'reserved-bits-set': {
    severity: 'note',
    title: 'Reserved bits are not zero',
    reference: 'RFC 9830 §2.4',
    effect: 'the receiver ignores the bits',
    explanation:
      'A reserved field is sent as zero so that a later standard can give it a meaning. Other values are harmless today, but often show that the sender follows another revision of the layout.',
    advice: 'Send zero in reserved fields.',
  },
  'unknown-flag': {
    severity: 'note',
    title: 'An unassigned flag is set',
    reference: 'RFC 9830 §2.4',
    effect: 'the receiver ignores the bits',
    explanation: 'The bit has no meaning in the documents that srdissect implements. It is reported in unknownFlags.',
    advice: 'Clear the unassigned bits.',
  },
  'flag-ignored': {
    severity: 'note',
    title: 'A flag is set on a type that it does not apply to',
    reference: 'RFC 9831 §2.10',
    effect: 'the receiver ignores the flag',
    explanation: 'All segment types share one flags octet, but only V applies to all of them.',
    advice: 'Clear the flag, or use a type that has the field.',
  },
  'standin-codepoint': {
    severity: 'note',
    title: 'Decoded with a stand-in code point',
    reference: 'RFC 7120 §1',
    effect: 'a receiver that was built with another number sees an unknown sub-TLV',
    explanation:
      'The draft leaves this code "TBD". srdissect fills the gap with an unassigned number, which the sender may be using for something else.',
    advice: 'If your implementation uses another number, give it with --codepoint.',
  },
});

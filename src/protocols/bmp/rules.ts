import { defineRules } from '../../wire/finding.js';

export const bmpRules = defineRules({
  'bmp-malformed': {
    severity: 'warning',
    reference: 'RFC 7854 §4',
    title: 'A BMP message is malformed',
    effect: 'the station loses this report; the monitored BGP connection is not affected',
    explanation: 'A part of the message is missing, or a length inside it overruns it.',
    advice: "Check the router's BMP export.",
  },
});

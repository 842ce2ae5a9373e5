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
  'bmp-messages-lost': {
    severity: 'warning',
    reference: 'RFC 7854 §4.7',
    title: 'The router lost messages that it was to mirror',
    effect: 'the input lacks some BGP messages of this peer; the router itself got them',
    explanation: 'A router drops mirrored messages when its buffer for the station is full.',
    advice: 'Read the stream faster, or use Route Monitoring, which always reports the final state.',
  },
});

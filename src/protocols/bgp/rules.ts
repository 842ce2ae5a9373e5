import { defineRules } from '../../wire/finding.js';

const OR_DISABLE = 'A receiver with other families on the connection may turn off this one instead of closing it.';

export const bgpRules = defineRules({
  'message-length': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 4271 §6.1',
    title: 'A message has a length that its type does not allow',
    explanation:
      'The length includes the 19-octet header. It may pass 4,096 only if the receiver offered Extended Messages (RFC 8654), and never for an OPEN or a KEEPALIVE.',
    advice: 'Correct the length, split the UPDATE, or enable Extended Messages on both sides.',
  },
  'message-type': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 4271 §6.1',
    title: 'A message has an unknown type',
    explanation: 'BGP has five message types, numbered 1 to 5.',
    advice: 'Send a defined type.',
  },
  'message-marker': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 4271 §6.1',
    title: 'A message does not start with the marker',
    explanation:
      'Every message starts with sixteen octets of 0xff. When they are missing, the length of the message before is usually wrong.',
    advice: 'Check the length field of the previous message.',
  },
  'open-malformed': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 4271 §6.2',
    title: 'An OPEN cannot be accepted',
    explanation:
      'The version must be 4, the hold time zero or at least 3 seconds, and the parameters and capabilities must fill their lengths exactly.',
    advice: 'Correct the field.',
  },
  'identifier-zero': {
    severity: 'warning',
    reference: 'RFC 6286 §2.2',
    title: 'The BGP Identifier is zero',
    effect: 'a peer that checks it refuses the connection',
    explanation:
      'The identifier must be non-zero. It is also what a Route Target names, so no policy can be addressed to this speaker.',
    advice: 'Configure a router ID.',
  },
  'capability-length': {
    severity: 'warning',
    reference: 'RFC 5492 §4',
    title: 'A capability has a length that its code does not allow',
    effect: 'the peer ignores the capability or refuses the connection',
    explanation: 'srdissect does not count a malformed capability as offered.',
    advice: 'Send the length that the capability defines.',
  },
  'error-notification': {
    severity: 'warning',
    reference: 'RFC 4271 §4.5',
    title: 'A speaker closed the connection over an error',
    effect: 'every route learnt over the connection is withdrawn',
    explanation: 'Any NOTIFICATION but Cease reports a fault that its sender saw in the peer or the connection.',
    advice: 'Look at what the peer sent last; the data often quotes it.',
  },
  'notification-quotes-update': {
    severity: 'note',
    reference: 'RFC 4271 §6.3',
    title: 'The data of a NOTIFICATION is a piece of an UPDATE',
    explanation:
      'A speaker that rejects an attribute sends it back. Routers log these bytes as bare hex, and they are often the only clue.',
    advice: 'Look at that UPDATE: the sender of the NOTIFICATION does not accept this part of it.',
  },
  'update-length': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 7606 §3',
    title: 'The lengths inside an UPDATE exceed the message',
    explanation:
      'The withdrawn routes, the attributes and 23 octets of framing must fit in the message, or its routes cannot be found.',
    advice: 'Correct the Withdrawn Routes Length or the Total Path Attribute Length.',
  },
  'repeated-multiprotocol': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 7606 §3',
    title: 'MP_REACH_NLRI or MP_UNREACH_NLRI appears twice',
    explanation: 'Each may appear once, so an UPDATE announces routes of one family only.',
    advice: 'Send one UPDATE for each family.',
  },
  'multiprotocol-malformed': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 7606 §5.3',
    title: 'MP_REACH_NLRI or MP_UNREACH_NLRI is too short or has wrong flags',
    explanation: `They are optional and non-transitive, and at least 5 and 3 octets long. ${OR_DISABLE}`,
    advice: 'Send the attribute whole, with flags 0x80 or 0x90.',
  },
  'next-hop-length': {
    severity: 'error',
    action: 'session-reset',
    scope: 'family',
    reference: 'RFC 7606 §7.11',
    title: 'The next hop has an impossible length',
    explanation: `For SR Policy it is 4, 16 or 32 octets, whatever the AFI. With any other length the routes cannot be found. ${OR_DISABLE}`,
    advice: 'Send an IPv4 address, an IPv6 address, or a global and a link-local IPv6 address.',
  },
  'nlri-malformed': {
    severity: 'error',
    action: 'session-reset',
    scope: 'family',
    reference: 'RFC 7606 §5.3; RFC 9830 §5',
    title: 'The routes cannot be parsed',
    explanation: `A route whose length overruns its field hides where the next one starts. Often one side sends ADD-PATH identifiers that the other does not expect. ${OR_DISABLE}`,
    advice: 'Correct the length of the route; if it has a path identifier, try --add-path on.',
  },
  'multiprotocol-not-first': {
    severity: 'note',
    reference: 'RFC 7606 §5.1',
    title: 'The routes are not in the first attribute',
    explanation:
      'With the routes first, a receiver can still withdraw them when a later attribute is broken. Receivers must accept any order.',
    advice: 'Send MP_REACH_NLRI first.',
  },
  'attribute-overrun': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 7606 §4',
    title: 'The last attribute does not end where the attributes end',
    explanation: 'An attribute longer than 255 octets needs the Extended Length flag (0x10) and two octets of length.',
    advice: 'Correct the length of the attribute, or the Total Path Attribute Length.',
  },
  'attribute-flags': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 7606 §3',
    title: 'The Optional or Transitive bit of an attribute is wrong',
    explanation:
      'Each attribute has fixed values for these two bits. Tunnel Encapsulation is optional and transitive: 0xc0, or 0xd0 with Extended Length.',
    advice: 'Send the flags that the attribute defines.',
  },
  'unrecognized-well-known': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 4271 §6.3',
    title: 'An unknown attribute claims to be well-known',
    explanation: 'Only attributes that every speaker must know may have the Optional bit clear.',
    advice: 'Set the Optional bit (0x80).',
  },
  'missing-attribute': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 7606 §3',
    title: 'A mandatory attribute is missing',
    explanation:
      'Every announcement has ORIGIN and AS_PATH. NEXT_HOP is needed only for IPv4 routes outside MP_REACH_NLRI.',
    advice: 'Add the attribute; an empty AS_PATH will do within an AS.',
  },
  'attribute-malformed': {
    severity: 'error',
    action: 'treat-as-withdraw',
    reference: 'RFC 7606 §7',
    title: 'An attribute has a wrong length or value',
    explanation: 'The attribute affects the choice of a route, so the routes cannot be used without it.',
    advice: 'Send the attribute as its definition has it.',
  },
  'attribute-discarded': {
    severity: 'error',
    action: 'attribute-discard',
    reference: 'RFC 7606 §7',
    title: 'An attribute that the routes can do without is malformed',
    explanation:
      'This holds for the aggregation and AS4 attributes, the Prefix-SID, and LOCAL_PREF, ORIGINATOR_ID and CLUSTER_LIST from an external peer.',
    advice: 'Send the attribute as its definition has it, or leave it out.',
  },
  'repeated-attribute': {
    severity: 'warning',
    action: 'attribute-discard',
    reference: 'RFC 7606 §3',
    title: 'An attribute appears more than once',
    explanation:
      'The first is used and the others are discarded. Route Targets in a second extended communities attribute therefore do not count.',
    advice: 'Merge them into one attribute.',
  },
  'add-path-guessed': {
    severity: 'note',
    reference: 'RFC 7911 §3',
    title: 'Path identifiers were assumed',
    explanation:
      'Only the OPENs tell whether routes start with a 4-octet path identifier. Without them, srdissect takes the reading under which the routes parse.',
    advice: 'Capture the OPENs too, or give --add-path on or off.',
  },
  'as-size-guessed': {
    severity: 'note',
    reference: 'RFC 6793 §4',
    title: 'The size of AS numbers was guessed',
    explanation:
      'Only the OPENs tell whether AS numbers take two octets or four. Without them srdissect takes four, unless the AS_PATH parses only with two.',
    advice: 'Capture the OPENs too, or give --as-size 2 or 4.',
  },
});

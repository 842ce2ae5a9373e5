import { REQUEST_DRAFT } from '../protocols/sr-policy/request-rules.js';
import { defineRules } from '../wire/finding.js';

const PATH_INVALID = 'BGP accepts the route; the candidate path is invalid and carries no traffic';
const BINDS_ANOTHER =
  'the headend raises an alert and binds another SID or none; with Specified-BSID-only the path is invalid, and this is an error';

/** Rules that take a receiver, or more than one message, to judge. They stand in the order of the gates. */
export const routerRules = defineRules({
  'family-not-negotiated': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 4760 §8',
    title: 'The OPENs did not agree on this family',
    effect: 'the route is not used: most receivers ignore it, and some close the connection',
    explanation:
      'A family may be used only if both speakers list it in a Multiprotocol capability; a speaker that lists none has IPv4 unicast. IPv4 and IPv6 SR Policy are separate families.',
    advice: 'Enable the family for this neighbor on both speakers.',
  },
  'family-disabled': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 4760 §7',
    title: 'An earlier UPDATE turned this family off',
    effect: 'the receiver should ignore the family until the connection is made anew',
    explanation:
      'When the routes of an UPDATE cannot be parsed, the receiver closes the connection or turns off their family. This connection went on.',
    advice: 'Mend the earlier UPDATE, then reset the connection.',
  },
  'missing-nlri': {
    severity: 'error',
    action: 'session-reset',
    reference: 'RFC 7606 §5.2',
    title: 'An UPDATE has a malformed attribute and announces no route',
    explanation:
      'Attributes come with routes, so the fault may have hidden them. A receiver cannot withdraw routes that it cannot find.',
    advice: 'Mend the attribute, and send MP_REACH_NLRI first.',
  },
  'internal-attribute-on-ebgp': {
    severity: 'note',
    reference: 'RFC 7606 §7.5',
    title: 'An attribute for internal peers comes from another AS',
    effect: 'the receiver drops the attribute, unless both are members of one confederation',
    explanation: 'LOCAL_PREF, ORIGINATOR_ID and CLUSTER_LIST mean something only inside an AS.',
    advice: 'Leave it out towards external peers.',
  },
  'needless-as4-attribute': {
    severity: 'note',
    reference: 'RFC 6793 §4.1',
    title: 'AS4_PATH or AS4_AGGREGATOR passes between speakers that have 4-octet AS numbers',
    effect: 'the receiver drops the attribute',
    explanation: 'They carry the full numbers past a speaker that has only two octets for them.',
    advice: 'Leave it out, and put the numbers in AS_PATH and AGGREGATOR.',
  },
  'route-loop': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 4271 §9.1.2; RFC 4456 §8',
    title: 'The route has been through its receiver before',
    effect: 'the receiver neither uses the route nor passes it on, unless it is configured to allow such a loop',
    explanation:
      "The receiver's AS is in the AS_PATH, or its BGP Identifier is the ORIGINATOR_ID or in the CLUSTER_LIST, where it is the default cluster ID. Speakers often get their own routes back, so this is a warning only for an SR Policy that is meant for the receiver, and otherwise a note.",
    advice: "Keep the receiver's AS and Identifier out of the route, or allow the loop on the receiver (allowas-in).",
  },
  'next-hop-is-receiver': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 4271 §6.3',
    title: "The next hop is the receiver's own address",
    effect: 'the receiver should log it and ignore the route',
    explanation: 'A router cannot forward to itself. Routes to prefixes are held to this, and SR Policies are not.',
    advice: 'Send the address of the router that is to get the traffic.',
  },
  'dropped-by-policy': {
    severity: 'warning',
    reference: 'RFC 7854 §5; RFC 8671 §5; RFC 9069 §5',
    title: 'BMP shows an SR Policy before a routing policy, and not after it',
    effect: 'the route never becomes a candidate path',
    explanation:
      'The router reports this family at both stages, and the later one lacks the route. That shows only at the end of the input, so check and policies report it, and the tree does not.',
    advice: "Permit the route in the neighbor's import or export policy.",
  },
  'distinguisher-shared': {
    severity: 'warning',
    reference: 'RFC 9830 §2.1, §4.1',
    title: 'Routes for different headends have one NLRI',
    effect: 'only the best route is used or, without ADD-PATH, passed on; the headends of the other get no path',
    explanation:
      'BGP chooses among the routes of one distinguisher, color and endpoint before it looks at their Route Targets.',
    advice: 'Give the paths of each headend distinguishers of their own.',
  },
  'other-headend': {
    severity: 'note',
    action: 'not-usable',
    reference: 'RFC 9830 §4.2.2',
    title: 'The policy or request is valid, but meant for another router',
    explanation:
      "A router uses a policy only if the address in one of its Route Targets equals the router's BGP Identifier. A route reflector sees this on every policy that it passes on.",
    advice: 'Nothing, if the receiver is a route reflector; otherwise put its BGP Identifier in a Route Target.',
  },
  'policy-dead-end': {
    severity: 'warning',
    action: 'not-usable',
    reference: 'RFC 9830 §4.2.2, §4.2.3',
    title: 'The policy is for another router, and may not be passed on',
    explanation:
      'Route Targets that do not match keep the receiver from using the policy, and NO_ADVERTISE keeps it from sending the policy further.',
    advice: 'Drop NO_ADVERTISE if the receiver is a route reflector; otherwise correct the Route Target.',
  },
  'no-segment-list': {
    severity: 'warning',
    reference: 'RFC 9256 §5.1',
    title: 'The candidate path has no segment list',
    effect: 'BGP accepts the route; the path carries no traffic unless the headend can compute one by itself',
    explanation: 'BGP signals explicit paths, and an explicit path needs a valid segment list.',
    advice: 'Add a Segment List sub-TLV.',
  },
  'no-valid-segment-list': {
    severity: 'error',
    reference: 'RFC 9256 §5.1',
    title: 'Every segment list of the candidate path is invalid',
    effect: PATH_INVALID,
    explanation:
      'A path is valid as long as one of its lists is. The findings on the lists say what is wrong with each.',
    advice: 'Mend at least one segment list.',
  },
  'lists-differ-in-data-plane': {
    severity: 'note',
    reference: 'RFC 9256 §5.1',
    title: 'One path has both SR-MPLS and SRv6 lists',
    effect: 'a headend may hold the path invalid',
    explanation: 'Each list is sound, but a headend need not share load across two data planes.',
    advice: 'Use one candidate path for each data plane.',
  },
  'binding-sid-required': {
    severity: 'error',
    reference: 'RFC 9256 §6.2.3',
    title: 'Specified-BSID-only is set, but there is no usable Binding SID',
    effect: PATH_INVALID,
    explanation: 'The S flag forbids the headend to pick a Binding SID of its own.',
    advice: 'Give a Binding SID, or clear the S flag.',
  },
  'binding-sid-conflict': {
    severity: 'warning',
    reference: 'RFC 9256 §6.1, §6.2',
    title: 'Two policies of one headend claim one Binding SID',
    effect: BINDS_ANOTHER,
    explanation: 'The policy whose active path claims the SID first keeps it. srdissect policies says which that is.',
    advice: 'Give each policy a Binding SID of its own.',
  },
  'binding-sid-in-use': {
    severity: 'warning',
    reference: 'RFC 9256 §6.2',
    title: 'The headend uses the Binding SID for something else',
    effect: BINDS_ANOTHER,
    explanation: 'The topology shows the label as a Prefix-SID in its SRGB, or as one of its own Adjacency SIDs.',
    advice: "Choose a free label, usually from the headend's SR Local Block.",
  },
  'headend-disagrees': {
    severity: 'warning',
    reference: 'RFC 9256 §2.9',
    title: 'The headend reports another state than the input implies',
    effect: "the headend's word decides which path is shown as active",
    explanation:
      'A capture shows what was sent, but not whether a first segment resolves, what the operator has shut or configured, or what the headend supports. Its report in BGP-LS or PCEP does.',
    advice: "Follow the headend's reason. If the report closely follows a change, capture for longer.",
  },
  'answer-exceeds-bound': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.2.3, §4.2.5`,
    title: 'An answer breaks a bound of its request',
    effect: 'BGP accepts the route; the headend may be unable to use it',
    explanation:
      "The bytes alone show the SID depth of each list, and the number of lists for Load Balance. With a topology, the walk's worst branch is held to a bound on the IGP metric, TE metric, hop count or delay.",
    advice: 'Have the controller keep to the bound, or relax the request.',
  },
  'answer-breaks-constraint': {
    severity: 'warning',
    reference: `${REQUEST_DRAFT} §4.2.1, §4.2.2, §4.2.4; RFC 5440 §7.11, §7.12, §7.13`,
    title: 'The way of an answer breaks a constraint of its request',
    effect: 'the headend installs the path, and the traffic takes a way that was ruled out',
    explanation:
      'Walked through the topology, a list takes a link of the wrong groups, misses a hop of the Include Route, or shares a link, node or SRLG with the answer to another request of its set. Traffic takes every equal-cost branch, so one is enough.',
    advice: "Compare the controller's topology with srdissect topology, and pin the path with further segments.",
  },
  'answer-rejected': {
    severity: 'warning',
    reference: 'RFC 9830 §4.2',
    title: 'A policy came back for a request, but the headend cannot take it',
    effect: 'the request stays unanswered',
    explanation:
      'The policy has the color and endpoint of the request, but it is malformed, looped, not understood, or meant for another headend.',
    advice: 'Mend what srdissect check reports for that UPDATE.',
  },
});

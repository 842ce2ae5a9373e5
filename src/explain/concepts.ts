import { GATE_QUESTIONS } from '../protocols/bgp/gates.js';
import { movable } from '../protocols/codepoints.js';
import { policyNlriBits, policyNlriLayouts, REQUEST_MARKER } from '../protocols/sr-policy/nlri.js';
import { requestSubTlvs } from '../protocols/sr-policy/request.js';
import { REQUEST_DRAFT } from '../protocols/sr-policy/request-rules.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { ACTION_EFFECTS, ruleGroups } from '../router/registry.js';
import { actions } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import { spansOf } from './figure.js';
import { describeCode } from './layout-page.js';
import { figure, heading, list, type Page, paragraph, table } from './page.js';

const types = [...segmentTypes.values()];

function segmentFlags(): Page {
  const defined = types[0].flags;
  return {
    title: 'Segment flags',
    blocks: [
      paragraph(
        'Every segment starts with the same octet of flags (RFC 9831 §2.10). A flag on a type that it does not apply to is ignored.',
      ),
      table(
        ['Flag', 'Mask', 'When set'],
        defined.map(({ letter, mask, meaning }) => [letter, `0x${mask.toString(16)}`, meaning]),
      ),
      table(
        ['Type', ...defined.map(({ letter }) => letter), 'Names'],
        types.map(({ letter, flags, name, plane }) => [
          letter,
          ...flags.map(({ ignored }) => (ignored ? '-' : 'yes')),
          `${name} (${plane})`,
        ]),
      ),
      paragraph(
        "Verification compares the SID with the headend's own topology, and the list is invalid if that fails. S and B repeat what the length already says; srdissect goes by the length and warns when they disagree.",
      ),
    ],
  };
}

function segmentTypeTable(codepoints: Codepoints): Page {
  return {
    title: 'Segment types',
    blocks: [
      paragraph(
        'Types A and B give a SID as it stands. The others name a node or a link for the headend to look up, and may give the SID too.',
      ),
      table(
        ['Type', 'Code', 'Length', 'Plane', 'Names'],
        types.map(({ letter, tlv, name, plane, formerLetter }) => [
          letter,
          describeCode(tlv, codepoints)[0],
          tlv.layout.legalLengths(),
          plane,
          name + (formerLetter ? ` (${formerLetter} in the older draft)` : ''),
        ]),
      ),
    ],
  };
}

function nlri(): Page {
  const [{ fields }] = policyNlriLayouts[1].forms;
  return {
    title: 'SR Policy NLRI',
    blocks: [
      paragraph(
        `The key of a candidate path, in MP_REACH_NLRI or MP_UNREACH_NLRI under SAFI 73 (${policyNlriLayouts[1].reference}). The figure is for AFI 1; under AFI 2 the endpoint takes 16 octets. The next hop may be of either family.`,
      ),
      figure([{ label: 'Length', bits: 8 }, ...fields.flatMap((field) => spansOf(field))]),
      table(
        ['Field', 'Meaning'],
        [
          ['Length', `In bits: ${policyNlriBits(1)} under AFI 1, ${policyNlriBits(2)} under AFI 2.`],
          ...fields.map(({ label, help }) => [label, help]),
        ],
      ),
    ],
  };
}

function request(codepoints: Codepoints): Page {
  return {
    title: 'Path requests',
    blocks: [
      paragraph(
        `With ${REQUEST_DRAFT} a headend asks the controller for a path. The request is an SR Policy UPDATE whose distinguisher is ${REQUEST_MARKER}, with its constraints in six new sub-TLVs. The answer is an ordinary policy with the same color and endpoint. A request takes no part in path selection.`,
      ),
      table(
        ['Topic', 'Code', 'What it is'],
        requestSubTlvs.map((tlv) => [
          tlv.lesson?.topic ?? '',
          describeCode(tlv, codepoints)[0],
          tlv.lesson?.about ?? '',
        ]),
      ),
      heading('Where the draft is wrong or silent'),
      list([
        'No code points are assigned, so the codes above are stand-ins. The draft draws one octet of length, which RFC 9012 allows only below 128.',
        `RFC 9830 does not reserve ${REQUEST_MARKER}. An ordinary path that uses it is still marked as a request, with a note.`,
        'There is one NLRI for each color and endpoint, so a new request replaces the last.',
        'The answer is not said to carry the Request-ID. It is matched by color and endpoint, in the opposite direction.',
        'Route Targets and NO_ADVERTISE are not mentioned. RFC 9830 §4.2.1 still demands one of them.',
        'There are no rules for repeats or errors. Metric, Include Route and Synchronization may repeat, and of the others the first counts. A wrong length is handled as in RFC 9830 §5.',
        'The draft calls 23 a TLV type. It is the type of the path attribute.',
      ]),
    ],
  };
}

function codepointTable(codepoints: Codepoints): Page {
  return {
    title: 'Code points',
    blocks: [
      paragraph(
        'The drafts leave these codes open. A stand-in is a number that srdissect chose so that there is something to decode; your implementation probably uses another.',
      ),
      table(
        ['Name', 'Code', 'Status'],
        [...movable].map(([name, { tlv }]) => [name, ...describeCode(tlv, codepoints)]),
      ),
      paragraph(
        'Move one with --codepoint NAME=N, or several with --codepoints FILE, a file of such lines. A moved code displaces whatever had that number.',
      ),
    ],
  };
}

function verdicts(): Page {
  return {
    title: 'Verdicts',
    blocks: [
      paragraph(
        'The verdict says what BGP does with an UPDATE: it covers the gates Session, Syntax, Import and Usable (see srdissect explain gates). Of several actions the strongest counts, which is the last below.',
      ),
      table(
        ['Verdict', 'Meaning'],
        [
          ['ok', 'the receiver takes the UPDATE; the candidate path may still be invalid, or lose to another'],
          ...actions.map((action) => [action, ACTION_EFFECTS[action].replace(/^.*?: /, '')]),
        ],
      ),
      paragraph(
        "Without the receiver's OPEN its BGP Identifier is unknown. A Route Target is then taken to match, and the headline says so.",
      ),
    ],
  };
}

function gates(): Page {
  return {
    title: 'Gates',
    blocks: [
      paragraph(
        'A policy passes eight gates before it carries traffic. Each sees only what the one before lets through, as that one left it. In JSON, stoppedAt names the first that a route does not pass.',
      ),
      table(['Gate', 'Asks', 'Source'], Object.values(GATE_QUESTIONS)),
    ],
  };
}

function pathSelection(): Page {
  return {
    title: 'Path selection',
    blocks: [
      paragraph(
        'A policy is named by its headend, color and endpoint. BGP first picks one route for each distinguisher. Of the valid candidate paths the headend then takes (RFC 9256 §2.9):',
      ),
      list([
        'the highest preference, 100 if none is given;',
        'then the highest protocol-origin: by default configuration, then BGP, then PCEP;',
        'then the lowest originator: the origin AS, then the Route Origin, ORIGINATOR_ID or BGP Identifier of the peer;',
        'then the highest distinguisher.',
      ]),
      paragraph(
        "The active path's valid lists share the traffic by weight. If no path is valid, one marked Drop-upon-invalid becomes active and drops it.",
      ),
    ],
  };
}

function findings(): Page {
  return {
    title: 'Findings',
    blocks: Object.entries(ruleGroups).flatMap(([area, rules]) => [
      heading(area),
      table(
        ['', '', ''],
        rules.map(({ id, severity, title }) => [id, severity, title]),
      ),
    ]),
  };
}

export const concepts: Record<string, { about: string; aliases?: string[]; page(codepoints: Codepoints): Page }> = {
  nlri: { about: 'what names a candidate path', aliases: ['distinguisher', 'color', 'endpoint'], page: nlri },
  'segment-types': { about: 'the fifteen types side by side', aliases: ['segments'], page: segmentTypeTable },
  'segment-flags': { about: 'which flag applies to which type', aliases: ['flags'], page: segmentFlags },
  request: {
    about: 'how a headend asks for a path',
    aliases: ['requests', 'path-request', REQUEST_MARKER],
    page: request,
  },
  gates: { about: 'what a policy must pass to carry traffic', aliases: ['gate', 'stoppedat'], page: gates },
  verdicts: { about: 'what a receiver does with an UPDATE', aliases: ['verdict', ...actions], page: verdicts },
  'path-selection': { about: 'how the active path is chosen', page: pathSelection },
  codepoints: {
    about: 'the codes that the drafts leave open',
    aliases: ['codepoint', 'stand-in'],
    page: codepointTable,
  },
  findings: { about: 'every finding id; each is a topic too', aliases: ['rules'], page: findings },
};

import type { Protocol } from '../protocol.js';
import { describePcep } from './describe.js';
import { pcepGuides } from './guides.js';
import {
  EVIDENCE_SIZE,
  FIRST_OCTET,
  findPcepHeader,
  HEADER_SIZE,
  isPlausiblePcepHeader,
  PCEP_PORT,
  pcepLengthAt,
} from './header.js';
import { provePcepLengths } from './message.js';
import { pcepRules } from './rules.js';
import type { PcepRecord } from './schema.js';
import { PcepSession } from './session.js';

export const pcep: Protocol<PcepRecord> = {
  kind: 'pcep',
  rules: { PCEP: Object.values(pcepRules) },
  schema: async () => (await import('./schema.js')).pcepRecord,
  typeOf: ({ type }) => (type.startsWith('PC') ? type : `PCEP ${type}`),
  countedAs: () => 'PCEP',
  isOpening: ({ type }) => type === 'Open',
  describe: describePcep,
  shortNames: {
    color: ['paths.color', 'paths.known.color'],
    endpoint: ['paths.endpoint', 'paths.known.endpoint'],
    distinguisher: ['paths.discriminator'],
    preference: ['paths.preference'],
    segment: ['paths.segmentLists.segments'],
  },
  guides: pcepGuides,
  stream: {
    name: 'PCEP',
    port: PCEP_PORT,
    headerSize: HEADER_SIZE,
    evidenceSize: EVIDENCE_SIZE,
    lengthAt: pcepLengthAt,
    find: findPcepHeader,
    outOfStep: pcepRules['pcep-malformed'],
    startsWith: (octet) => octet === FIRST_OCTET,
    isPlausibleHeader: isPlausiblePcepHeader,
    proveLengths: provePcepLengths,
    open: (outlet, isDirected) => new PcepSession(outlet, isDirected),
  },
};

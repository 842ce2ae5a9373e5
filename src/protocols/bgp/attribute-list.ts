import { actions, type Finding } from '../../wire/finding.js';
import { uintAt } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { attributeHeaderSize, OPTIONAL, OPTIONAL_TRANSITIVE, UNUSED_FLAGS, WELL_KNOWN } from './attribute-header.js';
import { readAttribute, typesByCode } from './attributes.js';
import { bgpRules } from './rules.js';
import type { UpdateState } from './update-state.js';

// The walk from one attribute to the next, which one wrong length can lead astray.

/** Whether a speaker would start an attribute so. */
function isPlausibleHeader(bytes: Buffer, at: number): boolean {
  const category = bytes[at] & OPTIONAL_TRANSITIVE;
  const expected = typesByCode[bytes[at + 1]]?.category;
  return (bytes[at] & UNUSED_FLAGS) === 0 && (expected === undefined ? category >= OPTIONAL : category === expected);
}

/** Whether a wrong length seems to have led here: this is no attribute, and nor is the rest a run of them. */
function isAdrift({ bytes, pos, end }: Reader): boolean {
  if (isPlausibleHeader(bytes, pos)) return false;
  let at = pos;
  while (at + attributeHeaderSize(bytes[at]) <= end && bytes[at] >= WELL_KNOWN && (bytes[at] & UNUSED_FLAGS) === 0) {
    const header = attributeHeaderSize(bytes[at]);
    at += header + uintAt(bytes, at + 2, header - 2);
  }
  return at !== end;
}

const strengthOf = ({ action }: Finding): number => (action === undefined ? -1 : actions.indexOf(action));

/** Most faults inside the tunnel attribute count only if the routes turn out to be policies. */
const hangsOnRoutes = (finding: Finding, { tunnelFindings, tunnels }: UpdateState): boolean =>
  finding.action !== undefined && finding !== tunnels?.overrun && (tunnelFindings?.includes(finding) ?? false);

/** Reads path attributes up to the end of the reader's bound. */
export function readAttributes(reader: Reader, update: UpdateState): void {
  const { findings } = reader;
  let [strongest, weighed] = [-1, 0];
  while (reader.remaining > 0) {
    while (weighed < findings.length) {
      const finding = findings[weighed++];
      if (!hangsOnRoutes(finding, update)) strongest = Math.max(strongest, strengthOf(finding));
    }
    if (strongest >= 0 && update.codes.length > 0 && isAdrift(reader)) readAdrift(reader, update, strongest);
    else readNext(reader, update);
  }
}

/** A receiver goes on taking these bytes for attributes. Of what it finds, only what worsens the verdict is told. */
function readAdrift(reader: Reader, update: UpdateState, strongestSoFar: number): void {
  const { findings } = reader;
  let strongest = strongestSoFar;
  let decisive: Finding | undefined;
  update.isCut = true;
  while (reader.remaining > 0 && actions[strongest] !== 'session-reset') {
    const before = findings.length;
    readNext(reader, update);
    for (const finding of findings.splice(before))
      if (strengthOf(finding) > strongest) [strongest, decisive] = [strengthOf(finding), finding];
  }
  reader.rest('Undecoded attributes');
  if (decisive) findings.push({ ...decisive, message: `${decisive.message} (probably after a wrong length)` });
}

function readNext(reader: Reader, update: UpdateState): void {
  if (reader.remaining >= attributeHeaderSize(reader.bytes[reader.pos])) {
    readAttribute(reader, update);
    return;
  }
  update.isCut = true;
  const message = `${counted(reader.remaining, 'octet')} left over, too few for an attribute header`;
  if (!reader.clamped) reader.report(bgpRules['attribute-overrun'], reader.pos, reader.remaining, message);
  reader.rest('Left over');
}

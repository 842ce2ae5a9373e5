import type { Rule } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { describeError } from './errors.js';
import type { Group } from './groups.js';
import { type MessageType, PCEP_PORT } from './header.js';
import type { PcepMessage } from './message.js';
import { SR_MPLS, SR_POLICY_ASSOCIATION, SRV6 } from './names.js';
import { classOf } from './objects.js';
import { pcepRules } from './rules.js';
import type { PcepOffer, PcepPath, PcepRecord } from './schema.js';

// What the receiver of a well-formed message demands of it, and the error that it answers with.

/** What the connection has shown so far. */
interface CheckContext {
  /** The Opens, where they were seen. */
  sender?: PcepOffer;
  receiver?: PcepOffer;
  isDelegated(plspId: number): boolean | undefined;
}

type Fault = [rule: Rule, why: string, type?: number, value?: number];

const [RP, END_POINTS, ERO, LSP, SRP] = [2, 4, 7, 32, 33];
/** The value under error type 6 for each. */
const MISSING: Record<number, number> = { [RP]: 1, [END_POINTS]: 3, [LSP]: 8, [ERO]: 9, [SRP]: 10 };
const MANDATORY: Partial<Record<MessageType, number[]>> = {
  PCReq: [RP, END_POINTS],
  PCRep: [RP],
  PCRpt: [LSP, ERO],
  PCUpd: [SRP, LSP, ERO],
  PCInitiate: [SRP, LSP],
};
const FROM_PCE: readonly MessageType[] = ['PCRep', 'PCUpd', 'PCInitiate'];
const [SR_CODE, SRV6_CODE] = [36, 40];

/** RFC 8281 §6: with a PLSP-ID and no route, a PCE takes over a path that is there already. */
export const createsPath = (type: MessageType, { removed, plspId, segmentLists }: PcepPath): boolean =>
  type === 'PCInitiate' && !removed && (plspId === 0 || segmentLists !== undefined);

function lackIn({ path, classes }: Pick<Group, 'path' | 'classes'>, type: MessageType): Fault | undefined {
  const isCreation = createsPath(type, path);
  const absent = [...(MANDATORY[type] ?? []), ...(isCreation ? [ERO] : [])].find((code) => !classes.has(code));
  const rule = pcepRules['pcep-object-missing'];
  if (absent) return [rule, `the ${classOf(absent)?.types[0].layout.title} object is missing`, 6, MISSING[absent]];
  return isCreation && path.name === undefined ? [rule, 'the new path has no symbolic name', 10, 8] : undefined;
}

function operationFault(path: PcepPath, type: MessageType, { isDelegated }: CheckContext): Fault | undefined {
  const [rule, { plspId = 0 }] = [pcepRules['pcep-operation-invalid'], path];
  if (createsPath(type, path) && plspId !== 0) return [rule, `a new path has PLSP-ID ${plspId}, not 0`, 19, 8];
  const needsControl =
    type === 'PCUpd'
      ? !path.srpFlags?.includes('C') && !path.flags?.includes('S')
      : type === 'PCInitiate' && path.removed;
  return needsControl && isDelegated(plspId) === false
    ? [rule, `the last report of PLSP-ID ${plspId} did not delegate it`, 19, 1]
    : undefined;
}

function associationFault(path: PcepPath, type: MessageType, { sender, receiver }: CheckContext): Fault | undefined {
  const rule = pcepRules['pcep-association-invalid'];
  const own = (path.associations ?? []).filter((each) => each.type === SR_POLICY_ASSOCIATION);
  if (own.filter(({ flags }) => !flags.includes('R')).length > 1)
    return [rule, 'the path is in several SR Policies', 26, 7];
  const isAgreed = [sender, receiver].every((offer) => offer?.associationTypes?.includes(SR_POLICY_ASSOCIATION));
  const isSr = path.setupType === SR_MPLS || path.setupType === SRV6;
  return isAgreed && isSr && own.length === 0 && createsPath(type, path)
    ? [rule, 'both Opens offer the SR Policy association, but the new path has none', 6, 22]
    : undefined;
}

function unadvertised(path: PcepPath, type: MessageType, { sender, receiver }: CheckContext): Fault | undefined {
  const segments = (path.segmentLists ?? []).flatMap((list) => list.segments);
  const lacking = (
    isUsed: boolean,
    what: string,
    offers: (offer: PcepOffer) => unknown,
    error: [number?, number?],
    isMutual = true,
  ): Fault | undefined => {
    const whose =
      receiver && !offers(receiver) ? 'receiver' : isMutual && sender && !offers(sender) ? 'sender' : undefined;
    return isUsed && whose
      ? [pcepRules['pcep-not-advertised'], `the ${whose}'s Open does not offer ${what}`, ...error]
      : undefined;
  };
  const planeOf = (offer: PcepOffer) => (segments[0]?.code === SRV6_CODE ? offer.srv6 : offer.sr);
  const flagged = (letter: string): boolean =>
    segments.some(({ code, flags }) => code >= SR_CODE && flags?.includes(letter));
  const isAssociated = path.associations?.some((each) => each.type === SR_POLICY_ASSOCIATION) ?? false;
  return (
    lacking(type === 'PCRpt', 'stateful PCEP', ({ stateful }) => stateful, [19, 5]) ??
    lacking(type === 'PCUpd', 'updates', ({ stateful }) => stateful?.includes('U'), [19, 2]) ??
    lacking(type === 'PCInitiate', 'the creation of paths', ({ stateful }) => stateful?.includes('I'), []) ??
    lacking(segments[0]?.code === SRV6_CODE, 'SRv6', ({ srv6 }) => srv6, [19, 19]) ??
    lacking(
      path.setupType === SR_MPLS,
      'SR-MPLS',
      ({ sr, setupTypes }) => sr ?? setupTypes?.includes(SR_MPLS),
      [21, 1],
      false,
    ) ??
    lacking(flagged('A'), 'algorithms', (offer) => planeOf(offer)?.flags.includes('S'), [19, 33]) ??
    lacking(
      flagged('S') && FROM_PCE.includes(type),
      'to find the SID of a segment that has none',
      (offer) => planeOf(offer)?.flags.includes('N'),
      [4, 4],
      false,
    ) ??
    lacking(
      isAssociated,
      'the SR Policy association',
      (offer) => offer.associationTypes?.includes(SR_POLICY_ASSOCIATION),
      [26, 1],
      false,
    ) ??
    lacking(isAssociated, 'the SR Policy capability, TLV 71', ({ srPolicy }) => srPolicy, [10, 44])
  );
}

function depthFault({ segmentLists = [] }: PcepPath, type: MessageType, { receiver }: CheckContext): Fault | undefined {
  const { msd = 0, flags = [] } = receiver?.sr ?? {};
  const deep = segmentLists.find(({ segments }) => segments.length > msd && segments[0].code === SR_CODE);
  return deep && msd > 0 && !flags.includes('X') && FROM_PCE.includes(type)
    ? [
        pcepRules['pcep-msd-exceeded'],
        `a list has ${counted(deep.segments.length, 'SID')}, and the headend's Open allows ${msd}`,
        10,
        3,
      ]
    : undefined;
}

/** A PCE sends a depth of zero, so only an Open that came from a port other than PCEP's is known to be a headend's. */
function messageFault({ type, open, errors, close, notifications, srcPort, dstPort }: PcepRecord): Fault | undefined {
  const body = { Open: open, PCErr: errors, Close: close, PCNtf: notifications };
  if (type in body && body[type as keyof typeof body] === undefined)
    return [pcepRules['pcep-object-missing'], `the ${type} lacks the object that it is for`];
  const isHeadend = type === 'Open' && dstPort === PCEP_PORT && srcPort !== PCEP_PORT;
  return isHeadend && open?.sr?.msd === 0 && !open.sr.flags.includes('X') && open.setupTypes?.includes(SR_MPLS)
    ? [pcepRules['pcep-capability-invalid'], "the headend's Maximum SID Depth is 0, and X is clear", 10, 21]
    : undefined;
}

export function checkMessage(reader: Reader, { record, groups }: PcepMessage, context: CheckContext): void {
  if (reader.astray !== undefined) return;
  const { type, length } = record;
  const report = ([rule, why, errorType, value = 0]: Fault, start: number, end: number): void =>
    reader.report(
      rule,
      start,
      end - start,
      errorType ? `${why}, which calls for ${describeError({ type: errorType, value })}` : why,
    );
  const fault = messageFault(record);
  if (fault) report(fault, 0, length);
  if (!(type in MANDATORY)) return;
  // What comes before the first request applies to all of them (RFC 5541 §3.2).
  const own = groups.all.slice(Number(groups.all[1]?.classes.has(RP) === true && !groups.all[0].classes.has(RP)));
  for (const group of own.length > 0 ? own : [{ path: {}, classes: new Set<number>(), start: 0, end: length }]) {
    const faults = [operationFault, associationFault, unadvertised, depthFault].map((each) =>
      each(group.path, type, context),
    );
    for (const each of [lackIn(group, type), ...faults]) if (each) report(each, group.start, group.end);
  }
}

import type { Rule } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { ATTRIBUTE_CODES } from './attribute-header.js';
import { familyName } from './families.js';
import { bgpRules } from './rules.js';
import type { BgpPrefixSid, Route, Srv6Service } from './schema.js';
import { type LabelField, labelFieldsOf } from './service-labels.js';
import { assembler, invalidity, irregularity } from './service-sid.js';
import type { UpdateState } from './update-state.js';

// What the Prefix-SID attribute means for the routes that it comes with (RFC 8669 §4.1, RFC 9252 §7).

type Report = (rule: Rule, message: string, reference?: string) => void;
/** A Service TLV on routes with one kind of label field: how to get their SIDs, or why there are none. */
type Outcome = ReturnType<typeof assembler> | string;

const isLabeledUnicast = ({ afi, safi }: Route): boolean => afi <= 2 && safi === 4;

export function checkPrefixSid(reader: Reader, update: UpdateState, prefixSid: BgpPrefixSid): void {
  const [at, length] = update.rangeOf(ATTRIBUTE_CODES.prefixSid);
  const isBroken = reader.findings.some(({ action, offset = 0 }) => action && offset >= at && offset < at + length);
  const isCut = update.isCut && update.codes.at(-1) === ATTRIBUTE_CODES.prefixSid;
  if (isBroken || isCut || update.announced.length === 0) return;
  const report: Report = (rule, message, reference) => reader.report(rule, at, length, message, reference);
  checkLabelIndex(update, prefixSid, report);
  if (!prefixSid.srv6L3Service && !prefixSid.srv6L2Service) return;
  assignServiceSids(update, prefixSid, report);
  showServiceSids(reader, update);
}

function checkLabelIndex({ announced, peering }: UpdateState, prefixSid: BgpPrefixSid, report: Report): void {
  if (announced.some(isLabeledUnicast)) {
    if (prefixSid.labelIndex === undefined && !prefixSid.srv6L3Service)
      report(
        bgpRules['attribute-discarded'],
        'the Prefix-SID of a labeled route has no Label-Index',
        'RFC 8669 §4.1, §6',
      );
  } else if ((prefixSid.labelIndex !== undefined || prefixSid.srgb) && !peering.reencoded)
    report(bgpRules['label-index-ignored'], `the routes are ${familyName(announced[0].afi, announced[0].safi)}`);
}

/** RFC 9252 §3.1: of several SIDs the first is used. */
function judge({ sids = [] }: Srv6Service, field: LabelField, report: Report): Outcome {
  const faults: string[] = [];
  for (const sid of sids) {
    const fault = invalidity(sid, field);
    if (fault !== undefined) {
      faults.push(`SID ${sid.sid} is invalid: ${fault}`);
      continue;
    }
    const oddity = irregularity(sid, field);
    if (faults.length > 0) report(bgpRules['service-sid-irregular'], `${faults[0]}; ${sid.sid} is taken instead`);
    if (oddity) report(bgpRules['service-sid-irregular'], `in SID ${sid.sid}, ${oddity}`);
    return assembler(sid);
  }
  return faults[0] ?? 'the Service TLV holds no SID';
}

function assignServiceSids({ announced, attributes }: UpdateState, prefixSid: BgpPrefixSid, report: Report): void {
  const outcomes = new Map<string, Outcome>();
  const faults = new Map<string, Rule>();
  for (const route of announced) {
    const sids: (string | undefined)[] = [];
    const reasons: string[] = [];
    for (const field of labelFieldsOf(route, attributes)) {
      const service = prefixSid[field.service];
      if (service === undefined) continue;
      const kind = `${field.service} ${field.bits} ${field.part}`;
      const outcome = outcomes.get(kind) ?? judge(service, field, report);
      outcomes.set(kind, outcome);
      if (typeof outcome === 'string') reasons.push(outcome);
      sids.push(typeof outcome === 'string' ? undefined : outcome(field));
    }
    if (sids[0] !== undefined) route.srv6Sid = sids[0];
    const rule = bgpRules[reasons.length === sids.length ? 'service-sid-invalid' : 'service-sid-irregular'];
    for (const reason of reasons) faults.set(reason, rule);
  }
  for (const [reason, rule] of faults) report(rule, reason);
}

/** The routes come before the attribute that completes them, so their lines are in the tree already. */
function showServiceSids({ tree }: Reader, update: UpdateState): void {
  let index = 0;
  tree?.eachField((node) => {
    const isAnnounced = node.offset >= update.end || update.codeAt(node.offset, node.length) === ATTRIBUTE_CODES.reach;
    if (!isAnnounced || node.style !== 'folded') return;
    const sid = update.announced[index++]?.srv6Sid;
    if (sid !== undefined) node.value = `${node.value}, SRv6 SID ${sid}`;
  });
}

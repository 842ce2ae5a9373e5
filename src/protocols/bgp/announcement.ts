import { demote } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { ATTRIBUTE_CODES } from './attribute-header.js';
import { attributeName } from './attributes.js';
import { checkNextHopAddress } from './next-hop.js';
import { AS_TRANS } from './open.js';
import { bgpRules } from './rules.js';
import type { UpdateState } from './update-state.js';

// What the attributes must be for the routes that they come with, in any family.

const { origin, asPath, nextHop, localPref, reach } = ATTRIBUTE_CODES;

/** `hasIpv4Routes`: there are routes outside MP_REACH_NLRI. */
export function checkAnnouncement(reader: Reader, update: UpdateState, hasIpv4Routes: boolean): void {
  const { codes, peering } = update;
  if (hasIpv4Routes && update.attributes.nextHop !== undefined) {
    const [at, length] = update.rangeOf(nextHop);
    checkNextHopAddress(reader, update, at + length - 4, 4);
  } else if (!hasIpv4Routes && codes.includes(nextHop) && codes.includes(reach)) ignoreNextHop(reader, update);
  if (update.announced.length === 0 || update.isCut) return;
  requireAttribute(reader, update, origin);
  requireAttribute(reader, update, asPath);
  // A monitored router writes the attributes anew: FRR leaves NEXT_HOP out of some routes that it received with one.
  if (peering.reencoded) return;
  if (hasIpv4Routes) requireAttribute(reader, update, nextHop);
  if (peering.isExternal) checkFirstAs(reader, update);
  else if (peering.isInternal && !codes.includes(localPref)) {
    const message = `there is no LOCAL_PREF, though both speakers are in AS ${peering.sender.as}`;
    reader.report(bgpRules['missing-local-pref'], ...update.rangeOf(localPref), message);
  }
}

function requireAttribute(reader: Reader, update: UpdateState, code: number): void {
  if (!update.codes.includes(code))
    reader.report(bgpRules['missing-attribute'], ...update.rangeOf(code), `there is no ${attributeName(code)}`);
}

function ignoreNextHop(reader: Reader, update: UpdateState): void {
  const [at, length] = update.rangeOf(nextHop);
  // A length that breaks the list of attributes is a fault of more than this one.
  if (!update.isCut)
    demote(
      reader.findings.filter(({ offset }) => offset === at),
      'no effect: no route uses it',
    );
  if (!update.peering.reencoded)
    reader.report(bgpRules['needless-next-hop'], at, length, 'all the routes take their next hop from MP_REACH_NLRI');
}

function checkFirstAs(reader: Reader, update: UpdateState): void {
  const path = update.attributes.asPath;
  const { as = 0 } = update.peering.sender;
  const first = path?.[0]?.asns[0];
  if (path === undefined || first === as || (first === AS_TRANS && as > 0xffff)) return;
  const message = `the sender is in AS ${as}, but the AS_PATH ${first === undefined ? 'is empty' : `starts with ${first}`}`;
  reader.report(bgpRules['first-as-mismatch'], ...update.rangeOf(asPath), message);
}

import type { Reader } from '../../wire/reader.js';
import type { TreeNode } from '../../wire/tree.js';
import { SR_POLICY_SAFI } from '../sr-policy/nlri.js';
import { checkRequest, hasRequestSubTlvs } from '../sr-policy/request.js';
import { requestRules } from '../sr-policy/request-rules.js';
import { policyRules } from '../sr-policy/rules.js';
import type { SrPolicy } from '../sr-policy/schema.js';
import { SR_POLICY_TUNNEL } from '../sr-policy/tunnel.js';
import { ATTRIBUTE_CODES } from './attribute-header.js';
import { NO_ADVERTISE } from './communities.js';
import { addressIn, isIpv4Form } from './extended-communities.js';
import { isAsSent } from './peering.js';
import { bgpRules } from './rules.js';
import type { Attributes, Route } from './schema.js';
import { checkServiceTunnels } from './service-tunnels.js';
import type { UpdateState } from './update-state.js';

// What an UPDATE must hold beside an SR Policy NLRI, whoever receives it (RFC 9830 §4.2.1).

export const isPolicyRoute = (route: Route): boolean =>
  route.safi === SR_POLICY_SAFI && route.afi <= 2 && route.afi >= 1;

export const namesHeadend = ({ routeTargets }: Attributes): boolean => routeTargets?.some(isIpv4Form) ?? false;

/** The BGP Identifiers that the Route Targets name. */
export function targetedHeadends(attributes: Attributes | undefined): string[] {
  const headends = attributes?.routeTargets?.map(addressIn).filter((address) => address !== undefined) ?? [];
  return headends.length > 1 ? [...new Set(headends)] : headends.slice();
}

export function checkPolicyUpdate(reader: Reader, update: UpdateState): void {
  const { announced, tunnels } = update;
  checkColors(reader, update);
  if (!announced.some(isPolicyRoute)) {
    if (announced[0]?.safi === SR_POLICY_SAFI)
      reader.report(
        policyRules['policy-afi'],
        ...update.rangeOf(ATTRIBUTE_CODES.reach),
        `the AFI is ${announced[0].afi}`,
      );
    if (tunnels) checkServiceTunnels(reader, update, tunnels);
    return;
  }
  reader.tree?.eachField((node) => annotateTarget(node, announced));
  if (!update.isPart) checkOrder(reader, update);
  checkTargets(reader, update);
  if (tunnels?.isOutOfStep) return;
  checkTunnels(reader, update);
  if (tunnels?.policy !== undefined) checkRequestMarker(reader, update, tunnels.policy);
}

const hasReservedColorOnly = ({ colorOnly }: { colorOnly: number }): boolean => colorOnly === 3;

export function checkColors(reader: Reader, update: UpdateState): void {
  if (update.attributes.colors?.some(hasReservedColorOnly))
    reader.report(
      policyRules['color-only-reserved'],
      ...update.rangeOf(ATTRIBUTE_CODES.extendedCommunities),
      'a color has CO 3',
    );
}

/** A Route Target names the receiver (RFC 9830 §4.2.1), and a request is received by a controller. */
function describeTarget(routes: readonly Route[], namesAddress: boolean): string {
  const requests = routes.filter(({ request }) => request).length;
  if (!namesAddress) return `AS form: names no ${requests === routes.length ? 'controller' : 'headend'}`;
  if (requests === routes.length) return 'the controller that is asked';
  return requests === 0 ? 'the intended headend' : 'the intended headend, and the controller that is asked';
}

/** What these communities mean is known only once the routes have turned out to be policies. */
function annotateTarget(node: TreeNode, routes: readonly Route[]): void {
  if (node.label === 'Route Target') node.meaning = describeTarget(routes, node.meaning === undefined);
  else if (node.label === 'COMMUNITIES' && node.value?.includes(NO_ADVERTISE))
    node.meaning = 'for the direct peer, and never passed on';
}

function checkOrder(reader: Reader, update: UpdateState): void {
  const [first] = update.codes;
  if (first !== ATTRIBUTE_CODES.reach && first !== ATTRIBUTE_CODES.unreach) {
    reader.report(
      bgpRules['multiprotocol-not-first'],
      ...update.rangeOf(ATTRIBUTE_CODES.reach),
      'this is not the first attribute',
    );
  }
}

/** Whether the communities may be in what was not given, or lost to a fault that is already reported. */
function communitiesUnreadable({ isCut, isPart, codes, attributes }: UpdateState): boolean {
  const { communities, extendedCommunities } = ATTRIBUTE_CODES;
  return (
    isCut ||
    (isPart && !(codes.includes(communities) && codes.includes(extendedCommunities))) ||
    (attributes.unknown?.some(
      ({ code, malformed }) => malformed && (code === communities || code === extendedCommunities),
    ) ??
      false)
  );
}

const TARGET_OF_A_REQUEST =
  'Add a Route Target of the BGP Identifier of the controller that is asked, or the NO_ADVERTISE community.';

function checkTargets(reader: Reader, update: UpdateState): void {
  const { attributes, peering } = update;
  const noAdvertise = attributes.communities?.includes(NO_ADVERTISE) ?? false;
  // Before the export policy, a route may still be given its Route Target.
  if (!namesHeadend(attributes) && !noAdvertise && peering.view !== 'out-pre-policy') {
    const message = attributes.routeTargets
      ? 'no Route Target is of the IPv4 form, and there is no NO_ADVERTISE'
      : 'there is neither a Route Target nor NO_ADVERTISE';
    const rule = policyRules['missing-route-target'];
    if (!communitiesUnreadable(update))
      reader.report(
        update.announced.every(({ request }) => request) ? { ...rule, advice: TARGET_OF_A_REQUEST } : rule,
        ...update.rangeOf(ATTRIBUTE_CODES.extendedCommunities),
        message,
      );
  }
  if (!isAsSent(peering.view)) return;
  if (noAdvertise && attributes.clusterList) {
    reader.report(
      policyRules['no-advertise-propagated'],
      ...update.rangeOf(ATTRIBUTE_CODES.communities),
      'the policy has NO_ADVERTISE, yet a reflector passed it on',
    );
  }
  if (peering.isExternal && new Set(attributes.asPath?.flatMap(({ asns }) => asns)).size > 1) {
    reader.report(
      policyRules['policy-propagated-over-ebgp'],
      ...update.rangeOf(ATTRIBUTE_CODES.asPath),
      `AS ${peering.sender.as} passed on a policy from another AS`,
    );
  }
}

export function checkTunnels(reader: Reader, update: UpdateState): void {
  const { tunnels } = update;
  for (const { tlv, offset, length } of tunnels?.others ?? []) {
    if (tlv.code === SR_POLICY_TUNNEL)
      reader.report(policyRules['repeated-policy-tunnel'], offset, length, 'this is a second SR Policy TLV');
    else
      reader.report(
        policyRules['other-tunnel-type'],
        offset,
        length,
        `the tunnel type is ${tlv.code}${tlv.name ? ` (${tlv.name})` : ''}, not 15`,
      );
  }
  if (tunnels?.policy === undefined && !update.isCut && (tunnels || !update.isPart)) {
    const message = tunnels
      ? 'the Tunnel Encapsulation attribute has no TLV of type 15'
      : 'there is no Tunnel Encapsulation attribute';
    reader.report(policyRules['missing-policy-tunnel'], ...update.rangeOf(ATTRIBUTE_CODES.tunnel), message);
  }
}

function checkRequestMarker(reader: Reader, update: UpdateState, policy: SrPolicy): void {
  const [offset, length] = update.rangeOf(ATTRIBUTE_CODES.tunnel);
  if (update.announced.some((route) => route.request)) checkRequest(policy, reader, offset, length);
  else if (hasRequestSubTlvs(policy))
    reader.report(
      requestRules['request-marker-missing'],
      offset,
      length,
      'there are request sub-TLVs, but the distinguisher is not FF:FF:FF:FF',
    );
}

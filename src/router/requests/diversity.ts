import { isSameLink } from '../../topology/links.js';
import type { Step, Walk } from '../../topology/paths/walk.js';
import type { Device } from '../../topology/topology.js';
import { describeStep } from './breaches.js';

// What two paths of a synchronized set have in common (RFC 5440 §7.13.2). Traffic takes every branch, so all count.

function isSameWay(a: Step, b: Step): boolean {
  const [one, other] = [a.leg.link, b.leg.link];
  return (
    a.to.name === b.to.name &&
    a.from.device === b.from.device &&
    (one === other || !!(one && other && isSameLink(one, other)))
  );
}

/** Of parallel links, only addresses or interface IDs show which is the way back. */
function isWayBack(a: Step, b: Step): boolean {
  const [one, other] = [a.leg.link, b.leg.link];
  if (a.from.device !== b.to.device || a.to.device !== b.from.device || !one || !other) return false;
  const isSole =
    a.leg.from.links.filter(({ neighbor, scope }) => neighbor === one.neighbor && scope === one.scope).length === 1;
  return isSameLink({ locals: one.remotes, localInterfaceId: one.remoteInterfaceId }, other) ?? isSole;
}

/** A LAN fails as a whole. */
const isSameLan = ({ leg: a }: Step, { leg: b }: Step): boolean =>
  a.link?.lan !== undefined && a.link.lan === b.link?.lan && a.from.domain.key === b.from.domain.key;

function sharedLink(own: Walk, other: Walk): string | undefined {
  const step = own.steps.find((a) => other.steps.some((b) => isSameWay(a, b) || isWayBack(a, b) || isSameLan(a, b)));
  return step && `the ${step.leg.link?.lan ? 'LAN of' : 'link'} ${describeStep(step)}`;
}

/** The last stop of a walk that breaks off may be its end too. */
const endsOf = ({ stops, ends }: Walk): (Device | undefined)[] => [stops[0], ...ends].map((stop) => stop?.device);

/** Two paths cannot avoid a router where both start or end. */
function sharedNode(own: Walk, other: Walk): string | undefined {
  const common = endsOf(own).filter((device) => endsOf(other).includes(device));
  const stop = own.stops.find(
    ({ device }) => device && !common.includes(device) && other.stops.some((each) => each.device === device),
  );
  return stop && `the node ${stop.name}`;
}

function sharedRisk(own: Walk, other: Walk): string | undefined {
  for (const a of own.steps)
    for (const b of other.steps) {
      const srlg = a.leg.attributes.srlgs?.find((each) => b.leg.attributes.srlgs?.includes(each));
      if (srlg !== undefined) return `SRLG ${srlg} (${[...new Set([a, b].map(describeStep))].join(' and ')})`;
    }
  return undefined;
}

/** In words. Node diversity is the stronger demand, so it forbids a common link too. */
export function sharedBy(own: Walk, other: Walk, flags: readonly string[]): string | undefined {
  if (flags.length === 0) return undefined;
  return (
    (flags.includes('N') ? sharedNode(own, other) : undefined) ??
    (flags.includes('S') ? sharedRisk(own, other) : undefined) ??
    (flags.includes('L') || flags.includes('N') ? sharedLink(own, other) : undefined)
  );
}

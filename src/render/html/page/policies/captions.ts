import type { PageNetwork, Reference } from '../../policies/data.js';
import { element } from '../dom.js';
import { linkTo } from './views.js';

function line(name: string, facts: string, advertised: Reference | undefined): HTMLElement {
  return element('div', '', element('b', '', name), ` ${facts}`, ...(advertised ? [' · ', linkTo(advertised)] : []));
}

export function routerCaption({ routers }: PageNetwork, router: number): HTMLElement[] {
  const { name, facts, advertised } = routers[router];
  return [line(name, facts, advertised)];
}

/** A line for each direction, since each end advertises its own. */
export function linkCaption({ routers, links }: PageNetwork, link: number): HTMLElement[] {
  const { ends, sides } = links[link];
  return sides.flatMap((side, at) => {
    const [from, to] = [routers[ends[at]], routers[ends[1 - at]]];
    const name = `${from.name} → ${to.name}`;
    if (side === null) return from.isLan ? [] : line(name, 'is not advertised in the input', undefined);
    const { metric, teMetric, delay, facts, advertised } = side;
    const words = [
      metric !== undefined && `IGP metric ${metric}`,
      teMetric !== undefined && `TE metric ${teMetric}`,
      delay,
      facts,
    ];
    return line(name, words.filter(Boolean).join(', '), advertised);
  });
}

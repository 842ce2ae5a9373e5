import { counted, grouped } from '../../../../wire/text.js';
import type { Measures, PageList, PageNetwork, PagePath, PagePolicy } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { linkCaption, routerCaption } from './captions.js';
import { pinnedAlong } from './columns.js';
import { draw } from './drawing.js';
import { type Course, layOut, type MapLayout } from './layout.js';
import { type MapPart, Surroundings } from './surroundings.js';

/** The layout of more takes seconds, and nobody could read it. */
const MOST_HOPS = 250;
const MEASURES: [keyof Measures, string][] = [
  ['metric', 'IGP metric'],
  ['teMetric', 'TE metric'],
  ['delay', 'Delay'],
];
const HINT = 'Choose a segment to light its hops, or a router or link for its details.';
const NO_TOPOLOGY =
  'There is no map, since the input has no topology. Capture the IS-IS LSPs or OSPF LSAs while an adjacency comes up, or a BGP-LS session from its start, and name that file as another input.';

interface MapSubject {
  policy: PagePolicy;
  path: PagePath;
  list?: PageList;
  segment?: number;
}

export class MapPane {
  private readonly pane = byId('map');
  private readonly caption = byId('map-caption');
  private readonly extent = element('span', 'meaning');
  private readonly zoom = element('button', '', 'Zoom');
  private readonly phone = matchMedia('(max-width: 600px)');
  private readonly surroundings: Surroundings;
  private measure: keyof Measures = 'metric';
  private subject: MapSubject | undefined;
  private last: { key: string; layout: MapLayout } | undefined;

  constructor(
    private readonly network: PageNetwork,
    private readonly onSegment: (segment: number) => void,
  ) {
    this.surroundings = new Surroundings(network);
    const known = MEASURES.filter(([key]) =>
      network.links.some(({ sides }) => sides.some((side) => side?.[key] !== undefined)),
    );
    byId('map-bar').append(
      this.extent,
      element('span', 'switch zoom', this.zoom),
      element('span', 'switch', ...known.map((each) => this.measureButton(...each))),
    );
    this.zoom.setAttribute('aria-pressed', 'false');
    this.zoom.addEventListener('click', () => {
      this.zoom.setAttribute('aria-pressed', String(this.pane.classList.toggle('zoomed')));
      this.scrollToLit();
    });
    this.phone.addEventListener('change', () => this.redraw());
  }

  show(subject: MapSubject): void {
    const isSame = subject.path === this.subject?.path && subject.list === this.subject.list;
    this.subject = subject;
    if (isSame) this.light(subject);
    else this.redraw();
  }

  private measureButton(measure: keyof Measures, name: string): HTMLElement {
    const button = element('button', '', name);
    button.setAttribute('aria-pressed', String(measure === this.measure));
    button.addEventListener('click', () => {
      for (const each of button.parentElement?.children ?? [])
        each.setAttribute('aria-pressed', String(each === button));
      this.measure = measure;
      this.redraw();
    });
    return button;
  }

  /** A network that is drawn whole keeps its shape from path to path between the same two routers. */
  private courseOf({ policy, list }: MapSubject): Course {
    const hops = this.network.isWhole ? [] : (list?.hops ?? []);
    const pinned = pinnedAlong(hops, this.network);
    for (const router of policy.headendRouters) if (!pinned.has(router)) pinned.set(router, 0);
    for (const router of policy.endpointRouters) if (!pinned.has(router)) pinned.set(router, 1.01);
    return { pinned, favored: new Set(hops.map(([link]) => link)), isUpright: this.phone.matches };
  }

  private layoutOf(part: MapPart, course: Course): MapLayout {
    const key = JSON.stringify([part, [...course.pinned], [...course.favored], course.isUpright]);
    if (this.last?.key !== key) this.last = { key, layout: layOut(part, this.network, course) };
    return this.last.layout;
  }

  private redraw(): void {
    if (this.subject === undefined) return;
    this.extent.textContent = '';
    const picture = this.pictureOf(this.subject);
    byId('figure').classList.toggle('blank', typeof picture === 'string');
    this.pane.replaceChildren(typeof picture === 'string' ? element('p', 'no-map', picture) : picture);
    this.light(this.subject);
  }

  /** Or why there is none. */
  private pictureOf(subject: MapSubject): SVGElement | string {
    const { network, measure } = this;
    const { policy, path, list } = subject;
    if (network.routerCount === 0) return NO_TOPOLOGY;
    if (list && list.hops.length > MOST_HOPS)
      return `This path takes ${grouped(list.hops.length)} links, and a map shows at most ${MOST_HOPS}.`;
    const part = this.surroundings.around(policy, list);
    if (part.routers.length === 0) return 'Neither the headend nor the endpoint is among the routers of the input.';
    const picture = draw({
      network,
      layout: this.layoutOf(part, this.courseOf(subject)),
      policy,
      list,
      measure,
      onRouter: (router) => this.caption.replaceChildren(...routerCaption(network, router)),
      onLink: (link, segment) => {
        if (segment !== undefined) this.onSegment(segment);
        this.caption.replaceChildren(...linkCaption(network, link));
      },
    });
    const isUnusable = list?.invalid !== undefined || path.state === 'invalid' || path.state === 'withdrawn';
    picture.classList.toggle('unusable', isUnusable);
    const shown = part.routers.filter((router) => !network.routers[router].isLan).length;
    const remarks = [
      !network.isWhole && `Only the part around the path: ${shown} of ${counted(network.routerCount, 'router')}.`,
      isUnusable && list?.hops.length && 'Dashed, since no traffic goes this way.',
    ];
    this.extent.textContent = remarks.filter(Boolean).join(' ');
    return picture;
  }

  private scrollToLit(): void {
    if (this.pane.classList.contains('zoomed'))
      this.pane.querySelector('.hop:not(.dim)')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }

  private light({ list, segment }: MapSubject): void {
    const hops = [...this.pane.querySelectorAll<SVGElement>('.hop')];
    const isOwn = (hop: SVGElement): boolean => hop.dataset.segment === `${segment}`;
    for (const hop of hops) hop.classList.toggle('dim', segment !== undefined && !isOwn(hop));
    this.scrollToLit();
    if (list === undefined || segment === undefined) {
      this.caption.replaceChildren(element('span', 'meaning', HINT));
      return;
    }
    const links = hops.filter(isOwn).map(({ firstChild }) => firstChild?.textContent);
    if (list.way === '' || (list.lost && segment >= list.lost.segment))
      links.push(links.length > 0 ? 'and then its way is not known' : 'has no known way');
    this.caption.replaceChildren(element('b', '', `Segment ${segment + 1} `), links.join(', ') || 'takes no link');
  }
}

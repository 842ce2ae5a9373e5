import type { Measures, PageHop, PageList, PageNetwork, PagePolicy } from '../../policies/data.js';
import { beside, between, type Capsule, clearance, type Point, pathData, withArrowhead } from './geometry.js';
import { labelOf, type MapLayout } from './layout.js';
import { colorOf } from './names.js';
import { shape } from './svg.js';

/** Between the arrows of a link that is taken more than once. */
const LANE_WIDTH = 16;
const MARGIN = { x: 30, y: 50 };

interface Scene {
  network: PageNetwork;
  layout: MapLayout;
  policy: PagePolicy;
  list: PageList | undefined;
  measure: keyof Measures;
  onRouter(router: number): void;
  onLink(link: number, segment?: number): void;
}

const NOWHERE: Capsule = { x: 0, y: 0, width: 0, height: 0 };
const text = (className: string, { x, y }: Point, words: string): SVGElement =>
  shape('text', { class: className, x: x.toFixed(1), y: y.toFixed(1) }, words);

function asButton(group: SVGElement, name: string, action: () => void): SVGElement {
  group.setAttribute('role', 'button');
  group.setAttribute('tabindex', '0');
  group.setAttribute('aria-label', name);
  group.addEventListener('click', action);
  group.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    action();
  });
  return group;
}

function endsOf({ network, layout }: Scene, link: number): Capsule[] {
  return network.links[link].ends.map((end) => layout.routers.get(end) ?? NOWHERE);
}

/** Where the two directions differ, the value of the left or upper end comes first. */
function measureOf(scene: Scene, link: number): string {
  const [a, b] = endsOf(scene, link);
  const values = scene.network.links[link].sides.flatMap((side) => side?.[scene.measure] ?? []);
  const isBackward = Math.abs(a.x - b.x) > Math.abs(a.y - b.y) ? a.x > b.x : a.y > b.y;
  return [...new Set(isBackward ? values.reverse() : values)].join(' / ');
}

function drawLink(scene: Scene, link: number, curve: Point[], isTaken: boolean): SVGElement {
  const { ends, sides } = scene.network.links[link];
  const [a, b] = ends.map((end) => scene.network.routers[end]);
  const isHalf = sides.includes(null) && !a.isLan && !b.isLan;
  const d = pathData(curve);
  const group = shape(
    'g',
    { class: `wire${isTaken ? ' taken' : isHalf ? ' half' : ''}` },
    shape('path', { class: 'reach', d }),
    shape('path', { d }),
  );
  return asButton(group, `link ${a.name} – ${b.name}`, () => scene.onLink(link));
}

/** On an idle link it sits on the line, and on a lit one beside the arrows. */
function drawMeasure(scene: Scene, link: number, curve: Point[], lanes: number): SVGElement {
  const words = measureOf(scene, link);
  const visible = between(curve, endsOf(scene, link), 0);
  const middle = visible.length >> 1;
  const step = beside(visible, middle, 1);
  const [across, down] = [step.x - visible[middle].x, step.y - visible[middle].y];
  const gap = lanes === 0 ? 0 : (lanes * LANE_WIDTH) / 2 + 6 + Math.abs(down) * 7 + Math.abs(across) * 4 * words.length;
  return text(lanes === 0 ? 'measure' : 'measure taken', beside(visible, middle, down > 0 ? -gap : gap), words);
}

function drawHops(scene: Scene, link: number, curve: Point[], hops: PageHop[]): SVGElement[] {
  return hops.map(([, start, segment], lane) => {
    const offset = lane - (hops.length - 1) / 2;
    const shifted = curve.map((_, at) => beside(curve, at, offset * LANE_WIDTH));
    const track = between(shifted, endsOf(scene, link), 4);
    const spot = track[Math.floor(track.length * (0.5 + (offset * 0.6) / hops.length))];
    const [shaft, head] = withArrowhead(start === 0 ? track : track.toReversed(), 15, hops.length > 1 ? 7 : 8.5);
    const { ends } = scene.network.links[link];
    const [from, to] = [ends[start], ends[1 - start]].map((end) => scene.network.routers[end].name);
    const group = shape(
      'g',
      { class: `hop ${colorOf(segment)}`, 'data-segment': segment },
      shape('title', {}, `${from} → ${to}`),
      shape('path', { class: 'shaft', d: pathData(shaft) }),
      shape('path', { class: 'tip', d: `${pathData(head)}Z` }),
      shape('circle', { cx: spot.x.toFixed(1), cy: spot.y.toFixed(1), r: 10.5 }),
      text('', spot, `${segment + 1}`),
    );
    group.addEventListener('click', () => scene.onLink(link, segment));
    return group;
  });
}

/** Below a router, unless more links run there than above. */
function drawCaptions({ layout }: Scene, box: Capsule, captions: string[][]): SVGElement[] {
  if (captions.length === 0) return [];
  const points = [...layout.curves.values()].flat();
  const spotOf = (side: number, order: number): Point => ({
    x: box.x,
    y: box.y + side * (box.height / 2 + 16 + 15 * order),
  });
  const [below, above] = [1, -1].map((side) =>
    captions.flatMap(([, words], order) =>
      points.filter((point) => clearance(point, { ...spotOf(side, order), width: 7.5 * words.length, height: 16 }) < 6),
    ),
  );
  const side = below.length > above.length ? -1 : 1;
  return (side > 0 ? captions : captions.toReversed()).map(([kind, words], order) =>
    text(`caption ${kind}`, spotOf(side, order), words),
  );
}

function drawRouter(scene: Scene, router: number, box: Capsule, isOnPath: boolean): SVGElement {
  const { policy, list, network, layout } = scene;
  const { x, y, width, height } = box;
  const own = network.routers[router];
  const roles = [
    ...(policy.headendRouters.includes(router) ? ['headend'] : []),
    ...(policy.endpointRouters.includes(router) ? ['endpoint'] : []),
  ];
  const isLast = list?.lost?.routers.includes(router) ?? false;
  const hidden =
    own.degree - [...layout.curves.keys()].filter((link) => network.links[link].ends.includes(router)).length;
  const captions = [
    ['role', roles.join(', ')],
    ...(isLast ? ['not known', 'past here'] : []).map((words) => ['last-known', words]),
    ['more', isOnPath && hidden > 0 ? `+${hidden} ${hidden === 1 ? 'link' : 'links'}` : ''],
  ].filter(([, words]) => words);
  const kinds = [own.isLan && 'lan', own.isUnseen && 'unseen', isOnPath && 'visited', isLast && 'last', ...roles];
  const corner = { x: x + width / 2 - 4, y: y - height / 2 + 4 };
  const group = shape(
    'g',
    { class: ['router', ...kinds.filter(Boolean)].join(' ') },
    shape('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: own.isLan ? 4 : height / 2 }),
    text('name', box, labelOf(own)),
    ...drawCaptions(scene, box, captions),
    isLast
      ? shape('g', { class: 'doubt' }, shape('circle', { cx: corner.x, cy: corner.y, r: 11 }), text('', corner, '?'))
      : '',
  );
  return asButton(group, own.isLan ? `LAN ${own.facts}` : `router ${own.name}`, () => scene.onRouter(router));
}

function frameOf({ routers, curves }: MapLayout): Capsule {
  const corners = [...routers.values()].flatMap(({ x, y, width, height }) =>
    [-1, 1].map((side) => ({ x: x + (side * Math.max(width, 80)) / 2, y: y + (side * height) / 2 })),
  );
  const points = [...corners, ...[...curves.values()].flat()];
  const span = (axis: keyof Point): number[] => [
    points.reduce((least, point) => Math.min(least, point[axis]), Number.POSITIVE_INFINITY) - MARGIN[axis],
    points.reduce((most, point) => Math.max(most, point[axis]), 0) + MARGIN[axis],
  ];
  const [[left, right], [top, bottom]] = [span('x'), span('y')];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function draw(scene: Scene): SVGElement {
  const { layout, list, network } = scene;
  const hops = list?.hops ?? [];
  const over = (link: number): PageHop[] => hops.filter(([taken]) => taken === link);
  const visited = new Set(hops.flatMap(([link]) => network.links[link].ends));
  const curves = [...layout.curves];
  const { x, y, width, height } = frameOf(layout);
  const picture = shape(
    'svg',
    { viewBox: `${x} ${y} ${width} ${height}`, role: 'group', 'aria-label': 'Map' },
    ...curves.map(([link, curve]) => drawLink(scene, link, curve, over(link).length > 0)),
    ...curves.map(([link, curve]) => drawMeasure(scene, link, curve, over(link).length)),
    ...curves.flatMap(([link, curve]) => drawHops(scene, link, curve, over(link))),
    ...[...layout.routers].map(([router, box]) => drawRouter(scene, router, box, visited.has(router))),
  );
  picture.style.setProperty('--width', `${width}px`);
  return picture;
}

export interface Point {
  x: number;
  y: number;
}

/** A rectangle around a center, with ends as round as they can be. */
export interface Capsule extends Point {
  width: number;
  height: number;
}

const SAMPLE_STEP = 3;
const SMOOTHINGS = 4;

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const mix = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

/** Negative inside. */
export function clearance(point: Point, { x, y, width, height }: Capsule): number {
  const along = Math.max(0, Math.abs(point.x - x) - (width - height) / 2);
  return Math.hypot(along, point.y - y) - height / 2;
}

/** Cuts the corners of a line again and again, and gives points at even steps along what is left. */
export function curveThrough(corners: readonly Point[]): Point[] {
  let line = corners;
  for (let round = 0; round < SMOOTHINGS && corners.length > 2; round++) {
    const rough = line;
    const cut = rough.slice(1).flatMap((to, at) => [mix(rough[at], to, 0.25), mix(rough[at], to, 0.75)]);
    line = [rough[0], ...cut, rough[rough.length - 1]];
  }
  const points: Point[] = [];
  let ahead = 0;
  for (const [at, to] of line.slice(1).entries()) {
    const length = distance(line[at], to);
    for (; ahead < length; ahead += SAMPLE_STEP) points.push(mix(line[at], to, ahead / length));
    ahead -= length;
  }
  return points;
}

/** The point `gap` to the right of a curve, as one goes along it. */
export function beside(curve: readonly Point[], at: number, gap: number): Point {
  const [before, after] = [curve[Math.max(0, at - 1)], curve[Math.min(curve.length - 1, at + 1)]];
  const scale = gap / (distance(before, after) || 1);
  return { x: curve[at].x - (after.y - before.y) * scale, y: curve[at].y + (after.x - before.x) * scale };
}

/** What lies outside the two shapes and a margin around them, or all of it if that is nothing. */
export function between(curve: Point[], ends: readonly Capsule[], margin: number): Point[] {
  const outside = curve.filter((point) => ends.every((end) => clearance(point, end) >= margin));
  return outside.length > 1 ? outside : curve;
}

/** The curve without its last stretch, and the triangle that takes its place. */
export function withArrowhead(curve: Point[], length: number, halfWidth: number): [shaft: Point[], head: Point[]] {
  const base = Math.max(0, curve.length - 1 - Math.round(length / SAMPLE_STEP));
  const head = [beside(curve, base, halfWidth), curve[curve.length - 1], beside(curve, base, -halfWidth)];
  return [curve.slice(0, base + 2), head];
}

export const pathData = (points: readonly Point[]): string =>
  `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

export const middleOf = (curve: readonly Point[]): Point => curve[curve.length >> 1];

const turn = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** Whether two curves cross, judged by a few straight pieces of each. Sharing an end is not crossing. */
export function cross(one: readonly Point[], other: readonly Point[]): boolean {
  const piecesOf = (curve: readonly Point[]): Point[][] => {
    const corners = [0.08, 0.29, 0.5, 0.71, 0.92].map((share) => curve[Math.floor(curve.length * share)]);
    return corners.slice(1).map((corner, at) => [corners[at], corner]);
  };
  const pieces = piecesOf(other);
  return piecesOf(one).some(([a, b]) =>
    pieces.some(([c, d]) => turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0),
  );
}

// Points and lines in the plane.

/** @typedef {{x: number, y: number}} Point */

/** @type {(a: Point, b: Point) => Point} */
export const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });

/** @type {(from: Point, direction: Point, times: number) => Point} */
export const moved = (from, direction, times) => ({ x: from.x + direction.x * times, y: from.y + direction.y * times });

/** @type {(a: Point, b: Point) => number} */
export const cross = (a, b) => a.x * b.y - a.y * b.x;

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** The unit vector from a to b. @type {(a: Point, b: Point) => Point} */
export const towards = (a, b) => moved({ x: 0, y: 0 }, minus(b, a), 1 / (distance(a, b) || 1));

/** The angle between two directions, in radians. @type {(a: Point, b: Point) => number} */
export const turn = (a, b) => Math.abs(Math.atan2(cross(a, b), a.x * b.x + a.y * b.y));

/** @type {(line: Point[]) => number} */
export const lengthOf = (line) => line.reduce((sum, point, i) => sum + (i && distance(line[i - 1], point)), 0);

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The index of the point nearest to `to`, or -1 if none is within `reach`. @param {(Point | null)[]} points */
export function nearest(points, /** @type {Point} */ to, reach = Infinity) {
  let found = -1;
  points.forEach((point, index) => {
    if (point && distance(point, to) < reach) [found, reach] = [index, distance(point, to)];
  });
  return found;
}

/** @param {Point} point @param {Point} a @param {Point} b */
export function distanceToSegment(point, a, b) {
  const [along, offset] = [towards(a, b), minus(point, a)];
  return distance(point, moved(a, along, clamp(offset.x * along.x + offset.y * along.y, 0, distance(a, b))));
}

/**
 * Fewer points, which stay within `tolerance` of the line (Ramer, Douglas and Peucker), and no more than `longest` apart
 * where the line has points between.
 * @param {Point[]} line @param {number} tolerance @param {number} longest @returns {Point[]}
 */
export function thinned(line, tolerance, longest) {
  if (line.length < 3) return line;
  const [first, last] = [line[0], line[line.length - 1]];
  const off = line.map((point) => distanceToSegment(point, first, last));
  const worst = Math.max(...off);
  if (worst <= tolerance && distance(first, last) <= longest) return [first, last];
  const at = worst > tolerance ? off.indexOf(worst) : line.length >> 1;
  return [
    ...thinned(line.slice(0, at + 1), tolerance, longest),
    ...thinned(line.slice(at), tolerance, longest).slice(1),
  ];
}

/** The direction in which a line ends. @param {Point[]} line */
export function headingOf(line) {
  const end = line[line.length - 1];
  const before = line.findLast((point) => distance(point, end) >= 12) ?? line[0];
  return before === end ? null : towards(before, end);
}

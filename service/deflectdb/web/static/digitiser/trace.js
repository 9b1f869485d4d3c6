// Follows a curve by its colour, both ways from where it was clicked. Lengths are in the sheet's pixels.

import { Fault } from "./axes.js";
import { distance, distanceToSegment, lengthOf, median, moved, thinned, towards, turn } from "./geometry.js";
import { fillHoles, throughMarkers } from "./markers.js";
import { Sheet } from "./sheet.js";
import { INK, Strokes, pointsOf } from "./strokes.js";

/** @import {Axes} from "./axes.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Going, Way} from "./strokes.js" */

const GAPS = [2, 10, 18, 30, 60]; // from a solid line, through dashes, to markers with no line
const LOOK_AHEAD = 60;
const LONGEST_HIDDEN = 300;

/** The direction in which a line ends. @param {Point[]} line */
function headingOf(line) {
  const end = line[line.length - 1];
  const before = line.findLast((point) => distance(point, end) >= 12) ?? line[0];
  return before === end ? null : towards(before, end);
}

/**
 * The straightest way on from a line's end. If none goes far, it is the way that goes farthest, and is the last.
 * @param {Strokes} strokes @param {Point[]} line @param {Going} going
 */
function lookAhead(strokes, line, going) {
  const [start, heading] = [line[line.length - 1], headingOf(line)];
  const isNew = (/** @type {Point} */ point) =>
    line.every((one, i) => !i || distanceToSegment(point, line[i - 1], one) > 4);
  /** @type {Way | undefined} */
  let best;
  const worth = (/** @type {Way} */ way) => distance(start, way.point) - way.cost / 3;
  for (const way of strokes.ways(start, heading, going)) {
    const { x, y } = towards(start, way.point);
    if (way.before && (heading ? !isNew(way.point) : going.sense * (x + y / 2) <= 0)) continue;
    if (distance(start, way.point) >= LOOK_AHEAD)
      return { points: pointsOf(way).slice(1), cost: way.cost, last: false };
    if (!best || worth(way) > worth(best)) best = way;
  }
  return { points: best ? pointsOf(best).slice(1) : [], cost: 0, last: true };
}

/** Where a line comes out again, straight ahead, from under another or from a grid line. */
function reappearance(/** @type {Strokes} */ strokes, /** @type {Point[]} */ line, /** @type {Going} */ going) {
  const [end, heading] = [line[line.length - 1], headingOf(line)];
  return strokes
    .near(end, LONGEST_HIDDEN)
    .filter((point) => heading && distance(end, point) > 8 && turn(heading, towards(end, point)) < 0.25)
    .filter((point) => strokes.survey(end, point).blank <= Math.min(going.gap, 10))
    .sort((a, b) => distance(end, a) - distance(end, b))
    .find((point) => {
      const { last, cost } = lookAhead(strokes, [end, point], going);
      return !last && cost < 18;
    });
}

/** @param {Strokes} strokes @param {Point[]} start @param {Going} going */
function extended(strokes, start, going) {
  const line = [...start];
  for (let step = 0; step < 500; step++) {
    const { points, last } = lookAhead(strokes, line, going);
    const from = line[line.length - 1];
    line.push(
      ...(last ? points : points.slice(0, 1 + points.findIndex((one) => distance(from, one) > LOOK_AHEAD / 4))),
    );
    if (!last) continue;
    const again = reappearance(strokes, line, going);
    if (!again) break;
    line.push(again);
  }
  return line;
}

/** The points after `from` on the way to `to`, which is straight if no stroke joins them. */
function joining(/** @type {Strokes} */ strokes, /** @type {Point} */ from, /** @type {Point} */ to, gap = GAPS[0]) {
  for (const way of strokes.ways(from, null, { sense: 1, gap })) if (way.point === to) return pointsOf(way).slice(1);
  const wider = GAPS.find((one) => one > gap);
  return wider ? joining(strokes, from, to, wider) : [to];
}

/** Wider gaps are crossed only if that finds much more, so a solid line does not leap to a legend or a neighbour. */
function followed(/** @type {Strokes} */ strokes, /** @type {Point[]} */ guides) {
  const middle = guides.flatMap((guide, i) => (i ? joining(strokes, guides[i - 1], guide) : [guide]));
  let [best, gain] = [middle, 1];
  for (const gap of GAPS) {
    const onward = extended(strokes, middle, { sense: 1, gap });
    const line = extended(strokes, onward.reverse(), { sense: -1, gap }).reverse();
    if (lengthOf(line) > gain * lengthOf(best) || gap === GAPS[0]) [best, gain] = [line, gap === GAPS[0] ? 1.5 : 1.15];
    else if (lengthOf(best) > 5 * LOOK_AHEAD) break;
  }
  return best;
}

/** The middle and width of the stroke that is met across a line at this point. */
function section(/** @type {Strokes} */ { sheet, layer }, /** @type {Point} */ point, /** @type {Point} */ across) {
  const ink = (/** @type {number} */ offset) => sheet.at(layer, moved(point, across, offset));
  const met = [0, 1, -1, 2, -2, 3, -3].find((offset) => ink(offset) >= INK);
  if (met === undefined) return [];
  let [width, moment] = [0, 0];
  for (const step of [0.25, -0.25])
    for (let offset = met + step / 2; ink(offset) > INK / 2 && Math.abs(offset) < 20; offset += step)
      [width, moment] = [width + ink(offset) / 4, moment + (offset * ink(offset)) / 4];
  return width ? [{ point: moved(point, across, moment / width), width }] : [];
}

/** Where the ink stops, straight on from a line's end. @param {Strokes} strokes @param {Point[]} line */
function tipOf({ sheet, layer }, line, /** @type {number} */ width) {
  const [end, heading] = [line[line.length - 1], headingOf(line)];
  if (!heading) return end;
  let length = 0;
  while (length < 10 && sheet.at(layer, moved(end, heading, length + 0.5)) >= INK) length += 0.5;
  return moved(end, heading, Math.max(length - width / 2, 0));
}

/** Onto the middle of the stroke, leaving out where a marker or another line swells or cuts it. */
function centred(/** @type {Strokes} */ strokes, /** @type {Point[]} */ line) {
  const sections = line.slice(1).flatMap((to, i) => {
    const along = towards(line[i], to);
    const steps = Array.from({ length: Math.ceil(distance(line[i], to) / 2) }, (_, step) => 2 * step);
    return steps.flatMap((step) => section(strokes, moved(line[i], along, step), { x: -along.y, y: along.x }));
  });
  const usual = median(sections.map(({ width }) => width));
  const plain = sections.filter(({ width }) => Math.abs(width - usual) < 0.3 * usual + 0.2).map(({ point }) => point);
  const smooth = plain.map((point, i) => {
    const [a, b] = [plain[i - 1], plain[i + 1]];
    return a && b && distance(a, b) < 6 ? { x: (a.x + point.x + b.x) / 3, y: (a.y + point.y + b.y) / 3 } : point;
  });
  const [first, last] = [line.toReversed(), line].map((one) => tipOf(strokes, one, usual ?? 0));
  const between = smooth.filter((point) => Math.min(distance(point, first), distance(point, last)) > 3);
  return throughMarkers(strokes, [first, ...between, last], usual ?? 0);
}

/** Curves lie on each other near the origin. If this one heads there under the others, it is taken to go with them. */
function fromOrigin(/** @type {Sheet} */ sheet, /** @type {Point[]} */ line) {
  const [start, { origin }] = [line[0], sheet];
  const heading = headingOf(line.toReversed());
  const homeward = (/** @type {Point} */ from) => heading && turn(heading, towards(from, origin)) < 0.7;
  if (distance(start, origin) < 6) return [origin, ...line.filter((point) => distance(point, origin) >= 6)];
  if (!homeward(start)) return line;
  if (distance(start, origin) < 25) return [origin, ...line];
  const all = new Strokes(sheet, sheet.withoutRules(sheet.inked));
  for (const way of all.ways(start, heading, { sense: -1, gap: GAPS[1] }))
    if (distance(way.point, origin) < 25)
      return [origin, ...centred(all, pointsOf(way).reverse()).slice(0, -1), ...line];
  return line;
}

/**
 * @param {ImageBitmap} picture @param {Axes} axes
 * @param {Point[]} clicks on the curve, in any order. The first gives its colour.
 * @param {number} tolerance in degrees of hue
 * @returns {Point[]} on the picture, in the order of loading
 */
export function trace(picture, axes, clicks, tolerance) {
  const sheet = new Sheet(picture, axes);
  const places = clicks.map((click) => sheet.fromPicture(click));
  const strokes = new Strokes(sheet, fillHoles(sheet, sheet.layerOf(sheet.colourNear(places[0]), tolerance)));
  const guides = places.map((place) => {
    const guide = strokes.nearest(place, 14);
    if (!guide) throw new Fault("No line of this curve's colour is here. For another curve, add a curve first.");
    return guide;
  });
  const line = followed(
    strokes,
    [...new Set(guides)].sort((a, b) => a.x - b.x),
  );
  if (lengthOf(line) < LOOK_AHEAD / 2)
    throw new Fault("No curve could be followed from here. Try a clear stretch of it, or click its points.");
  return thinned(fromOrigin(sheet, centred(strokes, line)), 0.6, 40).map((point) => sheet.toPicture(point));
}

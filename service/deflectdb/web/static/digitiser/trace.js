// Follows a curve by its colour, both ways from where it was clicked. Lengths are in the sheet's pixels.
//
// Where the line is unbroken and alone, it is read as a band, with all its teeth. Across dashes, and where it meets
// another line of its colour, it is taken to go the straightest way.

import { Fault } from "./axes.js";
import { Bands } from "./bands.js";
import { centred } from "./centring.js";
import { distance, distanceToSegment, headingOf, lengthOf, towards, turn } from "./geometry.js";
import { withGuesses } from "./guesses.js";
import { fillHoles } from "./markers.js";
import { Sheet } from "./sheet.js";
import { Strokes, pointsOf } from "./strokes.js";

/** @import {Axes} from "./axes.js" */
/** @import {Band, Vertex} from "./bands.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Traced} from "./guesses.js" */
/** @import {Picture} from "./sheet.js" */
/** @import {Going, Way} from "./strokes.js" */

const GAPS = [2, 10, 18, 30, 60]; // from a solid line, through dashes, to markers with no line
const LOOK_AHEAD = 60;
const LONGEST_HIDDEN = 300;

/** Whether a point is clear of the line so far. @type {(point: Point, line: Point[]) => boolean} */
const isNew = (point, line) => line.every((one, i) => !i || distanceToSegment(point, line[i - 1], one) > 4);

/**
 * The straightest way on from a line's end. If none goes far, it is the way that goes farthest, and is the last.
 * @param {Strokes} strokes @param {Point[]} line @param {Going} going
 */
function lookAhead(strokes, line, going) {
  const [start, heading] = [line[line.length - 1], headingOf(line)];
  /** @type {Way | undefined} */
  let best;
  const worth = (/** @type {Way} */ way) => distance(start, way.point) - way.cost / 3;
  for (const way of strokes.ways(start, heading, going)) {
    const { x, y } = towards(start, way.point);
    if (way.before && (heading ? !isNew(way.point, line) : going.sense * (x + y / 2) <= 0)) continue;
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
    .filter((point) => going.sense * (point.x - end.x) > -1 && isNew(point, line))
    .filter((point) => strokes.survey(end, point).blank <= Math.min(going.gap, 10))
    .sort((a, b) => distance(end, a) - distance(end, b))
    .find((point) => {
      const { last, cost } = lookAhead(strokes, [end, point], going);
      return !last && cost < 18;
    });
}

/** What is left of the band that a line has run onto, if it has. @param {Bands} bands @param {Point[]} line */
function restOfBand(bands, line, /** @type {number} */ sense) {
  const [before, end] = line.slice(-2);
  const band = end && bands.through(end);
  if (!band || band !== bands.through(before)) return [];
  const rest = band.line.filter(({ x }) => sense * (x - end.x) > 0);
  return sense > 0 ? rest : rest.reverse();
}

/** @param {Bands} bands @param {Point[]} start @param {Going} going */
function extended(bands, start, going) {
  const [{ strokes }, line] = [bands, [...start]];
  for (let step = 0; step < 500; step++) {
    const { points, last } = lookAhead(strokes, line, going);
    const from = line[line.length - 1];
    line.push(
      ...(last ? points : points.slice(0, 1 + points.findIndex((one) => distance(from, one) > LOOK_AHEAD / 4))),
    );
    const rest = points.length ? restOfBand(bands, line, going.sense) : [];
    line.push(...rest);
    if (!last || rest.length) continue;
    const again = reappearance(strokes, line, going);
    if (!again) break;
    line.push(again);
  }
  return line;
}

/** The points between `from` and `to`: none if no stroke joins them. @returns {Point[]} */
function between(/** @type {Strokes} */ strokes, /** @type {Point} */ from, /** @type {Point} */ to, gap = GAPS[0]) {
  const target = strokes.nearest(to, 14);
  for (const way of strokes.ways(from, null, { sense: 1, gap }))
    if (way.point === target) return pointsOf(way).slice(1, -1);
  const wider = GAPS.find((one) => one > gap);
  return wider ? between(strokes, from, to, wider) : [];
}

/** Through the clicked points, each with as much of its band as lies between its neighbours. */
function throughGuides(/** @type {Bands} */ bands, /** @type {Point[]} */ guides) {
  /** @type {Vertex[]} */
  const line = [];
  const pieces = guides
    .map((guide) => ({ guide, band: bands.through(guide) }))
    .filter(({ band }, i, all) => !band || band !== all[i - 1]?.band);
  pieces.forEach(({ guide, band }, i) => {
    const end = line.at(-1);
    const within = band?.line.filter(({ x }) => x > (end?.x ?? -Infinity) && x < (pieces[i + 1]?.guide.x ?? Infinity));
    const piece = within?.length ? within : [guide];
    line.push(...(end ? between(bands.strokes, end, piece[0]) : []), ...piece);
  });
  return line;
}

/** Wider gaps are crossed only if that finds much more, so a solid line does not leap to a legend or a neighbour. */
function followed(/** @type {Bands} */ bands, /** @type {Point[]} */ guides) {
  const middle = throughGuides(bands, guides);
  let [best, gain] = [middle, 1];
  for (const gap of GAPS) {
    const onward = extended(bands, middle, { sense: 1, gap });
    const line = extended(bands, onward.reverse(), { sense: -1, gap }).reverse();
    if (lengthOf(line) > gain * lengthOf(best) || gap === GAPS[0]) [best, gain] = [line, gap === GAPS[0] ? 1.5 : 1.15];
    else if (lengthOf(best) > 5 * LOOK_AHEAD) break;
  }
  return best;
}

/** Without the first points that step back, where the axes confuse the line. @param {Point} origin @param {Vertex[]} line */
function outward(origin, line) {
  const away = line.map((point) => distance(origin, point));
  return line.filter((_, i) => away[i] > 40 || away.slice(i + 1).every((later) => later >= away[i]));
}

/** Curves lie on each other near the origin. If this one heads there under the others, it is taken to go with them. */
function fromOrigin(/** @type {Strokes} */ strokes, /** @type {Vertex[]} */ line) {
  const { sheet } = strokes;
  const [start, { origin }] = [line[0], sheet];
  if (distance(start, origin) < 6)
    return [origin, ...outward(origin, line).filter((point) => distance(point, origin) >= 6)];
  const heading = headingOf(line.toReversed());
  const isHomeward = heading && turn(heading, towards(start, origin)) < 0.7;
  const isBesideLoadAxis = start.x - origin.x < 12;
  if (!isHomeward && !isBesideLoadAxis && !start.tip) return line;
  // Where the line first shows it is a sliver beside another, so its next point is the first that can be trusted.
  const seen = start.tip ? line : line.slice(1);
  if (distance(start, origin) < 40 || strokes.survey(origin, seen[0]).blank <= GAPS[0])
    return [origin, ...outward(origin, seen)];
  if (!isHomeward) return line;
  const all = new Strokes(sheet, sheet.drawn);
  for (const way of all.ways(start, heading, { sense: -1, gap: GAPS[1] }))
    if (distance(way.point, origin) < 25) {
      const shared = centred(all, pointsOf(way).reverse()).slice(0, -1);
      return [origin, ...shared, ...line];
    }
  return line;
}

/**
 * @param {Picture} picture @param {Axes} axes
 * @param {Point[]} clicks on the curve, in any order. The first gives its colour.
 * @param {number} tolerance in degrees of hue
 * @returns {Traced[]} on the picture, in the order of loading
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
    new Bands(strokes),
    [...new Set(guides)].sort((a, b) => a.x - b.x),
  );
  if (lengthOf(line) < LOOK_AHEAD / 2)
    throw new Fault("No curve could be followed from here. Try a clear stretch of it, or click its points.");
  const points = withGuesses(strokes, fromOrigin(strokes, centred(strokes, line)));
  return points.map((point) => ({ ...sheet.toPicture(point), guessed: point.guessed }));
}

// Moves a roughly followed line onto the middle of its stroke.

import { distance, headingOf, median, moved, towards } from "./geometry.js";
import { throughMarkers } from "./markers.js";
import { INK } from "./strokes.js";

/** @import {Vertex} from "./bands.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Strokes} from "./strokes.js" */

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
function endOf({ sheet, layer }, line, /** @type {number} */ width) {
  const [end, heading] = [line[line.length - 1], headingOf(line)];
  if (!heading) return end;
  let length = 0;
  while (length < 10 && sheet.at(layer, moved(end, heading, length + 0.5)) >= INK) length += 0.5;
  return moved(end, heading, Math.max(length - width / 2, 0));
}

/** The tips, and between them a section every 2 pixels. @param {Strokes} strokes @param {Vertex[]} line */
function sectionsOf(strokes, line) {
  /** @type {{point: Vertex, width: number}[]} */
  const sections = [];
  let next = 0;
  line.forEach((from, i) => {
    if (from.tip) sections.push({ point: from, width: NaN });
    const to = line[i + 1];
    if (!to) return;
    // A section through one side of a tooth may meet the other side, which lies beyond the tip.
    const isThisSide = (/** @type {{point: Point}} */ { point }) =>
      (!from.tip || point.x > from.x) && (!to.tip || point.x < to.x);
    // A band's points are a pixel apart, too close to give a direction.
    const isShort = distance(from, to) < 3 && !line.slice(Math.max(i - 1, 0), i + 3).some(({ tip }) => tip);
    const heading = isShort ? towards(line[i - 1] ?? from, line[i + 2] ?? to) : towards(from, to);
    for (; next < distance(from, to); next += 2) {
      const met = section(strokes, moved(from, towards(from, to), next), { x: -heading.y, y: heading.x });
      sections.push(...met.filter(isThisSide));
    }
    next -= distance(from, to);
  });
  return sections;
}

/** Just before a peak and just after a trough, the rising line and the drop are one stroke. @param {Vertex[]} points */
function isBesideDrop(points, /** @type {number} */ at, /** @type {number} */ width) {
  const [before, after] = [points.findLast(({ tip }, i) => tip && i < at), points.find(({ tip }, i) => tip && i > at)];
  const { x } = points[at];
  return (after?.tip === "peak" && after.x - x < width) || (before?.tip === "trough" && x - before.x < width);
}

/**
 * The line on the middle of its stroke, without the places where a marker or another line swells or cuts it.
 * @param {Strokes} strokes @param {Vertex[]} line @returns {Vertex[]}
 */
export function centred(strokes, line) {
  const sections = sectionsOf(strokes, line);
  const usual = median(sections.map(({ width }) => width).filter(Boolean)) ?? 0;
  const plain = sections
    .filter(({ point, width }) => point.tip || Math.abs(width - usual) < 0.3 * usual + 0.2)
    .map(({ point }) => point)
    .filter((point, i, points) => point.tip || !isBesideDrop(points, i, usual));
  const smooth = plain.map((point, i) => {
    const [a, b] = [plain[i - 1], plain[i + 1]];
    if (point.tip || !a || !b || distance(a, b) >= 6) return point;
    return { x: (a.x + point.x + b.x) / 3, y: (a.y + point.y + b.y) / 3 };
  });
  const [first, last] = [line.toReversed(), line].map((one) =>
    one.at(-1)?.tip ? one[one.length - 1] : endOf(strokes, one, usual),
  );
  const between = smooth.filter((point) => Math.min(distance(point, first), distance(point, last)) > 3);
  return throughMarkers(strokes, [first, ...between, last], usual);
}

// Tells the stretches of a trace that were read off the line from those that were guessed.

import { distance, lengthOf, median, thinned, towards, turn } from "./geometry.js";

/** @import {Vertex} from "./bands.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Strokes} from "./strokes.js" */
/** @typedef {Point & {guessed?: boolean}} Traced `guessed` is said of the stretch that leads to the point */

const LONGEST_OFF = 6; // pixels off the curve's colour, as where a grid line crosses it
const LONGEST_UNREAD = 30; // pixels in which the line's middle could not be found
const SHORTEST_FIND = 15; // pixels of line beyond a guess
const SHARP = 1.2; // radians
const FEWEST_DASHES = 8;

/**
 * Fewer points, with the stretches marked where the trace is off the curve's colour, or has long been unable to find the
 * middle of the line. The usual gaps of a dashed line are not marked.
 * @param {Strokes} strokes @param {Vertex[]} line with a point wherever the line could be read @returns {Traced[]}
 */
export function withGuesses(strokes, line) {
  const steps = line.slice(1).map((to, i) => {
    const isSideOfTooth = to.tip || line[i].tip; // which is taken to be straight, and is right if it lies on the ink
    return { unread: isSideOfTooth ? 0 : distance(line[i], to), ...strokes.survey(line[i], to) };
  });
  const gaps = steps.filter(({ blank }) => blank > 1).map(({ off }) => off);
  const usualGap = gaps.length < FEWEST_DASHES ? 0 : median(gaps);
  const guessed = steps.map(
    ({ unread, off }) => off > LONGEST_OFF + 2 * usualGap || unread > LONGEST_UNREAD + 2 * usualGap,
  );

  // A last guess that leads to no line has run into the grid or a label.
  let end = line.length - 1;
  for (let i = end - 1; i > 0 && !line[i + 1].tip && lengthOf(line.slice(i + 1, end + 1)) < SHORTEST_FIND; i--)
    if (guessed[i] && steps[i].off > LONGEST_OFF + 2 * usualGap) end = i;

  /** @type {Traced[]} */
  const points = [line[0]];
  for (let from = 0, to = 1; to <= end; to++) {
    if (to < end && guessed[to] === guessed[from]) continue;
    const stretch = thinned(line.slice(from, to + 1), 0.6, 40).slice(1);
    points.push(...stretch.map((point) => ({ ...point, guessed: guessed[from] })));
    from = to;
  }
  return withCutCorners(points);
}

/** A sharp turn that is not a tooth's tip may have cut one off. Its shorter side is marked. @param {(Traced & Vertex)[]} points */
function withCutCorners(points) {
  const marked = points.map((point) => ({ ...point }));
  for (let i = 1; i < points.length - 1; i++) {
    const [before, corner, after] = points.slice(i - 1, i + 2);
    if (corner.tip || turn(towards(before, corner), towards(corner, after)) < SHARP) continue;
    marked[distance(before, corner) < distance(corner, after) ? i : i + 1].guessed = true;
  }
  return marked;
}

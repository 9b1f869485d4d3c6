// A curve's markers. A line that is traced round the rim of one would be off by its radius.

import { distance, moved } from "./geometry.js";
import { INK } from "./strokes.js";

/** @import {Vertex} from "./bands.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Sheet} from "./sheet.js" */
/** @import {Strokes} from "./strokes.js" */

const LARGEST_HOLE = 200; // in pixels
const REACH = 10;
const COMPASS = Array.from({ length: 12 }, (_, i) => ({
  x: Math.cos((i * Math.PI) / 6),
  y: Math.sin((i * Math.PI) / 6),
}));

/** Fills open markers, in place. @param {Sheet} sheet @param {Float32Array} layer */
export function fillHoles({ width }, layer) {
  const seen = new Uint8Array(layer.length);
  layer.forEach((value, start) => {
    if (seen[start] || value >= INK) return;
    const region = [start];
    seen[start] = 1;
    for (const at of region)
      for (const next of [at - 1, at + 1, at - width, at + width])
        if (layer[next] < INK && !seen[next]) seen[next] = Math.sign(region.push(next));
    if (region.length <= LARGEST_HOLE) for (const at of region) layer[at] = 1;
  });
  return layer;
}

/**
 * The middle of a round patch that is thicker than the line, if one is here.
 * @param {Strokes} strokes @param {Point} point @param {number} width
 */
export function markerNear({ sheet, layer }, point, width) {
  const radius = Math.max(width / 2 + 2, 1.3 * width); // the two sides of a narrow tooth are not as thick
  const inside = (/** @type {Point} */ pixel) =>
    COMPASS.every((direction) => sheet.at(layer, moved(pixel, direction, radius)) >= INK);
  const core = (/** @type {Point} */ about) =>
    [...sheet.around(about, REACH)].filter((one) => layer[one.at] && inside(one));
  const middle = (/** @type {Point[]} */ pixels) =>
    pixels.reduce((sum, pixel) => moved(sum, pixel, 1 / pixels.length), { x: 0, y: 0 });
  const first = core(point);
  if (!first.length) return null;
  const pixels = core(middle(first));
  const centre = middle(pixels);
  const round = pixels.length > 0 && pixels.every((pixel) => distance(pixel, centre) < Math.sqrt(pixels.length) + 1);
  return round ? centre : null;
}

/** The line, led through the middle of each marker on it. @param {Strokes} strokes @param {Vertex[]} line */
export function throughMarkers(strokes, line, /** @type {number} */ width) {
  /** @type {Point[]} */
  const led = [];
  const tips = line.filter(({ tip }) => tip);
  let latest = null;
  for (const point of line) {
    const isInTooth = tips.some((tip) => distance(point, tip) < 2 * REACH);
    if (!isInTooth && latest && distance(point, latest) < REACH + 2) continue;
    const marker = isInTooth ? null : markerNear(strokes, point, width);
    if (!marker || (latest && distance(marker, latest) < 3)) led.push(point);
    else led.push((latest = marker));
  }
  return led;
}

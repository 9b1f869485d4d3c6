// The strokes of one colour, as points along their middles, and the straightest ways through those points.

import { distance, moved, nearest, towards, turn } from "./geometry.js";

/** @import {Point} from "./geometry.js" */
/** @import {Sheet} from "./sheet.js" */
/** @typedef {{point: Point, cost: number, heading: Point | null, before: Way | null}} Way */
/** @typedef {{sense: number, gap: number}} Going `sense` is 1 as deflection grows, or -1. `gap` is the longest blank. */

export const INK = 0.4;
const SPACING = 3;
const CELL = 16;
const COST = { radian: 30, pixelOffInk: 0.15, step: 0.3 };
const ON_RULE = 0.25; // so that a solid line may cross the grid, but not run off along it
const SHARPEST = 2.9;

export class Strokes {
  /** @type {Map<number, Point[]>} */
  #cells = new Map();

  /** @param {Sheet} sheet @param {Float32Array} layer */
  constructor(sheet, layer) {
    this.sheet = sheet;
    this.layer = layer;
    layer.forEach((value, at) => {
      if (value < INK) return;
      const pixel = { x: (at % sheet.width) + 0.5, y: Math.floor(at / sheet.width) + 0.5 };
      if (this.near(pixel, SPACING - 1).length) return;
      const point = this.#middle(this.#middle(pixel));
      if (this.near(point, SPACING).length) return;
      const cell = Math.floor(point.y / CELL) * sheet.width + Math.floor(point.x / CELL);
      this.#cells.set(cell, [...(this.#cells.get(cell) ?? []), point]);
    });
  }

  /** @param {Point} point */
  #middle(point) {
    let [x, y, sum] = [0, 0, 0];
    for (const pixel of this.sheet.around(point, SPACING)) {
      const weight = this.layer[pixel.at];
      [x, y, sum] = [x + pixel.x * weight, y + pixel.y * weight, sum + weight];
    }
    return sum ? { x: x / sum, y: y / sum } : point;
  }

  /** @param {Point} point @param {number} reach */
  near(point, reach) {
    const found = [];
    for (let row = Math.floor((point.y - reach) / CELL); row * CELL <= point.y + reach; row++)
      for (let column = Math.floor((point.x - reach) / CELL); column * CELL <= point.x + reach; column++)
        for (const other of this.#cells.get(row * this.sheet.width + column) ?? [])
          if (distance(point, other) <= reach) found.push(other);
    return found;
  }

  /** @param {Point} point @param {number} reach @returns {Point | undefined} */
  nearest(point, reach) {
    const found = this.near(point, reach);
    return found[nearest(found, point)];
  }

  /**
   * Of the straight way between two points: the pixels off this colour, and the longest stretch of bare paper.
   * @param {Point} from @param {Point} to @param {number} onRule how far a pixel of an axis or the grid counts as bare
   */
  survey(from, to, onRule = 0) {
    const [direction, length] = [towards(from, to), distance(from, to)];
    let [off, blank, run] = [0, 0, 0];
    for (let step = 0.5; step < length; step++) {
      const point = moved(from, direction, step);
      if (this.sheet.at(this.layer, point) < INK) off++;
      if (this.sheet.at(this.sheet.inked, point) < 0.3) run++;
      else run = onRule && this.sheet.at(this.sheet.drawn, point) < 0.3 ? run + onRule : 0;
      blank = Math.max(blank, run);
    }
    return { off, blank };
  }

  /**
   * The cheapest way to each point that can be reached, cheapest first (Dijkstra). Turning costs most.
   * @param {Point} start @param {Point | null} heading @param {Going} going @returns {Generator<Way>}
   */
  *ways(start, heading, { sense, gap }) {
    /** @type {Map<Point, Way>} */
    const open = new Map([[start, { point: start, cost: 0, heading, before: null }]]);
    const settled = new Set();
    while (open.size) {
      const way = [...open.values()].reduce((a, b) => (b.cost < a.cost ? b : a));
      open.delete(way.point);
      settled.add(way.point);
      yield way;
      for (const point of this.near(way.point, Math.max(gap + 8, 18))) {
        if (settled.has(point) || sense * (point.x - way.point.x) < -1) continue;
        const direction = towards(way.point, point);
        const angle = way.heading ? turn(way.heading, direction) : 0;
        const known = open.get(point)?.cost ?? Infinity;
        let cost = way.cost + COST.step + COST.radian * angle;
        if (angle > SHARPEST || cost >= known) continue;
        const { off, blank } = this.survey(way.point, point, ON_RULE);
        cost += COST.pixelOffInk * off;
        if (blank <= gap && cost < known) open.set(point, { point, cost, heading: direction, before: way });
      }
    }
  }
}

/** @param {Way} way @returns {Point[]} */
export const pointsOf = (way) => [...(way.before ? pointsOf(way.before) : []), way.point];

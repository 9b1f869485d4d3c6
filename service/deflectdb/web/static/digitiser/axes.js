// From four marks on a picture to loads and deflections. The axes may lie in any direction, and need not be square.

import { cross, distance, minus, moved, towards, turn } from "./geometry.js";

/** @import {Point} from "./geometry.js" */
/** @typedef {{from: Point, to: Point, first: number, second: number}} Axis */

const POUND_KN = 0.45359237 * 9.80665e-3;
export const LOAD_UNITS = { kN: 1, N: 1e-3, MN: 1e3, kgf: 9.80665e-3, tf: 9.80665, lbf: POUND_KN, kip: 1e3 * POUND_KN };
export const DEFLECTION_UNITS = { mm: 1, cm: 10, m: 1e3, in: 25.4 };

/** What the user must correct. `field` is the element that holds it, if there is one. */
export class Fault extends Error {
  /** @param {string} message @param {HTMLElement} [field] */
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

/**
 * The axis as it runs away from zero. One that is numbered downward, as in −5, −10, is read as 5, 10.
 * @param {string} name @param {Axis} axis
 */
function outward(name, { from, to, first, second }) {
  if (distance(from, to) < 20) throw new Fault(`The two marks on the ${name} axis are too close. Put them far apart.`);
  if (first === second) throw new Fault(`The two marks on the ${name} axis have the same value.`);
  const sign = first + second < 0 ? -1 : 1;
  const perPixel = Math.abs(second - first) / distance(from, to);
  const direction = sign * (second - first) > 0 ? towards(from, to) : towards(to, from);
  const marked = [sign * first, sign * second].map((value) => Math.max(value / perPixel, 0)).sort((a, b) => a - b);
  return { zero: moved(from, direction, (-sign * first) / perPixel), direction, perPixel, marked };
}

export class Axes {
  /** @param {Axis} deflection with values in mm @param {Axis} load with values in kN */
  constructor(deflection, load) {
    this.x = outward("deflection", deflection);
    this.y = outward("load", load);
    this.degreesOffSquare = Math.abs((turn(this.x.direction, this.y.direction) * 180) / Math.PI - 90);
    if (this.degreesOffSquare > 30) throw new Fault("The axes are far from square. Is each mark on its own axis?");
    this.area = cross(this.x.direction, this.y.direction);
    const rise = cross(this.x.direction, minus(this.y.zero, this.x.zero)) / this.area;
    this.origin = moved(this.x.zero, this.y.direction, rise);
  }

  /** Pixels from the origin, along the deflection axis and along the load axis. @param {Point} point */
  upright(point) {
    const offset = minus(point, this.origin);
    return { x: cross(offset, this.y.direction) / this.area, y: cross(this.x.direction, offset) / this.area };
  }

  /** @param {Point} point */
  read(point) {
    const { x, y } = this.upright(point);
    return { deflection_mm: rounded(x, this.x.perPixel), load_kn: rounded(y, this.y.perPixel) };
  }
}

/** To the decimal place that holds a tenth of a pixel. @param {number} pixels @param {number} perPixel */
function rounded(pixels, perPixel) {
  const places = Math.min(Math.max(Math.ceil(1 - Math.log10(perPixel)), 0), 20);
  return Number((pixels * perPixel).toFixed(places)) + 0; // adding zero turns -0 into 0
}

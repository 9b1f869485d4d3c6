// What has been marked on a picture, with every earlier state for undoing.

import { distance } from "./geometry.js";

/** @import {Axes} from "./axes.js" */
/** @import {Point} from "./geometry.js" */
/** @import {Traced} from "./guesses.js" */
/** @typedef {{name: string, points: Traced[], clicks: Point[]}} Curve `clicks` are those that it was traced from */
/**
 * @typedef {object} State
 * @property {ImageBitmap | null} picture
 * @property {(Point | null)[]} marks two on the deflection axis, then two on the load axis
 * @property {Curve[]} curves
 * @property {number} current the curve in hand
 */
/** @typedef {{kind: "mark" | "point", index: number}} Handle */

/** @param {Curve[]} others @returns {Curve} */
function newCurve(others) {
  let number = others.length + 1;
  while (others.some(({ name }) => name === `Curve ${number}`)) number++;
  return { name: `Curve ${number}`, points: [], clicks: [] };
}

/** @param {ImageBitmap | null} picture @returns {State} */
const blank = (picture) => ({ picture, marks: [null, null, null, null], curves: [newCurve([])], current: 0 });

export class Work {
  state = blank(null);
  /** @type {State[]} */
  past = [];
  /** @type {State[]} */
  undone = [];
  /** @type {unknown} */
  #gesture;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  get curve() {
    return this.state.curves[this.state.current];
  }

  /** Changes in a row with the same `gesture`, as those of one drag, are undone together. */
  change(/** @type {Partial<State>} */ changes, /** @type {unknown} */ gesture = {}) {
    if (gesture !== this.#gesture && this.state.picture) this.past.push(this.state);
    [this.state, this.undone, this.#gesture] = [{ ...this.state, ...changes }, [], gesture];
    this.onChange();
  }

  /** @param {Partial<Curve>} changes @param {unknown} [gesture] */
  changeCurve(changes, gesture) {
    this.change({ curves: this.state.curves.with(this.state.current, { ...this.curve, ...changes }) }, gesture);
  }

  /** @param {State[]} from @param {State[]} to */
  #step(from, to) {
    const state = from.pop();
    if (!state) return;
    to.push(this.state);
    [this.state, this.#gesture] = [state, undefined];
    this.onChange();
  }

  undo() {
    this.#step(this.past, this.undone);
  }

  redo() {
    this.#step(this.undone, this.past);
  }

  /** @param {ImageBitmap} picture */
  open(picture) {
    this.change(blank(picture));
  }

  addCurve() {
    const { curves } = this.state;
    this.change({ curves: [...curves, newCurve(curves)], current: curves.length });
  }

  removeCurve() {
    const curves = this.state.curves.toSpliced(this.state.current, 1);
    this.change({ curves: curves.length ? curves : [newCurve([])], current: Math.max(this.state.current - 1, 0) });
  }

  /** @param {Handle} handle */
  placeOf({ kind, index }) {
    return (kind === "mark" ? this.state.marks : this.curve.points)[index];
  }

  /** @param {Handle} handle @param {Point} to @param {unknown} [gesture] */
  move({ kind, index }, to, gesture) {
    if (kind === "mark") this.change({ marks: this.state.marks.with(index, to) }, gesture);
    else this.changeCurve({ points: this.curve.points.with(index, to) }, gesture);
  }

  /** A point past the last one goes on the end, and any other where it makes the least detour. */
  addPoint(/** @type {Point} */ point, /** @type {Axes} */ axes) {
    const { points } = this.curve;
    const last = points.at(-1);
    const detours = points.map(
      (next, i) => distance(point, next) + (i && distance(points[i - 1], point) - distance(points[i - 1], next)),
    );
    const [beyond, least] = [last ? axes.upright(point).x - axes.upright(last).x : Infinity, Math.min(...detours)];
    const atEnd = beyond > 0 || (beyond > -3 && points.length > 1 && least > 3);
    this.changeCurve({ points: points.toSpliced(atEnd ? points.length : detours.indexOf(least), 0, point) });
  }
}

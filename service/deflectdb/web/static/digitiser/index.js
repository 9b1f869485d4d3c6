// Reads load–deflection curves off a picture of a plot.

import { count, figures, h } from "../lib/dom.js";
import { Fault } from "./axes.js";
import { AxisFields, button, input, labelled, select } from "./controls.js";
import { followKeys, followPointer } from "./gestures.js";
import { pictureChooser, pixelsOf } from "./picture.js";
import { trace } from "./trace.js";
import { MARK_NAMES, View } from "./view.js";
import { Work } from "./work.js";

/** @import {Point} from "./geometry.js" */
/** @import {Handle} from "./work.js" */
/** @typedef {{name: string, load_kn: number[], deflection_mm: number[], source: "digitised", source_figure: string}} Digitised */

const TOLERANCES = { usual: 14, "strict, for like colours": 7, "loose, for a poor scan": 24 };
const HINTS = [
  "Click a numbered tick near the start of the deflection axis, for D1.",
  "Click a numbered tick near the end of the deflection axis, for D2.",
  "Click a numbered tick near the start of the load axis, for L1.",
  "Click a numbered tick near the end of the load axis, for L2.",
];
const KEYS =
  "Drag a point or a mark to move it, and the picture to pan; Ctrl and the wheel zoom. On the picture, the arrow keys " +
  "move the cursor, faster with Shift, and Enter clicks. Page Up and Page Down take hold of a point, which the arrows " +
  "move, Delete removes and Escape lets go. + and − zoom, and Ctrl+Z undoes.";

class Digitiser {
  work = new Work(() => this.refresh());
  view = new View(this.work);
  /** @type {number | null} the mark that was asked for again */
  marking = null;
  tracing = true;
  /** @type {ImageBitmap | null} */
  shown = null;
  /** @type {WeakMap<ImageBitmap, string[]>} what was typed for each picture, for when a new one is undone */
  typed = new WeakMap();
  /** @type {{state: object, typed: string} | null} */
  given = null;

  axisFields = new AxisFields((index) => this.choose(index, this.tracing));
  tools = [
    button("Trace by colour", () => this.choose(null, true)),
    button("Click points", () => this.choose(null, false)),
  ];
  tolerance = select(TOLERANCES, { change: () => this.attempt(() => this.retrace(this.work.curve.clicks)) });
  curves = select({}, { change: () => this.work.change({ current: this.curves.selectedIndex }) });
  name = input({ maxlength: 200, input: () => this.work.changeCurve({ name: this.name.value }, this.name) });
  figure = input({ maxlength: 500, placeholder: "Fig. 7(b)" });
  undo = button("Undo", () => this.work.undo());
  redo = button("Redo", () => this.work.redo());
  cuts = [
    button("Remove point", () => this.keep((index, held) => index !== held)),
    button("Cut before", () => this.keep((index, held) => index >= held)),
    button("Cut after", () => this.keep((index, held) => index <= held)),
  ];
  hint = h("p", { class: "hint", role: "status" });
  readout = h("p", { class: "quiet", "aria-live": "off" });
  fault = h("p", { class: "error", role: "alert" });
  outcome = h("p", { class: "quiet", role: "status" });

  /** @param {(curves: Digitised[]) => void} onCurves */
  constructor(onCurves) {
    const { view, work } = this;
    const zooms = [button("Zoom in", () => view.zoomBy(2)), button("Zoom out", () => view.zoomBy(0.5))];
    const row = (/** @type {HTMLElement[]} */ ...children) => h("div", { class: "row" }, ...children);
    const stage = [
      row(...zooms, this.undo, this.redo),
      this.hint,
      view.canvas,
      this.fault,
      row(...this.cuts, this.readout),
    ];
    const curveFields = [
      row(...this.tools),
      labelled("Colour match", this.tolerance),
      row(labelled("Curve in hand", this.curves), labelled("Its name", this.name)),
      row(
        button("Add a curve", () => work.addCurve()),
        button("Remove curve", () => work.removeCurve()),
      ),
    ];
    const panel = [
      ...this.axisFields.elements,
      h("fieldset", {}, h("legend", {}, "Curves"), ...curveFields),
      labelled("Figure in the source", this.figure),
      button("Use these curves", () => this.attempt(() => onCurves(this.finish()), true), { class: "primary" }),
      this.outcome,
    ];
    const help = h("details", {}, h("summary", {}, "Mouse and keys"), h("p", { class: "quiet" }, KEYS));
    this.bench = h(
      "div",
      { class: "bench", hidden: true },
      h("div", {}, ...stage, help),
      h("div", { class: "settings" }, ...panel),
    );
    this.element = h("div", { class: "digitiser" });
    const refused = h("p", { class: "error", role: "alert" });
    const open = (/** @type {ImageBitmap} */ picture) => {
      refused.textContent = "";
      work.open(picture);
      view.canvas.focus();
    };
    this.element.append(
      pictureChooser(this.element, open, (message) => (refused.textContent = message)),
      refused,
      this.bench,
    );
    this.listen();
  }

  listen() {
    const { view, work } = this;
    Object.assign(view.canvas, {
      tabIndex: 0,
      role: "application",
      ariaLabel: "The figure. Arrow keys move, Enter clicks.",
    });
    const actions = {
      place: (/** @type {Point} */ point, /** @type {Handle | null} */ on) => this.attempt(() => this.place(point, on)),
      remove: () => this.cuts[0].click(),
      moved: () => this.showCursor(),
    };
    followPointer(view, actions);
    followKeys(view, actions);
    view.canvas.addEventListener("keydown", () => (this.readout.ariaLive = "polite"));
    view.canvas.addEventListener("pointermove", () => (this.readout.ariaLive = "off"));
    this.element.addEventListener("input", ({ target }) => target === this.curves || this.refresh());
    for (const name of ["input", "change"]) this.element.addEventListener(name, (event) => event.stopPropagation());
    this.bench.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key) || event.target instanceof HTMLInputElement)
        return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) work.redo();
      else work.undo();
    });
  }

  get axes() {
    return this.axisFields.read(this.work.state.marks);
  }

  /** The axes, or what they still lack. */
  get axesOrFault() {
    try {
      return this.axes;
    } catch (error) {
      if (error instanceof Fault) return error;
      throw error;
    }
  }

  /** The mark that a click places, or -1. */
  get nextMark() {
    return this.marking ?? this.work.state.marks.indexOf(null);
  }

  get allTyped() {
    return [this.figure.value, ...this.axisFields.typed];
  }

  /** Shows a Fault under the picture, or under the last button. @param {() => void} action */
  attempt(action, last = false) {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      (last ? this.outcome : this.fault).textContent = error.message;
      if (last) this.outcome.className = "error";
      error.field?.setAttribute("aria-invalid", "true");
      error.field?.focus();
    }
  }

  /** @param {number | null} mark @param {boolean} tracing */
  choose(mark, tracing) {
    [this.marking, this.tracing, this.view.held] = [mark, tracing, null];
    this.refresh();
    this.view.canvas.focus();
  }

  /** @param {Point} point @param {Handle | null} on */
  place(point, on) {
    const index = this.nextMark;
    [this.marking, this.view.held] = [null, index < 0 && on?.kind === "point" ? on : null];
    if (index >= 0) this.work.move({ kind: "mark", index }, point);
    else if (this.view.held) this.refresh();
    else if (this.tracing) this.retrace([...this.work.curve.clicks, point]);
    else this.work.addPoint(point, this.axes);
  }

  /** @param {Point[]} clicks */
  retrace(clicks) {
    const { picture } = this.work.state;
    if (picture && clicks.length)
      this.work.changeCurve({
        clicks,
        points: trace(pixelsOf(picture), this.axes, clicks, Number(this.tolerance.value)),
      });
  }

  /** @param {(index: number, held: number) => boolean} kept */
  keep(kept) {
    const { held } = this.view;
    if (held?.kind !== "point") return;
    this.view.held = null;
    this.work.changeCurve({ points: this.work.curve.points.filter((_, index) => kept(index, held.index)) });
    this.view.canvas.focus();
  }

  /** @returns {Digitised[]} */
  finish() {
    const { axes, work } = this;
    const drawn = work.state.curves.filter(({ points }) => points.length);
    if (!drawn.length) throw new Fault("Trace a curve, or click its points, first.");
    const source_figure = this.figure.value.trim();
    const curves = drawn.map((curve, index) => {
      const name = curve.name.trim();
      const refuse = (/** @type {string} */ message, /** @type {HTMLElement} */ field) => {
        work.change({ current: work.state.curves.indexOf(curve) });
        throw new Fault(message, field);
      };
      if (!name) refuse("Give this curve a name.", this.name);
      if (drawn.findIndex((other) => other.name.trim() === name) < index)
        refuse(`Two curves are named ${name}.`, this.name);
      if (curve.points.length < 2) refuse(`${name} has only one point.`, this.curves);
      const read = curve.points.map((point) => axes.read(point));
      const [load_kn, deflection_mm] = [read.map((one) => one.load_kn), read.map((one) => one.deflection_mm)];
      return { name, load_kn, deflection_mm, source: /** @type {const} */ ("digitised"), source_figure };
    });
    if (!source_figure) throw new Fault("Say which figure of the source this is.", this.figure);
    this.given = { state: work.state, typed: String(this.allTyped) };
    this.refresh();
    return curves;
  }

  /** One figure's numbers are never carried over to another. @param {ImageBitmap} picture */
  turnTo(picture) {
    if (this.shown) this.typed.set(this.shown, this.allTyped);
    const [figure, ...values] = this.typed.get(picture) ?? ["", ...new AxisFields(() => {}).typed];
    [this.figure.value, this.axisFields.typed, this.shown, this.marking] = [figure, values, picture, null];
    this.bench.hidden = false;
    this.view.fit();
  }

  get instruction() {
    const [axes, { points }] = [this.axesOrFault, this.work.curve];
    if (this.nextMark >= 0) return HINTS[this.nextMark];
    if (axes instanceof Fault) return axes.message;
    const skew =
      axes.degreesOffSquare > 2
        ? `The axes are ${figures(axes.degreesOffSquare, 2)}° off square: check the marks. `
        : "";
    if (!points.length)
      return skew + (this.tracing ? "Click the curve where it runs clear of others." : "Click along the curve.");
    const peak = Math.max(...points.map((point) => axes.read(point).load_kn));
    const next = this.tracing ? "If it went astray, click where it should go." : "Click to add a point, or drag one.";
    const guesses = points.filter(({ guessed }, i) => i && guessed && !points[i - 1].guessed).length;
    const check = guesses
      ? `${count(guesses, "stretch", "stretches")} had to be guessed: check the orange dashes. `
      : "";
    return `${skew}${count(points.length, "point")}, up to ${figures(peak)} kN. ${check}${next}`;
  }

  showCursor() {
    const [axes, { cursor, held }] = [this.axesOrFault, this.view];
    const place = (held && this.work.placeOf(held)) ?? cursor;
    const read = place && !(axes instanceof Fault) && axes.read(place);
    const what = !held ? "" : held.kind === "mark" ? `${MARK_NAMES[held.index]}: ` : `Point ${held.index + 1}: `;
    this.readout.textContent = read ? `${what}${figures(read.deflection_mm)} mm, ${figures(read.load_kn)} kN` : "";
    for (const cut of this.cuts) cut.disabled = held?.kind !== "point";
  }

  refresh() {
    const { work, view, given } = this;
    const { picture, curves, current, marks } = work.state;
    if (!picture) return;
    if (picture !== this.shown) this.turnTo(picture);
    if (view.held && (!work.placeOf(view.held) || this.curves.selectedIndex !== current)) view.held = null;
    this.axisFields.buttons.forEach((one, index) => {
      one.ariaPressed = `${index === this.nextMark}`;
      one.classList.toggle("placed", Boolean(marks[index]));
    });
    this.tools.forEach((one, index) => (one.ariaPressed = `${this.nextMark < 0 && this.tracing === !index}`));
    this.curves.replaceChildren(...curves.map(({ name }, index) => new Option(name, "", false, index === current)));
    if (this.name.value !== work.curve.name) this.name.value = work.curve.name;
    [this.undo.disabled, this.redo.disabled] = [!work.past.length, !work.undone.length];
    for (const field of this.bench.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
    [this.hint.textContent, this.fault.textContent] = [this.instruction, ""];
    const stale = given && (given.state !== work.state || given.typed !== String(this.allTyped));
    this.outcome.className = stale ? "error" : "quiet";
    this.outcome.textContent = stale
      ? "Changed since the curves were used. Use them again."
      : given
        ? "These curves are in use."
        : "";
    this.showCursor();
    view.draw();
  }
}

/**
 * Fills `container`. `onCurves` is called with all the curves each time the user says to use them.
 * @param {Element} container @param {(curves: Digitised[]) => void} onCurves
 */
export function digitiser(container, onCurves) {
  const styles = h("link", { rel: "stylesheet", href: new URL("digitiser.css", import.meta.url).href });
  container.replaceChildren(styles, new Digitiser(onCurves).element);
}

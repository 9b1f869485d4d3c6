// The digitiser's fields. They belong to no form, so one around them neither sends nor checks them.

import { h } from "../lib/dom.js";
import { Axes, DEFLECTION_UNITS, Fault, LOAD_UNITS } from "./axes.js";
import { MARK_NAMES } from "./view.js";

/** @import {Point} from "./geometry.js" */

const NO_FORM = { form: "digitiser-has-no-form" };
const SHARES = { "the total load": 1, "one of 2 loads, or a reaction": 2, "one of 3 loads": 3, "one of 4 loads": 4 };

/** @param {string} text @param {() => void} click */
export const button = (text, click, attributes = {}) =>
  /** @type {HTMLButtonElement} */ (h("button", { type: "button", click, ...attributes }, text));

export const input = (attributes = {}) =>
  /** @type {HTMLInputElement} */ (h("input", { autocomplete: "off", ...NO_FORM, ...attributes }));

/** @param {Record<string, number>} values by their names */
export const select = (values, attributes = {}) =>
  /** @type {HTMLSelectElement} */ (
    h(
      "select",
      { ...NO_FORM, ...attributes },
      ...Object.entries(values).map(([name, value]) => new Option(name, `${value}`)),
    )
  );

/** @param {string} text @param {HTMLElement} control */
export const labelled = (text, control) => h("label", {}, text, control);

export class AxisFields {
  /** @param {(index: number) => void} onMark asks for a mark to be placed */
  constructor(onMark) {
    this.buttons = MARK_NAMES.map((name, index) => button(`Mark ${name}`, () => onMark(index)));
    this.values = MARK_NAMES.map((name, index) =>
      input({
        inputmode: "decimal",
        "aria-label": `Value at ${name}`,
        placeholder: "value",
        value: index % 2 ? "" : "0",
      }),
    );
    this.units = [
      select(DEFLECTION_UNITS, { "aria-label": "Unit of deflection" }),
      select(LOAD_UNITS, { "aria-label": "Unit of load" }),
    ];
    this.share = select(SHARES);
    this.elements = ["Deflection axis", "Load axis"].map((title, axis) => {
      const [first, second] = [2 * axis, 2 * axis + 1].map((index) => [this.buttons[index], this.values[index]]);
      const marks = h("div", { class: "marks" }, ...first, this.units[axis], ...second);
      return h("fieldset", {}, h("legend", {}, title), marks, axis === 1 && labelled("The axis shows", this.share));
    });
  }

  /** What was typed, to tell whether it has changed or to put it back. */
  get typed() {
    return [...this.values, ...this.units, this.share].map((field) => field.value);
  }

  set typed(values) {
    [...this.values, ...this.units, this.share].forEach((field, index) => (field.value = values[index]));
  }

  /** @param {number} index */
  #value(index) {
    const field = this.values[index];
    const text = field.value.trim().replace("−", "-");
    if (/^-?[1-9]\d{0,2},\d{3}$/.test(text))
      throw new Fault(`Write the value at ${MARK_NAMES[index]} without a comma, which could mean two things.`, field);
    const value = text ? Number(text.replace(",", ".")) : NaN;
    if (!Number.isFinite(value)) throw new Fault(`Type the number that the axis shows at ${MARK_NAMES[index]}.`, field);
    return value * (index < 2 ? Number(this.units[0].value) : Number(this.units[1].value) * Number(this.share.value));
  }

  /** @param {(Point | null)[]} marks */
  read(marks) {
    const places = marks.map((mark, index) => {
      if (!mark) throw new Fault(`Mark ${MARK_NAMES[index]} on the picture first.`, this.buttons[index]);
      return mark;
    });
    const axis = (/** @type {number} */ i) => ({
      from: places[i],
      to: places[i + 1],
      first: this.#value(i),
      second: this.#value(i + 1),
    });
    return new Axes(axis(0), axis(2));
  }
}

// The form that says how a file is read: its choices of columns, and its values as the API's options.

import { h } from "./dom.js";
import { applyConditions, controls } from "./forms.js";

/** @typedef {Map<string, string[]>} Settings The form's values, by control. */
/** @typedef {{curve: Partial<Api.Schema<"Preview">>, settings: Settings}} Read A file as it was last read, and how. */

// These controls' values are JSON: a name, or a position.
const COLUMNS = ["load_column", "moment_column", "time_column"];
const GAUGES = ["deflection_columns", "support_columns"];
const PARTS = { sheet: "sheets", curve: "curves" };
const AS_JSON = [...COLUMNS, ...GAUGES, ...Object.keys(PARTS)];

/** By name wherever names tell them apart, so that a choice holds for a file with its columns in another order. @param {Read["curve"]} curve */
export function columnsOf(curve) {
  const columns = (curve.columns ?? []).filter((column) => column.numeric);
  const names = new Set(columns.map(({ name }) => name?.toLowerCase()).filter(Boolean));
  return columns.map(({ name, position, unit }) => ({
    position,
    value: JSON.stringify(names.size === columns.length ? name : position),
    text: `${name ?? `Column ${position}`}${unit ? ` (${unit})` : ""}`,
  }));
}

/** @typedef {{value: string, text: string}} Choice */

/** With what was carried over from a file that has it, so that it can be taken back. @type {(read: Read, option: string, found: Choice[]) => Choice[]} */
function choices({ settings }, option, found) {
  const chosen = settings.get(`options.${option}`) ?? [];
  const absent = chosen.filter((one) => one && !found.some(({ value }) => value === one));
  const remark = found.length ? " (not in this file)" : "";
  return [...found, ...absent.map((value) => ({ value, text: `${JSON.parse(value)}${remark}` }))];
}

/** The same again is left alone, which keeps the focus. @type {(holder: HTMLElement, offered: Choice[], make: (choice: Choice) => Node) => void} */
function offerIn(holder, offered, make) {
  if (holder.dataset.offered === JSON.stringify(offered)) return;
  holder.dataset.offered = JSON.stringify(offered);
  holder.replaceChildren(holder.children[0], ...offered.map(make));
}

/** @param {Read} read @param {HTMLFormElement} form */
function offerChoices(read, form) {
  const find = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (form.querySelector(selector));
  const option = (/** @type {Choice} */ { value, text }) => h("option", { value }, text);
  const columns = columnsOf(read.curve);
  for (const name of COLUMNS) offerIn(find(`[name="options.${name}"]`), choices(read, name, columns), option);
  for (const [name, list] of Object.entries(PARTS)) {
    const found = (read.curve[list] ?? []).map((/** @type {string} */ text) => ({ value: JSON.stringify(text), text }));
    offerIn(find(`[name="options.${name}"]`), choices(read, name, found), option);
  }
  for (const name of GAUGES) {
    const [group, offered] = [find(`[data-field="options.${name}"]`), choices(read, name, columns)];
    offerIn(group, offered, ({ value, text }) =>
      h("label", {}, h("input", { type: "checkbox", name: `options.${name}`, value }), ` ${text}`),
    );
    group.hidden = !offered.length;
  }
}

/** @param {HTMLFormElement} form */
const optionControls = (form) => controls(form).filter(({ name }) => name.startsWith("options."));

/** @param {Read} read @param {HTMLFormElement} form */
export function showSettings(read, form) {
  offerChoices(read, form);
  for (const control of optionControls(form)) {
    const values = read.settings.get(control.name) ?? [];
    if (control.type === "checkbox") control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
  }
  applyConditions(form);
}

/** What the form has for a name. @param {HTMLFormElement} form @param {string} name */
export const valuesOf = (form, name) =>
  controls(form)
    .filter((control) => control.name === name && (control.type !== "checkbox" || control.checked))
    .map((control) => control.value);

/** Those that suit a record of this history. @type {(settings: Settings, history: string, form: HTMLFormElement) => Api.Body<"PreviewOptions">} */
export function optionsOf(settings, history, form) {
  const options = {};
  for (const [name, all] of settings) {
    const [option, values] = [name.slice("options.".length), all.filter((value) => value.trim())];
    /** @type {HTMLInputElement | null} */
    const control = form.querySelector(`[name="${name}"]`);
    const histories = control?.closest("[data-when]")?.getAttribute("data-when")?.split(/[=|]/);
    if (!values.length || (histories && !histories.includes(history))) continue;
    if (GAUGES.includes(option)) options[option] = values.map((value) => JSON.parse(value));
    else if (AS_JSON.includes(option)) options[option] = JSON.parse(values[0]);
    else options[option] = control?.type === "checkbox" || values[0];
  }
  return options;
}

/** The other way: from the options that a stored file was read with. @param {object} options @returns {Settings} */
export function settingsFrom(options) {
  const stated = Object.entries(options).filter(([, value]) => value != null && value !== false);
  return new Map(
    stated.map(([option, value]) => [
      `options.${option}`,
      [value].flat().map((one) => (AS_JSON.includes(option) ? JSON.stringify(one) : String(one))),
    ]),
  );
}

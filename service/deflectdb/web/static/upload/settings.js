// The form that holds one row's settings, and what any row's settings read as.

import { $, h } from "../lib/dom.js";
import { applyConditions, controls, faults, faulty, read } from "../lib/forms.js";

/** @typedef {import("./batch.js").Row} Row */

/** @type {HTMLFormElement} */
export const form = $("#settings");

/** Reads the settings of the rows that are not on show. */
const scratch = /** @type {HTMLFormElement} */ (form.cloneNode(true));

// These controls' values are JSON: a name, or a position.
const COLUMNS = ["load_column", "moment_column", "time_column"];
const GAUGES = ["deflection_columns", "support_columns"];
const PARTS = { sheet: "sheets", curve: "curves" };

/** By name wherever names tell them apart, so that a choice holds for a file with its columns in another order. @param {Row} row */
function columnsOf({ curve }) {
  const columns = (curve.columns ?? []).filter((column) => column.numeric);
  const names = new Set(columns.map(({ name }) => name?.toLowerCase()).filter(Boolean));
  return columns.map(({ name, position, unit }) => [
    JSON.stringify(names.size === columns.length ? name : position),
    `${name ?? `Column ${position}`}${unit ? ` (${unit})` : ""}`,
  ]);
}

/** With what was carried over from a file that has it, so that it can be taken back. @type {(row: Row, option: string, found: string[][]) => string[][]} */
function choices(row, option, found) {
  const absent = (row.settings.get(`options.${option}`) ?? []).filter(
    (one) => one && !found.some(([value]) => value === one),
  );
  return [
    ...found,
    ...absent.map((value) => [value, `${JSON.parse(value)}${found.length ? " (not in this file)" : ""}`]),
  ];
}

/** The same again is left alone, which keeps the focus. @type {(holder: HTMLElement, offered: string[][], make: (choice: string[]) => Node) => void} */
function offerIn(holder, offered, make) {
  if (holder.dataset.offered === JSON.stringify(offered)) return;
  holder.dataset.offered = JSON.stringify(offered);
  holder.replaceChildren(holder.children[0], ...offered.map(make));
}

/** @param {Row} row @param {HTMLFormElement} into */
export function offerChoices(row, into = form) {
  const find = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (into.querySelector(selector));
  const option = (/** @type {string[]} */ [value, text]) => h("option", { value }, text);
  const columns = columnsOf(row);
  for (const name of COLUMNS) offerIn(find(`[name="options.${name}"]`), choices(row, name, columns), option);
  for (const [name, list] of Object.entries(PARTS)) {
    const found = (row.curve[list] ?? []).map((/** @type {string} */ part) => [JSON.stringify(part), part]);
    offerIn(find(`[name="options.${name}"]`), choices(row, name, found), option);
  }
  for (const name of GAUGES) {
    const [group, offered] = [find(`[data-field="options.${name}"]`), choices(row, name, columns)];
    offerIn(group, offered, ([value, text]) =>
      h("label", {}, h("input", { type: "checkbox", name: `options.${name}`, value }), ` ${text}`),
    );
    group.hidden = !offered.length;
  }
  put(row, into, (name) => name.startsWith("options.") && name !== "options.encoding");
}

/** @type {(row: Row, into: HTMLFormElement, wanted: (name: string) => boolean) => void} */
function put({ settings }, into, wanted) {
  for (const control of controls(into).filter(({ name }) => wanted(name))) {
    const values = settings.get(control.name);
    if (control.type === "checkbox") control.checked = values?.includes(control.value) ?? false;
    else
      control.value =
        values?.[0] ?? (control instanceof HTMLSelectElement ? control.options[0].value : control.defaultValue);
  }
}

/** @param {Row} row @param {HTMLFormElement} into */
export function showSettings(row, into = form) {
  offerChoices(row, into);
  put(row, into, () => true);
  applyConditions(into);
}

/** What the form has for a name. @param {string} name */
export const valuesOf = (name) =>
  controls(form)
    .filter((control) => control.name === name && (control.type !== "checkbox" || control.checked))
    .map((control) => control.value);

/** Whether a setting belongs to one test, and so never carries over. @param {HTMLInputElement} control */
export const isOfOneTest = (control) => Boolean(control.closest("#alone")) || control.name === "options.curve";

/** @param {Row} row @returns {{record: Api.Body<"Record">, options: Api.Body<"PreviewOptions">, errors: import("../lib/api.js").FieldError[]}} */
function readSettings(row) {
  showSettings(row, scratch);
  const { record, options = {} } = read(scratch);
  for (const name of [...COLUMNS, ...GAUGES, ...Object.keys(PARTS)].filter((name) => name in options)) {
    const values = (row.settings.get(`options.${name}`) ?? []).map((value) => JSON.parse(value));
    options[name] = GAUGES.includes(name) ? values : values[0];
  }
  return { record, options, ...faults(faulty(scratch)) };
}

/** @type {WeakMap<Row, [string, ReturnType<typeof readSettings>]>} */
const known = new WeakMap();

/** As the API takes them. Every row's are asked for at every change, so they are read only once. @param {Row} row */
export function settingsOf(row) {
  const key = JSON.stringify([...row.settings]);
  let found = known.get(row);
  if (found?.[0] !== key) known.set(row, (found = [key, readSettings(row)]));
  return found[1];
}

/** The words beside a field's control, without its unit. @param {string} field */
export const labelOf = (field) =>
  controls(form)
    .find(({ name, type }) => name === field && type !== "checkbox")
    ?.closest("label")
    ?.firstChild?.textContent?.split(",")[0]
    .trim();

// The grid, with a row for each curve and a column for each field of its specimen and its test.

import { $, fill, h, tag } from "../lib/dom.js";
import { NEEDED } from "../lib/forms.js";
import { leaves } from "../lib/trees.js";
import { batch, isEditable } from "./batch.js";
import { applies, textIn } from "./cells.js";
import { faultsOf } from "./checking.js";
import { INFERRED, NAME, columnFor, columns, reasonColumn } from "./columns.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("./columns.js").Column} Column */
/** @typedef {{row: Row, column: Column}} Place */

/** Once shown, a column stays, so that the grid does not shift under the hand. @type {Set<Column>} */
const shown = new Set();
/** @type {Map<Row, {element: HTMLElement, mark: HTMLElement, controls: Map<Column, HTMLInputElement>}>} */
const built = new Map();
/** @type {WeakMap<Element, Place>} */
const places = new WeakMap();

export const shownColumns = () => columns.filter((column) => shown.has(column));

/** @param {EventTarget | null} control */
export const placeOf = (control) => (control instanceof Element ? places.get(control) : undefined);

/** @type {(row: Row | undefined, column: Column | undefined) => HTMLInputElement | undefined} */
export const controlAt = (row, column) => row && column && built.get(row)?.controls.get(column);

/** @param {string} name */
export function showColumn(name) {
  const column = columnFor(name);
  if (column) shown.add(column);
  return column;
}

/** @param {Column} column */
const isWanted = (column) =>
  column.usual ||
  batch.rows.some(({ cells }) => textIn(cells, column.name) || (column.control.required && applies(column, cells)));

/** @param {Column[]} current */
function showHeadings(current) {
  const heading = (/** @type {Column} */ { group, label }, /** @type {number} */ i) => {
    const begins = group !== current[i - 1]?.group;
    return h("th", { scope: "col", class: begins && "begins" }, begins && h("strong", {}, group), " ", label);
  };
  fill("#grid thead tr", h("th", { scope: "col" }, "Curve"), current.map(heading));
}

/** The columns that are not shown yet, by group. */
function offerColumns() {
  const inferable = columns.filter(({ name }) => /^specimen\.(?!inferred|.*(name|notes)$)/.test(name));
  const reasons = inferable.map(({ name }) => reasonColumn(name.slice("specimen.".length)));
  const taken = new Set([...shown].map(({ name }) => name));
  const offered = [...columns.filter(({ name }) => !name.startsWith(INFERRED)), ...reasons];
  const byGroup = Map.groupBy(
    offered.filter(({ name }) => !taken.has(name)),
    ({ group }) => group,
  );
  const option = (/** @type {Column} */ { name, title }) => h("option", { value: name }, title);
  const list = $("#add-column");
  fill(
    list,
    list.firstElementChild,
    [...byGroup].map(([label, members]) => h("optgroup", { label }, members.map(option))),
  );
}

/** @param {Row} row */
function build(row) {
  const mark = h("span");
  const element = h("tr", {}, h("th", { scope: "row" }, row.name, mark));
  $("#grid tbody").append(element);
  return { element, mark, controls: new Map() };
}

/** @param {Row} row @param {Column} column */
function newControl(row, column) {
  const control = /** @type {HTMLInputElement} */ (column.control.cloneNode(true));
  control.setAttribute("aria-label", `${column.title} of ${row.name}`);
  control.dataset.column = column.name;
  if (column.name === NAME) control.setAttribute("list", "stored-specimens");
  places.set(control, { row, column });
  return control;
}

/** A row's controls last as long as it does, so that the focus stays where it is. @param {Row} row @param {Column[]} current */
function showRow(row, current) {
  const parts = built.get(row) ?? build(row);
  built.set(row, parts);
  const elsewhere = row.describer === row ? null : leaves(row.specimen, "specimen");
  fill(parts.mark, elsewhere && tag(row.describer ? `as ${row.describer.name}` : "stored"));
  const faults = new Map(faultsOf(row).map(({ field, message }) => [field, message]));
  for (const [i, column] of current.entries()) {
    const control = parts.controls.get(column) ?? newControl(row, column);
    if (!parts.controls.has(column)) parts.element.children[i].after(h("td", {}, control));
    parts.controls.set(column, control);
    const editable = isEditable(row, column.name);
    const value = editable ? (row.cells.get(column.name) ?? "") : String(elsewhere?.get(column.name) ?? "");
    if (control.type === "checkbox") control.checked = Boolean(value);
    else if (control.value !== value) control.value = value;
    const unused = editable && !applies(column, row.cells);
    const fault = editable ? faults.get(column.name) : undefined;
    control.disabled = unused || !editable;
    control.className = unused ? "unused" : fault === NEEDED ? "needed" : "";
    control.setAttribute("aria-invalid", String(Boolean(fault) && fault !== NEEDED));
  }
}

let headed = 0;

export function showGrid() {
  for (const [row, { element }] of built)
    if (!batch.rows.includes(row)) {
      element.remove();
      built.delete(row);
    }
  const faulty = new Set(batch.rows.flatMap(faultsOf).map(({ field }) => field));
  for (const column of columns)
    if (!shown.has(column) && (faulty.has(column.name) || isWanted(column))) shown.add(column);
  const current = shownColumns();
  if (headed !== (headed = current.length)) {
    showHeadings(current);
    offerColumns();
  }
  for (const row of batch.rows) showRow(row, current);
}

export const offerStoredSpecimens = () =>
  fill(
    "#stored-specimens",
    batch.specimens.map(({ name }) => h("option", { value: name })),
  );

// What each column holds: the service's guess, to correct.

import { $, count, fill, h, words } from "../lib/dom.js";
import { said } from "./wording.js";

/** @typedef {Api.Schema<"TableColumn">} Column */
/** @typedef {Api.Schema<"TableField">} Field */

/** The option `column_map`: the corrections made so far. @type {Map<string, string | null>} */
export const corrections = new Map();

const UNKNOWN = "?";

/** @param {string} value @param {string} text @param {string | null} chosen */
export const option = (value, text, chosen) => h("option", { value, selected: value === chosen }, text);

/** @param {Column} column @param {Column[]} columns */
function keyOf(column, columns) {
  const isUnique = column.heading?.trim() && columns.filter((one) => one.heading === column.heading).length === 1;
  return isUnique ? String(column.heading) : String(column.position);
}

/** @param {Column} column @param {string} key @param {Field[]} fields */
function control(column, key, fields) {
  const title = column.heading || `Column ${column.position}`;
  const chosen = column.field ?? (column.how === "unknown" ? UNKNOWN : "");
  const offered = fields.find((field) => field.name === column.field)?.units ?? [];
  const known = column.problem && !offered.includes(column.unit ?? "") ? null : column.unit;
  const units = offered.length ? [...new Set([...offered, ...(known ? [known] : [])])] : [];
  const note =
    column.problem && h("p", { class: "error", id: `problem-${column.position}` }, `This ${said(column.problem)}`);
  const about = note ? { "aria-describedby": note.id, "aria-invalid": "true" } : {};
  /** @param {Event} event */
  const choose = (event) => corrections.set(key, /** @type {HTMLSelectElement} */ (event.target).value || null);
  const holds = h(
    "select",
    { id: `holds-${column.position}`, "aria-label": `${title} holds`, change: choose, ...about },
    chosen === UNKNOWN && h("option", { value: UNKNOWN, selected: true, disabled: true }, "choose"),
    option("", "leave it out", chosen),
    fields.map(({ name }) => option(name ?? "", words(name), chosen)),
  );
  const unit = h(
    "select",
    { id: `unit-${column.position}`, "aria-label": `Unit of ${title}`, ...about },
    !known && h("option", { value: "", selected: true, disabled: true }, "unit"),
    units.map((one) => option(one, one, known)),
  );
  unit.addEventListener("change", () => corrections.set(key, holds.value ? `${holds.value} (${unit.value})` : null));
  return h(
    "fieldset",
    { class: "column" },
    h("legend", {}, h("span", {}, title), h("span", { class: "quiet" }, column.example)),
    h("div", { class: "with-unit" }, holds, units.length > 0 && unit),
    note,
  );
}

/** @param {Column[]} all @param {Field[]} fields @param {() => unknown} changed */
export function showColumns(all, fields, changed) {
  const focused = document.activeElement?.closest("#columns select")?.id;
  const columns = all.filter((column) => column.how !== "empty");
  fill(
    "#columns",
    columns.map((column) => control(column, keyOf(column, all), fields)),
  );
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const unknown = columns.filter((column) => column.how === "unknown");
  const button = $("#leave-out");
  button.hidden = !unknown.length;
  button.textContent = `Leave out ${count(unknown.length, "unknown column")}`;
  button.onclick = () => {
    for (const column of unknown) corrections.set(keyOf(column, all), null);
    changed();
  };
}

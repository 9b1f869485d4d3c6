// What the cells of one row of the grid say: a specimen and a record, or what is still wrong with them.

import { NEEDED, NO_NUMBER, numberOf } from "../lib/forms.js";
import { modulusFor } from "../lib/describing.js";
import { INFERRED, columns } from "./columns.js";

/** @typedef {Map<string, string>} Cells By column. */
/** @typedef {import("./columns.js").Column} Column */
/** @typedef {"specimen" | "record"} Part */

/** @returns {Cells} */
export const newCells = () => new Map(columns.map(({ name, initial }) => [name, initial]));

/** @param {Cells} cells @param {string} name */
export const textIn = (cells, name) => cells.get(name)?.trim() ?? "";

/** @param {Cells} cells @param {string} name @param {string} value */
export function setCell(cells, name, value) {
  cells.set(name, value);
  if (!name.endsWith(".material.kind")) return;
  const modulus = name.replace(/kind$/, "modulus_mpa");
  cells.set(modulus, modulusFor(value, textIn(cells, modulus)));
}

/** A shear span, for one, applies only to two point loads. @param {Column} column @param {Cells} cells */
export const applies = ({ when }, cells) => !when || when.slice(1).includes(textIn(cells, when[0]));

/** Those of a part that count: they apply, and are not of a layer beyond the last filled one. @param {Cells} cells @param {Part} part */
function inUse(cells, part) {
  const own = columns.filter((column) => column.name.startsWith(`${part}.`) && applies(column, cells));
  const lastLayer = Math.max(0, ...own.map(({ name, layer }) => (textIn(cells, name) && layer) || 0));
  return own.filter(({ layer }) => (layer ?? 0) <= lastLayer);
}

/** @param {Cells} cells @param {Part} part @returns {import("../lib/api.js").FieldError[]} */
export const faultsIn = (cells, part) =>
  inUse(cells, part).flatMap(({ name: field, control }) => {
    const text = textIn(cells, field);
    const isArea = field.endsWith(".area_mm2");
    const isCounted = () => ["count", "diameter_mm"].some((one) => textIn(cells, field.replace("area_mm2", one)));
    if (!text) return control.required || (isArea && !isCounted()) ? { field, message: NEEDED } : [];
    return control.inputMode === "decimal" && Number.isNaN(numberOf(text)) ? { field, message: NO_NUMBER } : [];
  });

/** As the API takes it, so far as the cells can be read. @param {Cells} cells @param {Part} part @returns {any} */
export function described(cells, part) {
  const whole = {};
  for (const { name, control } of inUse(cells, part)) {
    const text = textIn(cells, name);
    const value = control.inputMode === "decimal" ? numberOf(text) : control.type === "checkbox" || text;
    if (!text || Number.isNaN(value)) continue;
    const path = name.startsWith(INFERRED) ? ["inferred", name.slice(INFERRED.length)] : name.split(".").slice(1);
    const last = path.pop() ?? "";
    const parent = path.reduce((outer, step) => (outer[step] ??= step === "bars" ? [] : {}), whole);
    parent[last] = value;
  }
  return whole;
}

// The grid's columns. Each is one of the declared fields, whose controls the page holds in a template.

import { $, h } from "../lib/dom.js";
import { fieldWords } from "../lib/wording.js";

/**
 * @typedef {object} Column
 * @property {string} name the field's path in the API, after `specimen.` or `record.`
 * @property {string} group
 * @property {string} label with its unit
 * @property {string} title tells it from all the others, without the unit
 * @property {HTMLInputElement | HTMLSelectElement} control to be copied for each cell
 * @property {string} initial
 * @property {boolean} usual it is shown from the start
 * @property {boolean} [ofOneTest] tests seldom share it
 * @property {number} [layer] of bars, counted from 0
 * @property {string[]} [when] another column, and then its values with which this one applies
 */

export const NAME = "specimen.name";
export const INFERRED = "specimen.inferred.";

const groups = [.../** @type {HTMLTemplateElement} */ ($("#grid-fields")).content.querySelectorAll("fieldset")];

/** A cell has one line, and a layer that a specimen lacks has no material. @type {(declared: HTMLInputElement, mayBeBlank: boolean) => Column["control"]} */
function cellControl(declared, mayBeBlank) {
  const control = declared.tagName === "TEXTAREA" ? h("input") : document.importNode(declared, true);
  for (const name of ["name", "placeholder"]) control.removeAttribute(name);
  if (control instanceof HTMLSelectElement && mayBeBlank && control.options[0].value) control.add(new Option(), 0);
  return control;
}

/** @param {HTMLFieldSetElement} fieldset @param {number} [layer] @returns {Column[]} */
function columnsIn(fieldset, layer) {
  const prefix = layer === undefined ? "" : `specimen.bars.${layer}.`;
  const group = layer === undefined ? fieldset.name : `${fieldset.name} ${layer + 1}`;
  const usual = fieldset.dataset.usual?.split(" ") ?? [];
  return /** @type {HTMLInputElement[]} */ ([...fieldset.querySelectorAll("[name]")]).map((declared) => {
    const words = [...(declared.closest("label")?.childNodes ?? [])].filter((node) => node instanceof Text);
    const label = words
      .map((node) => node.data)
      .join("")
      .trim();
    const condition = declared.closest("[data-when]")?.getAttribute("data-when");
    const isQualified = layer !== undefined || label === "Notes";
    const short = label.split(",")[0];
    return {
      name: prefix + declared.name,
      group,
      label,
      title: isQualified ? `${group} ${short.toLowerCase()}` : short,
      control: cellControl(declared, Boolean(layer)),
      initial: layer || declared.type === "checkbox" ? "" : declared.value,
      usual: (declared.required && !condition) || usual.includes(declared.name.split(".").at(-1) ?? ""),
      ofOneTest: fieldset.hasAttribute("data-of-one-test"),
      layer,
      when: condition ? (prefix + condition).split(/[=|]/) : undefined,
    };
  });
}

/** In the grid's order. @type {Column[]} */
export const columns = groups.flatMap((group) => columnsIn(group, group.hasAttribute("data-layer") ? 0 : undefined));

const byName = new Map(columns.map((column) => [column.name, column]));

export const layerCount = () => 1 + Math.max(...columns.map(({ layer }) => layer ?? 0));

/** @param {number} at @param {Column[]} added */
function insert(at, added) {
  columns.splice(at, 0, ...added);
  for (const column of added) byName.set(column.name, column);
}

export function addLayer() {
  const template = /** @type {HTMLFieldSetElement} */ (groups.find((group) => group.hasAttribute("data-layer")));
  const added = columnsIn(template, layerCount());
  insert(columns.findLastIndex(({ layer }) => layer !== undefined) + 1, added);
  return added;
}

/** For the reason why a value is inferred, and not stated by the source. @param {string} path in the specimen @returns {Column} */
export function reasonColumn(path) {
  const about = byName.get(`specimen.${path}`) ?? byName.get(path.replace(/^records\.\d+\./, "record."));
  const label = about?.title ?? fieldWords(path).name;
  const [name, title] = [INFERRED + path, `Why inferred: ${label}`];
  return { name, group: "Why inferred", label, title, control: h("input"), initial: "", usual: false };
}

/** @param {string} name */
export const findColumn = (name) => byName.get(name);

/** The column for a field. It is added if it is a reason, or of a further layer. @param {string} name */
export function columnFor(name) {
  const layer = Number(name.match(/^specimen\.bars\.(\d+)\./)?.[1] ?? 0);
  while (layerCount() <= layer) addLayer();
  if (name.startsWith(INFERRED) && !byName.has(name))
    insert(columns.length, [reasonColumn(name.slice(INFERRED.length))]);
  return byName.get(name);
}

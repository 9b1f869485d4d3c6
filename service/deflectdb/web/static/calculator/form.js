// The form: it shows a draft, with a row for each support, span, layer and load, and answers its buttons and choices.

import { $, fill } from "../lib/dom.js";
import { controls, offer } from "../lib/forms.js";
import { SIZES } from "./bars.js";
import { holds } from "./conditions.js";
import { draftOf, namesOf } from "./draft.js";
import * as edits from "./edits.js";
import { firstDraft, followExample } from "./examples.js";
import { isOfEarlierRelease, linkedDraft } from "./links.js";
import { unitsOf } from "./units.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Row} Row */

/** @type {HTMLFormElement} */
export const form = $("#member");

/** @param {string} name */
export const control = (name) => /** @type {HTMLInputElement | null} */ (form.elements.namedItem(name));
/** @type {(within: Element, selector: string) => HTMLElement[]} */
const each = (within, selector) => /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);
/** @param {HTMLInputElement} one */
const textOf = (one) => (one.type === "checkbox" && !one.checked ? "" : one.value);
/** @param {HTMLInputElement} one */
export const isNumber = (one) => Boolean(one.dataset.kind) || one.inputMode === "decimal";

export const shownControls = () => controls(form).filter((one) => !one.closest("[hidden]"));
export const draft = () => draftOf(Object.fromEntries(controls(form).map((one) => [one.name, textOf(one)])));
export const units = () => unitsOf(control("units")?.value ?? "");

/** The address that gives this member again. */
export function link() {
  const filled = shownControls().filter(textOf);
  return `${location.origin}${location.pathname}?${new URLSearchParams(filled.map((one) => [one.name, one.value]))}`;
}

/** The draft's own fields as they were before the latest change. @type {Row} */
let before = {};
/** Until a figure is typed, the example follows the code and the units. From then on it is the user's member. */
let edited = false;

/** A copy of a template, with its controls named by its path. @param {string} id @param {string} path @param {string} title */
function newRow(id, path, title) {
  /** @type {HTMLTemplateElement} */
  const template = $(`template#${id}`);
  const row = /** @type {HTMLElement} */ (template.content.firstElementChild?.cloneNode(true));
  Object.assign(row.dataset, { path, title });
  const legend = row.querySelector("legend");
  if (legend) legend.textContent = title;
  else row.setAttribute("aria-label", title);
  for (const one of each(row, "[name]")) one.setAttribute("name", `${path}.${one.getAttribute("name")}`);
  for (const button of each(row, "[data-action]")) {
    const verb = button.dataset.action === "add-layer" ? "Add bars to" : "Remove";
    button.ariaLabel = button.title = `${verb} ${title.toLowerCase()}`;
  }
  return row;
}

/** @param {Draft} shown @param {"spans" | "supports"} list @param {number} index */
function partRow(shown, list, index) {
  const [id, path] = list === "spans" ? ["span", `spans.${index}`] : ["support", `supports.${index}`];
  const title = `${list === "spans" ? "Span" : "Support"} ${index + 1}`;
  const row = newRow(id, path, title);
  if (index > 0 && index < shown.spans.length) row.querySelector("option[value=free]")?.remove();
  const sizes = [...[...SIZES].map(([value, { words }]) => [value, words]), ["area", "by area"]];
  const layers = shown[list][index].bars.map((_, at) => {
    const layer = newRow("layer", `${path}.bars.${at}`, `${title}, layer ${at + 1}`);
    offer(layer.querySelector("[name$='.size']"), sizes, 0);
    return layer;
  });
  const [holder] = each(row, ".layers");
  holder.dataset.field = `${path}.bars`;
  holder.append(...layers);
  return row;
}

/** @param {Draft} shown */
function buildRows(shown) {
  const spans = shown.spans.map((_, index) => [String(index), `span ${index + 1}`]);
  const parts = shown.supports.map((_, index) => [
    partRow(shown, "supports", index),
    index < spans.length && partRow(shown, "spans", index),
  ]);
  const loads = shown.loads.map((_, index) => {
    const row = newRow("load", `loads.${index}`, `Load ${index + 1}`);
    offer(row.querySelector("[name$='.span']"), spans);
    return row;
  });
  fill("#parts", parts);
  fill("#loads", loads);
}

/** The row of the draft that an element belongs to. @param {Draft} shown @param {HTMLElement} element */
function locate(shown, element) {
  const path = /** @type {HTMLElement | null} */ (element.closest("[data-path]"))?.dataset.path ?? "";
  const [name, first, , second] = path.split(".");
  const [list, index, layer] = [/** @type {"spans" | "supports"} */ (name), Number(first), Number(second)];
  const bars = name && name !== "loads" ? shown[list][index].bars : [];
  const row = name === "loads" ? shown.loads[index] : (bars[layer] ?? shown.fields);
  return { path, list, index, layer, row, layers: bars.length };
}

function refresh() {
  const [shown, { name, us }] = [draft(), units()];
  for (const part of each(form, "[data-when]"))
    part.hidden = !holds(part.dataset.when ?? "", { draft: shown, ...locate(shown, part) });
  for (const unit of each(form, "[data-unit]")) unit.textContent = name(unit.dataset.unit ?? "");
  // A phone's decimal keypad has no marks for feet and inches.
  for (const one of each(form, "[data-kind=span], [data-kind=length]")) one.inputMode = us ? "text" : "decimal";
  before = shown.fields;
}

/** @param {Draft} shown */
const shapeOf = ({ spans, supports, loads }) =>
  `${[...spans, ...supports].map(({ bars }) => bars.length)};${loads.length}`;

/** Put a draft into the form. The focus stays on the control of the same name. @param {Draft} shown */
function write(shown) {
  const focused = document.activeElement?.getAttribute("name");
  if (!$("#parts").children.length || shapeOf(shown) !== shapeOf(draft())) buildRows(shown);
  const named = namesOf(shown);
  for (const one of controls(form)) {
    if (one.type === "checkbox") one.checked = named[one.name] === one.value;
    else one.value = named[one.name] ?? "";
    if (one instanceof HTMLSelectElement && one.selectedIndex < 0) one.selectedIndex = 0;
  }
  refresh();
  if (focused) control(focused)?.focus();
}

/** Replace the member with one of the user's own. @param {Draft} shown */
export function replace(shown) {
  edited = true;
  write(shown);
}

/** The same member in the units just chosen. */
function convert() {
  const [from, to] = [unitsOf(before.units), units()];
  for (const one of controls(form)) {
    const { kind } = one.dataset;
    const value = kind ? from.read(one.value, kind) : NaN;
    if (kind && !Number.isNaN(value)) one.value = to.write(value, kind);
  }
}

/** @param {HTMLInputElement} target */
function onInput(target) {
  const { name } = target;
  edited ||= isNumber(target) || name.startsWith("loads.");
  if (!(target instanceof HTMLSelectElement)) return refresh();
  if (name === "units" && edited) convert();
  const shown = draft();
  const { row, index } = locate(shown, target);
  if (name === "type") edits.supplyForType(shown);
  if (name === "type" || (!edited && (name === "units" || name === "code"))) followExample(shown, before, edited);
  if (/^supports\.\d+\.kind$/.test(name)) edits.suitSupports(shown, index);
  if (target.value === "by-layer") edits.materialByLayer(shown, before);
  else if (name.endsWith("material.kind")) edits.suitMaterial(shown, row);
  write(shown);
}

/** @param {HTMLElement} button @returns {string} a selector for what takes the focus */
function onAction(button) {
  const shown = draft();
  const { path, list, index, layer } = locate(shown, button);
  const { action } = button.dataset;
  let focus = `[data-path="${list}.${index}"] [data-action=add-layer]`;
  if (action === "add-span") {
    edits.addSpan(shown);
    focus = `[name="spans.${shown.spans.length - 1}.length_mm"]`;
  } else if (action === "remove-span") {
    edits.removeSpan(shown, index);
    focus = "[data-action=add-span]";
  } else if (action === "add-layer") {
    edits.addLayer(shown, list, index);
    focus = `[data-path="${path}.bars.${shown[list][index].bars.length - 1}"] .field:not([hidden]) input`;
  } else if (action === "remove-layer") {
    shown[list][index].bars.splice(layer, 1);
  } else if (action === "add-load") {
    shown.loads.push({ form: shown.fields.type === "slab" ? "area" : "line" });
    focus = `[name="loads.${shown.loads.length - 1}.kind"]`;
  } else {
    shown.loads.splice(index, 1);
    focus = "[data-action=add-load]";
  }
  write(shown);
  return focus;
}

/** Fill the form from the address, or else with an example. @param {() => void} onChange */
export function start(onChange) {
  const given = Object.fromEntries(new URLSearchParams(location.search));
  const linked = linkedDraft(given);
  if (linked) replace(linked);
  else write(firstDraft({ code: given.code, units: given.units, type: given.type }));
  $("#earlier-link").hidden = !isOfEarlierRelease(given);
  const stated = each($("#more"), "input").some((one) => textOf(/** @type {HTMLInputElement} */ (one)));
  $("#more").toggleAttribute("open", stated || control("pattern")?.value === "all");

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => {
    onInput(/** @type {HTMLInputElement} */ (event.target));
    onChange();
  });
  form.addEventListener("click", (event) => {
    const button = /** @type {Element} */ (event.target).closest("[data-action]");
    if (!(button instanceof HTMLElement)) return;
    const next = $(onAction(button));
    next.focus();
    if (next instanceof HTMLInputElement) next.select();
    onChange();
  });
}

// Values that hold for every row: those that the table lacks, and any that the user adds.

import { $, h, words } from "../lib/dom.js";
import { offer } from "../lib/forms.js";
import { option } from "./columns.js";

/** @typedef {import("./columns.js").Field} Field */

/** By field. @type {Map<string, {part: HTMLElement, input: HTMLInputElement | HTMLSelectElement, unit: HTMLSelectElement, asked: boolean}>} */
const shown = new Map();
/** @type {Field[]} */
let known = [];

/** @param {string} name @param {boolean} asked by the user, and not by the service */
function add(name, asked) {
  const field = known.find((one) => one.name === name);
  if (!field || shown.has(name)) return;
  const [id, choices, units] = [`default-${name.replaceAll(" ", "-")}`, field.words ?? [], field.units ?? []];
  const input = choices.length
    ? h(
        "select",
        { id },
        option("", "choose", ""),
        choices.map((word) => option(word, words(word), "")),
      )
    : h("input", { id, autocomplete: "off" });
  const label = name === "series" ? "New series' name" : words(name).replace(/^./, (first) => first.toUpperCase());
  const unit = h(
    "select",
    { "aria-label": `Unit of ${name}` },
    units.map((one) => option(one, one, units[0])),
  );
  const part = h(
    "div",
    { class: choices.length ? "field" : "field wide" },
    h("label", { for: id }, label),
    h("div", { class: "with-unit" }, input, units.length > 0 && unit),
  );
  shown.set(name, { part, input, unit, asked });
  $("#defaults").append(part);
}

/** @param {string[]} missing @param {Field[]} fields */
export function showDefaults(missing, fields) {
  known = fields;
  for (const [name, { part, input, asked }] of shown) {
    if (asked || input.value || missing.includes(name) || part.contains(document.activeElement)) continue;
    part.remove();
    shown.delete(name);
  }
  for (const name of missing) add(name, false);
  for (const [name, { input }] of shown) input.setAttribute("aria-invalid", String(missing.includes(name)));
  const others = fields.filter(({ name }) => name !== "name" && !shown.has(name ?? ""));
  offer(
    $("#add-default"),
    others.map(({ name }) => [name, words(name)]),
  );
}

/** The option `defaults`. Numbers go as text, which the service reads with either decimal mark. */
export const defaults = () =>
  Object.fromEntries(
    [...shown]
      .filter(([, { input }]) => input.value.trim())
      .map(([name, { input, unit }]) => [unit.value ? `${name} (${unit.value})` : name, input.value.trim()]),
  );

export function clearDefaults() {
  shown.clear();
  $("#defaults").replaceChildren();
}

/** @type {HTMLSelectElement} */
const adding = $("#add-default");
adding.addEventListener("change", () => {
  add(adding.value, true);
  shown.get(adding.value)?.input.focus();
  adding.value = "";
});

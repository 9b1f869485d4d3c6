// Puts a stored object into a form, with as many rows in each of its lists as it needs.

import { applyConditions, controls } from "./forms.js";
import { leaves } from "./trees.js";

/** @param {HTMLElement} list */
const rowsOf = (list) => /** @type {HTMLFieldSetElement[]} */ ([...list.querySelectorAll(":scope > fieldset")]);

/** @param {HTMLElement} list */
function renumber(list) {
  const rows = rowsOf(list);
  for (const [index, row] of rows.entries()) {
    const title = `${list.dataset.row} ${index + 1}`;
    row.querySelector("legend")?.replaceChildren(title);
    for (const control of controls(row)) {
      control.dataset.name ??= control.name;
      control.name = `${list.dataset.list}.${index}.${control.dataset.name}`;
    }
    for (const part of /** @type {NodeListOf<HTMLElement>} */ (row.querySelectorAll("[data-when]"))) {
      part.dataset.whenInRow ??= part.dataset.when;
      part.dataset.when = `${list.dataset.list}.${index}.${part.dataset.whenInRow}`;
    }
    row.querySelector("[data-remove]")?.setAttribute("aria-label", `Remove ${title.toLowerCase()}`);
    row.querySelector("[data-remove]")?.toggleAttribute("hidden", rows.length <= Number(list.dataset.least));
  }
}

/** @param {HTMLElement} list */
function addRow(list) {
  const template = /** @type {HTMLTemplateElement} */ (list.querySelector("template"));
  template.before(template.content.cloneNode(true));
}

/** Wires up the buttons that add and remove a list's rows. @param {HTMLFormElement} form */
export function lists(form) {
  form.addEventListener("click", (event) => {
    const button = /** @type {Element} */ (event.target).closest("[data-add], [data-remove]");
    const list = button?.closest("[data-list]");
    if (!button || !(list instanceof HTMLElement)) return;
    const adding = button.hasAttribute("data-add");
    if (adding) addRow(list);
    else button.closest("fieldset")?.remove();
    renumber(list);
    const next = adding ? rowsOf(list).at(-1)?.elements[0] : list.querySelector("[data-add]");
    /** @type {HTMLElement} */ (next).focus();
    form.dispatchEvent(new Event("change"));
  });
}

/** Every control gets its value by its path, or is emptied. @param {HTMLFormElement} form @param {object} object */
export function write(form, object) {
  const stated = leaves(object);
  for (const list of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-list]"))) {
    const prefix = `${list.dataset.list}.`;
    const used = [...stated.keys()].filter((path) => path.startsWith(prefix));
    const indices = new Set(used.map((path) => parseInt(path.slice(prefix.length))));
    for (const row of rowsOf(list)) row.remove();
    for (let n = Math.max(Number(list.dataset.least), ...[...indices].map((i) => i + 1)); n > 0; n--) addRow(list);
    renumber(list);
  }
  for (const control of controls(form)) {
    const value = stated.get(control.name);
    if (control instanceof HTMLSelectElement) {
      if (value != null && ![...control.options].some((option) => option.value === String(value)))
        control.add(new Option(String(value), String(value)));
      control.value = String(value ?? control.options[0]?.value);
    } else if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = value === true;
    else control.value = String(value ?? control.defaultValue);
  }
  applyConditions(form);
}

// Forms whose controls are named by the API's own field paths.

import { fail, h } from "./dom.js";
import { errorWords, inWords } from "./wording.js";

const shown = (control) => !control.closest("[data-when][hidden]");

/** Those that hold a field. @param {HTMLFormElement | HTMLFieldSetElement} form */
export const controls = (form) =>
  /** @type {HTMLInputElement[]} */ ([...form.elements]).filter((control) => control.name && control.type !== "file");

export function applyConditions(form) {
  for (const part of form.querySelectorAll("[data-when]")) {
    const [name, values] = part.dataset.when.split("=");
    part.hidden = !values.split("|").includes(form.elements[name].value);
  }
}

/** With a decimal point or comma. 3,000 reads two ways, so it is no number. A browser's own number box drops commas. */
export function numberOf(text) {
  const plain = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return plain && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text.trim()) ? Number(text.replace(",", ".")) : NaN;
}

/** The filled controls as nested objects. A name that ends in [] collects a list of numbers. @returns {any} */
export function read(form) {
  const result = {};
  for (const control of controls(form).filter(shown)) {
    if (control.type === "checkbox" ? !control.checked : control.value.trim() === "") continue;
    const path = control.name.split(".");
    const last = path.pop() ?? "";
    const target = path.reduce(
      (parent, name, i) => (parent[name] ??= /^\d+$/.test(path[i + 1] ?? last) ? [] : {}),
      result,
    );
    if (last.endsWith("[]")) (target[last.slice(0, -2)] ??= []).push(Number(control.value));
    else if (control.inputMode === "decimal") target[last] = numberOf(control.value);
    else target[last] = control.type === "checkbox" || control.value;
  }
  return result;
}

export const NEEDED = "This is needed.";
export const NO_NUMBER = "Write a number without a thousands separator, as in 3000 or 92.5.";

function faultOf(control) {
  if (control.validity.badInput) return "This is not a whole date.";
  if (!control.value.trim()) return control.required && NEEDED;
  const unreadable = control.inputMode === "decimal" && Number.isNaN(numberOf(control.value));
  return unreadable && NO_NUMBER;
}

/** The controls that are empty though needed, or that hold no number. */
export const faulty = (form, prefix = "") =>
  controls(form).filter((control) => control.name.startsWith(prefix) && shown(control) && faultOf(control));

/** The controls' values as they stand, to put in a URL or to keep. */
export function values(form) {
  const filled = controls(form).filter((control) => (control.type === "checkbox" ? control.checked : control.value));
  return new URLSearchParams(filled.map((control) => [control.name, control.value]));
}

export function restore(form, saved) {
  for (const control of controls(form)) {
    if (control.type === "checkbox") control.checked = saved.getAll(control.name).includes(control.value);
    else if (saved.has(control.name)) {
      const value = saved.get(control.name);
      if (control instanceof HTMLSelectElement && ![...control.options].some((option) => option.value === value))
        continue;
      control.value = value;
    }
  }
  applyConditions(form);
}

/** Replace a select's options after the first `keep`, holding on to the choice if it is still there. */
export function offer(select, options, keep = 1) {
  const chosen = select.value;
  select.length = keep;
  select.append(...options.map(([value, text]) => h("option", { value }, text)));
  if ([...select.options].some((option) => option.value === chosen)) select.value = chosen;
}

export function clearErrors(within) {
  fail(null);
  clearNotes(within);
}

/** The errors at the fields, and not the page's own. */
export function clearNotes(within) {
  for (const note of within.querySelectorAll(".error")) note.remove();
  for (const control of within.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

let notes = 0;

/** The control or group for a field, or for the nearest field that holds it. */
function placeOf(form, field) {
  for (const path = field.split("."); path.length; path.pop()) {
    const name = CSS.escape(path.join("."));
    const found = form.querySelector(`[name="${name}"], [data-field="${name}"]`);
    if (found && shown(found)) return found;
  }
  return null;
}

/** Put each error beside its field. Those without one go to the top of the page. */
export function showErrors(form, problem, { rename = (field) => field, focus = true } = {}) {
  const homeless = problem.errors?.length ? [] : [problem.message];
  for (const { field, message } of problem.errors ?? []) {
    const place = placeOf(form, rename(field));
    if (!place) {
      homeless.push(errorWords({ field, message }));
      continue;
    }
    const note = h("p", { class: "error", id: `error-${++notes}`, role: "alert" }, inWords(message));
    (place.closest(".field") ?? place).append(note);
    place.closest("details")?.setAttribute("open", "");
    if (!place.name) continue;
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", note.id);
  }
  if (homeless.length) fail(new Error(homeless.join("\n")));
  else if (focus)
    (form.querySelector("[aria-invalid]") ?? form.querySelector(".error")?.parentNode.querySelector("input"))?.focus();
}

export const faults = (found) => ({
  errors: found.map((control) => ({ field: control.name, message: faultOf(control) })),
});

export function dropZones(form) {
  for (const zone of form.querySelectorAll(".drop")) {
    const input = zone.querySelector("input");
    for (const type of ["dragover", "dragleave", "drop"]) {
      zone.addEventListener(type, (event) => {
        event.preventDefault();
        zone.classList.toggle("over", type === "dragover");
        if (type !== "drop" || !event.dataTransfer.files.length) return;
        input.files = event.dataTransfer.files;
        input.dispatchEvent(new Event("change", { bubbles: true }));
      });
    }
  }
  // A file dropped beside its zone would replace the page.
  for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
}

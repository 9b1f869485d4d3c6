// Why there is no result: each error beside its field, and all of them in place of the verdict.

import { fill, h } from "../lib/dom.js";
import { clearNotes, showErrors } from "../lib/forms.js";
import { errorWords } from "../lib/wording.js";
import { control, form, units } from "./form.js";
import { reworded } from "./wording.js";

/** @typedef {import("../lib/api.js").FieldError} FieldError */

/** Such as "Span 2, length". @param {HTMLInputElement} one */
function titleOf(one) {
  const label = one.closest("label")?.firstChild?.textContent?.replace(/,?\s*$/, "") ?? "";
  const row = /** @type {HTMLElement | null} */ (one.closest("[data-title]"))?.dataset.title;
  return row ? `${row}, ${label.toLowerCase()}` : label;
}

/** @param {string} field */
function hasPlace(field) {
  const place = control(field) ?? form.querySelector(`[data-field="${CSS.escape(field)}"]`);
  return place && !place.closest("[hidden]");
}

/** @param {FieldError} error */
function summary({ field, message }) {
  const one = control(field);
  if (!one) return hasPlace(field) ? message : errorWords({ field, message });
  return [h("button", { type: "button", class: "link", click: () => one.focus() }, titleOf(one)), `: ${message}`];
}

/** @param {{message: string, errors?: FieldError[]}} problem with the form's names for its fields @param {() => void} retry */
export function showProblem({ message, errors = [] }, retry) {
  // A value that every span shares is refused once for each.
  const distinct = [...new Map(errors.map((error) => [error.field, error])).values()].map((error) => ({
    field: error.field,
    message: reworded(error.message, units(), control(error.field)?.dataset.kind),
  }));
  const placed = distinct.filter(({ field }) => hasPlace(field));
  clearNotes(form);
  if (placed.length) showErrors(form, { errors: placed }, { focus: false });
  const again = h("button", { type: "button", class: "link", click: retry }, "Try again");
  const reasons = distinct.length ? distinct.slice(0, 3).map(summary) : [[message, " ", again]];
  fill(
    "#verdict",
    h("p", { class: "verdict unknown" }, "No result."),
    reasons.map((reason) => h("p", { class: "reason" }, reason)),
  );
}

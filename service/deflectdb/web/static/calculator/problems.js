// Why there is no result: each error beside its field, and all of them in place of the verdict.

import { fill, h } from "../lib/dom.js";
import { clearNotes, showErrors } from "../lib/forms.js";
import { errorWords } from "../lib/wording.js";
import { control, form, units } from "./form.js";
import { reworded } from "./wording.js";

/** @typedef {import("../lib/api.js").FieldError} FieldError */

/** @param {Element} element */
const rowTitle = (element) => element.closest("[data-title]")?.getAttribute("data-title");

/** Such as "Span 2, length". @param {Element} one */
function titleOf(one) {
  const label = one.closest("label")?.firstChild?.textContent?.replace(/,?\s*$/, "") ?? "";
  const row = rowTitle(one);
  return row ? `${row}, ${label.toLowerCase()}` : label;
}

/** The control or the group of controls for a field, if it is shown. @param {string} field */
function placeOf(field) {
  const place = control(field) ?? form.querySelector(`[data-field="${CSS.escape(field)}"]`);
  return place?.closest("[hidden]") ? null : place;
}

/** @param {FieldError} error */
function summary({ field, message }) {
  const place = placeOf(field);
  if (!place) return errorWords({ field, message });
  if (!control(field)) return [rowTitle(place), message].filter(Boolean).join(": ");
  const focus = () => control(field)?.focus();
  return [h("button", { type: "button", class: "link", click: focus }, titleOf(place)), `: ${message}`];
}

/** @param {{message: string, errors?: FieldError[]}} problem with the form's names for its fields @param {() => void} retry */
export function showProblem({ message, errors = [] }, retry) {
  // A value that every span shares is refused once for each.
  const distinct = [...new Map(errors.map((error) => [error.field, error])).values()].map((error) => ({
    field: error.field,
    message: reworded(error.message, units(), control(error.field)?.dataset.kind),
  }));
  const placed = distinct.filter(({ field }) => placeOf(field));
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

// The dialog in which a curve's specimen is described. It is stored only with its test.

import { readSpecimen, watchSpecimen, writeSpecimen } from "../lib/describing.js";
import { $, fill } from "../lib/dom.js";
import { lists } from "../lib/filling.js";
import { applyConditions, clearErrors, faults, faulty, showErrors } from "../lib/forms.js";
import { batch, suggestedName } from "./batch.js";
import { dryRun } from "./checking.js";

/** @typedef {import("./batch.js").Row} Row */

/** @type {HTMLDialogElement} */
const dialog = $("#describe");
/** @type {HTMLFormElement} */
const form = $("#describe form");

/** Closed by mistake, the dialog opens again as it was left. @type {Row | null} */
let open = null;

/** @param {Row} row */
const described = ({ specimen }) => (specimen?.id ? null : specimen);

/** @param {Row} row */
export function describe(row) {
  if (open !== row) {
    const model = described(row) ? null : batch.specimens.findLast((one) => !one.id);
    fill("#describe-from", model && `This starts as a copy of ${model.name}. Change what differs.`);
    $("#describe-from").hidden = !model;
    writeSpecimen(form, described(row) ?? { ...model, name: suggestedName(row) });
    clearErrors(form);
  }
  open = row;
  dialog.showModal();
}

/** @param {Row} row */
async function accept(row) {
  if (faulty(form).length) throw faults(faulty(form));
  const [specimen, before] = [readSpecimen(form), described(row)];
  if (batch.specimens.some((one) => one !== before && one.name === specimen.name))
    throw { errors: [{ field: "name", message: "The series already has a specimen of this name." }] };
  await dryRun(specimen);
  batch.specimens = [...batch.specimens.filter((one) => one !== before), specimen];
  for (const one of batch.rows)
    if (one === row || (before && one.specimen === before)) Object.assign(one, { specimen, chosen: true });
}

/** @param {() => void} changed */
export function watchDialog(changed) {
  lists(form);
  watchSpecimen(form);
  form.addEventListener("change", () => applyConditions(form));
  $("#describe [data-close]").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    clearErrors(form);
    try {
      if (open) await accept(open);
      open = null;
      dialog.close();
      changed();
    } catch (problem) {
      const { errors, message } = /** @type {import("../lib/api.js").Problem} */ (problem);
      const rename = (field) =>
        /^(specimen|inferred)\./.test(field) ? field : `specimen.${field.replace(/^specimens\.0\./, "")}`;
      showErrors(form, { errors: errors?.length ? errors : [{ field: "", message }] }, { rename });
    }
  });
}

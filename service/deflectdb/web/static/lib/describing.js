// Between a specimen as the API has it and as its form does.

import { controls, read } from "./forms.js";
import { write } from "./filling.js";
import { same } from "./trees.js";
import { fieldWords } from "./wording.js";

/** @typedef {Api.Schema<"StoredSpecimen">} Specimen */

const STEEL_MPA = "200000";

/** Steel has its usual modulus, which must not stay on for anything else. @param {string} kind @param {string} modulus as typed */
export const modulusFor = (kind, modulus) =>
  kind === "steel" ? modulus || STEEL_MPA : modulus === STEEL_MPA ? "" : modulus;

/** An area that only follows from the number and the diameter is left empty, so that it goes on following them. */
const asEntered = (/** @type {Specimen["bars"][number]} */ bar) => {
  const counted = ((bar.count ?? 0) * Math.PI * (bar.diameter_mm ?? 0) ** 2) / 4;
  return Math.abs((bar.area_mm2 ?? 0) - counted) < 1e-9 * counted ? { ...bar, area_mm2: null } : bar;
};

/** The values that may be marked as inferred are those of the form. @param {HTMLFormElement} form */
function offerInferable(form) {
  const all = controls(form);
  const paths = all
    .map(({ name }) => name.match(/^specimen\.(?!.*(?:name|notes|series_id)$)(.*)/)?.[1] ?? "")
    .filter(Boolean);
  for (const select of all.filter(({ name }) => /^inferred\.\d+\.field$/.test(name))) {
    const chosen = select.value;
    const offered = [...new Set(["", ...paths, chosen])];
    select.replaceChildren(...offered.map((path) => new Option(fieldWords(path).name, path, false, path === chosen)));
  }
}

/** @param {HTMLFormElement} form @param {Partial<Specimen>} specimen */
export function writeSpecimen(form, specimen) {
  const inferred = Object.entries(specimen.inferred ?? {}).map(([field, why]) => ({ field, why }));
  write(form, { specimen: { ...specimen, bars: specimen.bars?.map(asEntered) }, inferred });
  offerInferable(form);
}

/** A material that is still as in `source` keeps its id, and so its other users. @param {HTMLFormElement} form @param {Partial<Specimen>} [source] */
export function readSpecimen(form, source) {
  /** @type {{specimen: Specimen, inferred?: {field: string, why: string}[]}} */
  const { specimen, inferred } = read(form);
  const known = (source?.bars ?? []).map((bar) => bar.material);
  for (const bar of specimen.bars)
    bar.material = known.find((one) => same({ ...one, id: null }, bar.material)) ?? bar.material;
  return {
    ...specimen,
    inferred: inferred ? Object.fromEntries(inferred.flat().map(({ field, why }) => [field, why])) : null,
  };
}

/** @param {HTMLFormElement} form */
export function watchSpecimen(form) {
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLSelectElement)) return offerInferable(form);
    if (!target.name.endsWith(".material.kind")) return;
    const modulus = /** @type {HTMLInputElement} */ (
      form.elements.namedItem(target.name.replace(/kind$/, "modulus_mpa"))
    );
    modulus.value = modulusFor(target.value, modulus.value);
  });
}

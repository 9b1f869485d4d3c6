// One's own formula: its form, its fit, and what the fit allows one to say.

import { Problem, post } from "../lib/api.js";
import { $, count, figures, fill, fixed, h, notices, postedSource } from "../lib/dom.js";
import { clearErrors, showErrors } from "../lib/forms.js";
import { FORMULA, address, change, withParameter } from "./address.js";
import { OWN, nameOf } from "./catalogue.js";
import { percent } from "./rows.js";

/** @typedef {Api.Schema<"Calibration"> & {ranking: import("./rows.js").Ranking, body: object}} Fit */

const MOST_EXCLUDED = 100;

/** @type {HTMLFormElement} */
const form = $("#own");
/** @type {(name: string) => HTMLInputElement} */
const control = (name) => $(`#own [name=${name}]`);

export const hasFormula = () => address().has("formula");
export const ownName = () => address().get("label")?.trim() || "Proposed";

/** @param {string} text */
function starts(text) {
  const entries = text
    .split(/[,;]/)
    .filter((part) => part.trim())
    .map((part) => part.split("=").map((side) => side.trim()));
  const refuse = (message) => new Problem({ detail: message, errors: [{ field: "fit", message }] });
  if (entries.some((entry) => entry.length !== 2 || entry[1] === "" || !Number.isFinite(Number(entry[1])))) {
    throw refuse("Write each as a name and a number, as in a = 1, m = 2.5.");
  }
  if (new Set(entries.map(([name]) => name)).size < entries.length) throw refuse("Give each parameter once.");
  return Object.fromEntries(entries.map(([name, start]) => [name, Number(start)]));
}

/**
 * Fits the URL's formula.
 * @param {Record<string, unknown>} options as /accuracy answered with them
 * @param {boolean} points
 */
export async function fitOwn({ model, group_by, edges, ...options }, points) {
  fill("#result", h("p", {}, "Fitting…"));
  const asked = address();
  const body = { formula: asked.get("formula"), fit: starts(asked.get("fit") ?? ""), ...options, points };
  Object.assign(body, { ranking: { name: ownName(), model, group_by, edges } });
  return /** @type {Fit} */ ({ ...(await post("/calibrations", body)), body });
}

/** @param {Fit} fit */
export const parameterWords = ({ parameters, uncertainty }) =>
  Object.entries(parameters ?? {}).map(([name, value]) => {
    const range = uncertainty?.[name].ci95;
    return `${name} = ${figures(value)}${range ? ` (95%: ${figures(range[0], 3)} to ${figures(range[1], 3)})` : ""}`;
  });

/** On which beams its figures were taken, to follow "It is scored". @param {Fit} fit */
export function scoredHow({ cross_validated: unseen }) {
  if (!unseen) return "on the one beam that it was fitted to";
  if (!unseen.leave_out) return "as typed";
  return `on each ${unseen.leave_out === "series" ? "series" : "beam"} by a fit that never saw it`;
}

/** @param {Fit} fit */
function standing({ ranking, cross_validated: unseen, in_sample: seen, best_catalogue: best }) {
  const rows = ranking.items.filter((row) => !row.group);
  const own = rows.find((row) => row.model === OWN);
  const chance = own?.chance_best != null && !ranking.verdict.too_little;
  return [
    `Its rmsle is ${fixed((unseen ?? seen)?.rmsle, 3)} on ${count((unseen ?? seen)?.n_specimens ?? 0, "beam")}`,
    unseen?.leave_out ? `, or ${fixed(seen?.rmsle, 3)} when fitted to them all. ` : ". ",
    best && `The catalogue's best on the same beams is ${nameOf(best.model)}, with ${fixed(best.rmsle, 3)}. `,
    own?.rank && `Yours ranks ${own.rank} of ${rows.filter((row) => row.rank).length}`,
    own?.rank && (chance ? `, and its chance of being best is ${percent(own.chance_best)}.` : "."),
  ];
}

/** @param {Fit} fit */
function skips({ skipped, skipped_counts: counts }) {
  const reasons = counts.filter((one) => one.model === OWN);
  const ids = new Set(skipped.filter((one) => one.model === OWN).map((one) => one.specimen_id));
  const fair = h("a", { href: withParameter("exclude_specimen_id", ...ids) }, "Leave those beams out for every model.");
  const said = reasons.map((one) => `It skips ${count(one.n_records ?? 0, "record")}. ${one.reason} `);
  return reasons.length > 0 && h("p", {}, said, ids.size <= MOST_EXCLUDED && fair);
}

/** @param {Fit | null} fit @param {import("../lib/dom.js").Child[]} more to put before its warnings */
export function showOwn(fit, ...more) {
  if (!fit) return fill("#result");
  fill(
    "#result",
    h(
      "p",
      {},
      parameterWords(fit).map((one, i) => [i > 0 && h("br"), h("strong", {}, one)]),
    ),
    h("p", {}, `It is scored ${scoredHow(fit)}. `, standing(fit)),
    skips(fit),
    ...more,
    notices(fit.warnings ?? []),
    postedSource("/calibrations", [fit.body]),
  );
}

/** @param {Problem} problem */
export function showOwnErrors(problem) {
  fill("#result");
  const errors = (problem.errors?.length ? problem.errors : [{ field: "formula", message: problem.message }]).map(
    ({ field, message }) => {
      const [head, name] = field.split(".");
      if (head === "fit") return { field: head, message: name ? `${name}: ${message}` : message };
      return { field: field === "ranking.name" ? "label" : "formula", message };
    },
  );
  showErrors(form, { errors });
  const position = /** @type {{position?: number} | undefined} */ (problem.errors?.[0])?.position;
  if (position) control("formula").setSelectionRange(position - 1, position);
}

export function clearOwnErrors() {
  clearErrors(form);
  $("#remove-own").hidden = !hasFormula();
}

export function restoreOwn() {
  form.reset();
  if (hasFormula()) for (const name of FORMULA) control(name).value = address().get(name) ?? "";
}

/** @param {() => unknown} changed */
export function watchOwn(changed) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const given = FORMULA.map((name) => [name, control(name).value]).filter(
      ([name, text]) => text || name === "formula",
    );
    change(hasFormula() ? FORMULA : [...FORMULA, "show"], given); // a new formula is plotted at once
    changed();
  });
  $("#remove-own").addEventListener("click", () => {
    change(FORMULA, []);
    control("formula").focus();
    changed();
  });
}

// The working: each step's formula, the same with its numbers, its value and its clause.

import { fill, h, postedSource, table } from "../lib/dom.js";
import { link } from "./form.js";
import { kindOf, plain } from "./units.js";
import { manual, subscripted } from "./wording.js";

/** @typedef {import("./verdict.js").Answer} Answer */
/** @typedef {Answer["working"][number]} Step */
/** @typedef {import("./units.js").Units} Units */

/** Empirical formulas, which hold only in the units that they were written for. */
const EMPIRICAL = ["ec_mpa", "cracking_stress_mpa", "creep_coefficient", "shrinkage_strain"];

/** 3.5e+08 and 350000000 both as 3.5×10⁸. @param {string} text */
const withPowers = (text) =>
  text
    .replace(/(?<![\d.])\d{7,}(?![\d.])/g, (digits) => Number(digits).toExponential())
    .replace(/(?<=\d)e\+?(-?\d+)/g, (_, power) => {
      const raised = String(Number(power)).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
      return `×10${raised}`;
    });

/** @param {Step} step @param {Units} units */
function formula(step, units) {
  const inPsi = step.formula?.includes("psi");
  const converted =
    EMPIRICAL.includes(step.name) && !inPsi ? step.numbers : units.words(step.numbers ?? "", undefined, 5);
  const numbers = withPowers(converted ?? "").replace(" psi / psi", "");
  return [h("div", {}, subscripted(step.formula ?? "")), numbers && h("div", { class: "numbers" }, " = ", numbers)];
}

/** @param {Step} step @param {Units} units */
function value(step, units) {
  const kind = kindOf(step.unit);
  return withPowers(kind ? units.show(step.value, kind) : `${plain(step.value, 4)} ${step.unit}`.trim());
}

/** @param {Step} step */
const placeOf = ({ span, support }) =>
  span != null ? `Span ${span + 1}` : support != null ? `Support ${support + 1}` : "Concrete";

/** @param {import("./request.js").Design} design @param {Answer} answer */
export function showWorking({ body, units }, answer) {
  const tables = [...Map.groupBy(answer.working, placeOf)].map(([place, steps]) => [
    h("h3", {}, place),
    table(
      `Working: ${place}`,
      [
        ["Step", (step) => subscripted(step.label)],
        ["Formula", (step) => formula(step, units)],
        ["Value", (step) => value(step, units), "number"],
        ["Clause", (step) => step.clause],
      ],
      steps,
    ),
  ]);
  const all = h("div", {}, tables);
  const today = new Date().toLocaleDateString("sv");
  fill(
    "#working",
    h("h2", {}, "Working"),
    h(
      "p",
      { class: "quiet" },
      "D is the dead load, S the sustained live load and T the rest of it. K is the coefficient that the analysis found, ",
      "as 5/48 is for a simple span's deflection. A span's steps are for its check that is nearest the limit. ",
      h("span", { class: "on-screen" }, "The ", manual("/guide/start/glossary", "glossary"), " has the other symbols."),
    ),
    all,
    h(
      "p",
      { class: "quiet" },
      "The clauses are cited from secondary sources. Check them against your copy of the code.",
    ),
    postedSource("/calculations/member", [body], all),
    h("p", { class: "on-paper" }, `Calculated with deflectdb on ${today}. By: ______________  Checked: ______________`),
    h("p", { class: "on-paper quiet" }, `To reproduce it: ${link()}`),
  );
}

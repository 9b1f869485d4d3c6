// The verdict, and each check at the span where it is nearest its limit.

import { $, count, fill, h } from "../lib/dom.js";
import { rangeBar, rangeWords, rangesBasis } from "./ranges.js";
import { warningList } from "./wording.js";

/** @typedef {Api.MemberCheck} Answer */
/** @typedef {Answer["spans"][number]["checks"][number] & {span: number}} Check */
/** @typedef {import("./units.js").Units} Units */

const CODES = { aci: "ACI 318-19", "aci-440-11": "ACI 440.11-22", ec2: "Eurocode 2", "is-456": "IS 456" };
const CAUSES = {
  bars: "its bars reach their strength under the service load",
  concrete: "its concrete is overstressed",
  frp_sustained: "its FRP sustains too much stress",
  early_cracking: "it is within its limits only if it cracks while young",
  not_converged: "the analysis did not converge",
};
const UNLIKE_THE_TESTS = /^The member is unlike the tests/;

/** @param {Answer} answer @returns {Check[]} */
export const checksOf = (answer) =>
  answer.spans.flatMap((one, span) => one.checks.map((check) => ({ ...check, span })));

/** Those about the code's check. The one about the tests stands with the ranges. @param {Answer} answer */
const warningsOf = (answer) => answer.warnings.filter((text) => !UNLIKE_THE_TESTS.test(text));

/** @param {Check} check */
const usage = (check) => check.deflection_mm / check.limit_mm;

/** The check that is nearest its limit, or furthest over it. Of equals, the first. @param {Check[]} checks */
export const governing = (checks) => checks.reduce((a, b) => (usage(b) > usage(a) + 1e-9 ? b : a));

/** What is over its limit never shows as 100%. @param {Check} check */
export const percentUsed = (check) => `${Math.max(Math.round(100 * usage(check)), usage(check) > 1 ? 101 : 0)}%`;

/** @param {Check} check */
export const resultWord = (check) =>
  h("strong", { class: check.passes ? "judged" : "judged fails" }, check.passes ? "passes" : "fails");

/** The deflection and its limit, with enough digits to tell them apart. @param {Check} check @param {Units} units */
export function againstLimit({ deflection_mm, limit_mm }, { show }) {
  const pairs = [3, 4, 5].map((digits) => [deflection_mm, limit_mm].map((mm) => show(mm, "length", digits)));
  return pairs.find(([deflection, limit]) => deflection !== limit) ?? pairs[0];
}

/** @param {Answer} answer @param {Units} units */
export function showVerdict(answer, units) {
  const checks = checksOf(answer);
  const worst = governing(checks);
  const [deflection, limit] = againstLimit(worst, units);
  const subject = answer.spans.length > 1 ? `span ${worst.span + 1}` : "it";
  const why = answer.failures.length
    ? (CAUSES[answer.failures[0].cause] ?? "see the warnings")
    : `${worst.label.toLowerCase()}, ${subject} deflects ${deflection}, and ${limit} is allowed`;
  const warnings = count(warningsOf(answer).length, "warning");
  const fragile = answer.passes && checks.some((check) => (check.if_cracked_mm ?? 0) > check.limit_mm);
  fill(
    "#verdict",
    h(
      "p",
      { class: answer.passes ? "verdict" : "verdict fails" },
      `${answer.passes ? "Passes" : "Fails"} ${CODES[String(answer.options.method)]}: ${why}.`,
      fragile && " It would fail if it cracked a little sooner.",
      " ",
      h("button", { type: "button", class: "link on-screen", click: () => $("#warnings").focus() }, warnings),
    ),
  );
}

/** @param {Answer} answer @param {Units} units */
export function showChecks(answer, units) {
  const kinds = [...Map.groupBy(checksOf(answer), (check) => check.name).values()];
  const shown = kinds.map(governing);
  const reach = Math.max(1.25, ...shown.map((check) => (check.high_mm ?? 0) / check.limit_mm), ...shown.map(usage));
  const blocks = shown.map((check, index) => {
    const [deflection, limit] = againstLimit(check, units);
    const where = answer.spans.length > 1 ? `, span ${check.span + 1}` : "";
    return h(
      "div",
      { class: "limit-check" },
      h(
        "p",
        {},
        h("strong", {}, `${check.label}${where}: `),
        `${deflection} is ${percentUsed(check)} of ${limit} (${units.words(check.limit)}), and `,
        resultWord(check),
        ".",
      ),
      rangeBar(check, reach, units),
      h("p", { class: "real-beams" }, rangeWords(check, kinds[index], shown[index - 1], units)),
    );
  });
  const unlike = answer.warnings.filter((text) => UNLIKE_THE_TESTS.test(text));
  fill(
    "#checks",
    blocks,
    h("div", { id: "warnings", class: "judged", tabindex: -1 }, warningList(warningsOf(answer), units)),
    rangesBasis(shown, unlike, units),
  );
}

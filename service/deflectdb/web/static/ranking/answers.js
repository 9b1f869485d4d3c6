// The three answers: which formula to use and how wrong it is, and how each design code does.

import { get } from "../lib/api.js";
import { count, fill, fixed, h, source, table, words } from "../lib/dom.js";
import { explained } from "../lib/guide.js";
import { hasDrafts } from "../lib/session.js";
import { ungrouped } from "./address.js";
import { unconfirmedTag } from "./catalogue.js";
import { percent, typicalError } from "./rows.js";

/** @typedef {Api.Answer<"get", "/accuracy/summary">["items"][number]} Answer */

/** The answers follow the filters, but not the tab or the models picked. */
const asked = () => ungrouped("question", "model", "paired", "scope");

/** A failure is returned, since it need not keep the ranking from showing. @returns {Promise<Answer[] | Error>} */
export const loadAnswers = () =>
  get("/accuracy/summary", asked()).then(
    (summary) => summary.items,
    (problem) => problem,
  );

/** @param {Answer} answer */
function basis({ question, bar_kind: kind, n_specimens: beams, n_series: series }) {
  if (!beams) return "No beams";
  const bars = question === "long-term" ? ` with ${words(kind)} bars,` : "";
  return `${count(beams, "beam")}${bars} from ${count(series ?? 0, "series", "series")}`;
}

/** @param {Answer} answer */
function card(answer) {
  const { title, verdict, expected_error: expected } = answer;
  const [leader] = answer.rows;
  const others = (verdict?.tied?.length ?? 0) - 1;
  const finding = expected
    ? [
        h(
          "p",
          { class: "finding" },
          h("strong", {}, leader.name),
          others > 0 && [" ", h("span", {}, `tied with ${count(others, "other")}`)],
        ),
        h(
          "p",
          { class: "finding" },
          h("strong", {}, typicalError(leader.typical_error_percent)),
          " ",
          h("span", {}, explained("typical error", "/guide/start/glossary#typical-error")),
        ),
        h("p", {}, spread(leader)),
      ]
    : h("p", { class: "finding" }, verdict?.too_little ? "Too few tests to say" : "No formula is ranked");
  return h("article", {}, h("h2", {}, title), finding, h("p", { class: "quiet" }, basis(answer)));
}

/** The ratio is predicted over measured, so its percentiles turn over. @param {Answer["rows"][number]} row */
const spread = ({ p05, p95 }) =>
  p05 && p95 && `Nine in ten measured deflections were ${fixed(1 / p95)} to ${fixed(1 / p05)} times its prediction.`;

/** @param {Answer[] | Error} answers */
export function showAnswers(answers) {
  if (!Array.isArray(answers))
    return fill("#answers", h("p", { class: "notice" }, `The three answers cannot be given. ${answers.message}`));
  const remarks = [
    asked().size > 0 && "These answers follow the filters and options below. ",
    hasDrafts() && !asked().has("snapshot") && "Your lab's drafts count in them, unless they are left out.",
  ];
  fill("#answers", h("div", {}, answers.map(card)), remarks.some(Boolean) && h("p", { class: "quiet" }, remarks));
}

/** @param {Answer | undefined} answer that of this tab */
export function showCodes(answer) {
  if (!answer?.codes.length || answer.verdict?.too_little) return fill("#codes");
  /** @type {import("../lib/dom.js").Column<Answer["codes"][number]>[]} */
  const columns = [
    ["Code", (code) => [code.name, unconfirmedTag(code)], "name"],
    ["Predicted / measured", (code) => fixed(code.mean), "number"],
    ["Predicts too little in", (code) => percent(code.share_underestimated), "number"],
    ["To cover 19 in 20, multiply by", (code) => fixed(code.safe_factor && Math.max(code.safe_factor, 1)), "number"],
  ];
  fill(
    "#codes",
    h("h2", {}, "If you design to a code"),
    h(
      "p",
      {},
      "Where deflection matters, multiply your code's result by the last column. ",
      "That covers 19 in 20 of these tests. It is no part of the code, and your beam may differ from them.",
    ),
    table("Design codes", columns, answer.codes),
    h(
      "details",
      {},
      h("summary", {}, "The same in words"),
      h(
        "ul",
        {},
        answer.codes.map((code) => h("li", {}, code.text)),
      ),
    ),
    source("/accuracy/summary", asked()),
  );
}

// A ranking's rows as a table: the leaders, or all.

import { ROOT } from "../lib/api.js";
import { fixed, h, table, tag, words } from "../lib/dom.js";
import { MIXED, isLongTerm, query, question } from "./address.js";
import { OWN, models, unconfirmedTag } from "./catalogue.js";

/** @typedef {Api.Schema<"AccuracyRow"> & {model: string, name: string, mean: number}} Row */
/** @typedef {Omit<Api.Schema<"CalibrationRanking">, "items"> & {items: Row[], verdict: Api.Schema<"Verdict">}} Ranking */

const SPARE = 2; // so few are not worth hiding

/** @param {number | null} share */
export const percent = (share) =>
  share == null ? "–" : share < 0.005 ? "<1%" : share > 0.995 ? ">99%" : `${Math.round(100 * share)}%`;

/** @param {number | null} error in percent */
export const typicalError = (error) => (error == null ? "–" : `${Math.round(error).toLocaleString("en")}%`);

/** For a fitted model, its typical error on the series that it was not fitted to. @param {Row} row */
export const unseenError = ({ rmsle_unseen: rmsle }) => rmsle != null && typicalError(100 * Math.expm1(rmsle));

/** @param {Row} row */
export const rankRange = ({ rank_range: range }) => (range ? [...new Set(range)].join("–") : "–");

/** A lab's own text stands as it is. @param {Row} row */
export const groupName = ({ group, group_id: id }) =>
  id == null && query().get("group_by") !== "lab" ? words(group ?? "") : (group ?? "");

/** @param {Row[]} rows */
const byGroup = (rows) => [...Map.groupBy(rows, (row) => `${row.group_id} ${row.group}`).values()];

/**
 * The first of each group, with those that the verdict names and one's own.
 * @param {Row[]} rows
 * @param {number} most
 * @param {boolean} withCodes also the design codes in use, wherever they rank
 */
export function leaders(rows, most, withCodes = false) {
  const wanted = (/** @type {Row} */ row) => row.standing || row.model === OWN || (withCodes && row.design_code);
  return byGroup(rows).flatMap((group) =>
    group.filter((row, i) => i < most || group.length <= most + SPARE || wanted(row)),
  );
}

/** Whether chances are worth showing. @param {Ranking} ranking */
export const resampled = ({ items, verdict }) => !verdict.too_little && items.some((row) => row.rank_range);

/** @param {Row} row */
function chance({ chance_best: share }) {
  if (share == null) return "–";
  const bar = h("span", { class: "chance" }, percent(share));
  bar.style.setProperty("--share", `${100 * share}%`);
  return bar;
}

/** @param {Row} row */
function model(row) {
  const entry = isLongTerm() ? "long-term" : models.has(row.model) && row.model;
  const name = entry ? h("a", { href: `${ROOT}/models#${entry}` }, row.name) : row.name;
  const unseen = unseenError(row);
  return [
    row.standing ? h("strong", {}, name) : name,
    row.partial && "\u00a0*",
    row.model === OWN && tag("yours"),
    row.reference && tag("reference"),
    row.design_code && tag("code"),
    row.fitted_to.length > 0 && tag(unseen ? `fitted: ${unseen} on unseen series` : "fitted"),
    unconfirmedTag(row),
  ];
}

/**
 * What decides comes first, since a phone shows no more than the first few columns.
 * @param {string} label
 * @param {Row[]} rows
 * @param {boolean} withChances
 * @param {(first: Row) => import("../lib/dom.js").Child} [heading] of a group
 */
export function rankingTable(label, rows, withChances, heading) {
  const sameBeams = question() !== MIXED && !heading && rows.every((row) => !row.partial); // the verdict counts them
  /** @type {(import("../lib/dom.js").Column<Row> | false)[]} */
  const offered = [
    ["#", (row) => row.rank ?? "–", "number"],
    ["Model", model, "name"],
    ["Typical error", (row) => typicalError(row.typical_error_percent), "number ordering"],
    withChances && ["Chance best", chance, "number"],
    ["rmsle", (row) => fixed(row.rmsle, 3), "number"],
    ["Mean ± sd", (row) => `${fixed(row.mean)} ± ${fixed(row.sd)}`, "number"],
    withChances && ["Rank range", rankRange, "number"],
    !sameBeams && ["Beams", (row) => row.n_specimens, "number"],
  ];
  const columns = offered.filter((column) => column !== false);
  const shown = table(label, columns, rows);
  const lines = new Map([...shown.querySelectorAll("tbody tr")].map((line, i) => [rows[i], line]));
  for (const [row, line] of lines) line.classList.toggle("yours", row.model === OWN);
  if (heading) {
    const title = (row) => h("tr", {}, h("th", { scope: "rowgroup", colspan: columns.length }, heading(row)));
    const bodies = byGroup(rows).map((group) =>
      h(
        "tbody",
        {},
        title(group[0]),
        group.map((row) => lines.get(row)),
      ),
    );
    shown.querySelector("tbody")?.replaceWith(...bodies);
  }
  return shown;
}

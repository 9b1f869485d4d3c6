// The models in order, beside their intervals.

import { $, count, fill, fixed, h, source, tag, words } from "../lib/dom.js";
import { COLOURS } from "../lib/figure.js";
import { intervals } from "../lib/plot.js";
import { draftMark } from "../lib/session.js";
import { address, change, isLongTerm, query, route, seriesPage, specimenPage, withParameter } from "./address.js";
import { OWN } from "./catalogue.js";
import { notes, takeaway } from "./paper.js";
import { groupName, leaders, rankingTable, resampled } from "./rows.js";

/** @typedef {import("./rows.js").Row} Row */

export const MOST_ROWS = 2000;
const LEADERS = 10;
const LEADERS_OF_A_GROUP = 3;
const MOST_BARS = 100;

/** @param {Row[]} rows */
function unranked(rows) {
  const skipping = rows.filter((row) => row.competes_under);
  return [...Map.groupBy(skipping, (row) => row.competes_under ?? "")].map(([filter, members]) => {
    const [name, value] = filter.split("=");
    const where =
      name === "paired" ? "the beams that every model scores" : `beams whose ${words(name)} is ${words(value)}`;
    return h(
      "p",
      {},
      `Not ranked, for scoring under 90% of the beams: ${members.map((row) => row.name).join("; ")}. `,
      h("a", { href: withParameter(name, value) }, `Rank on ${where}.`),
    );
  });
}

/** How much of the leader's scatter is shared by the beams of a series. @param {Row} leader */
const scatter = ({ name, rank, sd_within: within, sd_between: between }) =>
  rank &&
  within != null &&
  h(
    "p",
    {},
    `For ${name}, the ratio's logarithm has an sd of ${fixed(within)} within a series and ${fixed(between)} between series. `,
    "The second includes all that differs from one laboratory to another.",
  );

/** @param {Row} row */
function groupHeading(row) {
  const [{ group, group_id: id, vetting }, by] = [row, query().get("group_by")];
  if (id == null) return groupName(row);
  const link = h("a", { href: by === "series" ? seriesPage(id) : specimenPage(id) }, group);
  return [link, vetting && tag(vetting), by === "series" && draftMark(id)];
}

/** @param {Row[]} rows */
function meansFigure(rows) {
  const bars = rows.slice(0, MOST_BARS).map((row) => ({
    name: row.group ? `${groupName(row)}: ${row.name}` : row.name,
    mean: row.mean,
    sd: row.sd,
    interval: /** @type {number[] | null} */ (row.ci95_series),
    hollow: Boolean(row.reference),
    colour: row.model === OWN ? COLOURS[1] : undefined,
  }));
  const cut = rows.length > MOST_BARS ? ` These are the first ${MOST_BARS} rows.` : "";
  const caption = `The mean, with ± sd as a thin line and the mean's 95% interval by series as a thick one.${cut}`;
  return intervals("ranking", caption, bars, isLongTerm() ? "Predicted / measured" : undefined);
}

/**
 * @param {import("./rows.js").Ranking} ranking
 * @param {import("./own.js").Fit | null} fit
 */
export function showTable(ranking, fit) {
  const rows = ranking.items;
  if (!rows.length) return fill("#ranking");
  const grouped = query().has("group_by");
  const first = leaders(rows, grouped ? LEADERS_OF_A_GROUP : LEADERS, !grouped);
  const shown = address().get("rows") === "all" ? rows : first;
  const toggle = () => {
    change(["rows"], shown === rows ? [] : [["rows", "all"]], "replaceState");
    showTable(ranking, fit);
    $("#more-models").focus();
  };
  const fewer = grouped ? "Show only the leaders" : "Show only the leaders and the codes";
  const more = shown === rows ? fewer : `Show all ${count(rows.length, grouped ? "row" : "model")}`;
  const everything = source(route(), query());
  everything.prepend(h("span", { class: "quiet" }, "Every statistic of the catalogue's models:"));
  $("#ranking").classList.toggle("grouped", grouped);
  fill(
    "#ranking",
    h(
      "div",
      {},
      rankingTable("Ranking", shown, resampled(ranking), grouped ? groupHeading : undefined),
      first.length < rows.length && h("p", {}, h("button", { type: "button", id: "more-models", click: toggle }, more)),
      h(
        "div",
        { class: "quiet" },
        h("p", {}, notes(ranking, shown).join(" ")),
        rows.length >= MOST_ROWS && h("p", {}, "There may be more rows than these; the catalogue's CSV has all."),
        unranked(rows),
        !grouped && !ranking.verdict.too_little && scatter(rows[0]),
      ),
      takeaway(ranking, shown, fit),
      everything,
    ),
    meansFigure(shown),
  );
}

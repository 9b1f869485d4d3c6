// The long-term methods, on the tests under a sustained load that pass the page's filters.

import { get } from "../lib/api.js";
import { fill, h, latest, source } from "../lib/dom.js";
import { ungrouped } from "./address.js";
import { notes } from "./paper.js";
import { rankingTable, resampled } from "./rows.js";
import { seriesLink } from "./series.js";
import { warningList } from "./skipped.js";

const PATH = "/accuracy/long-term";

/** Without what applies only to load–deflection records. */
function asked() {
  const found = ungrouped("model", "levels", "window_from", "window_to");
  if (found.get("inputs") === "published") found.delete("inputs");
  return found;
}

export const showLongTerm = latest(async (current) => {
  const query = asked();
  fill("#long-term");
  const ranking = /** @type {import("./rows.js").Ranking} */ (await get(PATH, query));
  if (!current() || !ranking.items.length) return;
  const bySeries = await get(PATH, [...query, ["group_by", "series"]]);
  if (!current()) return;
  const series = new Map(bySeries.items.map((row) => [row.group_id, row]));
  const names = new Map(ranking.items.map((row) => [row.model, row.name]));
  // A method may share its id with a model of the catalogue, whose page is not its own.
  const rows = ranking.items.map((row) => ({ ...row, model: "" }));
  fill(
    "#long-term",
    h("h2", {}, "Under a sustained load"),
    h("p", {}, "The long-term methods, by predicted over measured deflection at ages spaced evenly in log time."),
    h("p", { class: ranking.verdict.too_little ? "notice" : null }, ranking.verdict.text),
    rankingTable("Long-term methods", rows, resampled(ranking)),
    h("p", { class: "quiet" }, notes(ranking, rows).join(" ")),
    h(
      "p",
      { class: "quiet" },
      "From ",
      [...series].map(([id, { group, vetting }], i) => [
        i > 0 && ", ",
        seriesLink({ series_id: id, series: group, vetting }),
      ]),
    ),
    warningList(ranking.warnings, (id) => names.get(id) ?? id),
    source(PATH, query),
  );
});

// The series that the figures rest on, and which of them are the lab's drafts.

import { all } from "../lib/api.js";
import { fill, h, tag } from "../lib/dom.js";
import { draftMark, hasDrafts, isDraft } from "../lib/session.js";
import { query, route, seriesPage, ungrouped, withParameter } from "./address.js";
import { hasFormula } from "./own.js";

/** @typedef {Api.Schema<"ScoredSeries">} Scored */

/** A series' name as a link, with its marks. @param {Api.Schema<"NamedSeries">} one */
export const seriesLink = ({ series_id: id, series, vetting }) => [
  h("a", { href: seriesPage(id) }, series),
  vetting && tag(vetting),
  draftMark(Number(id)),
];

/** One's own formula may score beams that the models picked do not; the gross section scores them all. */
export function scoredQuery() {
  const asked = ungrouped();
  if (hasFormula() && asked.has("model")) asked.append("model", "gross");
  return asked;
}

/** @returns {Promise<Scored[]>} */
export const scoredSeries = () => all(/** @type {const} */ (`${route()}/series`), scoredQuery());

/** @type {Scored[]} */
export let draftsScored = [];

/** A snapshot holds no drafts, even of a series that has since become one. */
export async function findDrafts() {
  if (!hasDrafts() || query().has("snapshot")) return [];
  return (await scoredSeries()).filter((one) => isDraft(Number(one.series_id)));
}

/** @param {Scored[]} drafts */
export function showDrafts(drafts) {
  draftsScored = drafts;
  const without = withParameter("exclude_series_id", ...drafts.map((one) => one.series_id));
  fill(
    "#drafts",
    drafts.length > 0 &&
      h(
        "p",
        { class: "notice" },
        "These figures include what only your lab sees: ",
        drafts.map((one, i) => [i > 0 && ", ", seriesLink({ ...one, vetting: null })]),
        ". ",
        h("a", { href: without }, "Leave the drafts out."),
      ),
  );
}

// The records that were left out, and the warnings.

import { count, fill, h } from "../lib/dom.js";
import { specimenPage } from "./address.js";

const MOST_NAMED = 12;

/** @type {(summary: string, items: import("../lib/dom.js").Child[]) => HTMLElement | false} */
const folded = (summary, items) =>
  items.length > 0 &&
  h(
    "details",
    {},
    h("summary", {}, summary),
    h(
      "ul",
      {},
      items.map((item) => h("li", {}, item)),
    ),
  );

/** The API starts each with a model's id. @param {string[] | null} warnings @param {(id: string) => string} nameOf */
export const warningList = (warnings, nameOf) =>
  folded(
    count(warnings?.length ?? 0, "warning"),
    (warnings ?? []).map((text) => text.replace(/^[^,]+/, nameOf)),
  );

/**
 * @param {import("./rows.js").Ranking} ranking
 * @param {(id: string | null) => string} nameOf
 */
export function showSkipped({ skipped, skipped_counts: counts, warnings }, nameOf) {
  const specimens = (reason) => {
    const records = skipped.filter((one) => one.model === reason.model && one.reason === reason.reason);
    return [...new Map(records.map((one) => [one.specimen_id, one.specimen]))];
  };
  // Models that skip the same beams for the same reason share a line.
  const lines = [
    ...Map.groupBy(counts, (one) => JSON.stringify([!one.model, one.reason, one.n_records, specimens(one)])).values(),
  ];
  const line = (alike) => {
    const [first, named] = [alike[0], specimens(alike[0])];
    const by = first.model ? alike.map((one) => nameOf(one.model)).join("; ") : "every model";
    return [
      `${count(first.n_records, "record")}, by ${by.replace(/\.$/, "")}. ${first.reason} `,
      named.slice(0, MOST_NAMED).map(([id, name], i) => [i > 0 && ", ", h("a", { href: specimenPage(id) }, name)]),
      named.length > MOST_NAMED && " and more",
    ];
  };
  const byAll = counts.filter((one) => !one.model).reduce((sum, one) => sum + (one.n_records ?? 0), 0);
  const bySome = counts.some((one) => one.model) ? ", and others by some" : "";
  fill(
    "#skipped",
    h("h2", {}, "What was skipped"),
    folded(`${count(byAll, "record")} by every model${bySome}`, lines.map(line)) || h("p", {}, "Nothing."),
    warningList(warnings, nameOf),
  );
}

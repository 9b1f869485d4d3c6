// The records that were left out, and the warnings.

import { count, fill, h } from "../lib/dom.js";
import { specimenPage } from "./address.js";
import { OWN, contenders } from "./catalogue.js";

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
const warningList = (warnings, nameOf) =>
  folded(
    count(warnings?.length ?? 0, "warning"),
    (warnings ?? []).map((text) => text.replace(/^[^,]+/, nameOf)),
  );

/** @param {[number | null, string | null][]} named each beam's id and name */
const beamLinks = (named) => [
  named.slice(0, MOST_NAMED).map(([id, name], i) => [i > 0 && ", ", h("a", { href: specimenPage(id) }, name)]),
  named.length > MOST_NAMED && " and more",
];

/** @param {import("./answers.js").Answer} answer @param {(id: string | null) => string} nameOf */
function leftOut({ left_out: records, n_left_out: beams }, nameOf) {
  const byReason = Map.groupBy(records, (one) => `${one.model ? `${nameOf(one.model)}: ` : ""}${one.reason} `);
  return folded(
    `${count(beams ?? 0, "beam")} left out, so that all the ranked models are scored on the same ones`,
    [...byReason].map(([reason, alike]) => [
      reason,
      beamLinks([...new Map(alike.map((one) => [one.specimen_id, one.specimen]))]),
    ]),
  );
}

/**
 * @param {import("./rows.js").Ranking} ranking
 * @param {(id: string | null) => string} nameOf
 * @param {import("./answers.js").Answer} [answer] that of this tab, which knows the beams that its ranking never saw
 */
export function showSkipped({ skipped, skipped_counts: own, warnings }, nameOf, answer) {
  // That a model for the other kind of bar skips every beam of this tab is no news.
  const inTab = new Set([null, OWN, ...contenders().map((one) => one.id)]);
  const counts = [...(answer?.skipped_counts ?? []), ...own.filter((one) => inTab.has(one.model))];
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
      beamLinks(named),
    ];
  };
  const byAll = counts.filter((one) => !one.model).reduce((sum, one) => sum + (one.n_records ?? 0), 0);
  const bySome = counts.some((one) => one.model) ? ", and others by some" : "";
  fill(
    "#skipped",
    h("h2", {}, "What was skipped"),
    folded(`${count(byAll, "record")} by every model${bySome}`, lines.map(line)),
    answer && leftOut(answer, nameOf),
    !counts.length && !answer?.n_left_out && h("p", {}, "Nothing."),
    warningList(warnings, nameOf),
  );
}

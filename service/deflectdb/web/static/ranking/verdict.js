// What the ranking allows one to say, and the beams on which that hangs.

import { get } from "../lib/api.js";
import { count, fill, fixed, h, latest, table } from "../lib/dom.js";
import { explained } from "../lib/guide.js";
import { markedName } from "../lib/session.js";
import { isLongTerm, query, specimenPage, withParameter, withQuestion, withoutParameter } from "./address.js";
import { seriesLink } from "./series.js";

const SHOWN = 5;

/** @param {import("./rows.js").Ranking} ranking @param {import("./answers.js").Answer} [longTerm] */
export function showVerdict({ verdict, items }, longTerm) {
  const onlySustained = !items.length && !isLongTerm() && Boolean(longTerm?.n_specimens);
  const more = [
    query("weight", "question").size > 0 && "If filters leave out too much, remove some. ",
    "To download about 250 published beam tests, run ",
    h("code", {}, "deflectdb fetch all"),
    " and reload this page.",
  ];
  fill(
    "#verdict",
    verdict.too_little
      ? h("div", { class: "notice" }, h("p", {}, verdict.text), h("p", {}, more))
      : h("p", { class: "verdict" }, verdict.text),
    onlySustained && h("p", {}, h("a", { href: withQuestion("long-term") }, "See the tests under a sustained load.")),
    query().has("group_by") &&
      items.length > 0 &&
      h("p", {}, "That is for all groups together. Below, each is ranked on its own: mind its number of beams."),
  );
}

/** @param {import("./rows.js").Ranking} ranking @param {(id: string | null) => string} nameOf */
export function showInfluential({ influential, n_influential: total, verdict, items }, nameOf) {
  if (verdict.too_little || !total) return fill("#influential");
  const exclude = (name, id, words, label) => h("a", { href: withParameter(name, id), "aria-label": label }, words);
  const leader = (one) => (one.leader_without ? nameOf(one.leader_without) : "none");
  /** @type {import("../lib/dom.js").Column<Api.Schema<"Influential">>[]} */
  const columns = [
    ["Beam", (one) => h("a", { href: specimenPage(one.specimen_id) }, one.specimen)],
    ["Series", seriesLink],
    ["rmsle without it", (one) => fixed(one.rmsle_without, 3), "number"],
    ["Leader without it", (one) => (one.leader_without === one.leader ? "the same" : leader(one))],
    [
      "Leave out",
      (one) => [
        exclude("exclude_specimen_id", one.specimen_id, "the beam", `Leave out the beam ${one.specimen}`),
        " or ",
        exclude("exclude_series_id", one.series_id, "its series", `Leave out its series, ${one.series}`),
      ],
      "short",
    ],
  ];
  const [first, rest] = [influential[0], influential.slice(SHOWN)];
  const unseen = items.find((row) => row.model === first.leader && !row.group)?.rmsle_unseen;
  const honest = unseen == null ? "" : `, or ${fixed(unseen, 3)} on the series that it was not fitted to`;
  const cut = total > influential.length ? `, of ${count(total, "beam")} in all` : "";
  fill(
    "#influential",
    h("h2", {}, "Influential beams"),
    h(
      "p",
      {},
      `${nameOf(first.leader)} leads, with an `,
      explained("rmsle", "/guide/start/glossary#rmsle"),
      ` of ${fixed(first.rmsle, 3)}${honest}. `,
      "Without any one of these beams the leader changes, or that figure moves by over 10%. ",
      "That is a reason to check a beam against its source, and no proof that it is wrong.",
    ),
    table("Influential beams", columns, influential.slice(0, SHOWN)),
    rest.length > 0 &&
      h("details", {}, h("summary", {}, `${rest.length} more${cut}`), table("More influential beams", columns, rest)),
  );
}

/** No control of the form shows these filters, so they are listed, each with its undoing. */
export const showExcluded = latest(async (current) => {
  const items = [];
  for (const [kind, path] of [
    ["series", "/series"],
    ["specimen", "/specimens"],
  ]) {
    const name = `exclude_${kind}_id`;
    const ids = [...new Set(query().getAll(name))];
    // A snapshot may hold what has since been deleted, so a name may be missing.
    const listed = ids.length ? await named(path, kind === "specimen" ? ids : []) : new Map();
    for (const id of ids) {
      const words = `${kind === "series" ? "the series" : "the beam"} ${listed.get(id) ?? `with id ${id}`}`;
      const undo = h("a", { href: withoutParameter(name, id), "aria-label": `Put back ${words}` }, "Put back");
      items.push(h("li", {}, `Left out: ${words}. `, undo));
    }
  }
  const only = new Set(query().getAll("specimen_id")).size;
  const lift = h("a", { href: withParameter("specimen_id") }, "Use all beams");
  if (only) items.push(h("li", {}, `The address limits this to ${count(only, "beam")}. `, lift));
  if (current()) fill("#excluded", items.length > 0 && h("ul", { class: "notice" }, items));
});

async function named(path, specimenIds) {
  const asked = [["limit", 1000], ...specimenIds.map((id) => ["specimen_id", id])];
  const { items } = await get(path, asked).catch(() => ({ items: [] }));
  return new Map(items.map((one) => [String(one.id), markedName(one.name, one.series_id ?? one.id)]));
}

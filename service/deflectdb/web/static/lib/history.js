// What has changed in a series, or in one record, since it was first public.

import { all, url } from "./api.js";
import { changes } from "./changes.js";
import { count, h } from "./dom.js";

const MOST_ENTRIES = 200;
const MOST_CHANGES = 6;

/**
 * An entry holds the version before its change, so the one after is the next entry's, or today's.
 * @param {Api.Schema<"StoredSeries">} series with its specimens and records as they are today
 * @param {number | null} [recordId] only this record's changes
 */
export async function history(series, recordId) {
  const entries = (await all(recordId ? `/records/${recordId}/history` : `/series/${series.id}/history`)).reverse();
  if (!entries.length)
    return h(
      "p",
      {},
      series.status === "draft" ? "A draft's changes are not kept." : "Nothing has changed since it was published.",
    );
  /** @type {Map<string, {name?: string}>} */
  const later = new Map([[`series ${series.id}`, series]]);
  for (const { records, vetting, ...specimen } of series.specimens) {
    later.set(`specimen ${specimen.id}`, specimen);
    for (const record of records) later.set(`record ${record.id}`, record);
  }
  const rows = entries.slice(0, MOST_ENTRIES).map((entry) => {
    const version = entry.version ?? {};
    const key = `${entry.kind} ${entry.object_id}`;
    const found = entry.action === "changed" && later.has(key) ? changes(version, later.get(key) ?? {}) : [];
    later.set(key, version);
    const parent = later.get(`specimen ${version.specimen_id}`);
    return { ...entry, found, what: `${entry.kind} ${parent ? `${parent.name}, ` : ""}${version.name}` };
  });
  const items = rows.map(({ id, at, lab, action, what, found }) =>
    h(
      "li",
      {},
      h("strong", {}, `${lab} ${action === "withdrawn" ? "withdrew" : action} the ${what}`),
      h("span", { class: "quiet" }, ` · ${at?.slice(0, 16).replace("T", " ")} UTC · `),
      h("a", { href: url(`/history/${id}`) }, "the version before"),
      found.slice(0, MOST_CHANGES).map(({ name, was, is }) => h("div", {}, `${name}: ${was} → ${is}`)),
      found.length > MOST_CHANGES && h("div", {}, `and ${found.length - MOST_CHANGES} more`),
    ),
  );
  return [
    h("ul", { class: "history" }, items),
    entries.length > MOST_ENTRIES &&
      h("p", { class: "quiet" }, `The latest ${MOST_ENTRIES} of ${count(entries.length, "change")}.`),
  ];
}

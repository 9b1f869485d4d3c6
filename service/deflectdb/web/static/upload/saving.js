// Stores the batch: the series if it is new, then each test with its specimen if that is new.

import { ROOT, get, post } from "../lib/api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed, leaveFor } from "../lib/asking.js";
import { count, fill } from "../lib/dom.js";
import { loadDrafts } from "../lib/session.js";
import { batch, drop } from "./batch.js";
import { errorsOf, sendRecord } from "./checking.js";

/** @typedef {import("./batch.js").Row} Row */

/** The series is read again, since it may have been published meanwhile. @param {number | null} id */
async function mayAdd(id) {
  const { name, status, vetting } = await get(`/series/${id}`);
  if (status !== "published") return true;
  const text = [
    `“${name}” is published, so what you add is public at once.`,
    vetting === "checked" && "The series loses its mark as checked.",
    CANNOT_BE_TAKEN_BACK,
  ];
  return confirmed({ title: `Publish ${count(batch.rows.length, "test")}?`, text, action: "Save and publish" });
}

/** @param {Row} row */
async function store(row) {
  const described = row.specimen;
  if (described && !described.id)
    Object.assign(described, await post("/specimens", { ...described, series_id: batch.series?.id }));
  const record = await sendRecord(row);
  described?.records.push(record);
}

/**
 * Every row has passed a dry run. If one fails even so, those before it are stored and leave the table, and the rest stay.
 * @param {object} fresh the series to make, if none is chosen
 * @param {() => void} freeze stops the page from being changed
 */
export async function saveAll(fresh, freeze) {
  if (batch.series && !(await mayAdd(batch.series.id))) return;
  freeze();
  if (!batch.series) {
    batch.series = await post("/series", fresh);
    await loadDrafts();
  }
  const rows = [...batch.rows];
  for (const [done, row] of rows.entries()) {
    fill("#summary", `Saving ${done + 1} of ${rows.length}…`);
    try {
      await store(row);
    } catch (problem) {
      const why = errorsOf(/** @type {import("../lib/api.js").Problem} */ (problem))[0].message;
      throw new Error(
        `${row.name} was not saved: ${why}\nSaved before it: ${count(done, "test")}. The others are still in the table.`,
      );
    }
    drop(row);
  }
  sessionStorage.removeItem("upload");
  leaveFor(`${ROOT}/series/${batch.series.id}`, `Saved ${count(rows.length, "test")}.`);
}

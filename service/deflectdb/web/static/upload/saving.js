// Stores the batch: all its tests or none, with the series and the specimens that are new.

import { ROOT, get } from "../lib/api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed, leaveFor } from "../lib/asking.js";
import { count, fill } from "../lib/dom.js";
import { batch, drop } from "./batch.js";
import { requestFor } from "./sending.js";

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

/**
 * The rows have passed a dry run of this same request. If it fails even so, nothing is stored and they all stay.
 * @param {object} fresh the series to make, if none is chosen
 * @param {() => void} freeze stops the page from being changed
 */
export async function saveAll(fresh, freeze) {
  if (batch.series && !(await mayAdd(batch.series.id))) return;
  freeze();
  const rows = [...batch.rows];
  const saving = requestFor(rows);
  fill("#summary", `Saving ${count(rows.length, "test")}…`);
  const answer = await saving.send(false, fresh).catch((/** @type {import("../lib/api.js").Problem} */ problem) => {
    for (const row of rows) {
      const [error] = saving.errorsOf(row, problem.errors);
      if (error) throw new Error(`Nothing was saved. ${row.name}: ${error.message}`);
    }
    throw problem;
  });
  rows.forEach(drop);
  sessionStorage.removeItem("upload");
  leaveFor(`${ROOT}/series/${batch.series?.id ?? answer.id}`, `Saved ${count(rows.length, "test")}.`);
}

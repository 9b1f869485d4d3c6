// Results as papers print them.

import { get } from "../lib/api.js";
import { count, figures, fill, fixed, h, source, table } from "../lib/dom.js";
import { nameOf } from "./catalogue.js";
import { seriesLink } from "./series.js";

const MOST_ROWS = 200;

export async function showPublished() {
  const { items, summary, next } = await get("/published-results", { limit: MOST_ROWS });
  if (!items.length) return fill("#published", h("p", {}, "None is stored."));
  const printed = (row) =>
    [
      row.mean != null && `mean ${row.mean}, sd ${figures(row.sd)}`,
      row.mean_min != null && `means ${row.mean_min} to ${figures(row.mean_max)}`,
      row.deflection_mm != null && `${row.deflection_mm} mm at ${figures(row.load_kn)} kN`,
      row.ratio != null && `ratio ${row.ratio}`,
    ]
      .filter(Boolean)
      .join("; ");
  /** A paper is named once, at its first row. @type {(rows: typeof items) => import("../lib/dom.js").Column<(typeof items)[0]>[]} */
  const columns = (rows) => [
    ["Paper", (row) => rows[rows.indexOf(row) - 1]?.series_id !== row.series_id && seriesLink(row), "name"],
    ["Model", (row) => nameOf(row.model) || "several", "name"],
    ["Result", printed, "name"],
    ["Of", (row) => [row.specimen, row.reference, row.notes].filter(Boolean).join(". "), "prose"],
  ];
  const ratios = items.filter((row) => row.ratio != null);
  const others = items.filter((row) => row.ratio == null);
  const about = `${count(summary?.n ?? 0, "ratio")} of single beams: mean ${fixed(summary?.mean, 3)}, sd ${fixed(summary?.sd, 3)}`;
  fill(
    "#published",
    table("Published results", columns(others), others),
    ratios.length > 0 && h("details", {}, h("summary", {}, about), table("Published ratios", columns(ratios), ratios)),
    next && h("p", { class: "quiet" }, `These are the first ${MOST_ROWS}; the CSV has all.`),
    source("/published-results"),
  );
}

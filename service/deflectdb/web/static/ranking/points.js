// One model's points, plotted three ways.

import { get } from "../lib/api.js";
import { $, count, figures, fill, fixed, h, latest, source } from "../lib/dom.js";
import { guide, plot, pointStyle } from "../lib/plot.js";
import { query, specimenPage } from "./address.js";

const MOST_POINTS = 3000;

export const picker = $("[name=show]");

export const showPoints = latest(async (current) => {
  const asked = query("group_by", "edges");
  const paired = asked.get("paired") === "true"; // pairing depends on all the models asked for
  if (!paired) asked.set("model", picker.value);
  asked.set("limit", paired ? 20000 : MOST_POINTS);
  const answer = await get("/accuracy/points", asked);
  if (!current()) return;
  const rows = answer.items.filter((row) => row.model === picker.value);
  const bySeries = Map.groupBy(rows, (row) => row.series_id);
  const groups = bySeries.size <= 7 ? [...bySeries.values()] : [rows];
  const series = (x, y) =>
    groups.map((members, i) => ({
      name: bySeries.size <= 7 && `${members[0].vetting === "checked" ? "Checked: " : ""}${members[0].series}`,
      ...pointStyle(i),
      points: members.map((row) => ({
        x: row[x],
        y: row[y],
        href: specimenPage(row.specimen_id),
        title: `${row.specimen} (${row.series}, ${row.vetting}) at ${figures(row.load_kn, 3)} kN: ratio ${fixed(row.ratio)}`,
      })),
    }));
  const both = rows.flatMap((row) => [row.ie_mm4, row.iexp_mm4]);
  const ratio = (name, x, words) =>
    plot(name, `The ratio against ${words}.`, {
      x: { label: words, include: rows.map((row) => 1.03 * row[x]) },
      y: { label: "I_exp / I_e", include: [1.1] },
      series: [guide([0, 1], [2 * Math.max(...rows.map((row) => row[x])), 1]), ...series(x, "ratio")],
    });
  fill(
    "#scatter",
    plot("iexp-against-ie", "Measured against predicted. A point leads to its specimen.", {
      x: { label: "I_e, mm⁴", log: true, include: both },
      y: { label: "I_exp, mm⁴", log: true, include: both },
      series: [guide([1, 1], [1e17, 1e17]), ...series("ie_mm4", "iexp_mm4")],
    }),
    ratio("ratio-against-load", "ma_over_mcr", "M_a / M_cr"),
    ratio("ratio-against-rho", "rho_percent", "ρ, %"),
  );
  const cut =
    answer.next &&
    h("p", { class: "quiet" }, `The first ${count(rows.length, "point")} are drawn. Filter to see others.`);
  fill("#points-source", cut, source("/accuracy/points", asked));
});

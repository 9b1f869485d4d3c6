// The points of up to three models, plotted against what may explain their errors.

import { get } from "../lib/api.js";
import { $, count, figures, fill, fixed, h, latest, source } from "../lib/dom.js";
import { offer } from "../lib/forms.js";
import { guide, plot, pointStyle } from "../lib/plot.js";
import { isDraft, markedName } from "../lib/session.js";
import { address, change, isLongTerm, route, specimenPage, ungrouped } from "./address.js";
import { OWN } from "./catalogue.js";

/** @typedef {Api.Schema<"Point"> | Api.Schema<"LongTermPoint">} Point */
/** @typedef {{name: string, rows: Point[], style: number}} Cloud */

const MOST_POINTS = 3000; // of a model
const MOST_SERIES = 7; // that can be told apart
/** @type {[string, string, string][]} */
const AGAINST = [
  ["load", "ma_over_mcr", "M_a / M_cr"],
  ["rho", "rho_percent", "ρ, %"],
  ["strength", "strength_mpa", "cylinder strength, MPa"],
  ["slenderness", "span_depth", "span / height"],
];
/** @type {[string, string, string][]} */
const LONG_TERM_AGAINST = [
  ["days", "days", "time under load, days"],
  ["age", "age_at_loading_days", "age at loading, days"],
  ["load", "ma_over_mcr", "M_a / M_cr"],
  ["humidity", "humidity_percent", "relative humidity, %"],
  ["rho", "rho_percent", "ρ, %"],
];

const pickers = [...$("#plotted").querySelectorAll("select")];
const picked = () => [...new Set(pickers.map((picker) => picker.value).filter(Boolean))];

/** @type {Map<string, string>} */
let names = new Map();
/** @type {import("./own.js").Fit | null} */
let fit = null;

/** Several models differ by their markers. One alone leaves those to its series. @type {(rows: Point[]) => Cloud[]} */
function clouds(rows) {
  const shown = picked();
  if (shown.length > 1) {
    const others = shown.filter((id) => id !== OWN);
    const cloud = (id, style) => ({ name: names.get(id) ?? id, rows: rows.filter((row) => row.model === id), style });
    // One's own is drawn last, and in the colour that it has in the ranking.
    return [...others.map((id, i) => cloud(id, [0, 2, 3][i])), ...(shown.includes(OWN) ? [cloud(OWN, 1)] : [])];
  }
  const name = names.get(shown[0]) ?? "";
  const bySeries = [...Map.groupBy(rows, (row) => row.series_id).values()];
  if (bySeries.length <= MOST_SERIES) {
    return bySeries.map((rows, style) => ({
      name: markedName(rows[0].series ?? "", Number(rows[0].series_id)),
      rows,
      style,
    }));
  }
  const byStatus = [...Map.groupBy(rows, (row) => isDraft(Number(row.series_id)))];
  return byStatus.map(([draft, rows]) => ({ name: draft ? `${name}, on drafts` : name, rows, style: draft ? 4 : 0 }));
}

/** @param {Point} row */
const title = (row) =>
  `${row.specimen} of ${markedName(row.series ?? "", Number(row.series_id))}, at ${figures(row.load_kn, 3)} kN` +
  ("days" in row ? ` after ${figures(row.days)} days` : "") +
  `: ratio ${fixed(row.ratio)} by ${names.get(row.model ?? "")}`;

/** @param {Point[]} rows */
function plots(rows) {
  const groups = clouds(rows);
  const series = (x, y) =>
    groups.map(({ name, rows, style }) => ({
      name,
      ...pointStyle(style),
      points: rows.map((row) => ({ x: row[x], y: row[y], href: specimenPage(row.specimen_id), title: title(row) })),
    }));
  const by = picked().length === 1 ? `, by ${names.get(picked()[0])?.replaceAll("_", " ")}.` : ".";
  const parity = (name, caption, [x, xLabel], [y, yLabel]) => {
    const include = rows.flatMap((row) => [row[x], row[y]]);
    return plot(name, caption + by, {
      x: { label: xLabel, log: true, include },
      y: { label: yLabel, log: true, include },
      series: [guide([1e-6, 1e-6], [1e17, 1e17]), ...series(x, y)],
    });
  };
  const ratio = ([name, x, words]) =>
    plot(`ratio-against-${name}`, `The ratio against ${words.split(",")[0]}${by}`, {
      x: {
        label: words.replace(/^[a-z]/, (letter) => letter.toUpperCase()),
        log: x.endsWith("days"),
        include: rows.map((row) => 1.03 * row[x]),
      },
      y: { label: isLongTerm() ? "Predicted / measured" : "I_exp / I_e", include: [1.1] },
      series: [guide([1e-6, 1], [10 * Math.max(...rows.map((row) => row[x])), 1]), ...series(x, "ratio")],
    });
  return [
    parity(
      "predicted-against-measured",
      "Predicted against measured",
      ["deflection_mm", "Measured deflection, mm"],
      ["predicted_deflection_mm", "Predicted deflection, mm"],
    ),
    (isLongTerm() ? LONG_TERM_AGAINST : AGAINST).map(ratio),
    !isLongTerm() && parity("iexp-against-ie", "I_exp against I_e", ["ie_mm4", "I_e, mm⁴"], ["iexp_mm4", "I_exp, mm⁴"]),
  ];
}

const draw = latest(async (current) => {
  const [asked, shown] = [ungrouped(), picked()];
  const catalogued = shown.filter((id) => id !== OWN);
  const paired = asked.get("paired") === "true"; // pairing depends on all the models asked for
  if (!paired) {
    asked.delete("model");
    for (const id of catalogued) asked.append("model", id);
  }
  asked.set("limit", String(paired ? 20000 : MOST_POINTS * catalogued.length));
  const path = /** @type {const} */ (`${route()}/points`);
  const answer = catalogued.length ? await get(path, asked) : { items: [], next: null };
  if (!current()) return;
  const own = fit?.points ?? [];
  const records = new Set(own.map((row) => row.record_id));
  const rows = [...answer.items, ...own].filter(
    (row) => shown.includes(row.model ?? "") && !(paired && fit && !records.has(row.record_id)),
  );
  const cut = answer.next || (shown.includes(OWN) && own.length < (fit?.in_sample?.n_points ?? 0));
  fill("#scatter", rows.length > 0 && plots(rows));
  fill(
    "#points-source",
    cut &&
      h("p", { class: "notice" }, `Only the first ${count(rows.length, "point")} are drawn. Filter to see others.`),
    catalogued.length > 0 && source(path, asked),
  );
});

/**
 * Unless the URL says otherwise: the leader, and one's own formula.
 * @param {import("./rows.js").Row[]} rows
 * @param {import("./own.js").Fit | null} own
 */
export function showPoints(rows, own) {
  [names, fit] = [new Map(rows.map((row) => [row.model, row.name])), own];
  $("#points").hidden = !rows.length;
  if (!rows.length) return draw.cancel();
  const wanted = address()
    .getAll("show")
    .filter((id) => names.has(id));
  const usual = [names.has(OWN) && OWN, [...names.keys()].find((id) => id !== OWN)].filter(Boolean);
  pickers.forEach((picker, i) => {
    offer(picker, [...names], i ? 1 : 0);
    picker.value = (wanted.length ? wanted : usual)[i] || "";
  });
  return draw();
}

$("#plotted").addEventListener("change", () => {
  change(
    ["show"],
    picked().map((id) => ["show", id]),
    "replaceState",
  );
  draw();
});

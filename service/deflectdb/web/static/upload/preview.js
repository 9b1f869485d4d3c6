// A row's curve: large beside its settings, and small in the table.

import { post } from "../lib/api.js";
import { checkMarks } from "../lib/checks.js";
import { count, figures, fill, h, s } from "../lib/dom.js";
import { COLOURS, INK } from "../lib/figure.js";
import { averaged, gaugePlot, pointsOf, quantitiesOf } from "../lib/gauges.js";
import { FEW, measured, timePlot } from "../lib/measured.js";
import { lineStyle, pairs, plot } from "../lib/plot.js";
import { inWords } from "../lib/wording.js";

/** @typedef {import("./batch.js").Row} Row */

/** The curve is drawn as it was recorded, so the checks on a corrected one have no place on it. @param {Row} row */
const checksOf = ({ verdict, curve }) =>
  verdict?.record?.corrections ? [] : (verdict?.record?.checks ?? curve.checks ?? []);

/** The gauges to choose among: those that are averaged or, until the file can be read, all. @param {Row} row */
function gaugesOf({ curve }) {
  const [gauges, used] = [curve.gauges ?? [], averaged(curve.reading)];
  if (!curve.deflection_mm) return gauges;
  return used.length > 1 ? gauges.filter(({ position }) => used.includes(Number(position))) : [];
}

/** @param {Row} row */
export function thumbnail(row) {
  const [own, gauges] = [pointsOf(row.curve), gaugesOf(row)];
  const points = [...own, ...gauges.flatMap(pointsOf)];
  if (!points.length) return null;
  const [width, height, edge] = [176, 64, 5];
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  /** From the values to pixels. @type {(all: number[], from: number, to: number) => (value?: number | null) => number} */
  const along = (all, from, to) => {
    const low = Math.min(0, ...all);
    const range = Math.max(...all) - low || 1;
    return (value) => from + ((Number(value) - low) / range) * (to - from);
  };
  const [across, up] = [along(xs, edge, width - edge), along(ys, height - edge, edge)];
  const at = (/** @type {import("../lib/plot.js").Point} */ { x, y }) => [across(x), up(y)];
  const dot = (/** @type {number[]} */ [cx, cy], /** @type {string} */ colour) =>
    s("circle", { cx, cy, r: 3, fill: colour });
  /** @type {(drawn: typeof points, stroke: string) => import("../lib/dom.js").Child} */
  const trace = (drawn, stroke) =>
    drawn.length > FEW
      ? s("polyline", { points: drawn.map(at).join(" "), fill: "none", stroke })
      : drawn.map((point) => dot(at(point), stroke));
  const colourOf = (/** @type {(typeof gauges)[number]} */ gauge) =>
    lineStyle(row.curve.gauges?.indexOf(gauge) ?? 0).colour;
  const [x, y] = quantitiesOf(row.curve);
  const most = (/** @type {"x" | "y"} */ axis) => figures(Math.max(...own.map((point) => point[axis])), 3);
  const caption = own.length
    ? `to ${most("y")} ${y.unit}, ${most("x")} ${x.unit}`
    : gauges.length > 1
      ? `${gauges.length} gauges to choose from`
      : "in the file's own units";
  return [
    s(
      "svg",
      { width, height, class: "thumbnail", role: "img", "aria-label": `The curve of ${row.name}` },
      gauges.map((gauge) => trace(pointsOf(gauge), colourOf(gauge))),
      trace(own, INK),
      checksOf(row).map(
        (check) => check.load_kn != null && dot(at({ x: check.deflection_mm, y: check.load_kn }), COLOURS[1]),
      ),
    ),
    h("span", { class: "quiet" }, caption),
  ];
}

/** The gross and the cracked section's lines. @param {Row} row @param {number} top */
async function bounds({ specimen, verdict }, top) {
  const record = verdict?.record;
  if (!record) return [];
  const { items } = await post("/predictions", {
    specimen: specimen.id ? { id: specimen.id } : specimen,
    loading: record.loading,
    gauge_position_mm: record.gauge_position_mm ?? undefined,
    load_kn: [1],
    models: ["gross", "cracked"],
  }).catch(() => ({ items: [] })); // the lines are only a guide
  return items.map((item, i) => ({
    name: `${item.model} section`,
    guide: true,
    ...lineStyle(i + 1),
    points: pairs([0, top * Number(item.deflection_mm?.[0])], [0, top]),
  }));
}

/** @param {Row} row */
function account({ curve: { reading } }) {
  if (!reading) return null;
  const passed = reading.rows_passed_over
    .slice(0, 8)
    .map((rows) => `${[...new Set([rows.from_row, rows.to_row])].join("–")} (${rows.reason})`);
  return h(
    "p",
    { class: "quiet" },
    `${count(reading.n_readings, "reading")}. ${inWords(reading.steps.join(" "))}`,
    passed.length > 0 && ` Rows passed over: ${passed.join(", ")}.`,
  );
}

/** @param {Row} row @param {() => boolean} current */
export async function showPreview(row, current) {
  const gauges = row.curve.gauges ?? [];
  const points = row.curve.moment_knm && !row.curve.load_kn ? [] : pointsOf(row.curve);
  const apart = gauges.length > (points.length ? 1 : 0) && gaugePlot(gauges, averaged(row.curve.reading));
  fill("#gauges", points.length > 0 && apart);
  if (!points.length) {
    const wanting = row.curve.moment_knm ? "it has its span and its loading" : "the file can be read";
    return fill("#preview", apart || h("p", { class: "quiet" }, `The curve shows here once ${wanting}.`));
  }
  const own = measured("as recorded", points);
  if (row.curve.days) return fill("#preview", timePlot([own]), account(row));
  const lines = await bounds(row, 2 * Math.max(...points.map(({ y }) => y)));
  if (!current()) return;
  const caption = lines.length
    ? "Until it yields, a beam should lie about between the two lines."
    : "With its specimen and its loading, the gross and cracked lines show too.";
  const axes = { x: { label: "Deflection, mm" }, y: { label: "Total load, kN" } };
  fill(
    "#preview",
    plot("preview", caption, { ...axes, series: [own, ...lines, ...checkMarks(checksOf(row))] }),
    account(row),
  );
}

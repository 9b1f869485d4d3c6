// All of a series' curves on one plot, and its sustained tests on another.

import { get } from "../lib/api.js";
import { count, h } from "../lib/dom.js";
import { curveStyle, timePlot } from "../lib/measured.js";
import { pairs, plot } from "../lib/plot.js";

/** @typedef {Api.Schema<"StoredRecord">} TestRecord */

const MOST_CURVES = 36;
const MOST_POINTS = 300;

/** With its corrections, as it is scored. @param {TestRecord} record */
const readings = ({ id, corrections }) =>
  corrections
    ? get(`/records/${id}/predictions`, { max_points: MOST_POINTS, model: "gross" })
    : get(`/records/${id}`, { max_points: MOST_POINTS });

/** @param {Api.Schema<"StoredSeries">} series */
export async function curves({ specimens }) {
  const tests = specimens.flatMap(({ name, records }) =>
    records
      .filter((record) => record.n_readings)
      .map((record) => ({ record, name: records.length > 1 ? `${name}, ${record.name}` : name })),
  );
  if (!tests.length) return h("p", {}, "No specimen has readings yet.");
  /** @type {import("../lib/plot.js").Series[][]} */
  const [short, long] = [[], []];
  for (const { record, name } of tests.slice(0, MOST_CURVES)) {
    /** @type {Partial<Pick<TestRecord, "days" | "load_kn" | "deflection_mm">>} */
    const { days, load_kn, deflection_mm } = await readings(record);
    const group = record.sustained ? long : short;
    const points = record.sustained
      ? pairs(days ?? [], deflection_mm ?? [])
      : pairs(deflection_mm ?? [], load_kn ?? []);
    group.push({ name, ...curveStyle(group.length, points), points });
  }
  const axes = { x: { label: "Deflection, mm" }, y: { label: "Total load, kN" } };
  return [
    short.length > 0 && plot("curves", "Load against deflection.", { ...axes, series: short, height: 420 }),
    long.length > 0 && timePlot(long),
    tests.length > MOST_CURVES &&
      h("p", { class: "quiet" }, `The first ${MOST_CURVES} of ${count(tests.length, "curve")} are drawn.`),
  ];
}

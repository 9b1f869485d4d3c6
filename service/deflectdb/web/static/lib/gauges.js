// A file's gauges, each drawn by itself, for whoever must choose among them.

import { multipart, post, send, url } from "./api.js";
import { lineStyle, pairs, plot } from "./plot.js";

/** @typedef {Api.Schema<"PreviewGauge">} Gauge */
/** @typedef {Partial<Pick<Gauge, "days" | "load_kn" | "moment_knm" | "deflection_mm">>} Readings */

const MOST_POINTS = 1500;

/** How the file reads, or why it does not. @param {Blob} file @param {object} options */
export const preview = (file, options) =>
  post(
    "/uploads/preview",
    multipart({ file }, { options: { ...options, max_points: MOST_POINTS, errors_in_answer: true } }),
  );

/** Its own lab gets the file as it was uploaded. @param {number | null} recordId */
export const storedFile = async (recordId) => (await send(url(`/records/${recordId}/file`))).blob();

/** What a preview needs to know of a stored record. @param {Api.Schema<"StoredRecord">} record @param {Api.Schema<"StoredSpecimen">} specimen */
export const ofRecord = ({ history, sustained }, { span_mm }) => ({
  span_mm,
  ...(sustained && { history, age_at_loading_days: sustained.age_at_loading_days }),
});

/** @param {Readings} readings */
export function pointsOf({ days, load_kn, moment_knm, deflection_mm }) {
  const deflections = deflection_mm ?? [];
  const points = days ? pairs(days, deflections) : pairs(deflections, load_kn ?? moment_knm ?? []);
  return /** @type {{x: number, y: number}[]} */ (points);
}

/** The names and units of x and y. @param {Readings} readings */
export function quantitiesOf({ days, load_kn, moment_knm }) {
  const deflection = { name: "Deflection", unit: "mm" };
  if (days) return [{ name: "Time since loading", unit: "days" }, deflection];
  return [deflection, moment_knm && !load_kn ? { name: "Moment", unit: "kNm" } : { name: "Total load", unit: "kN" }];
}

/** The positions of the columns whose mean is the deflection. @param {{deflection?: {column: number}[]} | null} [reading] */
export const averaged = (reading) => (reading?.deflection ?? []).map(({ column }) => column);

/** @param {Gauge[]} gauges @param {(number | null)[]} used their positions */
export function gaugePlot(gauges, used) {
  const known = gauges.every((gauge) => gauge.units_known);
  const [x, y] = quantitiesOf(gauges[0]).map(({ name, unit }) => ({
    label: `${name}, ${known ? unit : "in the file's unit"}`,
  }));
  const series = gauges.map((gauge, i) => ({
    name: `${gauge.name ?? `Column ${gauge.position}`}${used.includes(gauge.position) ? " (used)" : ""}`,
    ...lineStyle(i),
    width: used.includes(gauge.position) ? 2.4 : 1.2,
    points: pointsOf(gauge),
  }));
  return plot("gauges", "Each gauge by itself.", { x, y, series });
}

/** Whether a remedy on offer, or one taken, leaves a gauge out. @param {Partial<Api.Schema<"StoredRecord">>} record */
export const isChoosingGauges = ({ checks = [], corrections }) =>
  [corrections, ...checks.flatMap(({ remedies }) => remedies.map((remedy) => remedy.corrections))].some(
    (one) => one?.ignore_gauges?.length,
  );

/** The gauges whose mean is a record's deflection. @param {Gauge[]} gauges @param {Api.Schema<"StoredRecord">} record */
export function averagedPlot(gauges, { file, corrections }) {
  const positions = averaged(file?.reading);
  const drawn = gauges.filter(({ position }) => positions.includes(Number(position)));
  const used = positions.filter((position) => !corrections?.ignore_gauges?.includes(position));
  return drawn.length > 1 && gaugePlot(drawn, used);
}

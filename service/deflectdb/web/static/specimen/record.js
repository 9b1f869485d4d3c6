// Fetches and words one record: a test under rising load beside the models, or a sustained one against time.

import { get, post, url } from "../lib/api.js";
import { besidesChecks } from "../lib/checks.js";
import { count, figures, fixed, h, notices, source, table } from "../lib/dom.js";
import { averagedPlot, isChoosingGauges, ofRecord, preview, storedFile } from "../lib/gauges.js";
import { measured as measuredSeries, timePlot } from "../lib/measured.js";
import { lineStyle, pairs } from "../lib/plot.js";
import { inWords } from "../lib/wording.js";
import { plots } from "./plots.js";

/** @typedef {Api.Schema<"StoredRecord">} TestRecord */

const MOST_POINTS = 1500;
const SPARSE = 30; // with fewer readings, the models' curves need loads of their own
const STEPS = 120;
const USUAL_METHODS = ["aci", "ec2", "is-456"];
const SOURCES = { logger: "from a logger", digitised: "digitised", table: "from a table" };

/** @param {TestRecord} record */
function trace(record) {
  const { sustained: held, file } = record;
  const facts = [
    count(record.n_readings, "reading") + (Number(record.n_readings) > MOST_POINTS ? ", thinned for the plot" : ""),
    [record.source && SOURCES[record.source], record.source_figure].filter(Boolean).join(": "),
    record.history === "reloading" && "a reloading",
    record.tested_on && `tested on ${record.tested_on}`,
    held && `${figures(held.load_kn)} kN held from the age of ${count(held.age_at_loading_days, "day")}`,
    held?.humidity_percent && `humidity ${held.humidity_percent}%`,
    held?.creep_coefficient && `creep coefficient ${held.creep_coefficient}`,
    held?.shrinkage_strain && `shrinkage strain ${held.shrinkage_strain}`,
    record.cracking_load_kn && `cracked at ${figures(record.cracking_load_kn)} kN`,
    record.service_load_kn && `service load ${figures(record.service_load_kn)} kN`,
    record.failure_load_kn && `failed at ${figures(record.failure_load_kn)} kN`,
  ];
  return [
    h("p", { class: "quiet" }, `${facts.filter(Boolean).join("; ")}. `, record.notes),
    file &&
      h(
        "p",
        { class: "quiet" },
        "From ",
        h("a", { href: url(`/records/${record.id}/file`) }, file.name),
        ". ",
        file.readings_edited ? "The readings were edited since." : file.reading?.steps.join(" "),
        (file.private || file.readings_edited) && " Only its lab gets the file itself. Others get the readings as CSV.",
      ),
  ];
}

/** @param {TestRecord} record */
export async function sustainedTest(record) {
  const [path, asked] = [`/records/${record.id}/predictions`, { max_points: MOST_POINTS }];
  const { days, deflection_mm, items = [], window: scored, warnings } = await get(path, asked);
  const drawn = items.filter((item) => USUAL_METHODS.includes(item.model ?? ""));
  const series = [
    measuredSeries("measured", pairs(days ?? [], deflection_mm ?? [])),
    ...drawn.map((item, n) => ({
      name: item.name ?? "",
      ...lineStyle(n),
      points: pairs(days ?? [], item.deflection_mm ?? []),
    })),
  ];
  const last = table(
    "Each method at the last reading",
    [
      ["Method", (item) => item.name, "short"],
      ["At the last reading, mm", (item) => fixed(item.deflection_mm?.at(-1)), "number"],
      ["Predicted / measured", (item) => fixed(item.ratio?.at(-1)), "number"],
      ["Warnings", (item) => item.warnings?.join(" "), "quiet"],
    ],
    items,
  );
  const unscored = scored?.skipped ? [`Not scored. ${scored.skipped}`] : [];
  return {
    warnings: notices([...(warnings ?? []), ...unscored].map(inWords)),
    plots: record.n_readings !== 0 && [timePlot(series), timePlot(series, true)],
    trace: [items.length > 0 && last, trace(record), source(path)],
  };
}

/** The models at evenly spaced loads. @param {TestRecord} record @param {Api.Schema<"RecordPredictions">} measured */
function dense(record, { options, window: scored }) {
  const top = 1.2 * Number(record.peak_load_kn) || Number(scored?.elastic_limit_kn);
  return post("/predictions", {
    specimen_id: record.specimen_id,
    loading: record.loading,
    gauge_position_mm: record.gauge_position_mm ?? undefined,
    load_kn: Array.from({ length: STEPS }, (_, i) => ((i + 1) / STEPS) * top),
    inputs: options?.inputs,
    self_weight: record.load_includes_self_weight ? "ignore" : options?.self_weight,
    models: options?.model,
  });
}

/** @param {TestRecord} record @param {URLSearchParams} chosen @param {(model: string | null) => string} nameOf */
export async function risingTest(record, chosen, nameOf) {
  const asked = [...[...chosen].filter(([name]) => !["record", "zoom"].includes(name)), ["max_points", MOST_POINTS]];
  const measured = await get(`/records/${record.id}/predictions`, asked);
  const stored = record.corrections && (await get(`/records/${record.id}`, { max_points: MOST_POINTS }));
  const sparse = Number(record.n_readings) < SPARSE;
  let predicted = sparse ? await dense(record, measured) : measured;
  if (!chosen.has("model")) predicted = { ...predicted, items: [], skipped: [] };
  const ofModels = predicted.items.flatMap((item) =>
    (item.warnings ?? []).map((text) => h("li", {}, `${nameOf(item.model)}: ${text}`)),
  );
  const skipped = predicted.skipped.map((one) => `${nameOf(one.model)}: ${one.reason}`);
  return {
    warnings: notices([...besidesChecks(measured.warnings), ...skipped].map(inWords)),
    plots: plots({ measured, predicted, stored }, nameOf, chosen.has("zoom")),
    trace: [
      ofModels.length > 0 &&
        h(
          "details",
          {},
          h("summary", {}, `${count(ofModels.length, "warning")} on these models`),
          h("ul", { class: "quiet" }, ofModels),
        ),
      trace(record),
      source(`/records/${record.id}/predictions`, asked),
    ],
  };
}

/** By the SHA-256 of the readings, so that a file is fetched once. @type {Map<string | null, Api.Schema<"PreviewGauge">[]>} */
const gaugesRead = new Map();

/** For its own lab, where a remedy asks which gauge to leave out. @param {TestRecord} record @param {Api.Schema<"StoredSpecimen">} specimen */
export async function gaugesToChoose(record, specimen) {
  const { file, readings_sha256: key } = record;
  if (!file?.reading || !isChoosingGauges(record)) return null;
  if (!gaugesRead.has(key)) {
    const options = { ...file.options, ...ofRecord(record, specimen), each_gauge: true };
    gaugesRead.set(key, (await preview(await storedFile(record.id), options)).gauges ?? []);
  }
  return averagedPlot(gaugesRead.get(key) ?? [], record);
}

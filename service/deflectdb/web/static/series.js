import { ROOT, url } from "./lib/api.js";
import { $, count, fill, h, table, tag } from "./lib/dom.js";
import { history } from "./lib/history.js";
import { loadingSketch } from "./lib/loading.js";
import { actionButton, actionLink, contents, failToFind, hold, publish, remove, unpublish } from "./lib/owner.js";
import { me } from "./lib/session.js";
import { provenance, standing } from "./lib/source.js";
import { NAME, PROPERTIES } from "./lib/specimen-columns.js";
import { curves } from "./series/curves.js";

/** @typedef {Api.Schema<"StoredSeries">} Series */
/** @typedef {Api.Schema<"StoredRecord">} TestRecord */

const id = location.pathname.split("/").pop();

/** @param {TestRecord} record @param {Api.Schema<"StoredSpecimen">} specimen */
function recordCell(record, specimen) {
  const { id, specimen_id, name, n_readings, checks, sustained } = record;
  const open = checks.filter((check) => !check.accepted);
  return h(
    "div",
    {},
    h("a", { href: `${ROOT}/specimens/${specimen_id}?record=${id}` }, name),
    `, ${count(n_readings, "reading")}`,
    sustained && tag("sustained"),
    open.length > 0 &&
      tag(open.some((check) => check.blocks) ? "not scored" : count(open.length, "anomaly", "anomalies")),
    loadingSketch(specimen, record),
  );
}

/** @param {import("./lib/owner.js").Held} held */
function actions(held) {
  const series = held.shown;
  return [
    series.status === "draft" && actionButton("Publish", () => publish(held), "primary"),
    actionLink("Upload tests", `/upload?series_id=${id}`),
    actionLink("Add a specimen", `/specimens/new?series_id=${id}`),
    actionLink("Edit", `/series/${id}/edit`),
    actionLink("Duplicate", `/series/new?copy=${id}`),
    series.status === "published" && actionButton("Unpublish", () => unpublish(held)),
    actionButton("Delete", () => remove(held, { series, holds: contents(series), then: "/lab" }), "danger"),
  ];
}

function downloads() {
  const csv = { series_id: id, format: "csv" };
  return [
    ["Everything, as a zip", url("/export", { series_id: id }), "descriptions, readings and the original files"],
    ["Specimens, as CSV", url("/specimens", csv), "a row for each"],
    ["Records, as CSV", url("/records", csv), "a row for each, without readings"],
    ["Scored points, as CSV", url("/accuracy/points", csv), "measured against each model"],
  ].map(([label, href, about]) => h("li", {}, h("a", { href }, label), `: ${about}`));
}

async function show() {
  const held = await hold(`/series/${id}`);
  /** @type {Series} */
  const series = held.shown;
  document.title = `${series.name} · deflectdb`;
  fill("h1", series.name);
  const release = series.release_date ? `until it is released on ${series.release_date}` : "until you publish it";
  const licence = series.license ? `the data are licensed ${series.license}` : "no licence is given";
  fill(
    "#source",
    h("p", { class: "lead" }, `${series.lab} · ${licence}`, standing(series)),
    provenance(series),
    series.notes && h("p", { class: "quiet notes" }, series.notes),
    series.status === "draft" && h("p", { class: "notice" }, `Only your lab sees this draft, ${release}.`),
  );
  fill("#actions", series.lab === me?.lab && actions(held));
  /** @type {import("./lib/specimen-columns.js").Column} */
  const tests = ["Records and their loading", (row) => row.records.map((record) => recordCell(record, row))];
  fill(
    "#specimens",
    series.specimens.length
      ? [
          table("Specimens", [NAME, ...PROPERTIES, tests], series.specimens),
          h("p", {}, h("a", { href: `${ROOT}/?series_id=${id}` }, "Rank the models on this series")),
        ]
      : h("p", {}, "There are none yet."),
  );
  fill("#downloads", downloads());
  $("#content").hidden = false;
  await Promise.all([
    curves(series).then((drawn) => fill("#curves", drawn)),
    history(series).then((told) => fill("#history", told)),
  ]);
}

show().catch(failToFind);

import { get } from "./lib/api.js";
import { checkList } from "./lib/checks.js";
import { $, count, fail, fill, h, latest } from "./lib/dom.js";
import { loadingDrawing, sectionDrawing } from "./lib/drawing.js";
import { offer, restore, values } from "./lib/forms.js";
import { history as historyOf } from "./lib/history.js";
import { actionButton, actionLink, change, failToFind, hold, remove } from "./lib/owner.js";
import { me } from "./lib/session.js";
import { showDescription, showSource } from "./specimen/description.js";
import { gaugesToChoose, risingTest, sustainedTest } from "./specimen/record.js";

/** @typedef {Api.Schema<"StoredRecord">} TestRecord */

const USUAL_MODELS = ["branson", "bischoff", "is-456"];

/** @type {HTMLFormElement} */
const form = $("#query");
const id = location.pathname.split("/").pop();

/** By family. @param {Api.Schema<"CatalogueEntry">[]} models */
function offerModels(models) {
  const box = (model) =>
    h("label", {}, h("input", { type: "checkbox", name: "model", value: model.id }), ` ${model.name}`);
  const groups = [...new Set(models.map((model) => model.family))].map((family) =>
    h("fieldset", {}, h("legend", {}, family), models.filter((model) => model.family === family).map(box)),
  );
  fill("#models", groups);
}

async function show() {
  let held = await hold(`/specimens/${id}`);
  /** @type {Api.Schema<"StoredSpecimen">} */
  const specimen = held.shown;
  const findSeries = async () => (await get("/series", { lab: specimen.lab, name: specimen.series })).items[0];
  let [catalogue, series] = await Promise.all([get("/models"), findSeries()]);
  const own = me?.lab === specimen.lab;
  document.title = `${specimen.name} · deflectdb`;
  fill("#name", specimen.name);
  showSource(specimen, series);
  showDescription(specimen);
  const holds = specimen.records.length ? count(specimen.records.length, "record") : undefined;
  fill(
    "#actions",
    own && [
      actionLink("Edit the specimen", `/specimens/${id}/edit`),
      actionLink("Duplicate the specimen", `/specimens/new?copy=${id}`),
      actionLink("Upload a test", `/upload?series_id=${series.id}&specimen_id=${id}`),
      actionLink("Type a test in", `/records/new?specimen_id=${id}`),
      actionButton(
        "Delete the specimen",
        () => remove(held, { series, holds, then: `/series/${series.id}` }),
        "danger",
      ),
    ],
  );
  $("#content").hidden = false;
  if (!specimen.records.length) {
    fill("#drawings", sectionDrawing(specimen), loadingDrawing(specimen));
    return fill("#test", h("p", {}, "This specimen has no record yet."));
  }

  offer(
    $("[name=record]"),
    specimen.records.map((record) => [record.id, record.name]),
    0,
  );
  offerModels(catalogue.items);
  const nameOf = (model) => catalogue.items.find((one) => one.id === model)?.name ?? model;
  const saved = new URLSearchParams(location.search);
  // An empty `model` stands for none, as against the usual ones.
  if (!saved.has("model")) for (const model of USUAL_MODELS) saved.append("model", model);
  restore(form, saved);

  const draw = latest(async (current) => {
    const chosen = values(form);
    const path = `/records/${chosen.get("record")}`;
    // Its own lab needs the version too, so that no remedy overwrites another's change.
    const heldRecord = own ? await hold(path, { max_points: 2 }) : null;
    /** @type {TestRecord} */
    const record = heldRecord?.shown ?? specimen.records.find((one) => String(one.id) === chosen.get("record"));
    const shown = await (record.sustained ? sustainedTest(record) : risingTest(record, chosen, nameOf));
    if (!current()) return;
    const correct = async (body) => {
      if (heldRecord) await change(heldRecord, "PATCH", body);
      held = await hold(held.path);
      showSource(specimen, (series = await findSeries())); // a change clears the vetting
      await draw();
      $("#warnings").querySelector("button")?.focus();
    };
    const models = chosen.getAll("model");
    fail(null);
    fill(
      "#drawn",
      models.length > 4 ? `${models.length} of ${catalogue.items.length}` : models.map(nameOf).join(", ") || "none",
    );
    for (const part of form.querySelectorAll(".predicting")) part.toggleAttribute("hidden", Boolean(record.sustained));
    $("#terms").hidden = Boolean(record.sustained);
    fill("#drawings", sectionDrawing(specimen), loadingDrawing(specimen, record.loading, record.gauge_position_mm));
    fill("#warnings", checkList(record, own && ((body) => correct(body).catch(fail))), shown.warnings);
    fill("#gauges");
    fill("#curves", shown.plots);
    fill("#trace", shown.trace);
    fill(
      "#record-actions",
      heldRecord && [
        actionLink("Edit the record", `${path}/edit`),
        actionLink("Duplicate the record", `/records/new?copy=${record.id}`),
        actionButton("Delete the record", () => remove(heldRecord, { series, then: `/specimens/${id}` }), "danger"),
      ],
    );
    const [changed, gauges] = await Promise.all([
      historyOf({ ...series, specimens: [{ ...specimen, records: [record] }] }, record.id),
      own && gaugesToChoose(record, specimen),
    ]);
    if (!current()) return;
    fill("#history", changed);
    fill("#gauges", gauges);
  });
  form.addEventListener("change", () => {
    const chosen = values(form);
    if (!chosen.has("model")) chosen.set("model", "");
    history.replaceState(null, "", `?${chosen}`);
    draw();
  });
  await draw();
}

show().catch(failToFind);

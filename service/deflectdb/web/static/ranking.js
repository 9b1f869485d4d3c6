import { get } from "./lib/api.js";
import { $, fail, fill, latest } from "./lib/dom.js";
import { clearErrors, offer, restore, showErrors, values } from "./lib/forms.js";
import { query } from "./ranking/address.js";
import { picker, showPoints } from "./ranking/points.js";
import { showPublished } from "./ranking/published.js";
import { showSkipped } from "./ranking/skipped.js";
import { MOST_ROWS, showTable } from "./ranking/table.js";
import { seriesName, showExcluded, showInfluential, showVerdict } from "./ranking/verdict.js";

const form = $("#query");
const weighing = $("#weighing");
const catalogue = get("/models").then(({ items }) => new Map(items.map((one) => [one.id, one.name])));

const showRanking = latest(
  async (current) => {
    clearErrors(form);
    showExcluded();
    const [answer, names] = await Promise.all([get("/accuracy", [...query("limit"), ["limit", MOST_ROWS]]), catalogue]);
    if (!current()) return;
    const [rows, nameOf] = [answer.items, (id) => names.get(id)];
    showVerdict(answer);
    showTable(answer);
    showInfluential(answer, nameOf);
    showSkipped(answer, nameOf);
    $("#points").hidden = !rows.length;
    if (!rows.length) return;
    const models = new Map(rows.map((row) => [row.model, row.name]));
    offer(picker, [...models], 0);
    const wanted = new URLSearchParams(location.search).get("show");
    picker.value = models.has(wanted) ? wanted : rows[0].best_model;
    await showPoints();
  },
  (problem) => {
    for (const part of ["#verdict", "#ranking", "#influential", "#skipped"]) fill(part);
    $("#points").hidden = true;
    showErrors(form, problem);
  },
);

function followUrl() {
  form.reset();
  restore(form, query());
  weighing.elements.weight.value = query().get("weight") ?? "specimen";
  if (query("weight", "exclude_series_id", "exclude_specimen_id").size) $("#filters").open = true;
}

weighing.addEventListener("change", ({ target }) => {
  const chosen = new URLSearchParams(location.search);
  if (target.defaultChecked) chosen.delete("weight");
  else chosen.set("weight", target.value);
  history.pushState(null, "", `?${chosen}`);
  showRanking();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const chosen = new URLSearchParams(location.search);
  for (const control of form.elements) chosen.delete(control.name);
  if (form.elements.group_by.value !== query().get("group_by")) chosen.delete("edges");
  history.pushState(null, "", `?${new URLSearchParams([...chosen, ...values(form)])}`);
  showRanking();
});
picker.addEventListener("change", () => {
  history.replaceState(null, "", `?${new URLSearchParams([...query(), ["show", picker.value]])}`);
  showPoints();
});
addEventListener("popstate", () => {
  followUrl();
  showRanking();
});

followUrl();
showRanking();
showPublished().catch(fail);
Promise.all([get("/series", { limit: 1000 }), get("/snapshots", { limit: 1000 })]).then(([series, snapshots]) => {
  offer(
    form.elements.series_id,
    series.items.map((one) => [one.id, seriesName(one)]),
  );
  offer(
    form.elements.snapshot,
    snapshots.items.map((one) => [one.name, one.name]),
  );
  for (const name of ["series_id", "snapshot"]) form.elements[name].value = query().get(name) ?? "";
}, fail);

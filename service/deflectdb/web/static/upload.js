import { all } from "./lib/api.js";
import { warnOnLeaving } from "./lib/asking.js";
import { $, debounced, fail, fill, latest } from "./lib/dom.js";
import {
  applyConditions,
  clearErrors,
  clearNotes,
  faults,
  faulty,
  offer,
  read,
  restore,
  showErrors,
  values,
} from "./lib/forms.js";
import { showSettings, valuesOf } from "./lib/reading.js";
import { askToSignIn, markedName, me, onSignIn } from "./lib/session.js";
import { batch, enter, match, set, settingsForm as form, useSeries } from "./upload/batch.js";
import { checkAll, faultsOf } from "./upload/checking.js";
import { NAME, findColumn } from "./upload/columns.js";
import { watchGrid } from "./upload/entering.js";
import { controlAt, offerStoredSpecimens, showGrid } from "./upload/grid.js";
import { showPreview } from "./upload/preview.js";
import { isOfGrid, showGridQuestions } from "./upload/questions.js";
import { showReview } from "./upload/review.js";
import { saveAll } from "./upload/saving.js";
import { isEntering, watchSources } from "./upload/sources.js";

/** @typedef {import("./upload/batch.js").Row} Row */

/** @type {HTMLFormElement} */
const seriesForm = $("#series");
/** @type {HTMLSelectElement[]} */
const [seriesSelect, rowSelect] = [$("[name=series_id]"), $("#selected")];
/** @type {HTMLInputElement} */
const carry = $("#carry");
const query = new URLSearchParams(location.search);

/** @type {Api.Schema<"StoredSeries">[]} */
let ownSeries = [];
/** The row whose settings are on show, and the verdict that its errors and its plot are of. @type {Row | null} */
let selected = null;
/** @type {Row["verdict"] | null} */
let told = null;

const drawPreview = latest((current) => selected && showPreview(selected, current));

function showErrorsOfSelected(focus = false) {
  const errors = (selected?.verdict?.errors ?? []).filter(({ field }) => /^(options|file)\b/.test(field));
  clearNotes(form);
  if (errors.length) showErrors(form, { errors }, { focus });
}

/** The options on offer depend on whether the test is a sustained one. @param {Row} row */
function showSettingsOf(row) {
  /** @type {HTMLInputElement} */ ($("[name='record.history']")).value = row.record.history ?? "";
  showSettings(row, form);
}

/** @param {Row | null} row */
function select(row) {
  [selected, told] = [row, null];
  carry.checked = row === batch.rows[0];
  $("#reading").hidden = !row?.file;
  if (row) showSettingsOf(row);
}

function show() {
  if (!selected || !batch.rows.includes(selected)) select(batch.rows[0] ?? null);
  for (const step of document.querySelectorAll("[data-needs-curves]")) step.toggleAttribute("hidden", !selected);
  showGrid();
  showGridQuestions();
  showReview({ changed, select: goTo });
  if (!me) fill("#summary", "Sign in to have the curves read.");
  if (!selected) return;
  const names = batch.rows.map(({ name }, index) => [index, name]);
  if (rowSelect.dataset.offered !== (rowSelect.dataset.offered = JSON.stringify(names))) offer(rowSelect, names, 0);
  rowSelect.selectedIndex = batch.rows.indexOf(selected);
  carry.closest(".field")?.toggleAttribute("hidden", names.length < 2 || selected.origin !== "file");
  if (told === selected.verdict) return;
  told = selected.verdict;
  showSettingsOf(selected);
  showErrorsOfSelected();
  drawPreview();
}

/** @param {Row} row */
function goTo(row) {
  select(row);
  show();
  rowSelect.focus();
}

const check = async () => me && checkAll(() => selected, show);
const checkSoon = debounced(() => check().catch(fail));

function changed() {
  match();
  if (selected) showSettingsOf(selected);
  show();
  checkSoon();
}

async function chooseSeries() {
  applyConditions(seriesForm);
  await useSeries(ownSeries.find(({ id }) => String(id) === seriesSelect.value) ?? null);
  offerStoredSpecimens();
  $("#is-public").hidden = batch.series?.status !== "published";
  /** @type {HTMLAnchorElement} */ ($("#table-page")).search = batch.series ? `series_id=${batch.series.id}` : "";
  changed();
}

/** One after another, so that the last choice stands. */
let choosing = Promise.resolve();
const chooseInTurn = () => (choosing = choosing.then(chooseSeries).catch(fail));

/** @param {string | number | null | undefined} wanted */
async function loadSeries(wanted) {
  $("#needs-key").hidden = Boolean(me);
  if (!me) return;
  ownSeries = (await all("/series", { lab: me.lab })).reverse();
  offer(
    seriesSelect,
    ownSeries.map(({ id, name }) => [id, markedName(name, id)]),
  );
  if (ownSeries.some(({ id }) => String(id) === String(wanted))) seriesSelect.value = String(wanted);
  await chooseInTurn();
}

/** @param {Row} row */
function goToFault(row) {
  const faults = faultsOf(row);
  if (!faults.every(isOfGrid)) {
    goTo(row);
    return showErrorsOfSelected(true);
  }
  const [{ field }] = faults;
  const holder = (field.startsWith("specimen") && row.describer) || row;
  controlAt(holder, findColumn(field) ?? findColumn(NAME))?.focus();
}

async function save() {
  if (!me) return askToSignIn();
  clearErrors(seriesForm);
  if (faulty(seriesForm).length) return showErrors(seriesForm, faults(faulty(seriesForm)));
  await choosing;
  for (const row of batch.rows) if (row.verdict?.errors.length) row.verdict.signature = ""; // the service may be back
  await check();
  const unready = batch.rows.find((row) => faultsOf(row).length);
  if (unready) return goToFault(unready);
  const steps = $(".steps");
  const inert = () => void (steps.inert = true);
  try {
    await saveAll(read(seriesForm).series, inert);
  } catch (problem) {
    steps.inert = false;
    if (batch.series) await loadSeries(batch.series.id).catch(() => show());
    else show();
    showErrors(seriesForm, problem, { rename: (field) => `series.${field}` });
  }
}

let saving = false;

$("#save").addEventListener("click", async () => {
  if (saving) return;
  saving = true;
  await save().catch(fail);
  saving = false;
});
form.addEventListener("input", (event) => {
  const control = /** @type {HTMLInputElement} */ (event.target);
  const carries = carry.checked && control.name !== "options.curve";
  if (selected) set(selected, control.name, valuesOf(form, control.name), carries);
  show();
  checkSoon();
});
rowSelect.addEventListener("change", () => goTo(batch.rows[rowSelect.selectedIndex]));
seriesSelect.addEventListener("change", chooseInTurn);
seriesForm.addEventListener("input", () => sessionStorage.setItem("upload", String(values(seriesForm))));
for (const one of [form, seriesForm]) one.addEventListener("submit", (event) => event.preventDefault());
watchGrid(changed);
watchSources(() => {
  // Coming from a specimen's page, a curve whose name says nothing is of that specimen.
  match();
  const asked = batch.specimens.find(({ id }) => String(id) === query.get("specimen_id"));
  const [only, ...others] = batch.rows;
  if (asked && only && !others.length && !only.specimen.id && !only.own.has(NAME)) enter(only, NAME, asked.name ?? "");
  changed();
});
warnOnLeaving(() => batch.rows.length > 0 || isEntering());

const typed = new URLSearchParams(sessionStorage.getItem("upload") ?? "");
const wanted = query.get("series_id") ?? typed.get("series_id");
restore(seriesForm, typed);
$(".steps").hidden = false; // a file dropped any sooner would be lost
onSignIn(() => loadSeries(batch.series?.id ?? wanted));
loadSeries(wanted).catch(fail);

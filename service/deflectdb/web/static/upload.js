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
import { askToSignIn, markedName, me, onSignIn } from "./lib/session.js";
import { batch, match, set, useSeries } from "./upload/batch.js";
import { checkAll } from "./upload/checking.js";
import { describe, watchDialog } from "./upload/describe.js";
import { showPreview } from "./upload/preview.js";
import { focusSpecimen, showReview } from "./upload/review.js";
import { saveAll } from "./upload/saving.js";
import { form, isOfOneTest, offerChoices, showSettings, valuesOf } from "./upload/settings.js";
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
  const errors = (selected?.verdict?.errors ?? []).filter(({ field }) => field !== "specimen");
  clearNotes(form);
  if (errors.length) showErrors(form, { errors }, { focus });
}

/** @param {Row | null} row */
function select(row) {
  [selected, told] = [row, null];
  carry.checked = row === batch.rows[0];
  $("#reading").hidden = !row?.file;
  if (row) showSettings(row);
}

function show() {
  if (!selected || !batch.rows.includes(selected)) select(batch.rows[0] ?? null);
  for (const step of [$("#settings-step"), $("#review-step")]) step.hidden = !selected;
  showReview({ changed, describe, select: goTo });
  if (!me) fill("#summary", "Sign in to have the curves read.");
  if (!selected) return;
  const names = batch.rows.map(({ name }, index) => [index, name]);
  if (rowSelect.dataset.offered !== (rowSelect.dataset.offered = JSON.stringify(names))) offer(rowSelect, names, 0);
  rowSelect.selectedIndex = batch.rows.indexOf(selected);
  carry.closest(".field")?.toggleAttribute("hidden", names.length < 2);
  if (told === selected.verdict) return;
  told = selected.verdict;
  offerChoices(selected);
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
  if (selected) showSettings(selected); // its test's name follows its specimen
  show();
  checkSoon();
}

async function chooseSeries() {
  applyConditions(seriesForm);
  await useSeries(ownSeries.find(({ id }) => String(id) === seriesSelect.value) ?? null);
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

async function save() {
  if (!me) return askToSignIn();
  clearErrors(seriesForm);
  if (faulty(seriesForm).length) return showErrors(seriesForm, faults(faulty(seriesForm)));
  await choosing;
  for (const row of batch.rows) if (row.verdict?.errors.length) row.verdict.signature = ""; // the service may be back
  await check();
  const unready = batch.rows.find((row) => row.verdict?.errors.length);
  if (unready) {
    goTo(unready);
    return unready.specimen ? showErrorsOfSelected(true) : focusSpecimen(unready);
  }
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
  applyConditions(form);
  if (selected) set(selected, control.name, valuesOf(control.name), carry.checked && !isOfOneTest(control));
  show();
  checkSoon();
});
rowSelect.addEventListener("change", () => goTo(batch.rows[rowSelect.selectedIndex]));
seriesSelect.addEventListener("change", chooseInTurn);
seriesForm.addEventListener("input", () => sessionStorage.setItem("upload", String(values(seriesForm))));
for (const one of [form, seriesForm]) one.addEventListener("submit", (event) => event.preventDefault());
watchDialog(changed);
watchSources(() => {
  // Coming from a specimen's page, a curve whose name says nothing is of that specimen.
  match();
  const asked = batch.specimens.find(({ id }) => String(id) === query.get("specimen_id"));
  const [only, ...others] = batch.rows;
  if (asked && only && !others.length && !only.specimen) Object.assign(only, { specimen: asked, chosen: true });
  changed();
});
warnOnLeaving(() => batch.rows.length > 0 || isEntering());

const typed = new URLSearchParams(sessionStorage.getItem("upload") ?? "");
const wanted = query.get("series_id") ?? typed.get("series_id");
restore(seriesForm, typed);
$(".steps").hidden = false; // a file dropped any sooner would be lost
onSignIn(() => loadSeries(batch.series?.id ?? wanted));
loadSeries(wanted).catch(fail);

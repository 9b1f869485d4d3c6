// A table of tests: tried as a dry run after each change, and stored only as it was last shown.

import { ROOT, all, multipart, request, url } from "./lib/api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed, warnOnLeaving } from "./lib/asking.js";
import { $, count, debounced, fail, fill, h, latest } from "./lib/dom.js";
import { clearErrors, dropZones, offer, read, restore, showErrors } from "./lib/forms.js";
import { loadDrafts, markedName, me, onSignIn } from "./lib/session.js";
import { corrections, showColumns } from "./table/columns.js";
import { clearDefaults, defaults, showDefaults } from "./table/defaults.js";
import { showRows } from "./table/rows.js";
import { said } from "./table/wording.js";

/** @typedef {Api.Schema<"SpecimenTable">} Answer */

/** @type {HTMLFormElement} */
const form = $("#sheet");
/** @type {HTMLInputElement} */
const fileInput = $("[name=file]");
/** @type {HTMLSelectElement} */
const seriesSelect = $("[name=series_id]");

/** @typedef {{file: File, options: object}} Upload */

/** What the last dry run found sound. @type {Upload | null} */
let sound = null;
/** Those of its series that are published. @type {Answer["series"]} */
let published = [];

/** @param {File} file @param {object} options @param {boolean} trial @returns {Promise<Answer>} */
const send = (file, options, trial) =>
  request(url("/specimens", trial ? { dry_run: true } : {}), {
    method: "POST",
    body: multipart({ file }, { options: trial ? { ...options, errors_in_answer: true } : options }),
  });

function options() {
  const { series_id, units, ...chosen } = read(form);
  const series = series_id ? { series_id: Number(series_id) } : {};
  const ofColumns = { units: units?.split(", ") ?? [], column_map: Object.fromEntries(corrections) };
  return { ...chosen, ...series, ...ofColumns, defaults: defaults() };
}

/** @param {string} label @param {string[]} texts @param {string} kind */
const list = (label, texts, kind = "") =>
  texts.length > 0 &&
  h(
    "ul",
    { class: `notice ${kind}`, tabindex: 0, "aria-label": label },
    texts.map((text) => h("li", {}, said(text))),
  );

/** @param {Answer} answer */
function totals({ items, series, skipped_rows }) {
  const records = items.reduce((sum, specimen) => sum + specimen.records.length, 0);
  const stored = `${count(items.length, "specimen")} and ${count(records, "test")}`;
  const skipped = skipped_rows.length ? `, with ${count(skipped_rows.length, "row")} left out` : "";
  return `${stored}, in ${count(series.length, "series", "series")}${skipped}`;
}

/** @param {Answer} answer */
function show(answer) {
  const errors = answer.errors ?? [];
  clearErrors(form);
  for (const [name, choices] of Object.entries({ sheet: answer.sheets, table: answer.tables }))
    if (choices)
      offer(
        $(`[name=${name}]`),
        choices.map((one) => [one, one]),
      );
  $("#understood").hidden = !answer.columns;
  if (!answer.columns) return showErrors(form, { errors });
  showColumns(answer.columns, answer.known_fields, changed);
  showDefaults(answer.missing ?? [], answer.known_fields);
  const faulty = new Set(errors.filter((error) => error.column).map((error) => error.row));
  const { units, skip_broken } = read(form);
  $("#bare-units").hidden = !units && !answer.columns.some((column) => column.problem?.startsWith("needs its unit"));
  $("#skipping").hidden = !skip_broken && !answer.advice;
  const skipped = new Set(answer.skipped_rows.map(({ row }) => row));
  const kept = answer.rows.filter(({ row }) => !skipped.has(row));
  showRows(kept, faulty, seriesSelect.value ? seriesSelect.selectedOptions[0].text : "–");
  const messages = errors.map(({ field, message }) =>
    field?.startsWith("defaults.") ? `${field.slice("defaults.".length)}, for every row: ${message}` : `${message}`,
  );
  fill("#findings", list("Faults", messages, "faults"), list("Warnings", answer.warnings ?? []));
  fill("#summary", errors.length ? `${count(errors.length, "fault")} to correct first.` : `Ready: ${totals(answer)}.`);
}

/** @param {Upload | null} found */
function allow(found) {
  sound = found;
  $("#save").toggleAttribute("disabled", !found);
}

/** @param {import("./lib/api.js").Problem} problem */
function refused(problem) {
  clearErrors(form);
  $("#rows").classList.remove("stale");
  fill("#summary", "Nothing was stored.");
  showErrors(form, problem);
}

const check = latest(async (current) => {
  const file = fileInput.files?.[0];
  if (!file || !me) return;
  const chosen = options();
  const answer = await send(file, chosen, true);
  if (!current()) return;
  $("#rows").classList.remove("stale");
  show(answer);
  published = answer.series?.filter(({ status }) => status === "published") ?? [];
  allow(answer.errors ? null : { file, options: chosen });
}, refused);
const checkSoon = debounced(check);

function changed() {
  check.cancel();
  allow(null);
  $("#rows").classList.add("stale");
  fill("#summary", "Checking…");
  checkSoon();
}

async function offerSeries() {
  $("#needs-key").hidden = Boolean(me);
  const own = me ? await all("/series", { lab: me.lab }) : [];
  offer(
    seriesSelect,
    own.map((one) => [one.id, markedName(one.name, Number(one.id))]),
  );
}

/** @param {Answer} answer */
function showSaved(answer) {
  const link = (one) =>
    h(
      "li",
      {},
      h("a", { href: `${ROOT}/series/${one.id}` }, one.name),
      `: ${count(one.n_specimens, "specimen")}, ${one.status === "draft" ? "a private draft" : "published"}`,
    );
  form.reset();
  corrections.clear();
  clearDefaults();
  $("#understood").hidden = true;
  const next = h("p", {}, "Correct or publish them on ", h("a", { href: `${ROOT}/lab` }, "your lab's page"), ".");
  fill("#outcome", h("h2", {}, `Saved ${totals(answer)}`), h("ul", {}, answer.series.map(link)), next);
  $("#outcome").focus();
}

async function save() {
  if (!sound) return;
  const { file, options: chosen } = sound;
  const text = [`“${published[0]?.name}” is published, so what you add is public at once.`, CANNOT_BE_TAKEN_BACK];
  if (published.length && !(await confirmed({ title: "Publish this table?", text, action: "Save and publish" })))
    return;
  allow(null);
  form.inert = true;
  fill("#summary", "Saving…");
  try {
    showSaved(await send(file, chosen, false));
  } catch (problem) {
    allow({ file, options: chosen });
    return refused(/** @type {import("./lib/api.js").Problem} */ (problem));
  } finally {
    form.inert = false;
  }
  await loadDrafts().then(offerSeries).catch(fail);
}

let fileName = "";

// A corrected copy of the same file keeps the choices made for it.
fileInput.addEventListener("change", () => {
  fill("#outcome");
  if (fileName === (fileName = fileInput.files?.[0]?.name ?? "")) return;
  corrections.clear();
  /** @type {HTMLSelectElement} */ ($("[name=units]")).value = "";
  /** @type {HTMLInputElement} */ ($("[name=skip_broken]")).checked = false;
  $("#understood").hidden = true;
  for (const name of ["sheet", "table"]) offer($(`[name=${name}]`), []);
});
// Choosing the same file again is a `cancel` to the browser, though its content may have changed.
fileInput.addEventListener("cancel", changed);
// A text box tells of a change when it loses focus, which a click on Save would do.
const isText = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target).type === "text";
form.addEventListener("input", (event) => isText(event) && changed());
form.addEventListener("change", (event) => isText(event) || changed());
form.addEventListener("submit", (event) => event.preventDefault());
$("#save").addEventListener("click", save);
dropZones(form);
warnOnLeaving(() => Boolean(fileInput.files?.length));
const start = () => offerSeries().then(() => restore(form, new URLSearchParams(location.search)));
onSignIn(() => start().then(check));
start().catch(fail);

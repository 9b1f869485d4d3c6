// The part of a record's form in which its file is read with other columns. The file is fetched when it is opened.

import { get } from "../lib/api.js";
import { $, debounced, fail, fill, h, latest } from "../lib/dom.js";
import { clearNotes, showErrors } from "../lib/forms.js";
import { averaged, gaugePlot, ofRecord, preview, storedFile } from "../lib/gauges.js";
import { columnsOf, optionsOf, settingsFrom, showSettings, valuesOf } from "../lib/reading.js";
import { patchOf } from "../lib/trees.js";

/** @typedef {Api.Schema<"StoredRecord">} TestRecord */

/** @type {HTMLFormElement} */
const form = $("#edit");

/** @type {import("../lib/reading.js").Read} */
const read = { curve: {}, settings: new Map() };
/** The settings as they were stored. @type {import("../lib/reading.js").Settings} */
let stored = new Map();

const asOptions = (/** @type {typeof stored} */ settings) =>
  optionsOf(settings, valuesOf(form, "record.history")[0], form);

/** What a PATCH of the record needs for the options that were changed here. */
export function fileChanges() {
  const options = patchOf(asOptions(stored), asOptions(read.settings));
  return Object.keys(options).length ? { file: { options } } : {};
}

/** Call it after the form was filled anew. */
export const showRereading = () => document.querySelector("#rereading") && showSettings(read, form);

/** The columns that were read, as the form names them, however they were named or found. @param {any} reading */
function tickColumnsRead(reading) {
  const offered = columnsOf(read.curve);
  const roles = { deflection_columns: reading.deflection, support_columns: reading.supports };
  for (const quantity of ["load", "moment", "time"])
    if (read.settings.has(`options.${quantity}_column`) && reading[quantity])
      roles[`${quantity}_column`] = [reading[quantity]];
  for (const [option, used] of Object.entries(roles)) {
    const values = used.flatMap(({ column }) => offered.find(({ position }) => position === column)?.value ?? []);
    read.settings.set(`options.${option}`, values);
  }
}

function show() {
  const { gauges, reading, errors } = read.curve;
  showSettings(read, form);
  clearNotes($("#rereading"));
  const rename = (/** @type {string} */ field) => (field === "file" ? field : `options.${field}`);
  if (errors) showErrors(form, { errors }, { rename, focus: false });
  fill("#gauges", gauges?.length ? gaugePlot(gauges, averaged(reading)) : null);
}

/** @param {TestRecord} record */
async function open(record) {
  fill("#gauges", h("p", { class: "quiet" }, "Reading the file…"));
  const [file, specimen] = await Promise.all([storedFile(record.id), get(`/specimens/${record.specimen_id}`)]);
  const readFile = () =>
    preview(file, { ...asOptions(read.settings), ...ofRecord(record, specimen), each_gauge: true });
  read.settings = settingsFrom(record.file?.options ?? {});
  stored = read.settings;
  read.curve = await readFile();
  if (read.curve.reading) tickColumnsRead(read.curve.reading);
  stored = new Map(read.settings);
  show();
  $("#reading").hidden = false;

  const readAgain = latest(async (current) => {
    const curve = await readFile();
    if (!current()) return;
    read.curve = { ...curve, sheets: curve.sheets ?? read.curve.sheets };
    show();
  });
  const readSoon = debounced(readAgain);
  $("#reading").addEventListener("input", ({ target }) => {
    const { name } = /** @type {HTMLInputElement} */ (target);
    read.settings.set(name, valuesOf(form, name));
    readAgain.cancel();
    readSoon();
  });
}

/** @param {TestRecord} record */
export function offerRereading(record) {
  const part = $("#rereading");
  part.hidden = !record.file || Boolean(record.file.extract_of);
  part.addEventListener("toggle", () => open(record).catch(fail), { once: true });
}

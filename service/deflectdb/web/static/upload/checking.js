// Asks the service what it makes of each row, with previews and dry runs, and at last stores it.

import { multipart, post, request, url } from "../lib/api.js";
import { besidesChecks } from "../lib/checks.js";
import { batch } from "./batch.js";
import { settingsOf } from "./settings.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("../lib/api.js").Problem} Problem */

const MOST_POINTS = 1500;

/** @type {(part: string, content: object, file?: File) => object} */
const bodyOf = (part, content, file) => (file ? multipart({ file }, { [part]: content }) : content);

/** A described specimen is tried in a series of its own. @type {(specimen: object, file?: File) => Promise<Api.Schema<"StoredSeries">>} */
export function dryRun(specimen, file) {
  const body = bodyOf("series", { name: `Trial ${Math.random()}`, specimens: [specimen] }, file);
  return request(url("/series", { dry_run: true }), { method: "POST", body });
}

/** With only as much of the record as the reading depends on, so that other changes do not read the file again. @param {Row} row */
function previewOptions(row) {
  const { options, record, errors } = settingsOf(row);
  const loaded = row.specimen && !errors.some(({ field }) => field.startsWith("record.loading"));
  const moment = loaded && (options.moment_column || options.moment_unit);
  return {
    ...options,
    span_mm: row.specimen?.span_mm,
    ...(moment && { loading: record.loading, support: row.specimen?.support }),
    ...(record.history === "sustained" && {
      history: record.history,
      age_at_loading_days: record.sustained?.age_at_loading_days,
    }),
  };
}

/** @param {Row} row */
function signatureOf(row) {
  const { record, options, errors } = settingsOf(row);
  return JSON.stringify([record, options, errors, row.specimen, row.mended]);
}

/** @param {Row} row */
export const isChecked = (row) => row.verdict?.signature === signatureOf(row);

/** Remedies count readings, so they go when the file is read in another way. @param {Row} row @param {File} file */
async function readFile(row, file) {
  const asked = previewOptions(row);
  if (row.readWith === JSON.stringify(asked)) return;
  const options = { ...asked, max_points: MOST_POINTS, errors_in_answer: true };
  const answer = await post("/uploads/preview", multipart({ file }, { options }));
  row.curve = { ...answer, sheets: answer.sheets ?? row.curve.sheets, curves: answer.curves ?? row.curve.curves };
  row.readWith = JSON.stringify(asked);
  row.mended = {};
}

/** With its readings. @param {Row} row @returns {Promise<Api.Schema<"StoredRecord">>} */
export async function sendRecord(row, dry_run = false) {
  const { record, options } = settingsOf(row);
  const { file, specimen, curve } = row;
  const readings = file ? { file: options } : { load_kn: curve.load_kn, deflection_mm: curve.deflection_mm };
  const test = { ...record, ...row.mended, ...readings };
  if (specimen?.id) {
    const body = bodyOf("record", { ...test, specimen_id: specimen.id }, file);
    return request(url("/records", { dry_run }), { method: "POST", body });
  }
  const tried = await dryRun({ ...specimen, records: [test] }, file);
  return { ...tried.specimens[0].records[0], warnings: tried.warnings };
}

/** From the fields of a request to the settings' controls. @param {Problem} problem */
export const errorsOf = ({ errors, message }) =>
  errors?.length
    ? errors.map((error) => ({
        ...error,
        field: `record.${error.field.replace(/^specimens\.0\.records\.0\./, "")}`
          .replace(/^record\.file\./, "options.")
          .replace(/^record\.file$/, "file"),
      }))
    : [{ field: "record", message }];

/** @param {Row} row @returns {Promise<import("./batch.js").Verdict>} */
async function judge(row) {
  let signature = signatureOf(row);
  try {
    if (row.file) await readFile(row, row.file);
    if (row.file && row.readWith !== JSON.stringify(previewOptions(row))) return judge(row); // changed meanwhile
    signature = signatureOf(row);
    const unread = (row.curve.errors ?? []).map(({ field, message }) => ({
      field: field === "file" ? "file" : `options.${field}`,
      message: field === "span_mm" ? "This file needs the span, so choose its specimen." : String(message),
    }));
    const unmatched = row.specimen ? [] : [{ field: "specimen", message: "Choose one, or describe it." }];
    const errors = [...unmatched, ...unread, ...settingsOf(row).errors];
    if (errors.length) return { signature, errors, warnings: row.curve.warnings ?? [] };
    const prefix = `${row.specimen?.name}, `;
    const record = await sendRecord(row, true);
    const warnings = besidesChecks(record.warnings ?? []).map((text) => text.replace(`${prefix}${record.name}: `, ""));
    return { signature, errors, record, warnings };
  } catch (problem) {
    return { signature, errors: errorsOf(/** @type {Problem} */ (problem)), warnings: [] };
  }
}

/** @type {Promise<void> | null} */
let running = null;

/** One row at a time, until none has changed since it was checked. @param {() => Row | null} first @param {() => void} show */
export function checkAll(first, show) {
  const next = () => [first(), ...batch.rows].find((row) => row && !isChecked(row));
  const run = async () => {
    for (let row = next(); row; row = next()) {
      row.verdict = await judge(row);
      show();
    }
  };
  return (running ??= run().finally(() => (running = null)));
}

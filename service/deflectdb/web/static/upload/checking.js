// Asks the service what it makes of each row, with previews and dry runs.

import { multipart, post, request, url } from "../lib/api.js";
import { besidesChecks } from "../lib/checks.js";
import { batch } from "./batch.js";
import { requestFor, trialName } from "./sending.js";
import { settingsOf } from "./settings.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("./batch.js").Verdict} Verdict */
/** @typedef {import("../lib/api.js").Problem} Problem */

const MOST_POINTS = 1500;

/** A described specimen is tried in a series of its own. @param {object} specimen */
export const dryRun = (specimen) =>
  request(url("/series", { dry_run: true }), { method: "POST", body: { name: trialName(), specimens: [specimen] } });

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
  return JSON.stringify([record, options, errors, row.specimen, row.mended, batch.series?.id]);
}

const signatureOfAll = () => batch.rows.map(signatureOf).join();

/** A clash with another row stands only while all the rows stay as they are. @param {Row} row */
export const isChecked = (row) =>
  row.verdict?.signature === signatureOf(row) && (!row.verdict.together || row.verdict.together === signatureOfAll());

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

/** A dry run of one row by itself. @param {Row} row @returns {Promise<Omit<Verdict, "signature">>} */
async function tryAlone(row) {
  const trial = requestFor([row]);
  try {
    const answer = await trial.send(true);
    const record = answer.records?.[0] ?? answer.specimens?.[0].records[0];
    const prefix = `${row.specimen?.name}, ${record?.name}: `;
    return { errors: [], record, warnings: besidesChecks(answer.warnings ?? []).map((text) => text.replace(prefix, "")) };
  } catch (problem) {
    const errors = trial.errorsOf(row, /** @type {Problem} */ (problem).errors);
    if (!errors.length) throw problem;
    return { errors, warnings: [] };
  }
}

/** @param {Row} row @returns {Promise<Verdict>} */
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
    return { signature, ...(await tryAlone(row)) };
  } catch (problem) {
    const { errors, message } = /** @type {Problem} */ (problem);
    return { signature, errors: [{ field: "record", message: errors?.[0]?.message ?? message }], warnings: [] };
  }
}

/** What the rows were when they were last tried together. */
let triedTogether = "";

export const isCheckedTogether = () => batch.rows.length < 2 || triedTogether === signatureOfAll();

/** A dry run of the request that saving sends. It finds what no row shows alone, such as two tests of one name. */
async function tryTogether() {
  const together = signatureOfAll();
  const sound = () => batch.rows.filter((row) => row.verdict && !row.verdict.errors.length);
  // The service stops at the first clash, so the rest are tried again without it.
  for (let rows = sound(); rows.length > 1 && together === signatureOfAll(); rows = sound()) {
    const trial = requestFor(rows);
    const faults = await trial.send(true).then(
      () => [],
      (/** @type {Problem} */ problem) => problem.errors,
    );
    for (const row of rows) {
      const errors = trial.errorsOf(row, faults);
      if (errors.length && row.verdict) row.verdict = { ...row.verdict, errors, record: undefined, together };
    }
    if (sound().length >= rows.length) break;
  }
  triedTogether = together;
}

/** @type {Promise<void> | null} */
let running = null;

/** One row at a time and then all together, until none has changed since. @param {() => Row | null} first @param {() => void} show */
export function checkAll(first, show) {
  const next = () => [first(), ...batch.rows].find((row) => row && !isChecked(row));
  const run = async () => {
    for (let row = next(); row || !isCheckedTogether(); row = next()) {
      if (row) [row.verdict, triedTogether] = [await judge(row), ""];
      else await tryTogether();
      show();
    }
  };
  return (running ??= run().finally(() => (running = null)));
}

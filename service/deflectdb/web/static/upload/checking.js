// Asks the service what it makes of each row, with previews and dry runs.

import { besidesChecks } from "../lib/checks.js";
import { preview } from "../lib/gauges.js";
import { batch, fileOptions } from "./batch.js";
import { requestFor } from "./sending.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("./batch.js").Verdict} Verdict */
/** @typedef {import("../lib/api.js").Problem} Problem */

/** The columns of the grid that a preview's options come from. */
const IN_THE_GRID = {
  span_mm: "specimen.span_mm",
  support: "specimen.support",
  loading: "record.loading",
  age_at_loading_days: "record.sustained.age_at_loading_days",
};

/** With only as much of the grid as the reading depends on, so that other changes do not read the file again. @param {Row} row */
function previewOptions(row) {
  const { record, specimen, faults } = row;
  const options = fileOptions(row);
  const loaded = specimen.span_mm && !faults.some(({ field }) => field.startsWith("record.loading"));
  const moment = loaded && (options.moment_column || options.moment_unit);
  return {
    ...options,
    ...((moment || row.needsSpan) && { span_mm: specimen.span_mm }),
    ...(moment && { loading: record.loading, support: specimen.support }),
    ...(record.history === "sustained" && {
      history: record.history,
      age_at_loading_days: record.sustained?.age_at_loading_days,
    }),
  };
}

/** From a preview's field to the control that holds it. @param {{field: string | null, message: string | null}} error */
function atControl({ field, message }) {
  const [option, ...inner] = String(field).split(".");
  const control = option === "file" ? option : (IN_THE_GRID[option] ?? `options.${option}`);
  return { field: [control, ...inner].join("."), message: String(message) };
}

/** @param {Row} row */
function signatureOf(row) {
  const { record, faults, specimen, remedies, file } = row;
  const version = [file?.size, file?.lastModified];
  return JSON.stringify([record, fileOptions(row), faults, specimen, remedies, version, batch.series?.id]);
}

/** Those of its cells as they stand, and what the service last found. @param {Row} row */
export const faultsOf = ({ faults, verdict }) => [
  ...faults,
  ...(verdict?.errors ?? []).filter(({ field }) => !faults.some((fault) => fault.field === field)),
];

const signatureOfAll = () => batch.rows.map(signatureOf).join();

/** A clash with another row stands only while all the rows stay as they are. @param {Row} row */
export const isChecked = (row) =>
  row.verdict?.signature === signatureOf(row) && (!row.verdict.together || row.verdict.together === signatureOfAll());

/** Remedies count readings, so they go when the file is read in another way. @param {Row} row @param {File} file */
async function readFile(row, file) {
  const asked = previewOptions(row);
  if (row.readWith === JSON.stringify(asked)) return;
  const { deflection_columns, support_columns, ...besidesGauges } = asked;
  const each_gauge = row.gaugesReadWith !== JSON.stringify(besidesGauges);
  const answer = await preview(file, { ...asked, each_gauge });
  if (row.file !== file) return; // dropped again meanwhile
  const { sheets, curves, gauges } = row.curve;
  row.curve = { sheets, curves, gauges, .../** @type {Row["curve"]} */ (answer) };
  row.readWith = JSON.stringify(asked);
  row.gaugesReadWith = JSON.stringify(besidesGauges);
  row.needsSpan ||= answer.errors?.some(({ field }) => field === "span_mm");
  row.remedies = {};
}

/** A dry run of one row by itself. @param {Row} row @returns {Promise<Omit<Verdict, "signature">>} */
async function tryAlone(row) {
  const trial = requestFor([row]);
  try {
    const answer = await trial.send(true);
    const record = answer.records?.[0] ?? answer.specimens?.[0].records[0];
    const prefix = `${row.specimen.name}, ${record?.name}: `;
    return {
      errors: [],
      record,
      warnings: besidesChecks(answer.warnings ?? []).map((text) => text.replace(prefix, "")),
    };
  } catch (problem) {
    const errors = trial.errorsOf(row, /** @type {Problem} */ (problem).errors);
    if (!errors.length) throw problem;
    return { errors, warnings: [] };
  }
}

/** A preview is refused for a span or a loading that cannot be. @param {Problem} problem */
function faultsInGrid(problem) {
  const faults = (problem.errors ?? []).map((error) =>
    atControl({ ...error, field: error.field.replace(/^options\./, "") }),
  );
  if (!faults.length || !faults.every(({ field }) => /^(specimen|record)\./.test(field))) throw problem;
  return faults;
}

/** @param {Row} row @returns {Promise<Verdict>} */
async function judge(row) {
  let signature = signatureOf(row);
  try {
    const refused = row.file && (await readFile(row, row.file).catch(faultsInGrid));
    if (refused) return { signature, errors: refused, warnings: [] };
    if (row.file && row.readWith !== JSON.stringify(previewOptions(row))) return judge(row); // changed meanwhile
    signature = signatureOf(row);
    const errors = (row.curve.errors ?? []).map(atControl);
    if (errors.length || row.faults.length) return { signature, errors, warnings: row.curve.warnings ?? [] };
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
  const sound = () => batch.rows.filter((row) => row.verdict && !faultsOf(row).length);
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

/** One row at a time, unread files first, and then all together, until none has changed since. @param {() => Row | null} first @param {() => void} show */
export function checkAll(first, show) {
  const unread = () => batch.rows.filter((row) => !row.verdict);
  const next = () => [first(), ...unread(), ...batch.rows].find((row) => row && !isChecked(row));
  const run = async () => {
    for (let row = next(); row || !isCheckedTogether(); row = next()) {
      if (row) [row.verdict, triedTogether] = [await judge(row), ""];
      else await tryTogether();
      show();
    }
  };
  return (running ??= run().finally(() => (running = null)));
}

// Cells that are pasted with their headings. A dry run of a table's upload reads them, with their symbols and units.

import { multipart, request, url } from "../lib/api.js";
import { leaves } from "../lib/trees.js";
import { inWords } from "../lib/wording.js";
import { INFERRED, NAME, columnFor, columns } from "./columns.js";
import { trialName } from "./sending.js";

/** @typedef {Api.Schema<"SpecimenTable">} Table */
/** @typedef {import("./pasting.js").Pasted} Pasted */

/** The fields of a table that are of the series, of a file or of readings. */
const NOT_IN_THE_GRID =
  /^(series.*|year|citation|doi|license|file|sheet|curve name|(load|moment)( \d+)?|.*(column|unit|deflection)( \d+)?)$/;

/** @param {unknown} value */
const asTyped = (value) => (value === false ? "" : String(value));

/** Without what the service assumes of a table that is silent on a whole part. @param {any} specimen @param {Set<string | null>} fields */
function lineOf({ records, inferred, ...specimen }, fields) {
  const test = records?.find((record) => record.sustained) ?? records?.[0];
  const stated = new Map([...leaves(specimen, "specimen"), ...leaves(test, "record")]);
  for (const [path, why] of Object.entries(inferred ?? {}))
    if (!path.startsWith("records.1")) stated.set(INFERRED + path, why);
  const hasBars = specimen.bars.some(({ material, ...amounts }) => Object.keys(amounts).length);
  const assumed = [
    !fields.has("name") && NAME,
    !fields.has("support") && "specimen.support",
    !fields.has("shape") && specimen.section.shape === "rectangle" && "specimen.section.shape",
    !specimen.concrete.strength_mpa && !fields.has("strength kind") && "specimen.concrete.strength_kind",
    !fields.has("record name") && "record.name",
    !fields.has("curve source") && "record.source",
  ];
  const isOfBars = (/** @type {string} */ name) => /^specimen\.(inferred\.)?bars\./.test(name);
  const kept = [...stated].filter(([name]) => !assumed.includes(name) && (hasBars || !isOfBars(name)));
  // The table's layers replace all that the row had.
  const cleared = hasBars ? columns.filter(({ name }) => isOfBars(name)).map(({ name }) => [name, ""]) : [];
  const entered = kept.filter(([name]) => columnFor(name)).map(([name, value]) => [name, asTyped(value)]);
  return new Map(/** @type {[string, string][]} */ ([...cleared, ...entered]));
}

/** The support decides which face a depth is from, and what load a moment is. @param {string} text @param {string | null} support @returns {Promise<Table>} */
function readAsTable(text, support) {
  const options = {
    separator: "tab",
    units: ["mm", "MPa", "kN"],
    defaults: { series: trialName(), support },
    ignore_unknown: true,
    errors_in_answer: true,
  };
  const body = multipart({ file: new File([text], "pasted.tsv") }, { options });
  return request(url("/specimens", { dry_run: true }), { method: "POST", body });
}

/** What is missing may yet be typed, so that is no fault of the paste. @param {Table} table */
const faultyCells = ({ errors }) =>
  (errors ?? []).filter(({ column, message }) => column && !message?.includes("Missing"));

/** Why none of the table can be used, if that is so. @param {Table} table */
function obstacles(table) {
  if (!table.columns) return ["Too few of the headings are known. Paste the cells without them."];
  if (table.columns.some(({ field }) => field === "load basis"))
    return ["Give total loads, with no column for their basis."];
  const doubtful = table.columns.filter(({ field, problem }) => field && problem);
  if (doubtful.length) return doubtful.map(({ heading, problem }) => `“${heading}” ${problem?.split(/\.(?: |$)/)[0]}.`);
  const understood = new Set(table.rows.flatMap(({ row, later_rows }) => [row, ...(later_rows ?? [])]));
  const unread = faultyCells(table).filter(({ row }) => !understood.has(row));
  return unread.map(({ message }) => inWords(message ?? ""));
}

/** What was left out, is at fault or was assumed. @param {Table} table */
function remarks(table) {
  const unused = table.columns.filter(({ field, how }) => (field ? NOT_IN_THE_GRID.test(field) : how !== "empty"));
  const headings = unused.map(({ heading, position }) => (heading ? `“${heading}”` : `column ${position}`));
  const ofRows = (table.warnings ?? []).filter((warning) => /^Rows? [\d–, ]+: /.test(warning));
  const ofDescriptions = ofRows.filter((warning) => !/No name|reading|score/.test(warning));
  const texts = [...faultyCells(table).map(({ message }) => message ?? ""), ...ofDescriptions].map(inWords);
  return headings.length ? [`Not used: ${headings.join(", ")}.`, ...texts] : texts;
}

/** @param {string} text @param {import("./batch.js").Row} from @returns {Promise<Pasted>} */
export async function underHeadings(text, from) {
  const table = await readAsTable(text, from.specimen.support);
  const notes = obstacles(table);
  if (notes.length) return { lines: [], notes };
  const fields = new Set(table.columns.map(({ field }) => field));
  return { lines: table.rows.map(({ specimen }) => lineOf(specimen, fields)), notes: remarks(table) };
}

// The curves that wait to be saved, and the series and specimens that they are for.

import { all } from "../lib/api.js";
import { $ } from "../lib/dom.js";
import { optionsOf } from "../lib/reading.js";
import { described, faultsIn, newCells, setCell, textIn } from "./cells.js";
import { NAME } from "./columns.js";
import { matching, stem } from "./matching.js";

/** @typedef {Api.Schema<"StoredSpecimen">} Specimen One with no id is described in the grid, and not yet stored. */
/** @typedef {import("../lib/api.js").FieldError} FieldError */
/**
 * @typedef {object} Verdict What the service made of a row.
 * @property {string} signature of all that it was asked with
 * @property {FieldError[]} errors by the grid's columns and the settings' controls
 * @property {string} [together] the signature of all the rows, if its errors are of a clash with another
 * @property {string[]} warnings
 * @property {Api.Schema<"StoredRecord">} [record] as a dry run made it
 */
/**
 * @typedef {object} Row
 * @property {string} name
 * @property {"file" | "pasted" | "digitised"} origin
 * @property {File} [file]
 * @property {Partial<Api.Schema<"Preview">>} curve as it was last read
 * @property {string} [readWith]
 * @property {string} [gaugesReadWith]
 * @property {boolean} [needsSpan] to be read, as a line load does
 * @property {import("../lib/reading.js").Settings} settings
 * @property {Set<string>} own the settings that were made for it alone, and the names that were typed for it
 * @property {import("./cells.js").Cells} cells
 * @property {object} remedies the corrections and accepted checks chosen for it
 * @property {Verdict} [verdict]
 * @property {Specimen} specimen this and the rest follow from the cells: see `match`
 * @property {Row | null} describer the first row of its specimen, unless that is stored
 * @property {Api.Body<"Record">} record
 * @property {FieldError[]} faults
 */

const TEST_NAME = "record.name";

/** @type {HTMLFormElement} */
export const settingsForm = $("#settings");

export const batch = {
  /** @type {Row[]} */
  rows: [],
  /** Null for a new one. @type {Api.Schema<"StoredSeries"> | null} */
  series: null,
  /** The series' stored ones. @type {Specimen[]} */
  specimens: [],
};

/** The settings that have carried over, for the files that are added later. @type {Row["settings"]} */
const carried = new Map();

/** @type {(row: Row, name: string) => boolean} */
const follows = (row, name) => row.origin === "file" && !row.own.has(name);

/** How a file is read may carry over to the other files. @type {(row: Row, name: string, values: string[], carry: boolean) => void} */
export function set(row, name, values, carry) {
  row.settings.set(name, values);
  if (!carry || row.origin !== "file") return void row.own.add(name);
  row.own.delete(name);
  carried.set(name, values);
  for (const other of batch.rows) if (follows(other, name)) other.settings.set(name, values);
}

/** @param {Row} row */
export const fileOptions = ({ settings, cells }) => optionsOf(settings, textIn(cells, "record.history"), settingsForm);

/** A specimen that is stored, or described in an earlier row, is only named in this one. @type {(row: Row, name: string) => boolean} */
export const isEditable = (row, name) => row.describer === row || name === NAME || name.startsWith("record.");

/** @type {(row: Row, name: string, value: string) => void} */
export function enter(row, name, value) {
  setCell(row.cells, name, value);
  if (name === NAME || name === TEST_NAME) row.own.add(name);
}

/** A name that the specimen has no record of yet. @param {Row} row @param {Row[]} earlier of the same specimen */
function nameTheTest(row, earlier) {
  const taken = [...(row.specimen.records ?? []), ...earlier.map((one) => one.record)].map(({ name }) => name);
  let name = "test";
  for (let n = 2; taken.includes(name); n++) name = `test ${n}`;
  row.cells.set(TEST_NAME, name);
}

/** @param {Row} row */
const suggestedName = (row) =>
  matching(row.name, batch.specimens)?.name ?? (row.name === row.file?.name ? stem(row.name) : row.name);

/** Works out each row's specimen and record. Call it after any change to the rows, their cells or the series. */
export function match() {
  /** @type {Map<string, Row[]>} */
  const rowsByName = new Map();
  for (const row of batch.rows) {
    if (!row.own.has(NAME)) row.cells.set(NAME, suggestedName(row));
    const name = textIn(row.cells, NAME);
    const stored = batch.specimens.find((one) => one.name === name);
    const earlier = rowsByName.get(name) ?? [];
    if (name) rowsByName.set(name, [...earlier, row]);
    row.describer = stored ? null : (earlier[0] ?? row);
    row.specimen = stored ?? earlier[0]?.specimen ?? described(row.cells, "specimen");
    if (!row.own.has(TEST_NAME)) nameTheTest(row, earlier);
    row.record = described(row.cells, "record");
    const ofSpecimen = row.describer ? faultsIn(row.describer.cells, "specimen") : [];
    row.faults = [...ofSpecimen, ...faultsIn(row.cells, "record")];
  }
}

/** @param {Pick<Row, "name" | "origin"> & Partial<Row>} given @param {Record<string, string>} values its own settings and cells */
export function add(given, values = {}) {
  const copies = {
    settings: new Map(given.settings),
    own: new Set(given.own),
    cells: new Map(given.cells ?? newCells()),
  };
  const row = /** @type {Row} */ ({ curve: {}, remedies: {}, ...given, ...copies });
  for (const [name, value] of Object.entries(values))
    if (name.startsWith("options.")) set(row, name, [value], false);
    else enter(row, name, value);
  for (const [name, chosen] of carried) if (follows(row, name)) row.settings.set(name, chosen);
  batch.rows.push(row);
  return row;
}

/** A row for each of a file's curves or sheets, in its place. @type {(row: Row, option: string, names: string[]) => void} */
export function split(row, option, names) {
  drop(row);
  const { origin, file, settings, cells } = row;
  const own = new Set([...row.own].filter((name) => name.startsWith("options.")));
  for (const name of names) add({ name, origin, file, settings, own, cells }, { [option]: JSON.stringify(name) });
}

/** A specimen's description passes to its next row. @param {Row} row */
export function drop(row) {
  batch.rows = batch.rows.filter((one) => one !== row);
  const heir = batch.rows.find((one) => one.describer === row);
  for (const [name, value] of row.cells) if (name.startsWith("specimen.")) heir?.cells.set(name, value);
}

/** @param {Api.Schema<"StoredSeries"> | null} series */
export async function useSeries(series) {
  const stored = series ? await all("/specimens", { series_id: series.id }) : [];
  Object.assign(batch, { series, specimens: stored });
}

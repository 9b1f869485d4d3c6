// The curves that wait to be saved, and the series and specimens that they are for.

import { all } from "../lib/api.js";
import { matching, stem } from "./matching.js";

/** @typedef {Api.Schema<"StoredSpecimen">} Specimen One with no id is described, and not yet stored. */
/** @typedef {Map<string, string[]>} Settings The values of the settings' form, by control. */
/**
 * @typedef {object} Verdict What the service made of a row.
 * @property {string} signature of all that it was asked with
 * @property {import("../lib/api.js").FieldError[]} errors by the settings' controls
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
 * @property {Settings} settings
 * @property {Set<string>} own the settings that were made for it alone
 * @property {Specimen | null} specimen
 * @property {boolean} [chosen] its specimen was chosen, not matched
 * @property {object} mended the corrections and accepted checks chosen for it
 * @property {Verdict} [verdict]
 */

export const batch = {
  /** @type {Row[]} */
  rows: [],
  /** Null for a new one. @type {Api.Schema<"StoredSeries"> | null} */
  series: null,
  /** @type {Specimen[]} */
  specimens: [],
};

/** The rows whose changes have carried over, by setting, for the curves that are added later. @type {Map<string, [Row["origin"], string[]]>} */
const carried = new Map();

/** How a file reads, and where it is from, says nothing of a pasted or a digitised curve. @type {(name: string, from: Row["origin"], to: Row) => boolean} */
const reaches = (name, from, to) =>
  !to.own.has(name) && (!/^options\.|^record\.source$/.test(name) || (from === "file" && to.origin === "file"));

/** @type {(row: Row, name: string, values: string[], carry: boolean) => void} */
export function set(row, name, values, carry) {
  row.settings.set(name, values);
  if (!carry) return void row.own.add(name);
  row.own.delete(name);
  carried.set(name, [row.origin, values]);
  for (const other of batch.rows) if (reaches(name, row.origin, other)) other.settings.set(name, values);
}

/** A name that the specimen has no record of yet. @param {Row} row */
function nameTheTest(row) {
  if (row.own.has("record.name")) return;
  const earlier = batch.rows
    .slice(0, batch.rows.indexOf(row))
    .filter((one) => row.specimen && one.specimen === row.specimen);
  const taken = [
    ...(row.specimen?.records ?? []).map(({ name }) => name),
    ...earlier.flatMap((one) => one.settings.get("record.name")),
  ];
  let name = "test";
  for (let n = 2; taken.includes(name); n++) name = `test ${n}`;
  row.settings.set("record.name", [name]);
}

/** Call it after any change to the rows or the specimens. */
export function match() {
  for (const row of batch.rows) {
    if (!row.chosen) row.specimen = matching(row.name, batch.specimens);
    nameTheTest(row);
  }
}

/** @param {Pick<Row, "name" | "origin"> & Partial<Row>} given @param {Record<string, string>} own its settings */
export function add(given, own = {}) {
  /** @type {Row} */
  const row = {
    curve: {},
    specimen: null,
    mended: {},
    ...given,
    settings: new Map(given.settings),
    own: new Set(given.own),
  };
  for (const [name, value] of Object.entries(own)) set(row, name, [value], false);
  for (const [name, [from, values]] of carried) if (reaches(name, from, row)) row.settings.set(name, values);
  batch.rows.push(row);
  return row;
}

/** A row for each of a file's curves or sheets, in its place. @type {(row: Row, option: string, names: string[]) => void} */
export function split(row, option, names) {
  drop(row);
  const { origin, file, settings, own } = row;
  for (const name of names) add({ name, origin, file, settings, own }, { [option]: JSON.stringify(name) });
}

/** @param {Row} row */
export const drop = (row) => void (batch.rows = batch.rows.filter((one) => one !== row));

/** Specimens that were described here go along to another series. @param {Api.Schema<"StoredSeries"> | null} series */
export async function useSeries(series) {
  const stored = series ? await all("/specimens", { series_id: series.id }) : [];
  batch.series = series;
  batch.specimens = [...stored, ...batch.specimens.filter((one) => !one.id)];
  for (const row of batch.rows.filter(({ specimen }) => specimen?.id)) {
    row.specimen = stored.find(({ id }) => id === row.specimen?.id) ?? null;
    row.chosen &&= Boolean(row.specimen);
  }
}

/** @param {Row} row */
export const suggestedName = (row) => (row.name === row.file?.name ? stem(row.name) : row.name);

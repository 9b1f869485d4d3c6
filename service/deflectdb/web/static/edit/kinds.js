// What differs between the forms for a series, a specimen and a record.

import { all, get, multipart, post, send, url } from "../lib/api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed } from "../lib/asking.js";
import { readSpecimen, writeSpecimen } from "../lib/describing.js";
import { $ } from "../lib/dom.js";
import { write } from "../lib/filling.js";
import { numberOf, offer, read } from "../lib/forms.js";
import { markedName, me } from "../lib/session.js";
import { same } from "../lib/trees.js";
import { fileChanges, showRereading } from "./rereading.js";

/** @typedef {Api.Schema<"StoredSeries">} Series */
/** @typedef {Api.Schema<"StoredSpecimen">} Specimen */
/** @typedef {Api.Schema<"StoredRecord">} TestRecord */
/**
 * @template T
 * @typedef {object} Kind
 * @property {string} path of its collection
 * @property {(object: T) => Promise<Series | null>} seriesOf
 * @property {(object: T) => Promise<void>} offerParents
 * @property {(object: T) => void} write
 * @property {(source: T) => T} read
 * @property {(body: T, original: T | null) => Promise<object>} create
 * @property {(body: T, before: T) => Promise<boolean>} [agreed]
 * @property {(object: T) => string} page
 */

/** The most readings that the form shows, to be edited as text. */
export const EDITABLE = 500;

const form = /** @type {HTMLFormElement} */ ($("#edit"));

/** @type {(object: object, names: string) => import("../lib/trees.js").Tree} */
const only = (object, names) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => names.split(" ").includes(name)));

// What a copy takes: the declared fields, which the page lists, and the parts.
const OF_SPECIMEN = `${form.dataset.ofSpecimen} section concrete bars inferred published`;
const OF_RECORD = `${form.dataset.ofRecord} loading sustained`;

/** A stored record's readings for a copy of it: its file, added to `files`, or else its arrays. @param {TestRecord} record @param {Record<string, Blob>} files */
async function readingsOf(record, files, part = "file") {
  const judged = only(record, "corrections accepted_checks");
  if (record.file && !record.file.readings_edited) {
    files[part] = await (await send(url(`/records/${record.id}/file`))).blob();
    const { name, options, sha256, size_bytes, extract_of } = record.file;
    const isExtract = extract_of || files[part].size !== size_bytes; // as others get, in place of a private file
    return {
      ...judged,
      file: isExtract ? { extract_of: extract_of ?? sha256, name, part } : { ...options, name, part },
    };
  }
  const whole = await get(`/records/${record.id}`);
  return { ...judged, ...only(whole, `${record.sustained ? "days" : "load_kn"} deflection_mm`) };
}

/** @param {number | null} id */
const seriesPage = (id) => (id ? `/series/${id}` : "/lab");

/** @param {TestRecord} record */
const isLong = (record) => Number(record.n_readings) > EDITABLE;

/** @type {Kind<Series>} */
const series = {
  path: "/series",
  seriesOf: async (object) => (object.id ? object : null),
  offerParents: async () => {},
  write: (object) => write(form, { series: object, with_records: read(form).with_records }),
  read() {
    const { series: body = {} } = read(form);
    return { ...body, published_results: body.published_results?.flat() };
  },
  async agreed({ release_date: day, name }, before) {
    if (!day || day === before.release_date || before.status === "published") return true;
    const now = day <= new Date().toISOString().slice(0, 10);
    const text = [
      now
        ? "That date has come, so the series becomes public at once."
        : `The series becomes public by itself on ${day}.`,
      `${now ? "" : "Until then you can take the date away. Afterwards: "}${CANNOT_BE_TAKEN_BACK}`,
    ];
    return confirmed({
      title: `Publish “${name}” ${now ? "now" : `on ${day}`}?`,
      text,
      action: now ? "Publish" : "Set the date",
    });
  },
  async create(body, original) {
    /** @type {Record<string, Blob>} */
    const files = {};
    const specimens = [];
    for (const specimen of original?.specimens ?? []) {
      const records = [];
      for (const record of read(form).with_records ? specimen.records : [])
        records.push({ ...only(record, OF_RECORD), ...(await readingsOf(record, files, `file${record.id}`)) });
      specimens.push({ ...only(specimen, OF_SPECIMEN), records });
    }
    const whole = { ...body, specimens };
    return post("/series", Object.keys(files).length ? multipart(files, { series: whole }) : whole);
  },
  page: ({ id }) => seriesPage(id),
};

/** @type {Kind<Specimen>} */
const specimen = {
  path: "/specimens",
  seriesOf: async ({ series_id: id }) => (id ? get(`/series/${id}`) : null),
  async offerParents() {
    const own = await all("/series", { lab: me?.lab });
    offer(
      $("[name='specimen.series_id']"),
      own.map(({ id, name }) => [id, markedName(name, id)]),
    );
  },
  write: (object) => writeSpecimen(form, object),
  read(source) {
    const body = readSpecimen(form, source);
    return { ...body, series_id: Number(body.series_id ?? source.series_id) };
  },
  create: (body) => post("/specimens", body),
  page: ({ id, series_id }) => (id ? `/specimens/${id}` : seriesPage(series_id)),
};

/** Two numbers a line. @param {string} text */
function parsed(text) {
  const lines = text.split("\n").map((line) =>
    line
      .split(/[\s;]+/)
      .filter(Boolean)
      .map(numberOf),
  );
  const bad = lines.findIndex((cells) => cells.length && (cells.length !== 2 || cells.some(Number.isNaN)));
  const message = `Line ${bad + 1} must hold two numbers with a space between them, and no thousands separator.`;
  if (bad >= 0) throw { errors: [{ field: "readings", message }] };
  return [0, 1].map((column) => lines.filter((cells) => cells.length).map((cells) => cells[column]));
}

/** @type {Kind<TestRecord>} */
const record = {
  path: "/records",
  seriesOf: async ({ specimen_id: id }) => specimen.seriesOf(await get(`/specimens/${id}`)),
  async offerParents(object) {
    const siblings = (await record.seriesOf(object))?.specimens ?? [];
    offer(
      $("[name='record.specimen_id']"),
      siblings.map(({ id, name }) => [id, name]),
    );
  },
  write(object) {
    const long = isLong(object);
    const first = (long ? null : (object.days ?? object.load_kn)) ?? [];
    const lines = first.map((value, i) => `${value}\t${object.deflection_mm?.[i]}`);
    write(form, { record: object, readings: lines.join("\n") });
    showRereading();
    $("#short-readings").hidden = long;
    $("#long-readings").hidden = !long;
  },
  read(source) {
    const { record: body, readings = "" } = read(form);
    const [first, deflection_mm] = parsed(readings);
    const arrays = isLong(source) ? {} : { [body.sustained ? "days" : "load_kn"]: first, deflection_mm };
    return { ...body, ...arrays, ...fileChanges(), specimen_id: Number(body.specimen_id ?? source.specimen_id) };
  },
  async create(body, original) {
    const arrays = body.sustained ? "days deflection_mm" : "load_kn deflection_mm";
    const untouched = original && (isLong(original) || same(only(body, arrays), only(original, arrays)));
    if (!untouched) return post("/records", body);
    /** @type {Record<string, Blob>} */
    const files = {};
    const copy = { ...only(body, `${OF_RECORD} specimen_id`), ...(await readingsOf(original, files)) };
    return post("/records", files.file ? multipart(files, { record: copy }) : copy);
  },
  page: ({ id, specimen_id }) => `/specimens/${specimen_id}${id ? `?record=${id}` : ""}`,
};

export const KINDS = { series, specimen, record };

// The one request that stores rows of the batch, all or none. A dry run of them is the same request.

import { multipart, request, url } from "../lib/api.js";
import { batch, fileOptions } from "./batch.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("../lib/api.js").FieldError} FieldError */
/** @typedef {Partial<Api.Schema<"StoredSeries"> & Api.Schema<"StoredBatch">>} Answer */

/** The name of a series that is only tried. */
export const trialName = () => `Trial ${Math.random()}`;

/** With its readings, or with the part that holds its file. @param {Row} row @param {File[]} files */
function recordOf(row, files) {
  const { record, file, curve } = row;
  const readings = file
    ? { file: { ...fileOptions(row), part: `file${files.indexOf(file)}` } }
    : { load_kn: curve.load_kn, deflection_mm: curve.deflection_mm };
  return { ...record, ...row.remedies, ...readings };
}

/** From the fields of one record to the grid's columns and the settings' controls. @param {FieldError} error @param {string} path of the record */
const atControl = (error, path) => ({
  ...error,
  field: `record${error.field.slice(path.length)}`
    .replace(/^record\.file\./, "options.")
    .replace(/^record\.file$/, "file"),
});

/** @param {Row[]} rows */
export function requestFor(rows) {
  const files = [...new Set(rows.flatMap(({ file }) => file ?? []))];
  const ofStored = rows.filter(({ specimen }) => specimen.id);
  const described = [...new Set(rows.map(({ specimen }) => specimen))].filter((specimen) => !specimen.id);
  const rowsOf = (/** @type {Row["specimen"]} */ specimen) => rows.filter((row) => row.specimen === specimen);
  const specimens = described.map((one) => ({ ...one, records: rowsOf(one).map((row) => recordOf(row, files)) }));
  const records = ofStored.map((row) => ({ ...recordOf(row, files), specimen_id: row.specimen.id }));
  /** Where each row's record stands, in the request and in its answer. */
  const paths = new Map([
    ...ofStored.map((row, i) => /** @type {const} */ ([row, `records.${i}`])),
    ...described.flatMap((one, i) =>
      rowsOf(one).map((row, j) => /** @type {const} */ ([row, `specimens.${i}.records.${j}`])),
    ),
  ]);
  const { series } = batch;
  return {
    /** @param {boolean} dry_run @param {object} fresh the series to make, if none is chosen @returns {Promise<Answer>} */
    send(dry_run, fresh = { name: trialName() }) {
      const [path, part, content] = series
        ? [`/series/${series.id}/batch`, "batch", { specimens, records }]
        : ["/series", "series", { ...fresh, specimens }];
      const parts = Object.fromEntries(files.map((file, i) => [`file${i}`, file]));
      const body = files.length ? multipart(parts, { [part]: content }) : content;
      return request(url(path, { dry_run }), { method: "POST", body });
    },
    /** The faults that are in this row's record, or in the specimen described for it. @param {Row} row @param {FieldError[]} errors */
    errorsOf(row, errors = []) {
      const path = `${paths.get(row)}`;
      const specimen = path.match(/^specimens\.\d+\./)?.[0];
      return errors.flatMap((error) => {
        if (`${error.field}.`.startsWith(`${path}.`)) return atControl(error, path);
        const inSpecimen =
          specimen && error.field.startsWith(specimen) && !error.field.startsWith(`${specimen}records.`);
        return inSpecimen ? { ...error, field: `specimen.${error.field.slice(specimen.length)}` } : [];
      });
    },
  };
}

// The rows as the service understood them, in its own units.

import { count, figures, fill, h, table, words } from "../lib/dom.js";

/** @typedef {Api.Schema<"TableRow">} Row */

const MOST = 200;

/** A row with faults may lack any part. @param {Row} row @returns {any} */
const beam = (row) => row.specimen;
const test = (row) => beam(row).records?.[0] ?? {};
const sustainedTest = (row) => beam(row).records?.find((record) => record.sustained);
/** Those of the sheet that make this beam. @param {Row} row */
const numbers = (row) => [row.row, ...(row.later_rows ?? [])];
const lines = (texts) => texts.map((text) => h("div", {}, text));
const under = (text) => h("div", { class: "quiet" }, text);
const size = (width, height) => `${figures(width, 5)} × ${figures(height, 5)}`;

function section({ shape, width_mm, height_mm, ...flanges }) {
  const top = flanges.flange_width_mm && `flange ${size(flanges.flange_width_mm, flanges.flange_thickness_mm)}`;
  const bottom =
    flanges.bottom_flange_width_mm &&
    `bottom ${size(flanges.bottom_flange_width_mm, flanges.bottom_flange_thickness_mm)}`;
  return lines(
    [`${shape === "rectangle" ? "" : (shape ?? "")} ${size(width_mm, height_mm)}`, top, bottom].filter(Boolean),
  );
}

function layer({ area_mm2, count: bars, diameter_mm, depth_mm, material }) {
  const amount = area_mm2 ? `${figures(area_mm2)} mm²` : `${figures(bars)} ⌀${figures(diameter_mm)}`;
  const modulus = material.modulus_mpa ? `, ${figures(material.modulus_mpa / 1000)} GPa` : "";
  const kind = [material.surface, material.fibre, words(material.kind ?? "–")].filter(Boolean).join(" ");
  return `${amount} at ${figures(depth_mm)}, ${kind}${modulus}`;
}

/** @param {Row} row */
function loading(row) {
  const { kind, shear_span_mm, position_mm } = test(row).loading ?? {};
  const place = shear_span_mm ?? position_mm;
  return kind ? [words(kind), place ? under(`at ${figures(place, 5)} mm`) : null] : "–";
}

/** @param {Row} row */
function readings(row) {
  const { load_kn = [], deflection_mm = [], service_load_kn } = test(row);
  const listed = load_kn.map((load, index) => `${figures(load)} kN, ${figures(deflection_mm[index])} mm`);
  const shown = lines([...(row.file ? [`curve in ${row.file}`] : []), ...listed]);
  if (service_load_kn) shown.push(under(`service load ${figures(service_load_kn)} kN`));
  return shown.length ? shown : "–";
}

/** @param {Row} row */
function held(row) {
  if (!sustainedTest(row)) return "–";
  const { sustained, days = [], deflection_mm = [] } = sustainedTest(row);
  const humidity = sustained.humidity_percent ? `, ${figures(sustained.humidity_percent)}% RH` : "";
  return [
    ...lines(days.map((day, index) => `day ${figures(day, 5)}, ${figures(deflection_mm[index])} mm`)),
    under(`${figures(sustained.load_kn)} kN${humidity}`),
    under(`loaded at ${figures(sustained.age_at_loading_days)} days old`),
  ];
}

/** @param {Row} row @param {Set<number | null>} faulty */
function rowNumber(row, faulty) {
  const later = row.later_rows?.length ? under(`and ${row.later_rows.length} more`) : null;
  const isFaulty = numbers(row).some((number) => faulty.has(number));
  return [isFaulty ? h("span", { class: "faulty" }, `${row.row} !`) : row.row, later];
}

/** @param {Row[]} rows @param {Set<number | null>} faulty @param {string} otherwise the series of rows that name none */
export function showRows(rows, faulty, otherwise) {
  /** @type {import("../lib/dom.js").Column<Row>[]} */
  const columns = [
    ["Row", (row) => rowNumber(row, faulty), "number"],
    ["Specimen", (row) => [beam(row).name ?? "–", under(row.series ?? otherwise)]],
    ["Span, mm", (row) => [figures(beam(row).span_mm, 5), under(beam(row).support)], "short"],
    ["Section, mm", (row) => section(beam(row).section), "short"],
    ["f_c, MPa", (row) => [figures(beam(row).concrete.strength_mpa), under(beam(row).concrete.strength_kind)], "short"],
    ["Bars, from the top", (row) => lines(beam(row).bars.map(layer)), "short"],
    ["Loading", loading, "short"],
    ["Readings", readings, "short"],
  ];
  if (rows.some(sustainedTest)) columns.push(["Under sustained load", held, "short"]);
  for (const [title, name] of Object.entries({ "P_cr, kN": "cracking_load_kn", "P_u, kN": "failure_load_kn" }))
    if (rows.some((row) => test(row)[name])) columns.push([title, (row) => figures(test(row)[name]), "number"]);
  fill(
    "#rows",
    rows.length ? table("The rows as understood", columns, rows.slice(0, MOST)) : h("p", {}, "No row can be read yet."),
    rows.length > MOST &&
      h("p", { class: "quiet" }, `The first ${MOST} of ${count(rows.length, "row")}. All are checked.`),
  );
}

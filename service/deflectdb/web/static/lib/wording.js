// The API names fields for programs. These turn its names and messages into the words of the forms.

import { words } from "./dom.js";

/** The API's names, each with the label of its control. */
const LABELS = new Map(
  Object.entries({
    load_column: "Load column",
    moment_column: "Moment column",
    time_column: "Time column",
    deflection_columns: "Gauges at mid-span",
    support_columns: "Gauges at the supports",
    load_unit: "Load unit",
    moment_unit: "Moment unit",
    time_unit: "Time unit",
    deflection_unit: "Deflection unit",
    load_basis: "The load is",
    skip_broken: "Pass over broken rows",
    zero: "Measure from the first reading",
    decimal: "Decimal mark",
    separator: "Separator",
    encoding: "Encoding",
    sheet: "Sheet",
    curve: "Curve",
    order: "Order of points",
    date_order: "Dates are",
    span_mm: "Span",
    area_mm2: "Area",
    diameter_mm: "Diameter",
    shear_span_mm: "Shear span",
    position_mm: "Load from left",
    gauge_position_mm: "Gauge from left",
    cracking_load_kn: "Cracking load",
    service_load_kn: "Service load",
    failure_load_kn: "Failure load",
    release_date: "Release date",
  }),
);

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/^Missing data for required field\.$/, "This is needed."],
  [/, or set it to null/g, ""],
  [/ unless implausible=include/g, ""],
  [/\bcount and diameter_mm\b/g, "“Number of bars” and “Diameter”"],
  [/\bThe bars' area_mm2\b/g, "The bars' area"],
  [/\bdmy or mdy\b/g, "“day first” or “month first”"],
  [/\b(order to|or to) file\b/g, "$1 “as in the file”"],
  [/ the history `sustained`/g, " the history “sustained load”"],
  [/\bper_point\b/g, "“one of two points”"],
  [/\btwo_point\b/g, "two-point"],
  [/\b(sustained\.)?load_kn\b/g, "the load"],
  [/\bdeflection_mm\b/g, "the deflection"],
  [/, by (series|specimen|record) \d+\.$/, " by another $1."],
];

// A name that is also a plain word counts only after "set" or "give".
const NAME = /\b([Ss]et |[Gg]ive )?([a-z]+(?:_[a-z0-9]+)*)\b/g;
const SWITCHES = ["zero", "skip_broken"];

/** @param {string} text */
function translated(text) {
  const plain = PHRASES.reduce((sum, [pattern, by]) => sum.replace(pattern, by), text);
  return plain.replace(NAME, (whole, verb = "", name) => {
    if (!LABELS.has(name) || !(verb || name.includes("_"))) return whole;
    const act = SWITCHES.includes(name) ? verb.replace("Set", "Tick").replace("set", "tick") : verb;
    return `${act}“${LABELS.get(name)}”`;
  });
}

/** What the message quotes is the lab's own text, and stays as it is. @param {string} message */
export const inWords = (message) =>
  message
    .split(/(“[^”]*”)/)
    .map((part, i) => (i % 2 ? part : translated(part)))
    .join("");

const UNITS = { mm: "mm", mm2: "mm²", mm4: "mm⁴", mpa: "MPa", kn: "kN", knm: "kNm", kg_m3: "kg/m³", percent: "%" };
const SPELLINGS = {
  license: "licence",
  doi: "DOI",
  ig: "gross inertia",
  icr: "cracked inertia",
  mcr: "cracking moment",
};

/** `bars.0.depth_mm` is "bars 1, depth", in mm. @param {string} path */
export function fieldWords(path) {
  const [, stem = "", unit = ""] = path.match(/^(.*?)(?:_(mm[24]?|mpa|knm?|kg_m3|percent))?$/s) ?? [];
  const counted = stem.replace(/\.(\d+)(?=\.|$)/g, (_, index) => ` ${Number(index) + 1}`);
  const spelling = new Map(Object.entries(SPELLINGS));
  const name = counted.split(".").map((part) => spelling.get(part) ?? words(part));
  return { name: name.join(", "), unit: new Map(Object.entries(UNITS)).get(unit) ?? "" };
}

/** For an error that cannot stand at its field. @param {import("./api.js").FieldError} error @param {string} [label] */
export function errorWords({ field, message }, label) {
  const name =
    label ?? LABELS.get(field.split(".").at(-1) ?? "") ?? fieldWords(field.replace(/^(record|options)\./, "")).name;
  const general = ["", "file", "body", "record", "options"].includes(name);
  return `${general ? "" : `${name[0].toUpperCase()}${name.slice(1)}: `}${inWords(message)}`;
}

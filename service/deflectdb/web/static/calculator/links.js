// The member in a page's address, whichever release wrote it.

import { numberOf } from "../lib/forms.js";
import { draftOf, rowsOf, without } from "./draft.js";
import { STEEL } from "./examples.js";
import { plain } from "./units.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Row} Row */

const ENDS = new Map([
  ["fixed", ["fixed", "fixed"]],
  ["propped", ["fixed", "pinned"]],
  ["cantilever", ["fixed", "free"]],
]);
const MATERIAL = ["material.kind", "material.modulus_mpa", "material.strength_mpa"];

/** Release 0.1 had one total load, its sustained share, and bars by area. @param {Row} link @returns {Row} */
function fromFirstRelease(link) {
  /** @param {string} name */
  const number = (name) => numberOf(link[name] ?? "") || 0;
  const [span, share] = [number("specimen.span_mm"), number("sustained_fraction")];
  const shearSpan = number("loading.shear_span_mm");
  const tip = link["specimen.support"] === "cantilever" ? span : span / 2;
  const places = new Map(Object.entries({ point: [tip], two_point: [shearSpan, span - shearSpan] })).get(
    link["loading.kind"],
  );
  const loads = Object.entries({ dead: share, transient: 1 - share }).flatMap(([kind, part]) => {
    const total = part * number("load_kn");
    /** @type {object[] | undefined} */
    const atPoints = places?.map((at) => ({ kind, form: "point", point_kn: total / places.length, position_mm: at }));
    return atPoints ?? [{ kind, line_kn_m: plain((1000 * total) / span, 6) }];
  });
  /** @type {Row} */
  const upgraded = { ...link, "specimen.concrete.strength_basis": "mean" };
  for (const [index, load] of loads.entries())
    for (const [name, value] of Object.entries(load)) upgraded[`loads.${index}.${name}`] = String(value);
  for (const index of rowsOf(link, "specimen.bars").keys()) upgraded[`specimen.bars.${index}.size`] = "area";
  return upgraded;
}

/** Release 0.2 had one span, with one list of layers, each at a depth and of its own material. @param {Row} link @returns {Draft} */
function fromSecondRelease(link) {
  const steel = STEEL[link.units === "us" ? "us" : "si"];
  /** @type {Row[]} */
  const layers = rowsOf(link, "specimen.bars").map((layer) => ({
    ...(layer["material.kind"] === "frp" ? {} : steel),
    ...layer,
    face: "depth",
  }));
  const alike = layers.every((layer) => MATERIAL.every((name) => layer[name] === layers[0][name]));
  const material = alike
    ? Object.fromEntries(MATERIAL.map((name) => [name, layers[0]?.[name] ?? ""]))
    : { "material.kind": "by-layer" };

  // A fixed or propped beam's top bars are its supports', and a cantilever's bars are all its root's.
  const ends = ENDS.get(link["specimen.support"]) ?? ["pinned", "pinned"];
  const middle = numberOf(link["specimen.section.height_mm"] ?? "") / 2;
  const top = layers.filter((layer) => numberOf(layer.depth_mm ?? "") < middle);
  const overEnds = ends[1] === "free" ? layers : ends[0] === "fixed" ? top : [];
  const fields = Object.entries(without(link, /^(specimen\.bars|loads)\./));
  return {
    fields: {
      ...Object.fromEntries(fields.map(([name, text]) => [name.replace(/^specimen\./, ""), text])),
      ...material,
    },
    spans: [
      { fields: { length_mm: link["specimen.span_mm"] }, bars: layers.filter((layer) => !overEnds.includes(layer)) },
    ],
    supports: ends.map((kind) => ({ fields: { kind }, bars: kind === "fixed" ? structuredClone(overEnds) : [] })),
    loads: rowsOf(link, "loads"),
  };
}

/** @param {Row} link */
export const isOfEarlierRelease = (link) => Object.keys(link).some((name) => name.startsWith("specimen."));

/** Null if the address holds no member. @param {Row} link @returns {Draft | null} */
export function linkedDraft(link) {
  if ("load_kn" in link) return fromSecondRelease(fromFirstRelease(link));
  if (isOfEarlierRelease(link)) return fromSecondRelease(link);
  return "supports.0.kind" in link ? draftOf(link) : null;
}

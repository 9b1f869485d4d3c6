// The values that the form starts from: round ones, for a beam or a slab, in either system of units.

import { layersOf } from "./draft.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Row} Row */

export const STEEL = {
  si: { "material.modulus_mpa": "200000", "material.strength_mpa": "500" },
  us: { "material.modulus_mpa": "29000", "material.strength_mpa": "60" },
};
const COMMON = {
  si: { width: "300", strip: "1000", strength: "30", spacing: "150", line: ["10", "8"], area: ["1.5", "2.5"] },
  us: { width: "12", strip: "12", strength: "4000", spacing: "6", line: ["0.7", "0.5"], area: ["20", "50"] },
};
const BY_TYPE = {
  si: {
    beam: { span: "5000", height: "500", cover: "40", size: "20" },
    slab: { span: "4500", height: "220", cover: "25", size: "12" },
  },
  us: {
    beam: { span: "18", height: "22", cover: "2", size: "no7" },
    slab: { span: "15", height: "9", cover: "0.75", size: "no4" },
  },
};

/** For the code, units and type of member in these fields. @param {Row} chosen */
export function exampleFor({ code, units, type }) {
  const [system, slab] = /** @type {const} */ ([units === "us" ? "us" : "si", type === "slab"]);
  const { width, strip, strength, spacing, line, area } = COMMON[system];
  const { span, height, cover, size } = BY_TYPE[system][slab ? "slab" : "beam"];
  return {
    /** @type {Row} */
    fields: {
      "section.width_mm": width,
      strip_width_mm: strip,
      "section.height_mm": height,
      cover_mm: cover,
      "concrete.strength_mpa": strength,
      "concrete.strength_kind": code === "is-456" ? "cube" : "cylinder",
      ...STEEL[system],
    },
    /** @type {Row} */
    span: { length_mm: span },
    /** @type {Row} */
    layer: { size, count: "4", spacing_mm: spacing, ...STEEL[system] },
    /** @type {Row[]} */
    loads: ["dead", "imposed"].map((kind, i) => ({
      kind,
      form: slab ? "area" : "line",
      line_kn_m: line[i],
      area_kn_m2: area[i],
    })),
  };
}

/** @param {Row} chosen @returns {Draft} */
export function firstDraft(chosen) {
  const { fields, span, layer, loads } = exampleFor(chosen);
  return {
    fields: { ...fields, ...chosen, self_weight: "include" },
    spans: [{ fields: span, bars: [{ ...layer, face: "bottom" }] }],
    supports: [0, 1].map(() => ({ fields: { kind: "pinned" }, bars: [] })),
    loads,
  };
}

/**
 * Each value that is still the example's for the choices `before` becomes the example's for the draft's own.
 * A load changes as a whole or not at all, so that a typed one is never hidden.
 * @param {Draft} draft @param {Row} before @param {boolean} edited whether figures have been typed, in which case the spans stay
 */
export function followExample(draft, before, edited) {
  const [old, next] = [exampleFor(before), exampleFor(draft.fields)];
  /** @type {(row: Row, from: Row, to: Row) => void} */
  const follow = (row, from, to) => {
    for (const name of Object.keys(from)) if (row[name] === from[name]) row[name] = to[name];
  };
  follow(draft.fields, old.fields, next.fields);
  if (!edited) for (const span of draft.spans) follow(span.fields, old.span, next.span);
  for (const layer of layersOf(draft)) follow(layer, old.layer, next.layer);
  for (const load of draft.loads) {
    const index = old.loads.findIndex((one) => Object.keys(one).every((name) => load[name] === one[name]));
    if (index >= 0) Object.assign(load, next.loads[index]);
  }
}

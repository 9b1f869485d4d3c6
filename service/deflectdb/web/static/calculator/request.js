// The request that the form stands for, in the API's units, and the way back from the API's fields to the form's.

import { Problem } from "../lib/api.js";
import { NEEDED, NO_NUMBER, numberOf } from "../lib/forms.js";
import { SIZES } from "./bars.js";
import { draftOf, without } from "./draft.js";
import { isNumber, shownControls, units } from "./form.js";

/** @typedef {import("./draft.js").Row<any>} Row */
/** @typedef {import("./draft.js").Draft<any>} Given */
/** @typedef {ReturnType<typeof design>} Design */

/** ψ₂ by the use of the floor: EN 1990, Table A1.1. */
const SUSTAINED_SHARES = { office: 0.3, home: 0.3, shop: 0.6, assembly: 0.6, parking: 0.6, storage: 0.8, roof: 0 };
const ONLY_IN_THE_FORM = /\.|^(units|type|title|use|cover_mm|strip_width_mm|tributary_width_mm|sustained_share)$/;
const NO_LENGTH = `Write a number such as 23.5, or feet and inches such as 23'-6".`;

/** The shown controls' values, with numbers in the API's units. Throws for those that cannot be read. @returns {Given} */
function read() {
  const { read: measured, us } = units();
  /** @type {Row} */
  const named = {};
  const errors = [];
  for (const one of shownControls()) {
    const [field, { kind }] = [one.name, one.dataset];
    if (one.type === "checkbox" ? !one.checked : !one.value.trim()) {
      if (one.required) errors.push({ field, message: NEEDED });
      continue;
    }
    named[field] = kind ? measured(one.value, kind) : isNumber(one) ? numberOf(one.value) : one.value;
    if (isNumber(one) && !Number.isFinite(named[field]))
      errors.push({ field, message: us && (kind === "span" || kind === "length") ? NO_LENGTH : NO_NUMBER });
  }
  for (const field of Object.keys(named).filter((name) => name.endsWith(".spacing_mm")))
    if (named[field] < (SIZES.get(named[field.replace("spacing_mm", "size")])?.diameter ?? 0))
      errors.push({ field, message: "The bars overlap: this is less than their diameter." });
  if (errors.length) throw new Problem({ detail: "", errors });
  return draftOf(named);
}

/** The fields named `group.…`. @param {Row} row @param {string} group @returns {Row} */
const grouped = (row, group) =>
  Object.fromEntries(
    Object.entries(row).flatMap(([name, value]) =>
      name.startsWith(`${group}.`) ? [[name.slice(group.length + 1), value]] : [],
    ),
  );

/** @param {Row} layer @param {Row} fields */
function layerOf(layer, fields) {
  const material = grouped(fields["material.kind"] === "by-layer" ? layer : fields, "material");
  const place = "depth_mm" in layer ? { depth_mm: layer.depth_mm } : { cover_mm: fields.cover_mm, face: layer.face };
  const [size, { count, spacing_mm }] = [SIZES.get(layer.size), layer];
  if (!size) return { area_mm2: layer.area_mm2, ...place, material };
  const amount = size.nominalArea
    ? { count, area_mm2: size.nominalArea * (count ?? fields.strip_width_mm / spacing_mm) }
    : { count, spacing_mm };
  return { ...amount, diameter_mm: size.diameter, ...place, material };
}

/** @param {Row} load @param {Row} fields @returns {Row} */
const loadOf = (load, fields) => ({
  ...without(load, /^(form|span)$/),
  ...(load.form === "area" && { tributary_width_mm: fields.strip_width_mm ?? fields.tributary_width_mm }),
  ...(load.kind === "imposed" && { sustained_share: fields.sustained_share ?? SUSTAINED_SHARES[fields.use] }),
});

/** @param {Given} given @param {number} span */
const loadsOn = ({ loads }, span) => loads.filter((load) => (load.span ?? String(span)) === String(span));

/** The form as it stands: what was `given`, in which `units`, and the request's `body`. */
export function design() {
  const [given, shownIn] = [read(), units()];
  const { fields } = given;
  /** @param {Row[]} bars */
  const layers = (bars) => (bars.length ? bars.map((layer) => layerOf(layer, fields)) : undefined);
  const strip = fields.type === "slab" && { shape: "rectangle", width_mm: fields.strip_width_mm };
  /** @type {Row} */
  const body = {
    ...without(fields, ONLY_IN_THE_FORM),
    self_weight: fields.self_weight ?? "ignore",
    pattern: fields.pattern !== "all",
    ...(fields.preloaded && { preloaded: true }),
    ...(fields.code === "aci" && shownIn.us && { aci_formulas: "psi" }),
    concrete: grouped(fields, "concrete"),
    section: { ...strip, ...grouped(fields, "section") },
    spans: given.spans.map((span, index) => ({
      length_mm: span.fields.length_mm,
      bars: layers(span.bars),
      loads: loadsOn(given, index).map((load) => loadOf(load, fields)),
    })),
    supports: given.supports.map((support) => ({ kind: support.fields.kind, bars: layers(support.bars) })),
  };
  return { given, units: shownIn, body };
}

/** The form's name for a field of the request. @param {string} field @param {Given} given */
export function formField(field, given) {
  const { fields } = given;
  const last = field.split(".").at(-1) ?? "";
  if (fields.type === "slab" && (field === "section.width_mm" || last === "tributary_width_mm"))
    return "strip_width_mm";
  if (["cover_mm", "tributary_width_mm", "sustained_share"].includes(last)) return last;
  if (fields["material.kind"] !== "by-layer" && field.includes(".material.")) return `material.${last}`;
  const [, span, load] = field.match(/^spans\.(\d+)\.loads\.(\d+)/) ?? [];
  if (load) return `loads.${given.loads.indexOf(loadsOn(given, Number(span))[Number(load)])}.${last}`;
  const [, list, part, layer] = field.match(/^(spans|supports)\.(\d+)\.bars\.(\d+)\.area_mm2$/) ?? [];
  if (layer && given[list][part].bars[layer].size !== "area")
    return field.replace(last, fields.type === "slab" ? "spacing_mm" : "count");
  return field;
}

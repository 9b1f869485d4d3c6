// What the form's buttons and choices do to a draft, beyond setting one value.

import { atDepth, hogs, isOverhang, layersOf } from "./draft.js";
import { STEEL, exampleFor } from "./examples.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Row} Row */

/** @param {Draft} draft @param {string} face @returns {Row} */
const newLayer = (draft, face) => ({ ...exampleFor(draft.fields).layer, face });

/** A section that has come to need bars starts with one layer. @param {Draft} draft */
function supplyBars(draft) {
  for (const [index, { bars }] of draft.spans.entries())
    if (!bars.length && !isOverhang(draft, index)) bars.push(newLayer(draft, "bottom"));
  for (const [index, { bars }] of draft.supports.entries())
    if (!bars.length && hogs(draft, index)) bars.push(newLayer(draft, "top"));
}

/** A copy of the last span, over a new inner support. The ends stay as they are. @param {Draft} draft */
export function addSpan(draft) {
  const inner = draft.supports.slice(1, -1).at(-1);
  draft.spans.push(structuredClone(draft.spans[draft.spans.length - 1]));
  draft.supports.splice(-1, 0, { fields: { kind: "pinned" }, bars: structuredClone(inner?.bars ?? []) });
  supplyBars(draft);
}

/** With an inner support beside it, and the loads that are on it alone. @param {Draft} draft @param {number} span */
export function removeSpan(draft, span) {
  const { spans, supports } = draft;
  const last = span === spans.length - 1;
  const [end, inner] = last ? [span + 1, span] : [span, span + 1];
  // An overhang goes with its free end, so that the span beside it stays supported.
  supports.splice(supports[end].fields.kind === "free" ? end : inner, 1);
  spans.splice(span, 1);
  draft.loads = draft.loads.filter((load) => load.span !== String(span));
  for (const load of draft.loads) if (Number(load.span) > span) load.span = String(Number(load.span) - 1);
  supplyBars(draft);
}

/** One span with a free end can only be a cantilever. @param {Draft} draft @param {number} changed */
export function suitSupports(draft, changed) {
  if (draft.spans.length === 1 && draft.supports[changed].fields.kind === "free")
    draft.supports[1 - changed].fields.kind = "fixed";
  supplyBars(draft);
}

/** At the face in tension, then at the other, and then at a depth. @param {Draft} draft @param {"spans" | "supports"} list @param {number} index */
export function addLayer(draft, list, index) {
  const { bars } = draft[list][index];
  const faces = list === "spans" ? ["bottom", "top"] : ["top", "bottom"];
  const free = faces.find((face) => !bars.some((layer) => layer.face === face));
  bars.push(newLayer(draft, free ?? "depth"));
}

/** FRP has no usual modulus or strength, so those of steel are cleared. @param {Draft} draft @param {Row} row */
export function suitMaterial(draft, row) {
  const steel = STEEL[draft.fields.units === "us" ? "us" : "si"];
  for (const [name, value] of Object.entries(steel)) row[name] = row["material.kind"] === "frp" ? "" : value;
}

/** Each layer starts from the material that all had. @param {Draft} draft @param {Row} before */
export function materialByLayer(draft, before) {
  const material = Object.entries(before).filter(([name]) => name.startsWith("material."));
  for (const layer of layersOf(draft)) Object.assign(layer, Object.fromEntries(material));
}

/** A link holds only a beam's fields or only a slab's. The others start from the example. @param {Draft} draft */
export function supplyForType(draft) {
  const example = exampleFor(draft.fields);
  for (const name of ["section.width_mm", "strip_width_mm"]) draft.fields[name] ||= example.fields[name];
  for (const layer of layersOf(draft)) for (const name of ["count", "spacing_mm"]) layer[name] ||= example.layer[name];
}

/**
 * As the service sizes a member: each layer keeps its distance from the nearer face.
 * @param {Draft} draft @param {number} height in mm @param {import("./units.js").Units} units
 */
export function setHeight(draft, height, units) {
  const before = units.read(draft.fields["section.height_mm"], "length");
  draft.fields["section.height_mm"] = units.write(height, "length");
  for (const layer of layersOf(draft).filter(atDepth)) {
    const depth = units.read(layer.depth_mm, "length");
    if (depth >= before / 2) layer.depth_mm = units.write(depth + height - before, "length");
  }
}

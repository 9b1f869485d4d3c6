// When each part of the form is shown, and so read. A `data-when` names conditions that must all hold.

import { MOST_SPANS, atDepth, hogs, isOverhang } from "./draft.js";

/**
 * `row` is the layer or load that holds the part, or else the draft's own fields. `index` is that of its span or
 * support, and `layers` the number of layers there.
 * @typedef {{draft: import("./draft.js").Draft, row: import("./draft.js").Row, index: number, layers: number}} Context
 */

/** @type {(name: string, ...values: string[]) => (context: Context) => boolean} */
const chosen =
  (name, ...values) =>
  ({ draft }) =>
    values.includes(draft.fields[name]);

/** @param {Context} context */
function covered({ draft }) {
  const spans = draft.spans.filter((_, index) => !isOverhang(draft, index));
  const supports = draft.supports.filter((_, index) => hogs(draft, index));
  return [...spans, ...supports].some((part) => !part.bars.every(atDepth));
}

/** @type {Record<string, (context: Context) => boolean>} */
const CONDITIONS = {
  aci: chosen("code", "aci"),
  ec2: chosen("code", "ec2"),
  "not-ec2": chosen("code", "aci", "is-456"),
  "metric-code": chosen("code", "ec2", "is-456"),
  timed: chosen("code", "aci", "ec2"),
  us: chosen("units", "us"),
  beam: chosen("type", "beam"),
  slab: chosen("type", "slab"),
  flanged: chosen("section.shape", "T", "L", "I"),
  "bottom-flange": chosen("section.shape", "I"),
  "one-material": chosen("material.kind", "steel", "frp"),
  "by-layer": chosen("material.kind", "by-layer"),
  "other-use": chosen("use", "other"),
  covered,
  continuous: ({ draft }) => draft.spans.length > 1,
  "room-for-span": ({ draft }) => draft.spans.length < MOST_SPANS,
  imposed: ({ draft }) => draft.loads.some((load) => load.kind === "imposed"),
  "area-load": ({ draft }) => draft.loads.some((load) => load.form === "area"),
  "strip-load": ({ draft }) => draft.loads.some((load) => load.form !== "area"),
  hogs: ({ draft, index }) => hogs(draft, index),
  sags: ({ draft, index }) => !isOverhang(draft, index),
  overhang: ({ draft, index }) => isOverhang(draft, index),
  "other-layers": ({ layers }) => layers > 1,
  frp: ({ row }) => row["material.kind"] === "frp",
  "by-size": ({ row }) => row.size !== "area",
  "by-area": ({ row }) => row.size === "area",
  "at-depth": ({ row }) => atDepth(row),
  line: ({ row }) => row.form === "line" || row.form === "part",
  area: ({ row }) => row.form === "area",
  part: ({ row }) => row.form === "part",
  point: ({ row }) => row.form === "point",
};

/** @param {string} names @param {Context} context */
export const holds = (names, context) => names.split(" ").every((name) => CONDITIONS[name](context));

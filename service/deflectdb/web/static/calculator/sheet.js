// The tables behind the verdict: what went in, for the print sheet, and every span's results.

import { fill, fixed, h, table, words } from "../lib/dom.js";
import { rangeOf } from "./ranges.js";
import { layerWords } from "./sections.js";
import { againstLimit, checksOf, percentUsed, resultWord } from "./verdict.js";
import { manual } from "./wording.js";

/** @typedef {import("./verdict.js").Answer} Answer */
/** @typedef {import("./request.js").Design} Design */
/** @typedef {import("./request.js").Row} Row */
/** @typedef {import("./units.js").Units} Units */

const KINDS = { dead: "Dead", imposed: "Live", sustained: "Sustained live", transient: "Transient live" };
const ASSUMED = {
  attached: "Partitions and finishes",
  member: "Floor or roof",
  preloaded: "Cracked by construction loads",
  age_at_loading_days: "Age at loading, days",
  age_at_attachment_days: "Age at finishes, days",
  months: "Months under load",
  humidity_percent: "Humidity, %",
  cement_class: "Cement class",
  curing_days: "Curing, days",
};

/** @param {...unknown} texts */
const listed = (...texts) => texts.filter(Boolean).join(", ");

/** @param {Row} section @param {Units} units */
function sectionWords(section, { show }) {
  /** @type {(part: string, width?: number, depth?: number) => unknown} */
  const by = (part, width, depth) => width && `${part} ${show(width, "length")} × ${show(depth, "length")}`;
  return listed(
    by(`${section.shape},`, section.width_mm, section.height_mm),
    by("flange", section.flange_width_mm, section.flange_thickness_mm),
    by("bottom flange", section.bottom_flange_width_mm, section.bottom_flange_thickness_mm),
  );
}

/** @param {Row} load @param {Design} design */
function loadWords(load, { given: { fields, spans }, body, units: { show } }) {
  const share = body.spans.flatMap((span) => span.loads).find((one) => one.kind === "imposed")?.sustained_share;
  const width = fields.strip_width_mm ? show(fields.strip_width_mm, "length") : show(fields.tributary_width_mm, "span");
  return listed(
    load.line_kn_m != null && show(load.line_kn_m, "line"),
    load.area_kn_m2 != null && `${show(load.area_kn_m2, "pressure")} over a width of ${width}`,
    load.point_kn != null && `${show(load.point_kn, "force")} at ${show(load.position_mm, "span")} from the left`,
    load.to_mm != null && `from ${show(load.from_mm, "span")} to ${show(load.to_mm, "span")}`,
    spans.length > 1 && (load.span ? `on span ${Number(load.span) + 1}` : "on all spans"),
    load.kind === "imposed" && `ψ₂ = ${share}${fields.use === "other" ? "" : ` (${fields.use})`}`,
  );
}

/** @param {Design} design @param {Answer} answer @returns {unknown[][]} */
function inputs(design, { spans, supports, options }) {
  const { given, body, units } = design;
  const [{ show }, { concrete }] = [units, body];
  /** @param {{kind: string, modulus_mpa: number, strength_mpa: number | null, fibre?: string}} material */
  const materialWords = ({ kind, modulus_mpa, strength_mpa }) =>
    `${words(kind)}, modulus ${show(modulus_mpa, "bar")}, strength ${show(strength_mpa, "bar")}`;
  /** @type {(bars: Answer["spans"][number]["bars"], layers: Row[]) => string[]} */
  const barWords = (bars, layers) =>
    bars.map((bar, index) =>
      listed(
        layers[index] && layers[index].size !== "area" && layerWords(layers[index], units),
        `${show(bar.area_mm2, "area")} at ${show(bar.depth_mm, "length")} from the top`,
        materialWords(bar),
      ),
    );
  const parts = supports.flatMap((support, index) => {
    const rows = [[`Support ${index + 1}`, [support.kind, ...barWords(support.bars, given.supports[index].bars)]]];
    const span = spans[index];
    if (!span) return rows;
    const bars = span.overhang ? ["a cantilever"] : barWords(span.bars, given.spans[index].bars);
    return [...rows, [`Span ${index + 1}`, [show(span.length_mm, "span", 5), ...bars]]];
  });
  const basis = concrete.strength_basis === "mean" ? "tested mean" : "specified";
  const assumed = Object.entries(ASSUMED)
    .filter(([name]) => options[name] != null && options[name] !== false)
    .map(([name, label]) => (options[name] === true ? label : `${label}: ${options[name]}`));
  return [
    [given.fields.type === "slab" ? "Slab strip" : "Section", sectionWords(body.section, units)],
    ...(given.fields.cover_mm ? [["Cover to main bars", show(given.fields.cover_mm, "length")]] : []),
    [
      "Concrete",
      listed(
        `${show(concrete.strength_mpa, "concrete")}, ${basis}, on a ${concrete.strength_kind}`,
        concrete.density_kg_m3 && show(concrete.density_kg_m3, "density"),
        concrete.lightweight_factor && `λ = ${concrete.lightweight_factor}`,
      ),
    ],
    ...parts.map(([title, texts]) => [title, [texts].flat().join("; ")]),
    ...given.loads.map((load) => [`${KINDS[load.kind]} load`, loadWords(load, design)]),
    ["Self-weight", options.self_weight === "include" ? "added to the dead load" : "not added"],
    ...(spans.length > 1 ? [["Live load goes on", options.pattern ? "the worst spans" : "all spans at once"]] : []),
    ["Assumed", assumed.join("; ")],
  ];
}

/** @param {Answer} answer @param {Units} units */
const checksTable = (answer, units) =>
  table(
    "Checks",
    [
      ["Span", (check) => check.span + 1],
      ["Deflection", (check) => check.label],
      ["Result", resultWord],
      ["Greatest", (check) => againstLimit(check, units)[0], "number"],
      ["Limit", (check) => againstLimit(check, units)[1], "number"],
      ["Used", percentUsed, "number"],
      ["9 in 10 real beams", (check) => rangeOf(check, units) || "–", "number"],
      ["Clause", (check) => `${check.clause}: ${units.words(check.limit)}`],
    ],
    checksOf(answer),
  );

/** @param {Answer} answer @param {Units} units */
function spansTable({ spans, supports, options }, { show }) {
  /** Rounding leaves a trace where there is nothing. @type {(value: number, kind: string) => string} */
  const figure = (value, kind) => show(Math.abs(value) < 1e-6 ? 0 : value, kind, 3);
  /** @typedef {import("../lib/dom.js").Column<Answer["spans"][number] & {index: number}>} Column */
  /** @type {Column[]} */
  const longTerm =
    options.code === "aci"
      ? [["Creep and shrinkage", (span) => figure(span.creep_mm + span.shrinkage_mm, "length"), "number"]]
      : [
          ["Creep", (span) => figure(span.creep_mm, "length"), "number"],
          ["Shrinkage", (span) => figure(span.shrinkage_mm, "length"), "number"],
        ];
  /** @param {Answer["spans"][number]["span_depth"]} rule */
  const ruleWords = (rule) =>
    rule ? `L/${rule.depth} = ${fixed(rule.ratio, 1)}, against ${fixed(rule.limit, 1)} (${rule.clause})` : "–";
  return table(
    "Spans",
    [
      ["Span", (span) => span.index + 1],
      ["Hogging, left", (span) => figure(supports[span.index].greatest_hogging_knm, "moment"), "number"],
      ["Sagging", (span) => figure(span.greatest_sagging_knm, "moment"), "number"],
      ["Hogging, right", (span) => figure(supports[span.index + 1].greatest_hogging_knm, "moment"), "number"],
      ["Immediate", (span) => figure(span.immediate_mm, "length"), "number"],
      ...longTerm,
      ["Final", (span) => figure(span.total_mm, "length"), "number"],
      ["Span over depth, for information", (span) => ruleWords(span.span_depth)],
    ],
    spans.map((span, index) => ({ ...span, index })),
  );
}

/** @param {Design} design @param {Answer} answer */
export function showSheet(design, answer) {
  const given = table(
    "Inputs",
    [
      ["Input", (row) => String(row[0]), "short"],
      ["Value", (row) => String(row[1])],
    ],
    inputs(design, answer),
  );
  fill(
    "#sheet",
    h("section", { class: "on-paper" }, h("h2", {}, "Inputs"), given),
    h("h2", {}, "Checks"),
    checksTable(answer, design.units),
    h(
      "p",
      { class: "quiet on-screen" },
      "The manual says ",
      manual("/guide/explanation/design-rules#the-checks", "what each check holds"),
      ".",
    ),
    h("h2", {}, "Moments and final deflections"),
    spansTable(answer, design.units),
  );
}

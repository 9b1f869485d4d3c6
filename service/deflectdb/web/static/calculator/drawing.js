// The member as it was analysed: its loads, supports and bars, and under them its moments and its deflected line.

import { s } from "../lib/dom.js";
import { COLOURS, GREY, INK, line, text } from "../lib/figure.js";
import { CONCRETE } from "../lib/outline.js";

/** @typedef {import("./verdict.js").Answer} Answer */
/** @typedef {import("./units.js").Units} Units */
/** @typedef {(mm: number) => number} Across From a place along the member to the drawing's x. */

const [BARS, LOADS, DEFLECTION] = COLOURS;
const MARGIN = 18;
const [BEAM_TOP, MOMENTS_TOP, DIAGRAM_HEIGHT, DIAGRAM_GAP] = [54, 150, 46, 46];
const LETTER_WIDTH = 7.4;
const HALO = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };

/** @type {(width: number, height: number, about: string, ...parts: import("../lib/dom.js").Child[]) => SVGElement} */
export const canvas = (width, height, about, ...parts) =>
  s("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": about }, parts);

/** Writes centred labels inside the drawing, and leaves out one that would run into an earlier one. @param {number} width */
function labeller(width) {
  /** @type {{x: number, y: number, half: number}[]} */
  const placed = [];
  /** @type {(x: number, y: number, words: string) => SVGElement | false} */
  return (wanted, y, words) => {
    const half = (LETTER_WIDTH * words.length) / 2;
    const x = Math.min(Math.max(wanted, half), width - half);
    if (placed.some((one) => Math.abs(one.y - y) < 11 && Math.abs(one.x - x) < one.half + half)) return false;
    placed.push({ x, y, half });
    return text(x, y, words, { "text-anchor": "middle", ...HALO });
  };
}
/** @typedef {ReturnType<typeof labeller>} Label */

/** @type {(x: number, length: number) => SVGElement} */
const arrow = (x, length) =>
  s("path", { d: `M${x} ${BEAM_TOP - length}V${BEAM_TOP - 2}m-3-5l3 5l3-5`, fill: "none", stroke: LOADS });

/** The stretches of a span over which the spread load is the same, each with its total. @param {Answer["spans"][number]} span */
function stretchesOf({ loads, start_mm }) {
  const spread = loads.filter((load) => load.line_kn_m);
  const edges = [...new Set(spread.flatMap((load) => [load.from_mm, load.to_mm]))].sort((a, b) => a - b);
  return edges.slice(1).map((to, index) => {
    const acting = spread.filter((load) => load.from_mm <= edges[index] && load.to_mm >= to);
    const total = acting.reduce((sum, load) => sum + (load.line_kn_m ?? 0), 0);
    return { from: start_mm + edges[index], to: start_mm + to, total };
  });
}

/** @param {Answer} answer @param {Across} x @param {Label} label @param {Units} units */
function loads({ spans }, x, label, { show }) {
  const points = spans.flatMap((span) =>
    span.loads.flatMap((load) => (load.point_kn ? [{ at: span.start_mm + load.from_mm, force: load.point_kn }] : [])),
  );
  const arrows = [...Map.groupBy(points, (point) => point.at)].map(([at, together]) => {
    const total = together.reduce((sum, point) => sum + point.force, 0);
    return [s("g", { "stroke-width": 2 }, arrow(x(at), 40)), label(x(at), BEAM_TOP - 43, show(total, "force", 3))];
  });
  const stretches = spans.flatMap(stretchesOf).filter(({ total }) => total);
  stretches.sort((a, b) => b.total - a.total); // so that the heaviest is labelled where there is room for only one
  const heaviest = stretches[0]?.total;
  const bands = stretches.map(({ from, to, total }) => {
    const [left, right, height] = [x(from), x(to), 9 + (13 * total) / heaviest];
    const gaps = Math.ceil((right - left) / 28);
    return [
      line(left, BEAM_TOP - height, right, BEAM_TOP - height, LOADS),
      Array.from({ length: gaps + 1 }, (_, index) => arrow(left + (index * (right - left)) / gaps, height)),
      label((left + right) / 2, BEAM_TOP - height - 4, show(total, "line", 3)),
    ];
  });
  return [arrows, bands];
}

/** @param {Answer} answer @param {Across} x @param {Label} label @param {Units} units */
function elevation({ spans, supports, section }, x, label, { show }) {
  const [height, end] = [Number(section.height_mm), supports[supports.length - 1].at_mm];
  const depth = Math.min(Math.max(x(height) - x(0), 12), 30);
  const bottom = BEAM_TOP + depth;
  /** @type {(bars: Answer["spans"][number]["bars"], from: number, to: number) => SVGElement[]} */
  const layers = (bars, from, to) =>
    bars.map((bar) => {
      const y = BEAM_TOP + 1.5 + ((depth - 3) * bar.depth_mm) / height;
      return line(x(from) + 2, y, x(to) - 2, y, BARS, { "stroke-width": 1.8 });
    });
  /** A support's bars are drawn over all of an overhang, and a quarter of any other span. @param {number} index */
  const reach = (index) => (spans[index] ? spans[index].length_mm * (spans[index].overhang ? 1 : 0.25) : 0);
  /** @param {Answer["supports"][number]} support */
  const bearing = ({ kind, at_mm }) => {
    if (kind === "pinned") return s("path", { d: `M${x(at_mm)} ${bottom}l7 11h-14z`, fill: "#fff", stroke: INK });
    const left = x(at_mm) - (at_mm === 0 ? 8 : at_mm === end ? 0 : 4);
    return kind === "fixed" && s("rect", { x: left, y: BEAM_TOP - 10, width: 8, height: depth + 21, fill: GREY });
  };
  const dimensions = bottom + 22;
  return [
    s("rect", { x: x(0), y: BEAM_TOP, width: x(end) - x(0), height: depth, ...CONCRETE }),
    supports.map(bearing),
    spans.map((span) => !span.overhang && layers(span.bars, span.start_mm, span.start_mm + span.length_mm)),
    supports.map(({ bars, at_mm }, index) => layers(bars, at_mm - reach(index - 1), at_mm + reach(index))),
    line(x(0), dimensions, x(end), dimensions, GREY),
    supports.map(({ at_mm }) => line(x(at_mm), dimensions - 4, x(at_mm), dimensions + 4, GREY)),
    spans.map((span) => label(x(span.start_mm + span.length_mm / 2), dimensions - 4, show(span.length_mm, "span", 5))),
  ];
}

/**
 * A line with the envelope of the load patterns about it. Positive is downward. `peaks` are labelled.
 * @param {{title: string, top: number, colour: string, xs: number[], values: number[], least: number[], greatest: number[], peaks: {x: number, value: number, words: string}[]}} diagram
 * @param {Label} label
 */
function diagram({ title, top, colour, xs, values, least, greatest, peaks }, label) {
  const [low, high] = [Math.min(0, ...least), Math.max(0, ...greatest)];
  /** @param {number} value */
  const y = (value) => top + (DIAGRAM_HEIGHT * (value - low)) / (high - low || 1);
  /** @param {number[]} along */
  const points = (along) => along.map((value, index) => `${xs[index].toFixed(1)},${y(value).toFixed(1)}`);
  const [start, end] = [`${xs[0]},${y(0)}`, `${xs.at(-1)},${y(0)}`];
  const envelope = [...points(least), ...points(greatest).reverse()];
  return [
    text(0, top - 18, title, { fill: GREY }),
    s("polyline", { points: `${start} ${end}`, stroke: GREY }),
    s("polygon", { points: envelope.join(" "), fill: colour, "fill-opacity": 0.2 }),
    s("polyline", { points: points(values).join(" "), fill: "none", stroke: colour, "stroke-width": 1.8 }),
    peaks
      .filter(({ value }) => Math.abs(value) > 1e-3 * (high - low))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
      .map((peak) => label(peak.x, y(peak.value) + (peak.value < 0 ? -4 : 13), peak.words)),
  ];
}

/** @param {Answer} answer @param {Units} units @param {number} width */
export function memberDrawing(answer, units, width) {
  const { spans, supports, along } = answer;
  /** @type {Across} */
  const x = (mm) => MARGIN + ((width - 2 * MARGIN) * mm) / supports[supports.length - 1].at_mm;
  const [label, xs] = [labeller(width), along.x_mm.map(x)];
  /** @type {(at: number, value: number, kind: string) => {x: number, value: number, words: string}} */
  const peak = (at, value, kind) => ({ x: x(at), value, words: units.show(Math.abs(value), kind, 3) });
  const sagging = spans.map(({ start_mm, length_mm, greatest_sagging_knm }) => {
    const inSpan = [...along.x_mm.keys()].filter(
      (i) => along.x_mm[i] >= start_mm && along.x_mm[i] <= start_mm + length_mm,
    );
    const most = inSpan.reduce((a, b) => (along.greatest_moment_knm[b] > along.greatest_moment_knm[a] ? b : a));
    return peak(along.x_mm[most], greatest_sagging_knm, "moment");
  });
  const moments = {
    title: "Service moment",
    top: MOMENTS_TOP,
    colour: BARS,
    xs,
    values: along.moment_knm,
    least: along.least_moment_knm,
    greatest: along.greatest_moment_knm,
    peaks: [...sagging, ...supports.map((support) => peak(support.at_mm, -support.greatest_hogging_knm, "moment"))],
  };
  const deflections = {
    title: "Final deflection",
    top: MOMENTS_TOP + DIAGRAM_HEIGHT + DIAGRAM_GAP,
    colour: DEFLECTION,
    xs,
    values: along.deflection_mm,
    least: along.least_deflection_mm,
    greatest: along.greatest_deflection_mm,
    peaks: spans.map((span) => peak(span.start_mm + span.at_mm, span.total_mm, "length")),
  };
  const lengths = spans.map((span) => units.show(span.length_mm, "span", 5)).join(", ");
  const kinds = supports.map((support) => support.kind).join(", ");
  return canvas(
    width,
    deflections.top + DIAGRAM_HEIGHT + 18,
    `The member, its moments and its deflected line. Spans: ${lengths}. Supports: ${kinds}. The tables below give the figures.`,
    elevation(answer, x, label, units),
    loads(answer, x, label, units),
    diagram(moments, label),
    diagram(deflections, label),
  );
}

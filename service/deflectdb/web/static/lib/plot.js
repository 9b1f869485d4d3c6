// Line, scatter and interval plots.

import { figures, s } from "./dom.js";
import { COLOURS, GREY, INK, RULE, figure, label, line, shortened, text } from "./figure.js";
import { scale } from "./scale.js";

/** @typedef {{x?: number | null, y?: number | null, href?: string, title?: string}} Point */
/** @typedef {Point & {x: number, y: number}} Known */
/**
 * @typedef {object} Series Points with a `marker`, or else a line.
 * @property {Point[]} points
 * @property {string} colour
 * @property {string | false} [name] for the legend
 * @property {string | null} [dash]
 * @property {string} [marker]
 * @property {number} [width]
 * @property {boolean} [guide] it does not widen the axes
 */
/** @typedef {import("./scale.js").Limits & {label: string, include?: number[]}} Axis */
/** @typedef {import("./scale.js").Scale} Scale */
/** @typedef {import("./figure.js").Part} Part */

const DASHES = [null, "7 3", "2 3", "9 3 2 3", "4 4", "12 4"];
const MARKERS = [
  "m-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0-6.6 0",
  "m-3-3h6v6h-6z",
  "m0-4l4 7h-8z",
  "m0-4.2l4 4.2l-4 4.2l-4-4.2z",
  "m0 4l4-7h-8z",
  "m-4 0l7-4v8z",
  "m4 0l-7-4v8z",
];
const FEW = 5;
const CROWD = 200;
const LETTER = 6.2; // about how many pixels a character takes

/** @param {number} i */
export const lineStyle = (i) => ({ colour: COLOURS[i % 6], dash: DASHES[(i + Math.floor(i / 6)) % 6] });
/** @param {number} i */
export const pointStyle = (i) => ({ colour: COLOURS[i % 7], marker: MARKERS[(i + Math.floor(i / 7)) % 7] });

/** @type {(series: Series[], left: number, width: number) => [number, Part]} */
function legend(series, left, width) {
  let [x, y] = [left, 10];
  const entries = series.map((one) => {
    const name = shortened(one.name || "", Math.floor((width - left - 30) / LETTER));
    const size = name.length * LETTER + (one.marker ? 26 : 42);
    if (x > left && x + size > width) [x, y] = [left, y + 17];
    const sign = one.marker
      ? s("path", { d: `M${x + 4} ${y}${one.marker}`, fill: one.colour })
      : line(x, y, x + 24, y, one.colour, { "stroke-width": 2, "stroke-dasharray": one.dash });
    const entry = [sign, text(x + (one.marker ? 13 : 29), y + 4, name)];
    x += size;
    return entry;
  });
  return [series.length ? y + 16 : 10, entries];
}

/**
 * Without the points that the axes cannot hold. A line through one point would be invisible, so it becomes a marker.
 * @param {Series} one
 * @param {Axis} x
 * @param {Axis} y
 * @param {number} index
 */
function drawable(one, x, y, index) {
  /** @type {(value: number | null | undefined, axis: Axis) => boolean} */
  const fits = (value, { log }) => value != null && Number.isFinite(value) && (!log || value > 0);
  const points = /** @type {Known[]} */ (one.points.filter((point) => fits(point.x, x) && fits(point.y, y)));
  const lone = points.length > 0 && points.every((point) => point.x === points[0].x && point.y === points[0].y);
  return { ...one, points, lone, marker: one.marker ?? (lone ? pointStyle(index).marker : undefined) };
}

/** @type {(one: Series, points: Known[]) => Part} */
function curve(one, points) {
  return s("polyline", {
    points: points.map((point) => `${point.x},${point.y}`).join(" "),
    fill: "none",
    stroke: one.colour,
    "stroke-width": one.width ?? 1.7,
    "stroke-dasharray": one.dash,
    "stroke-linejoin": "round",
  });
}

/**
 * The markers of all the series. Many are drawn open and in a shuffled order, so that no series buries another. A series
 * of a few stays filled, and lies on top.
 * @param {{one: Series, inside: import("./cursor.js").Stop[]}[]} series
 */
function marks(series) {
  const several = series.filter(({ inside }) => inside.length > FEW).length > 1;
  const all = series.flatMap(({ one, inside }) => {
    const open = inside.length > (several ? FEW : CROWD);
    const paint = open
      ? { "fill-opacity": 0.08, stroke: one.colour, "stroke-width": 0.8, "stroke-opacity": 0.8 }
      : { "fill-opacity": inside.length > 1 ? 0.75 : 1 };
    return inside.map(({ x, y, href, words }) => {
      const mark = s("path", { d: `M${x} ${y}${one.marker}`, fill: one.colour, ...paint });
      return { open, node: href ? s("a", { href, tabindex: -1 }, s("title", {}, words), mark) : mark };
    });
  });
  // Multiples of the golden ratio scatter evenly, and give the same figure each time.
  const layered = all.map(({ open, node }, i) => ({ node, layer: open ? (i * 0.618034) % 1 : 1 }));
  return layered.sort((a, b) => a.layer - b.layer).map(({ node }) => node);
}

/** @type {(x: Scale, top: number, bottom: number) => Part} */
const uprights = (x, top, bottom) =>
  x.ticks.map(([at, value]) => [
    line(at, top, at, bottom, RULE),
    text(at, bottom + 16, value, { "text-anchor": "middle" }),
  ]);

let clips = 0;

/**
 * @param {string} name
 * @param {string} caption
 * @param {{x: Axis, y: Axis, series: Series[], band?: {from: number, to: number, name: string} | false, height?: number}} content
 */
export function plot(name, caption, { x: xAxis, y: yAxis, series: given, band, height = 330 }) {
  const data = given.filter((one) => !one.guide);
  const series = given.map((one) => drawable(one, xAxis, yAxis, Math.max(data.indexOf(one), 0)));
  // A lone point gets some room, so that it does not stand in a corner.
  const reach = series
    .filter((one) => !one.guide)
    .flatMap(({ points, lone }) => (lone ? [points[0], { x: 1.1 * points[0].x, y: 1.1 * points[0].y }] : points));
  /** @type {(one: Series, point: Known) => string} */
  const described = (one, point) =>
    point.title ??
    `${one.name ? `${one.name}. ` : ""}${xAxis.label}: ${figures(point.x)}; ${yAxis.label}: ${figures(point.y)}`;

  return figure(name, caption, (width, stops) => {
    const [left, right] = [54, width - 16];
    const [top, key] = legend(
      series.filter((one) => one.name),
      left,
      width,
    );
    const bottom = top + height - 60;
    const x = scale([...reach.map((point) => point.x), ...(xAxis.include ?? [])], left, right, xAxis);
    const y = scale([...reach.map((point) => point.y), ...(yAxis.include ?? [])], bottom, top, yAxis);
    const area = { x: left, y: top, width: right - left, height: bottom - top };
    const placed = series.map((one) => {
      const all = one.points.map((point) => ({ ...point, x: x(point.x), y: y(point.y), words: described(one, point) }));
      const inside = all.filter((at) => at.x >= left && at.x <= right && at.y >= top && at.y <= bottom);
      if (!one.guide) stops.push(one.marker ? inside.toSorted((a, b) => a.x - b.x) : inside);
      return { one, all, inside };
    });
    const clip = `area-${++clips}`;
    const shade = band && [
      s("rect", {
        ...area,
        y: y(band.to),
        height: Math.max(y(band.from) - y(band.to), 1),
        fill: "#0072b2",
        "fill-opacity": 0.09,
        "data-window": true,
      }),
      text(right - 5, y(band.from) - 5, band.name, { "text-anchor": "end", fill: GREY }),
    ];
    const curves = placed.map(({ one, all }) => !one.marker && curve(one, all));
    return [
      bottom + 42,
      key,
      uprights(x, top, bottom),
      y.ticks.map(([at, value]) => [
        line(left, at, right, at, RULE),
        text(left - 6, at + 4, value, { "text-anchor": "end" }),
      ]),
      s("clipPath", { id: clip }, s("rect", area)),
      s("g", { "clip-path": `url(#${clip})` }, shade, curves),
      s("rect", { ...area, fill: "none", stroke: GREY }),
      marks(placed.filter(({ one }) => one.marker)),
      label((left + right) / 2, bottom + 34, xAxis.label),
      label(0, 0, yAxis.label, { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }),
    ];
  });
}

/** @type {(xs: (number | null)[], ys: (number | null)[]) => Point[]} */
export const pairs = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));
/** @type {(...points: [number, number][]) => Series} */
export const guide = (...points) => ({
  guide: true,
  colour: GREY,
  width: 1.2,
  dash: "5 4",
  points: points.map(([x, y]) => ({ x, y })),
});

/**
 * Means around 1, each with ± sd and its interval.
 * @param {string} name
 * @param {string} caption
 * @param {{name: string, mean: number, sd?: number | null, interval?: number[] | null, colour?: string, hollow?: boolean}[]} rows
 * @param {string} quantity
 */
export function intervals(name, caption, rows, quantity = "I_exp / I_e") {
  /** @type {import("./figure.js").Draw} */
  const draw = (width, stops, printed) => {
    const room = Math.min(Math.max(...rows.map((row) => row.name.length)), Math.floor(width / 12.5));
    const [left, right, top, pitch] = [room * 6 + 14, width - 14, 31, printed ? 20 : 31.2]; // as a table's rows
    const bottom = top + rows.length * pitch;
    const reach = Math.max(1.5, ...rows.map((row) => row.mean + (row.sd ?? 0)));
    const x = scale([], left, right, { min: 0, max: Math.min(reach, 4) });
    const at = (/** @type {number} */ value) => Math.min(Math.max(x(value), left), right);
    const bars = rows.map(({ name, mean, sd, interval, hollow, colour = hollow ? GREY : COLOURS[0] }, i) => {
      const y = top + (i + 0.5) * pitch;
      const range = interval ? `, 95% from ${figures(interval[0], 3)} to ${figures(interval[1], 3)}` : "";
      stops.push([{ x: at(mean), y, words: `${name}: mean ${figures(mean, 3)}${range}` }]);
      return [
        text(left - 8, y + 4, shortened(name, room), { "text-anchor": "end" }),
        sd != null && line(at(mean - sd), y, at(mean + sd), y, colour, { "stroke-width": 1.3 }),
        interval && line(at(interval[0]), y, at(interval[1]), y, colour, { "stroke-width": 5, "stroke-opacity": 0.55 }),
        s("circle", { cx: at(mean), cy: y, r: 4, stroke: colour, "stroke-width": 1.5, fill: hollow ? "#fff" : colour }),
      ];
    });
    return [
      bottom + 42,
      uprights(x, top, bottom),
      line(x(1), top, x(1), bottom, INK),
      text(x(1) - 8, top - 8, "← too stiff", { "text-anchor": "end", fill: GREY }),
      text(x(1) + 8, top - 8, "too soft →", { fill: GREY }),
      bars,
      label((left + width) / 2, bottom + 34, quantity),
    ];
  };
  return figure(name, caption, draw, 140);
}

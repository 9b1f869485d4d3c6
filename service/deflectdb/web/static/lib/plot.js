// Line, scatter and interval plots.

import { s } from "./dom.js";
import { COLOURS, GREY, INK, RULE, figure, label, line, text } from "./figure.js";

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
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export const lineStyle = (i) => ({ colour: COLOURS[i % 6], dash: DASHES[(i + Math.floor(i / 6)) % 6] });
export const pointStyle = (i) => ({ colour: COLOURS[i], marker: MARKERS[i] });

const shortened = (name, most) => (name.length > most ? `${name.slice(0, most - 1)}…` : name);

/** Maps values to pixels, over a range widened to round ticks. */
function scale(values, from, to, { log, min, max, reverse }) {
  const known = values
    .filter((value) => Number.isFinite(value) && (!log || value > 0))
    .map((value) => (log ? Math.log10(value) : value));
  let low = min ?? known.reduce((a, b) => Math.min(a, b), log && known.length ? Infinity : 0);
  let high = max ?? known.reduce((a, b) => Math.max(a, b), low);
  if (!log && low < 0 && -low < 0.02 * high) low = 0; // a gauge's noise does not earn a negative axis
  const rough = (high - low || 1) / Math.max(Math.abs(to - from) / 60, 3);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = log ? Math.ceil(rough) : power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  [low, high] = [Math.floor(low / step + 1e-9) * step, Math.ceil(high / step - 1e-9) * step];
  if (high <= low) high = low + step;
  if (reverse) [from, to] = [to, from];
  const place = (value) => Math.round((from + ((value - low) / (high - low)) * (to - from)) * 10) / 10;
  const map = (value) => place(log ? Math.log10(value) : value);
  map.ticks = Array.from({ length: Math.round((high - low) / step) + 1 }, (_, i) => {
    const value = Number((low + i * step).toFixed(10));
    return [place(value), log ? `10${String(value).replace(/\d/g, (digit) => SUPERSCRIPTS[digit])}` : String(value)];
  });
  return map;
}

function legend(series, left, width) {
  let [x, y] = [left, 10];
  const entries = series.map((one) => {
    const name = shortened(one.name, 32);
    const size = name.length * 6.2 + (one.marker ? 26 : 42);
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

function marks(one, x, y) {
  const points = one.points.filter((point) => point.x != null && point.y != null);
  if (!one.marker) {
    const stroke = {
      stroke: one.colour,
      "stroke-width": one.width ?? 1.7,
      "stroke-dasharray": one.dash,
      "stroke-linejoin": "round",
    };
    return s("polyline", {
      points: points.map((point) => `${x(point.x)},${y(point.y)}`).join(" "),
      fill: "none",
      ...stroke,
    });
  }
  return points.map((point, i) => {
    const mark = s("path", { d: `M${x(point.x)} ${y(point.y)}${one.marker}`, fill: one.colour, "fill-opacity": 0.75 });
    // One stop of the Tab key for each specimen, not for each of its points.
    const tabindex = point.href === points[i - 1]?.href ? -1 : 0;
    return point.href ? s("a", { href: point.href, tabindex }, s("title", {}, point.title), mark) : mark;
  });
}

let clips = 0;

/** A series is {name, points: [{x, y, href, title}], colour, and dash or marker}. A `guide` does not widen the axes. */
export function plot(name, caption, { x: xAxis, y: yAxis, series, band, height = 330 }) {
  return figure(name, caption, (width) => {
    const [left, right] = [54, width - 16];
    const [top, key] = legend(
      series.filter((one) => one.name),
      left,
      width,
    );
    const bottom = top + height - 60;
    const points = series.filter((one) => !one.guide).flatMap((one) => one.points);
    const x = scale([...points.map((point) => point.x), ...(xAxis.include ?? [])], left, right, xAxis);
    const y = scale([...points.map((point) => point.y), ...(yAxis.include ?? [])], bottom, top, yAxis);
    const area = { x: left, y: top, width: right - left, height: bottom - top };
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
    return [
      bottom + 42,
      key,
      x.ticks.map(([at, value]) => [
        line(at, top, at, bottom, RULE),
        text(at, bottom + 16, value, { "text-anchor": "middle" }),
      ]),
      y.ticks.map(([at, value]) => [
        line(left, at, right, at, RULE),
        text(left - 6, at + 4, value, { "text-anchor": "end" }),
      ]),
      s("clipPath", { id: clip }, s("rect", area)),
      s(
        "g",
        { "clip-path": `url(#${clip})` },
        shade,
        series.map((one) => marks(one, x, y)),
      ),
      s("rect", { ...area, fill: "none", stroke: GREY }),
      label((left + right) / 2, bottom + 34, xAxis.label),
      label(0, 0, yAxis.label, { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }),
    ];
  });
}

export const pairs = (xs, ys) => xs.map((x, i) => ({ x, y: ys[i] }));
export const guide = (...points) => ({
  guide: true,
  colour: GREY,
  width: 1.2,
  dash: "5 4",
  points: points.map(([x, y]) => ({ x, y })),
});

/** Rows of {name, mean, sd, interval, reference}, around 1. */
export function intervals(name, caption, rows) {
  return figure(name, caption, (width) => {
    const room = Math.min(Math.max(...rows.map((row) => row.name.length)), Math.floor(width / 12.5));
    const [left, top, pitch] = [room * 6 + 14, 31, 31.2];
    const bottom = top + rows.length * pitch;
    const reach = Math.max(1.5, ...rows.map((row) => row.mean + (row.sd ?? 0)));
    const x = scale([], left, width - 14, { min: 0, max: Math.min(reach, 4) });
    const at = (value) => Math.min(Math.max(x(value), left), width - 14);
    const bars = rows.map((row, i) => {
      const [y, colour] = [top + (i + 0.5) * pitch, row.reference ? GREY : COLOURS[0]];
      return [
        text(left - 8, y + 4, shortened(row.name, room), { "text-anchor": "end" }),
        row.sd != null && line(at(row.mean - row.sd), y, at(row.mean + row.sd), y, colour, { "stroke-width": 1.3 }),
        row.interval &&
          line(at(row.interval[0]), y, at(row.interval[1]), y, colour, { "stroke-width": 5, "stroke-opacity": 0.55 }),
        s("circle", {
          cx: at(row.mean),
          cy: y,
          r: 4,
          stroke: colour,
          "stroke-width": 1.5,
          fill: row.reference ? "#fff" : colour,
        }),
      ];
    });
    return [
      bottom + 42,
      x.ticks.map(([tick, value]) => [
        line(tick, top, tick, bottom, RULE),
        text(tick, bottom + 16, value, { "text-anchor": "middle" }),
      ]),
      line(x(1), top, x(1), bottom, INK),
      text(x(1) - 8, top - 8, "← too stiff", { "text-anchor": "end", fill: GREY }),
      text(x(1) + 8, top - 8, "too soft →", { fill: GREY }),
      bars,
      label((left + width) / 2, bottom + 34, "I_exp / I_e"),
    ];
  });
}

// An unbroken line, read column by column.
//
// Deflection only grows, so such a line fills one span of each column of pixels, however jagged it is. The tops of the
// spans show its peaks and their bottoms its troughs, even where a tooth is so narrow that its two sides are one stroke.
// A band is a row of such spans. It ends where the line does, or where it meets another of its colour.

import { median } from "./geometry.js";
import { markerNear } from "./markers.js";
import { INK } from "./strokes.js";

/** @import {Point} from "./geometry.js" */
/** @import {Strokes} from "./strokes.js" */
/**
 * @typedef {object} Span unbroken ink in one column
 * @property {number} x
 * @property {number} from where the ink starts, of whatever colour
 * @property {number} to where it ends
 * @property {number} low where the curve's own colour starts
 * @property {number} high where that ends. It is not above `low` if there is none
 */
/** @typedef {Point & {tip?: "peak" | "trough"}} Vertex a tip must not be smoothed away */
/** @typedef {{line: Vertex[], spans: Span[]}} Band */

const OPAQUE = 0.9; // of `Sheet.inked`: ink that can hide the curve
const LONGEST_HIDDEN = 12; // columns
const LONGEST_SPUR = 10; // columns. A shorter branch is a speck, a letter or a tick, and not another line
const SHORTEST = 40; // columns. A shorter band may be a dash

const isSeen = (/** @type {Span} */ span) => span.high > span.low;
const heightOf = (/** @type {Span} */ span) => span.high - span.low;
const middleOf = (/** @type {Span} */ span) => ({ x: span.x + 0.5, y: (span.low + span.high) / 2 });

export class Bands {
  /** @type {Map<number, Span[]>} */
  #columns = new Map();
  /** @type {Map<Span, Band | null>} */
  #known = new Map();

  /** @param {Strokes} strokes */
  constructor(strokes) {
    this.strokes = strokes;
    this.upright = strokes.sheet.rules(strokes.sheet.inked).columns;
  }

  /** The band that a point lies on, if it is long enough to tell. @param {Point} point */
  through({ x, y }) {
    const span = this.#column(Math.floor(x)).find(({ low, high }) => low <= y && y <= high);
    if (!span) return null;
    if (!this.#known.has(span)) {
      const spans = [...this.#walk(span, -1).reverse(), span, ...this.#walk(span, 1)];
      const band = spans.length < SHORTEST ? null : { spans, line: centreLine(this.strokes, spans) };
      for (const one of spans) this.#known.set(one, band);
    }
    return this.#known.get(span) ?? null;
  }

  /** @param {number} x */
  #column(x) {
    const { sheet, layer } = this.strokes;
    if (x < 0 || x >= sheet.width) return [];
    let spans = this.#columns.get(x);
    if (spans) return spans;
    this.#columns.set(x, (spans = []));
    for (let y = 0; y < sheet.height; y++) {
      const own = layer[y * sheet.width + x] >= INK;
      // An axis or an upright grid line would join everything that crosses it.
      if (!own && (this.upright[x] >= INK || sheet.inked[y * sheet.width + x] < OPAQUE)) continue;
      if (spans.at(-1)?.to !== y) spans.push({ x, from: y, to: y, low: Infinity, high: -Infinity });
      const span = spans[spans.length - 1];
      span.to = y + 1;
      if (own) [span.low, span.high] = [Math.min(span.low, y), y + 1];
    }
    return spans;
  }

  /** Where the colour is next seen: beside this span, or beyond what hides it. @param {Span} span @param {number} sense */
  #beside(span, sense) {
    let reached = [{ from: span.from, to: span.to }];
    for (let step = 1; step <= LONGEST_HIDDEN && reached.length; step++) {
      const x = span.x + sense * step;
      const touching = this.#column(x).filter((one) =>
        reached.some(({ from, to }) => one.from <= to && from <= one.to),
      );
      if (touching.some(isSeen)) return touching.filter(isSeen);
      reached = this.upright[x] >= INK ? reached.map(({ from, to }) => ({ from: from - 1, to: to + 1 })) : touching;
    }
    return [];
  }

  /** The spans in each next column that the colour reaches, up to a spur's length. @param {Span} span @param {number} sense */
  #reach(span, sense) {
    const fronts = [];
    for (let front = [span]; front.length && fronts.length < LONGEST_SPUR;) {
      fronts.push(front);
      front = [...new Set(front.flatMap((one) => this.#beside(one, sense)))];
    }
    return fronts;
  }

  /** The neighbour that the line goes on to, or more than one at a fork. @param {Span} span @param {number} sense */
  #branches(span, sense) {
    const beside = this.#beside(span, sense);
    if (beside.length < 2) return beside;
    const [main, ...others] = beside
      .map((one) => ({ span: one, fronts: this.#reach(one, sense) }))
      .sort((a, b) => b.fronts.length - a.fronts.length || heightOf(b.span) - heightOf(a.span));
    // A branch that soon joins the main one again is the same line, split by something drawn over it.
    const reached = new Set(main.fronts.flat());
    const apart = others.filter(
      ({ fronts }) => fronts.length === LONGEST_SPUR && !fronts.flat().some((one) => reached.has(one)),
    );
    return [main, ...apart].map((branch) => branch.span);
  }

  /** The spans after this one. @param {Span} start @param {number} sense */
  #walk(start, sense) {
    const spans = [start];
    for (;;) {
      const onward = this.#branches(spans[spans.length - 1], sense);
      if (!onward.length) return spans.slice(1);
      // The last spans before a fork, or before a meeting, hold some of the other line.
      if (onward.length > 1 || this.#branches(onward[0], -sense).length > 1) return spans.slice(1, -LONGEST_SPUR);
      spans.push(onward[0]);
    }
  }
}

/** The places of the maxima that stand at least `prominence` above the values on both sides. @param {number[]} values */
function peaksOf(values, /** @type {number} */ prominence) {
  const peaks = [];
  let [extreme, rising] = [0, false];
  values.forEach((value, i) => {
    const gain = rising ? value - values[extreme] : values[extreme] - value;
    if (gain > 0) extreme = i;
    else if (-gain >= prominence) {
      if (rising) peaks.push(extreme);
      [extreme, rising] = [i, !rising];
    }
  });
  return peaks;
}

/** The stroke's width, from the height of its spans and their slope. @param {Span[]} spans */
function widthOf(spans) {
  const widths = spans.slice(4).map((after, i) => {
    const [a, b, { low, high }] = [middleOf(spans[i]), middleOf(after), spans[i + 2]];
    return (high - low) / Math.hypot(1, (b.y - a.y) / (b.x - a.x));
  });
  return median(widths);
}

/**
 * Where the pen turned, half its width inside the ink.
 * @param {Strokes} strokes @param {Span} span @param {number} side 1 for a peak, -1 for a trough @param {number} width
 * @returns {Vertex}
 */
function tipAt({ sheet, layer }, span, side, width) {
  const y = (side > 0 ? span.high : span.low) - (side * width) / 2;
  let x = span.x + 0.5;
  for (let pass = 0; pass < 3; pass++) {
    const cap = [...sheet.around({ x, y }, width)].filter((pixel) => side * (pixel.y - y) > -width / 2);
    const ink = cap.reduce((sum, { at }) => sum + layer[at], 0);
    if (ink) x = cap.reduce((sum, pixel) => sum + pixel.x * layer[pixel.at], 0) / ink;
  }
  return { x, y, tip: side > 0 ? "peak" : "trough" };
}

/** Through each peak, the trough after it, and the middles of the spans between. @param {Strokes} strokes @param {Span[]} spans */
function centreLine(strokes, spans) {
  const width = widthOf(spans);
  const isMarker = (/** @type {Span} */ span) =>
    heightOf(span) < 6 * width && markerNear(strokes, middleOf(span), width);
  const tops = spans.map(({ high }) => high);
  const peaks = peaksOf(tops, Math.max(0.6 * width, 2.5)).filter((i) => !isMarker(spans[i]));
  const tips = peaks.flatMap((i, n) => {
    const trough = spans.slice(i, peaks[n + 1]).reduce((a, b) => (b.low < a.low ? b : a));
    // A dash or a label that touches the line is a bump on top of it. In a tooth, the underside falls too.
    const underside = spans.slice(peaks[n - 1] ?? 0, i + 2).filter(({ x }) => spans[i].x - x < 3 * width);
    const falls = underside.some(({ low }) => low > trough.low + 1);
    if (!falls && spans[i].high - trough.low < 5 * width) return [];
    const [top, bottom] = [tipAt(strokes, spans[i], 1, width), tipAt(strokes, trough, -1, width)];
    return [top, { ...bottom, x: Math.max(bottom.x, top.x) }];
  });
  // Beside a tip, a span holds both sides of the tooth, and its middle is on neither.
  const clear = spans.map(middleOf).filter(({ x }) => tips.every((tip) => Math.abs(tip.x - x) > width));
  return /** @type {Vertex[]} */ ([...tips, ...clear]).sort((a, b) => a.x - b.x);
}

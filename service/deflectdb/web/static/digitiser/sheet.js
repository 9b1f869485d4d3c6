// The plot, straightened and brought to a standard size: deflection grows with x, and load with y.

import { Fault } from "./axes.js";
import { clamp, distance, median, moved, turn } from "./geometry.js";

/** @import {Axes} from "./axes.js" */
/** @import {Point} from "./geometry.js" */
/** @typedef {{width: number, height: number, data: ArrayLike<number>}} Picture four bytes a pixel, as in ImageData */
/** @typedef {[number, number, number]} Colour how much red, green and blue it takes from the paper */

const MARGIN = 4; // left of and below the origin, which leaves out the axes' numbers
const FAINTEST = 40; // of 441, from white to black
const GREY = 4; // degrees of tint that scanning may give to black
const BIN = 10;

export class Sheet {
  /** @param {Picture} picture @param {Axes} axes */
  constructor(picture, axes) {
    const { x, y } = axes;
    const marked = Math.max(x.marked[1] - x.marked[0], y.marked[1] - y.marked[0]);
    this.scale = Math.min(800 / marked, 2400 / Math.max(picture.width, picture.height), 1.5);
    const corners = [0, picture.width].flatMap((x) => [0, picture.height].map((y) => axes.upright({ x, y })));
    const [[left, width], [bottom, height]] = ["x", "y"].map((name) => {
      const values = corners.map((corner) => corner[name] * this.scale);
      const start = Math.max(Math.floor(Math.min(...values)), -MARGIN);
      return [start, Math.ceil(Math.max(...values)) - start];
    });
    if (Math.min(width, height) < 20)
      throw new Fault("The picture lies below zero on an axis. Check the marks' values.");
    this.width = width;
    this.height = height;
    this.origin = { x: -left, y: -bottom };
    this.marked = {
      x: x.marked.map((at) => at * this.scale - left),
      y: y.marked.map((at) => at * this.scale - bottom),
    };
    this.axes = axes;
    this.pixels = this.#resampled(picture);
    const sample = Array.from({ length: 2000 }, (_, i) => 4 * Math.floor(((i * 0.618034) % 1) * width * height));
    const opaque = sample.filter((at) => this.pixels[at + 3] === 255);
    const solid = opaque.length > sample.length / 3; // or else the picture's ground is clear, and is shown as white
    this.paper = [0, 1, 2].map((part) => (solid ? median(opaque.map((at) => this.pixels[at + part])) : 255));
    this.inked = new Float32Array(width * height).map((_, at) => Math.min(this.strength(at) / (3 * FAINTEST), 1));
    this.drawn = this.withoutRules(this.inked);
  }

  /** The sheet's pixels, each the mean of the picture's that it covers. @param {Picture} picture */
  #resampled(picture) {
    const pixels = new Uint8ClampedArray(4 * this.width * this.height);
    const samples = Math.max(Math.round(1 / this.scale), 1); // along each side of a pixel
    const sum = new Float32Array(4);
    for (let at = 0; at < this.width * this.height; at++) {
      const [left, bottom] = [at % this.width, Math.floor(at / this.width)];
      sum.fill(0);
      for (let i = 0.5; i < samples; i++)
        for (let j = 0.5; j < samples; j++)
          addColour(sum, picture, this.toPicture({ x: left + i / samples, y: bottom + j / samples }));
      for (let part = 0; part < 3; part++) pixels[4 * at + part] = sum[part] / sum[3];
      pixels[4 * at + 3] = sum[3] / samples ** 2;
    }
    return pixels;
  }

  /** @param {Point} point @returns {Point} */
  fromPicture(point) {
    return moved(this.origin, this.axes.upright(point), this.scale);
  }

  /** @param {Point} point @returns {Point} */
  toPicture({ x, y }) {
    const { axes, origin, scale } = this;
    return moved(
      moved(axes.origin, axes.x.direction, (x - origin.x) / scale),
      axes.y.direction,
      (y - origin.y) / scale,
    );
  }

  /** The pixel's place in a layer, or -1. @param {number} x @param {number} y */
  index(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height ? Math.floor(y) * this.width + Math.floor(x) : -1;
  }

  /** @param {Float32Array} layer @param {Point} point */
  at(layer, { x, y }) {
    return layer[this.index(x, y)] ?? 0;
  }

  /** @param {number} at @returns {Colour} */
  colour(at) {
    const { paper, pixels } = this;
    const cover = pixels[4 * at + 3] / 255;
    return [
      (paper[0] - pixels[4 * at]) * cover,
      (paper[1] - pixels[4 * at + 1]) * cover,
      (paper[2] - pixels[4 * at + 2]) * cover,
    ];
  }

  /** @param {number} at */
  strength(at) {
    const [red, green, blue] = this.colour(at);
    return Math.sqrt(red * red + green * green + blue * blue);
  }

  /** The pixels within `reach` of a point. @param {Point} point @param {number} reach */
  *around(point, reach) {
    for (let y = Math.floor(point.y - reach) + 0.5; y <= point.y + reach; y++)
      for (let x = Math.floor(point.x - reach) + 0.5; x <= point.x + reach; x++)
        if (this.index(x, y) >= 0 && distance({ x, y }, point) <= reach) yield { x, y, at: this.index(x, y) };
  }

  /** The colour of the line at or beside a click, at its fullest. Grid lines are passed over. @param {Point} click */
  colourNear(click) {
    const lines = this.drawn;
    let [found, best] = [click, 0];
    for (const pixel of this.around(click, 12)) {
      const weight = lines[pixel.at] / (2 + distance(pixel, click));
      if (weight > best && this.strength(pixel.at) > FAINTEST) [found, best] = [pixel, weight];
    }
    if (!best) throw new Fault("There is no line here. Click on the curve itself.");
    let fullest = this.index(found.x, found.y);
    const first = this.colour(fullest);
    for (const { at } of this.around(found, 4))
      if (lines[at] && this.strength(at) > this.strength(fullest) && compare(this.colour(at), first).degrees < 12)
        fullest = at;
    return this.colour(fullest);
  }

  /** How much of this colour each pixel holds, from 0 to 1. @param {Colour} colour @param {number} degrees of hue */
  layerOf(colour, degrees) {
    const darker = [];
    const grey = parts(colour).degreesOffGrey < GREY;
    const layer = this.inked.map((inked, at) => {
      if (inked < 0.15) return 0;
      const like = compare(this.colour(at), colour);
      if (like.share > 1.6 && grey) darker.push(at);
      return clamp(like.share, 0, 1) * clamp((2.5 * (degrees - like.degrees)) / degrees, 0, 1);
    });
    // The soft edge of a black line is as grey as a grey line.
    for (const at of darker)
      for (const row of [-this.width, 0, this.width]) if (at + row > 0) layer.fill(0, at + row - 1, at + row + 2);
    return this.withoutRules(layer);
  }

  /**
   * How dark the rule is in each row and column. Rules are the axes, frame and grid: the lines, solid or dotted, that
   * start at an axis and cross most of the plot.
   * @param {Float32Array} layer
   */
  rules(layer) {
    const { width, height, marked } = this;
    const rows = Array.from({ length: height }, (_, y) => ruleLevel(layer, y * width, 1, width, marked.x, width));
    const columns = Array.from({ length: width }, (_, x) => ruleLevel(layer, x, width, 1, marked.y, height));
    return { rows, columns };
  }

  /** @param {Float32Array} layer */
  withoutRules(layer) {
    const [{ width }, { rows, columns }] = [this, this.rules(layer)];
    return layer.map((value, at) => {
      const level = value && Math.max(rows[Math.floor(at / width)], columns[at % width]);
      return level && value < level + 0.3 ? 0 : value;
    });
  }
}

/**
 * Adds the colour at a point, interpolated between four pixels: red, green and blue times opacity, and then opacity.
 * @param {Float32Array} sum @param {Picture} picture @param {Point} point
 */
function addColour(sum, { width, height, data }, { x, y }) {
  const [left, top] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
  for (let row = Math.max(top, 0); row <= Math.min(top + 1, height - 1); row++)
    for (let column = Math.max(left, 0); column <= Math.min(left + 1, width - 1); column++) {
      const at = 4 * (row * width + column);
      const weight = (1 - Math.abs(x - 0.5 - column)) * (1 - Math.abs(y - 0.5 - row)) * data[at + 3];
      for (let part = 0; part < 3; part++) sum[part] += weight * data[at + part];
      sum[3] += weight;
    }
}

/** How dark a colour is, and its tint as a vector that is 0 for grey. @param {Colour} colour */
function parts([red, green, blue]) {
  const dark = (red + green + blue) / Math.sqrt(3);
  const tint = { x: (2 * red - green - blue) / Math.sqrt(6), y: (green - blue) / Math.SQRT2 };
  const degreesOffGrey = (Math.atan2(Math.hypot(tint.x, tint.y), Math.abs(dark)) * 180) / Math.PI;
  return { dark, tint, degreesOffGrey };
}

/**
 * How unlike a colour is to the one sought, and how much of that it holds. A JPEG drains a thin line's tint but keeps
 * its hue, so hue counts for more.
 * @param {Colour} colour @param {Colour} sought
 */
function compare(colour, sought) {
  const [a, b] = [parts(colour), parts(sought)];
  const share = a.dark / b.dark;
  if (b.degreesOffGrey < GREY) return { degrees: 1.5 * a.degreesOffGrey, share };
  const drained = 1 - Math.min(a.degreesOffGrey, b.degreesOffGrey) / Math.max(a.degreesOffGrey, b.degreesOffGrey);
  return { degrees: Math.hypot((turn(a.tint, b.tint) * 90) / Math.PI, 15 * drained), share };
}

/**
 * How dark the rule is that runs along a row or column, give or take a pixel; 0 if there is none.
 * @param {Float32Array} layer @param {number} start @param {number} step @param {number} aside
 * @param {number[]} marked the stretch to look at @param {number} size
 */
function ruleLevel(layer, start, step, aside, marked, size) {
  const bins = [];
  for (let from = Math.max(Math.round(marked[0]), 0); from + BIN <= Math.min(marked[1], size); from += BIN) {
    let most = 0;
    for (let at = start + from * step, n = 0; n < BIN; n++, at += step)
      most = Math.max(most, layer[at], layer[at - aside] ?? 0, layer[at + aside] ?? 0);
    bins.push(most);
  }
  const share = (/** @type {number[]} */ some) => some.filter((most) => most > 0.15).length / some.length;
  return share(bins) > 0.7 && share(bins.slice(0, Math.max(bins.length / 10, 4))) > 0.8 ? median(bins) : 0;
}

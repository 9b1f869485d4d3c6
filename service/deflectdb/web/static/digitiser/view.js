// Draws the picture, at any zoom, with what is marked on it.

import { h } from "../lib/dom.js";
import { clamp } from "./geometry.js";

/** @import {Point} from "./geometry.js" */
/** @import {Traced} from "./guesses.js" */
/** @import {Handle, Work} from "./work.js" */

export const MARK_NAMES = ["D1", "D2", "L1", "L2"];
const COLOURS = { mark: "#00639c", current: "#d6008f", other: "#56616a", guessed: "#ff9500" };
const LENS = { size: 110, power: 4 };

export class View {
  canvas = /** @type {HTMLCanvasElement} */ (h("canvas"));
  zoom = 1;
  /** The point of the picture that is in the middle. */
  centre = { x: 0, y: 0 };
  /** @type {Point | null} */
  cursor = null;
  /** @type {Handle | null} */
  held = null;

  /** @param {Work} work */
  constructor(work) {
    this.work = work;
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  get #size() {
    const { width, height } = this.work.state.picture ?? { width: 1, height: 1 };
    return { width, height };
  }

  /** Screen pixels to one of the picture. */
  get scale() {
    const { width, height } = this.#size;
    return this.zoom * Math.min(this.canvas.clientWidth / width, this.canvas.clientHeight / height);
  }

  /** @param {Point} point */
  #onScreen({ x, y }) {
    const { canvas, centre, scale } = this;
    return { x: canvas.clientWidth / 2 + (x - centre.x) * scale, y: canvas.clientHeight / 2 + (y - centre.y) * scale };
  }

  /** @param {MouseEvent} event */
  under(event) {
    const box = this.canvas.getBoundingClientRect();
    return this.within({
      x: this.centre.x + (event.clientX - box.left - box.width / 2) / this.scale,
      y: this.centre.y + (event.clientY - box.top - box.height / 2) / this.scale,
    });
  }

  /** @param {Point} point */
  within({ x, y }) {
    return { x: clamp(x, 0, this.#size.width), y: clamp(y, 0, this.#size.height) };
  }

  fit() {
    const { width, height } = this.#size;
    this.canvas.style.aspectRatio = `${width} / ${height}`;
    [this.zoom, this.cursor, this.held] = [1, null, null];
    this.panTo(this.centre);
  }

  /** As near as keeps the view filled. @param {Point} centre */
  panTo(centre) {
    const kept = (/** @type {number} */ at, /** @type {number} */ size, /** @type {number} */ shown) => {
      const half = Math.min(shown / this.scale || size, size) / 2;
      return clamp(at, half, size - half);
    };
    const { width, height } = this.#size;
    this.centre = {
      x: kept(centre.x, width, this.canvas.clientWidth),
      y: kept(centre.y, height, this.canvas.clientHeight),
    };
    this.draw();
  }

  /** @param {number} factor @param {Point} about which stays where it is */
  zoomBy(factor, about = this.cursor ?? this.centre) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, 32);
    const kept = before / this.zoom;
    this.panTo({ x: about.x + (this.centre.x - about.x) * kept, y: about.y + (this.centre.y - about.y) * kept });
  }

  /** Puts the cursor there, and brings it into view. @param {Point} point */
  show(point) {
    const { x, y } = this.#onScreen((this.cursor = point));
    const seen = x > 0 && y > 0 && x < this.canvas.clientWidth && y < this.canvas.clientHeight;
    this.panTo(seen ? this.centre : point);
  }

  draw() {
    const { canvas, scale, cursor } = this;
    const { picture, marks, curves } = this.work.state;
    if (!picture || !canvas.clientWidth) return;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(canvas.width / canvas.clientWidth, canvas.height / canvas.clientHeight);
    pen.imageSmoothingQuality = "high";
    const corner = this.#onScreen({ x: 0, y: 0 });
    pen.drawImage(picture, corner.x, corner.y, picture.width * scale, picture.height * scale);

    for (const curve of curves) if (curve !== this.work.curve) this.#curve(pen, curve.points, COLOURS.other, 1.5);
    this.#guesses(pen, this.work.curve.points);
    this.#curve(pen, this.work.curve.points, COLOURS.current, canvas.clientWidth * this.zoom < 500 ? 2 : 3);
    marks.forEach((mark, index) => mark && this.#mark(pen, mark, index));
    const held = this.held && this.work.placeOf(this.held);
    if (held) outline(pen, ring(this.#onScreen(held), 8), "#000");
    if (cursor) {
      outline(pen, crosshair(this.#onScreen(cursor), 4, 14), "#000");
      this.#lens(pen, picture, cursor);
    }
  }

  /** @param {CanvasRenderingContext2D} pen @param {Point[]} points @param {string} colour @param {number} radius */
  #curve(pen, points, colour, radius) {
    const places = points.map((point) => this.#onScreen(point));
    [pen.strokeStyle, pen.lineWidth] = [colour, 1];
    pen.beginPath();
    for (const { x, y } of places) pen.lineTo(x, y);
    pen.stroke();
    for (const place of places) outline(pen, ring(place, radius), colour);
  }

  /** Wide dashes, edged with black, on the stretches that were guessed. @param {CanvasRenderingContext2D} pen @param {Traced[]} points */
  #guesses(pen, points) {
    const path = new Path2D();
    points.forEach((point, i) => {
      const { x, y } = this.#onScreen(point);
      if (i && point.guessed) path.lineTo(x, y);
      else path.moveTo(x, y);
    });
    pen.save();
    pen.setLineDash([7, 6]);
    pen.lineJoin = "round";
    [pen.strokeStyle, pen.lineWidth] = ["#000", 7];
    pen.stroke(path);
    [pen.strokeStyle, pen.lineWidth] = [COLOURS.guessed, 5];
    pen.stroke(path);
    pen.restore();
  }

  /** @param {CanvasRenderingContext2D} pen @param {Point} mark @param {number} index */
  #mark(pen, mark, index) {
    const place = this.#onScreen(mark);
    outline(pen, crosshair(place, 0, 9), COLOURS.mark);
    if (this.work.curve.points.length) return; // the names would hide where the curve starts
    const [x, y] = [place.x + 8, place.y + (index < 2 ? -7 : -21)];
    [pen.font, pen.fillStyle, pen.strokeStyle, pen.lineWidth] = ["bold 12px sans-serif", COLOURS.mark, "#fff", 3];
    pen.strokeText(MARK_NAMES[index], x, y);
    pen.fillText(MARK_NAMES[index], x, y);
  }

  /** The cursor's surroundings enlarged, in the top corner that is farther from it. */
  #lens(/** @type {CanvasRenderingContext2D} */ pen, /** @type {ImageBitmap} */ picture, /** @type {Point} */ cursor) {
    const size = Math.min(LENS.size, this.canvas.clientWidth / 5);
    const left = this.#onScreen(cursor).x > this.canvas.clientWidth / 2 ? 4 : this.canvas.clientWidth - size - 4;
    const part = size / (this.scale * LENS.power);
    pen.clearRect(left, 4, size, size);
    pen.drawImage(picture, cursor.x - part / 2, cursor.y - part / 2, part, part, left, 4, size, size);
    const frame = crosshair({ x: left + size / 2, y: 4 + size / 2 }, 3, size / 2);
    frame.rect(left, 4, size, size);
    outline(pen, frame, COLOURS.other);
  }
}

/** Edged with white, to show on any picture. @param {CanvasRenderingContext2D} pen @param {Path2D} path */
function outline(pen, path, /** @type {string} */ colour) {
  [pen.strokeStyle, pen.lineWidth] = ["#fffc", 3];
  pen.stroke(path);
  [pen.strokeStyle, pen.lineWidth] = [colour, 1.4];
  pen.stroke(path);
}

/** @param {Point} centre @param {number} radius */
function ring({ x, y }, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/** @param {Point} centre @param {number} from @param {number} to */
const crosshair = ({ x, y }, from, to) =>
  new Path2D([1, -1].map((s) => `M${x + s * from} ${y}H${x + s * to}M${x} ${y + s * from}V${y + s * to}`).join(""));

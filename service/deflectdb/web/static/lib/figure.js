// A figure that is drawn at the width it is given, and saves at print size as SVG or PNG.

import { cursor } from "./cursor.js";
import { download, fail, h, s, symbols } from "./dom.js";
import { asPng, asSvg } from "./print.js";

/** @typedef {import("./cursor.js").Stop} Stop */
/** @typedef {import("./dom.js").Attributes} Attributes */
/** @typedef {import("./dom.js").Child} Part */
/** @typedef {(width: number, stops: Stop[][], printed: boolean) => [number, ...Part[]]} Draw */

export const INK = "#1d2429";
export const GREY = "#6b757d";
export const RULE = "#e3e7ea";
// Okabe and Ito's palette. A series also has its own dash or marker, so colour is never the only sign.
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

const FONT = { "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif", "font-size": 12 };
const PIXELS_PER_MM = 4.25; // at which the lettering prints at 8 points
const COLUMN_MM = 90;

/**
 * Plain text, for anything that a lab wrote.
 * @type {(x: number, y: number, content: Part, attributes?: Attributes) => SVGElement}
 */
export const text = (x, y, content, attributes = {}) => s("text", { x, y, fill: INK, ...attributes }, content);

/**
 * Our own labels, in which I_exp has a subscript.
 * @type {(x: number, y: number, content: string, attributes?: Attributes) => SVGElement}
 */
export const label = (x, y, content, attributes = {}) => {
  const parts = content.split(/_([a-z]+)/).filter(Boolean);
  const spans = parts.map((part, i) =>
    s("tspan", { dy: i === 0 ? 0 : i % 2 ? 3 : -3, "font-size": i % 2 ? 9.5 : null }, part),
  );
  return text(x, y, spans, { "text-anchor": "middle", ...attributes });
};

/** @type {(x1: number, y1: number, x2: number, y2: number, stroke?: string, attributes?: Attributes) => SVGElement} */
export const line = (x1, y1, x2, y2, stroke = INK, attributes = {}) =>
  s("line", { x1, y1, x2, y2, stroke, ...attributes });

/** @type {(name: string, most: number) => string} */
export const shortened = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join("")}…` : name);

/**
 * @param {string} name of the saved file
 * @param {string} caption
 * @param {Draw} draw returns the height and then the elements. It may add each series' points to `stops`, for the keys
 * @param {number} printMm the saved figure's width
 */
export function figure(name, caption, draw, printMm = COLUMN_MM) {
  /** @type {(width: number, stops: Stop[][], printed?: boolean) => SVGElement} */
  const drawing = (width, stops, printed = false) => {
    const [height, ...parts] = draw(width, stops, printed);
    const frame = { width, height, viewBox: `0 0 ${width} ${height}` };
    const about = { role: "group", "aria-label": caption.replaceAll("_", " ") };
    return s("svg", { ...frame, ...about, ...FONT }, s("rect", { width, height, fill: "#fff" }), parts);
  };
  const canvas = h("div", { class: "canvas" });
  let drawn = 0;
  const redraw = () => {
    const width = canvas.clientWidth;
    if (!width || width === drawn) return;
    /** @type {Stop[][]} */
    const stops = [];
    const [svg, focused] = [drawing((drawn = width), stops), canvas.contains(document.activeElement)];
    const rows = stops.filter((row) => row.length);
    canvas.replaceChildren(svg, rows.length ? cursor(svg, rows) : "");
    if (focused) svg.focus();
  };
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(canvas);

  const sheet = () => {
    const width = Math.round(printMm * PIXELS_PER_MM);
    const svg = drawing(width, [], true);
    return { svg, widthMm: printMm, heightMm: (printMm * Number(svg.getAttribute("height"))) / width };
  };
  const saveSvg = () => download(`${name}.svg`, "image/svg+xml", asSvg(sheet()));
  const savePng = () => asPng(sheet()).then((png) => download(`${name}.png`, "image/png", png), fail);
  const title = `${printMm} mm wide`;
  const buttons = h(
    "span",
    { class: "save" },
    h("button", { type: "button", click: saveSvg, title }, "Save as SVG"),
    " or ",
    h("button", { type: "button", click: savePng, title: `${title}, at 600 dpi`, "aria-label": "Save as PNG" }, "PNG"),
  );
  return h("figure", { "data-figure": name }, canvas, h("figcaption", {}, symbols(caption), " ", buttons));
}

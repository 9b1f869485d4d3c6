// A figure that is drawn at the width it is given, and saves as a self-contained SVG.

import { download, h, s, symbols } from "./dom.js";

export const INK = "#1d2429";
export const GREY = "#6b757d";
export const RULE = "#e3e7ea";
// Okabe and Ito's palette. A series also has its own dash or marker, so colour is never the only sign.
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/** Plain text, for anything that a lab wrote. */
export const text = (x, y, content, attributes = {}) => s("text", { x, y, fill: INK, ...attributes }, content);

/** Our own labels, in which I_exp has a subscript. */
export function label(x, y, content, attributes = {}) {
  const parts = content.split(/_([a-z]+)/).filter(Boolean);
  const spans = parts.map((part, i) =>
    s("tspan", { dy: i === 0 ? 0 : i % 2 ? 3 : -3, "font-size": i % 2 ? 9.5 : null }, part),
  );
  return text(x, y, spans, { "text-anchor": "middle", ...attributes });
}

export const line = (x1, y1, x2, y2, stroke = INK, attributes = {}) =>
  s("line", { x1, y1, x2, y2, stroke, ...attributes });

/** `draw(width)` returns [height, ...elements]. */
export function figure(name, caption, draw) {
  const canvas = h("div");
  const save = () => download(`${name}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(canvas.firstChild));
  let drawn = 0;
  const redraw = () => {
    const width = canvas.clientWidth;
    if (!width || width === drawn) return;
    const [height, ...parts] = draw((drawn = width));
    const frame = {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "group",
      "aria-label": caption.replaceAll("_", " "),
    };
    const font = { "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif", "font-size": 12 };
    canvas.replaceChildren(s("svg", { ...frame, ...font }, s("rect", { width, height, fill: "#fff" }), parts));
  };
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(canvas);
  const button = h("button", { type: "button", click: save }, "Save as SVG");
  return h("figure", { "data-figure": name }, canvas, h("figcaption", {}, symbols(caption), " ", button));
}

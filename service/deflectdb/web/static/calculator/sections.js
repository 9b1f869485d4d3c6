// The section of a span or of a support, to scale, with its bars.

import { s } from "../lib/dom.js";
import { COLOURS, GREY, line, text } from "../lib/figure.js";
import { overallWidth, sectionOutline } from "../lib/outline.js";
import { SIZES } from "./bars.js";
import { canvas } from "./drawing.js";

/** @typedef {import("./verdict.js").Answer} Answer */
/** @typedef {import("./request.js").Row} Row */
/** @typedef {import("./units.js").Units} Units */

export const SECTION_WIDTH = 150;
const [MOST_HEIGHT, LINE_HEIGHT, MOST_DRAWN] = [80, 14, 40];

/** Such as "4 Ø20" or "#4 at 6 in". @param {Row} layer as the form gave it @param {Units} units */
export function layerWords(layer, { show }) {
  const size = SIZES.get(layer.size)?.words;
  if (!size) return show(layer.area_mm2, "area");
  return layer.count ? `${layer.count} ${size}` : `${size} at ${show(layer.spacing_mm, "length")}`;
}

/**
 * @param {string} title @param {Answer["section"]} section
 * @param {Answer["spans"][number]["bars"]} bars as they were analysed @param {Row[]} layers the same, as given @param {Units} units
 */
export function sectionDrawing(title, section, bars, layers, units) {
  const { width_mm: web, height_mm: height } = section;
  const scale = Math.min((SECTION_WIDTH - 2) / overallWidth(section), MOST_HEIGHT / height);
  const top = 20;
  const outline = sectionOutline(section, scale, 1, top);
  const { bottom } = outline;

  const drawn = bars.map((bar) => {
    const [y, colour] = [top + scale * bar.depth_mm, COLOURS[bar.kind === "frp" ? 1 : 0]];
    const [from, to] = y > outline.over ? outline.foot : outline.web;
    const count = bar.diameter_mm ? Math.round(bar.area_mm2 / ((Math.PI * bar.diameter_mm ** 2) / 4)) : 0;
    if (!count || count > MOST_DRAWN) return line(from + 3, y, to - 3, y, colour, { "stroke-width": 2.5 });
    const r = Math.max((scale * (bar.diameter_mm ?? 0)) / 2, 1.8);
    const circle = (_, index) =>
      s("circle", { cx: from + ((index + 0.5) * (to - from)) / count, cy: y, r, fill: colour });
    return Array.from({ length: count }, circle);
  });
  const size = `${units.show(web, "length").split(" ")[0]} × ${units.show(height, "length")}`;
  const named = bars.map((bar, index) => {
    const words = layers[index] ? layerWords(layers[index], units) : units.show(bar.area_mm2, "area");
    return `${words}, ${bar.depth_mm < height / 2 ? "top" : "bottom"}`;
  });
  const notes = [size, ...named];
  return canvas(
    SECTION_WIDTH,
    bottom + LINE_HEIGHT * notes.length + 8,
    `${title}: ${notes.join("; ")}.`,
    text(0, 12, title, { fill: GREY }),
    outline.path,
    drawn,
    notes.map((words, index) => text(0, bottom + LINE_HEIGHT * (index + 1) + 2, words)),
  );
}

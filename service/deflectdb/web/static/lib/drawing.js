// A specimen's section and its loading, each to scale.

import { figures, s } from "./dom.js";
import { COLOURS, GREY, INK, figure, label, line, text } from "./figure.js";
import { loadPoints } from "./loading.js";
import { CONCRETE, overallWidth, sectionOutline } from "./outline.js";

function dimension(x1, x2, y, value) {
  const ticks = [x1, x2].map((x) => line(x, y - 4, x, y + 4, GREY));
  return [line(x1, y, x2, y, GREY), ticks, label((x1 + x2) / 2, y - 5, figures(value))];
}

/** @param {Api.Schema<"StoredSpecimen">} specimen */
export function sectionDrawing({ section, bars }) {
  const { width_mm: web, height_mm: height } = section;
  const widest = overallWidth(section);
  return figure("section", "The section, in mm. A layer given by its area is drawn as a line.", (width) => {
    const k = Math.min((width - 210) / widest, 170 / height);
    const [left, top] = [46, 30];
    const outline = sectionOutline(section, k, left, top);
    const { under, over, bottom } = outline;
    const right = left + k * widest;
    let lastLabel = -Infinity;
    const layers = [...bars]
      .sort((a, b) => a.depth_mm - b.depth_mm)
      .map((bar) => {
        const [y, colour] = [top + k * bar.depth_mm, COLOURS[bar.material.kind === "frp" ? 1 : 0]];
        const [from, to] = y > over ? outline.foot : outline.web;
        const across = (share) => from + share * (to - from);
        const { count, diameter_mm: diameter } = bar;
        const drawn =
          count && diameter
            ? Array.from({ length: count }, (_, i) =>
                s("circle", { cx: across((i + 0.5) / count), cy: y, r: (k * diameter) / 2, fill: colour }),
              )
            : line(across(0.12), y, across(0.88), y, colour, { "stroke-width": 3 });
        lastLabel = Math.max(y, lastLabel + 14);
        const words = `${figures(bar.area_mm2, 3)} mm² ${bar.material.kind === "frp" ? "FRP" : "steel"} at ${figures(bar.depth_mm)}`;
        return [
          drawn,
          line(to + 3, y, right + 12, lastLabel, GREY, { "stroke-dasharray": "2 2" }),
          text(right + 16, lastLabel + 4, words),
        ];
      });
    return [
      Math.max(bottom + 36, lastLabel + 12),
      outline.path,
      layers,
      dimension(outline.foot[0], outline.foot[1], bottom + 24, section.bottom_flange_width_mm ?? web),
      over < bottom && text(outline.web[0] - 4, (under + over) / 2 + 4, figures(web), { "text-anchor": "end" }),
      under > top && dimension(outline.flange[0], outline.flange[1], top - 10, section.flange_width_mm ?? web),
      s("g", { transform: `translate(${left - 14} ${bottom}) rotate(-90)` }, dimension(0, k * height, 0, height)),
    ];
  });
}

/** @param {Api.Schema<"StoredSpecimen">} specimen @param {Api.Schema<"Loading">} [loading] @param {number | null} [gauge] */
export function loadingDrawing({ span_mm: span, support, section }, loading, gauge) {
  const dot = gauge ? ` The dot is the gauge, at ${figures(gauge, 6)}.` : "";
  return figure("loading", `Supports and loading, in mm. P is the total load.${dot}`, (width) => {
    const k = Math.min((width - 60) / span, 130 / section.height_mm);
    const [left, top] = [30, 66];
    const [right, bottom] = [left + k * span, top + k * section.height_mm];
    const arrow = (x, length = 36) =>
      s("path", {
        d: `M${x} ${top - length}V${top - 2}m-4-8l4 8l4-8`,
        fill: "none",
        stroke: COLOURS[1],
        "stroke-width": 1.6,
      });
    const pin = (x) => s("path", { d: `M${x} ${bottom}l8 13h-16z`, fill: "#fff", stroke: INK });
    const wall = (x) => s("rect", { x, y: top - 14, width: 9, height: bottom - top + 28, fill: GREY });
    const supports = {
      simple: [pin(left), pin(right)],
      fixed: [wall(left - 9), wall(right)],
      propped: [wall(left - 9), pin(right)],
      cantilever: [wall(left - 9)],
    }[support];
    const placed = loading?.shear_span_mm ?? loading?.position_mm ?? 0;
    const shear = k * placed;
    const at = loading
      ? loadPoints({ span_mm: span, support }, loading).map((share) => left + share * (right - left))
      : [];
    const spread = Array.from({ length: 13 }, (_, i) => arrow(left + (i * (right - left)) / 12, 24));
    return [
      bottom + 70,
      s("rect", { x: left, y: top, width: right - left, height: bottom - top, ...CONCRETE }),
      supports,
      at.map((x) => [arrow(x), label(x, top - 42, at.length > 1 ? "P/2" : "P")]),
      loading?.kind === "uniform" && [
        spread,
        line(left, top - 24, right, top - 24, COLOURS[1]),
        label((left + right) / 2, top - 32, "P/L"),
      ],
      shear > 0 && dimension(left, left + shear, bottom + 34, placed),
      gauge != null && [
        line(left + k * gauge, bottom, left + k * gauge, bottom + 8, COLOURS[0]),
        s("circle", { cx: left + k * gauge, cy: bottom + 11, r: 3.5, fill: COLOURS[0] }),
      ],
      dimension(left, right, bottom + (shear > 0 ? 58 : 38), span),
    ];
  });
}

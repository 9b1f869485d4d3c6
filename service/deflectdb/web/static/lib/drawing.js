// A specimen's section and its loading, each to scale.

import { figures, s } from "./dom.js";
import { COLOURS, GREY, INK, figure, label, line, text } from "./figure.js";

const CONCRETE = { fill: "#e9ecee", stroke: INK };

function dimension(x1, x2, y, value) {
  const ticks = [x1, x2].map((x) => line(x, y - 4, x, y + 4, GREY));
  return [line(x1, y, x2, y, GREY), ticks, label((x1 + x2) / 2, y - 5, figures(value))];
}

export function sectionDrawing({ section, bars }) {
  const {
    width_mm: web,
    height_mm: height,
    flange_width_mm: flange = web,
    flange_thickness_mm: thickness = 0,
  } = section;
  return figure("section", "The section, in mm. A layer given by its area is drawn as a line.", (width) => {
    const k = Math.min((width - 210) / flange, 170 / height);
    const [left, top] = [46, 30];
    const [right, bottom] = [left + k * flange, top + k * height];
    const webLeft = section.shape === "L" ? left : left + (k * (flange - web)) / 2;
    const [webRight, under] = [webLeft + k * web, top + k * thickness];
    const outline = `M${left} ${top}H${right}V${under}H${webRight}V${bottom}H${webLeft}V${under}H${left}z`;
    let lastLabel = -Infinity;
    const layers = [...bars]
      .sort((a, b) => a.depth_mm - b.depth_mm)
      .map((bar) => {
        const [y, colour] = [top + k * bar.depth_mm, COLOURS[bar.material.kind === "frp" ? 1 : 0]];
        const across = (share) => webLeft + share * k * web;
        const drawn =
          bar.count && bar.diameter_mm
            ? Array.from({ length: bar.count }, (_, i) =>
                s("circle", { cx: across((i + 0.5) / bar.count), cy: y, r: (k * bar.diameter_mm) / 2, fill: colour }),
              )
            : line(across(0.12), y, across(0.88), y, colour, { "stroke-width": 3 });
        lastLabel = Math.max(y, lastLabel + 14);
        const words = `${figures(bar.area_mm2, 3)} mm² ${bar.material.kind === "frp" ? "FRP" : "steel"} at ${figures(bar.depth_mm)}`;
        return [
          drawn,
          line(webRight + 3, y, right + 12, lastLabel, GREY, { "stroke-dasharray": "2 2" }),
          text(right + 16, lastLabel + 4, words),
        ];
      });
    return [
      Math.max(bottom + 36, lastLabel + 12),
      s("path", { d: outline, ...CONCRETE }),
      layers,
      dimension(webLeft, webRight, bottom + 24, web),
      thickness > 0 && dimension(left, right, top - 10, flange),
      s("g", { transform: `translate(${left - 14} ${bottom}) rotate(-90)` }, dimension(0, k * height, 0, height)),
    ];
  });
}

export function loadingDrawing({ span_mm: span, support, section }, loading) {
  return figure("loading", "Supports and loading, in mm. P is the total load.", (width) => {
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
    const shear = k * loading?.shear_span_mm;
    const at = {
      point: [support === "cantilever" ? right : (left + right) / 2],
      two_point: [left + shear, right - shear],
    }[loading?.kind];
    const spread = Array.from({ length: 13 }, (_, i) => arrow(left + (i * (right - left)) / 12, 24));
    return [
      bottom + 70,
      s("rect", { x: left, y: top, width: right - left, height: bottom - top, ...CONCRETE }),
      supports,
      at?.map((x) => [arrow(x), label(x, top - 42, at.length > 1 ? "P/2" : "P")]),
      loading?.kind === "uniform" && [
        spread,
        line(left, top - 24, right, top - 24, COLOURS[1]),
        label((left + right) / 2, top - 32, "P/L"),
      ],
      shear > 0 && dimension(left, left + shear, bottom + 34, loading.shear_span_mm),
      dimension(left, right, bottom + (shear > 0 ? 58 : 38), span),
    ];
  });
}

// A record's loading, in words and as a sketch small enough for a table's row.

import { figures, h, s } from "./dom.js";
import { COLOURS, GREY, INK, line } from "./figure.js";

/** @typedef {{span_mm?: number | null, support?: string | null}} Beam */
/** @typedef {{loading?: Partial<Api.Schema<"Loading">> | null, gauge_position_mm?: number | null}} Test */

const [WIDTH, HEIGHT, LEFT, RIGHT, LEVEL] = [112, 34, 8, 104, 20];

/** Where the point loads stand, as shares of the span. @param {Beam} beam @param {NonNullable<Test["loading"]>} loading */
export function loadPoints({ span_mm: span, support }, { kind, shear_span_mm: shearSpan, position_mm: position }) {
  const share = (/** @type {number | null | undefined} */ length) => Number(length) / Number(span);
  if (kind === "two_point") return [share(shearSpan), 1 - share(shearSpan)];
  if (kind !== "point") return [];
  return [position ? share(position) : support === "cantilever" ? 1 : 0.5];
}

/** @param {Beam} beam @param {NonNullable<Test["loading"]>} loading */
function inWords({ support }, { kind, shear_span_mm: shearSpan, position_mm: position }) {
  if (kind === "uniform") return "uniform";
  if (kind === "two_point") return `two points${shearSpan ? `, a = ${figures(shearSpan, 5)} mm` : ""}`;
  if (position) return `one point, at ${figures(position, 5)} mm`;
  return `one point, at ${support === "cantilever" ? "the tip" : "mid-span"}`;
}

/** @param {Beam} beam @param {Test} test */
export function loadingSketch(beam, { loading, gauge_position_mm: gauge }) {
  if (!loading?.kind) return null;
  const along = (/** @type {number} */ share) => LEFT + share * (RIGHT - LEFT);
  const isOnBeam = (/** @type {number} */ share) => share >= 0 && share <= 1;
  const arrow = (/** @type {number} */ share, length = 15) =>
    s("path", {
      d: `M${along(share)} ${LEVEL - 3}v${-length}v${length}m-3-5l3 5l3-5`,
      fill: "none",
      stroke: COLOURS[1],
    });
  const pin = (/** @type {number} */ x) => s("path", { d: `M${x} ${LEVEL + 2}l5 9h-10z`, fill: "none", stroke: INK });
  const wall = (/** @type {number} */ x) => line(x, LEVEL - 10, x, LEVEL + 10, GREY, { "stroke-width": 4 });
  const supports = {
    simple: [pin(LEFT), pin(RIGHT)],
    fixed: [wall(LEFT), wall(RIGHT)],
    propped: [wall(LEFT), pin(RIGHT)],
    cantilever: [wall(LEFT)],
  }[beam.support ?? ""];
  const spread = loading.kind === "uniform" ? Array.from({ length: 9 }, (_, i) => arrow(i / 8, 10)) : [];
  const points = loadPoints(beam, loading).filter(isOnBeam);
  const gaugeAt = gauge ? gauge / Number(beam.span_mm) : NaN;
  const remarks = [
    gauge && `gauge at ${figures(gauge, 5)} mm`,
    (loading.moment_coefficient || loading.deflection_coefficient) && "with its own coefficients",
  ];
  return h(
    "div",
    { class: "loading" },
    s(
      "svg",
      { width: WIDTH, height: HEIGHT, "aria-hidden": "true" },
      line(LEFT, LEVEL, RIGHT, LEVEL, INK, { "stroke-width": 3 }),
      supports,
      spread,
      points.map((share) => arrow(share)),
      isOnBeam(gaugeAt) && s("circle", { cx: along(gaugeAt), cy: LEVEL + 7, r: 3, fill: COLOURS[0] }),
    ),
    [inWords(beam, loading), ...remarks].filter(Boolean).join(", "),
  );
}

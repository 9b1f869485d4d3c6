// How measured readings are drawn, wherever they are.

import { INK } from "./figure.js";
import { lineStyle, plot, pointStyle } from "./plot.js";

/** @typedef {import("./plot.js").Series} Series */

/** A line through so few readings would claim a curve that nobody measured. */
export const FEW = 3;

/** One of several curves. @type {(index: number, points: unknown[]) => Omit<Series, "points">} */
export const curveStyle = (index, points) => (points.length > FEW ? lineStyle(index) : pointStyle(index));

/** The one measured curve among models. @type {(name: string, points: Series["points"], readings?: number) => Series} */
export const measured = (name, points, readings = points.length) => ({
  name,
  points,
  colour: INK,
  width: 1.2,
  marker: readings > FEW ? undefined : pointStyle(0).marker,
});

/** @param {Series[]} series */
export const timePlot = (series, log = false) =>
  plot(
    log ? "creep-log" : "creep",
    `Deflection under the sustained load, against ${log ? "the logarithm of " : ""}time.`,
    {
      x: { label: "Days since loading", log },
      y: { label: "Deflection, mm" },
      series,
      height: 400,
    },
  );

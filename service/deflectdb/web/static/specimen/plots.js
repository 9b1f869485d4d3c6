// A record's readings among the models' predictions.

import { checkMarks } from "../lib/checks.js";
import { measured as measuredSeries } from "../lib/measured.js";
import { guide, lineStyle, pairs, plot } from "../lib/plot.js";

/** The description lets any field be null, but a record's predictions have theirs. @template T @typedef {{[K in keyof T]: T[K] extends object | null ? Whole<NonNullable<T[K]>> : NonNullable<T[K]>}} Whole */

/** The indices of the readings on the rising branch, in order. @param {number[]} loads */
function rising(loads) {
  let top = 0;
  return [...loads.keys()].filter((i) => loads[i] > top && (top = loads[i]));
}

/**
 * `stored` holds the readings without their corrections, if they have any.
 * @param {{measured: Api.Schema<"RecordPredictions">, predicted: Api.Schema<"Predictions">, stored: Api.Schema<"StoredRecord"> | null}} curves
 * @param {(model: string | null) => string} nameOf
 * @param {boolean} zoom
 */
export function plots(curves, nameOf, zoom) {
  const { measured, predicted, stored } = /** @type {Whole<typeof curves>} */ (curves);
  const { window: scored, section } = measured;
  const has = measured.load_kn.length > 0;
  const along = rising(predicted.load_kn);
  const overload = (of, i) => of.ma_knm[i] / section.mcr_knm;
  const models = (point) =>
    predicted.items.map((item, n) => ({
      name: nameOf(item.model),
      ...lineStyle(n),
      guide: has,
      points: along.map((i) => point(item, i)),
    }));
  const own = (points) => (has ? [measuredSeries(stored ? "corrected" : "measured", points, measured.n_readings)] : []);
  const close = zoom && scored.to_kn != null;
  const noise = 0.02 * Math.max(...measured.load_kn); // below this, I_exp is one noise over another
  const stiffness = rising(measured.load_kn)
    .filter((i) => measured.load_kn[i] > noise)
    .map((i) => ({ x: overload(measured, i), y: measured.iexp_mm4[i] && measured.iexp_mm4[i] / section.ig_mm4 }));
  const far = Math.max(1, ...along.map((i) => overload(predicted, i)));
  const cracked = section.icr_mm4 / section.ig_mm4;
  return [
    plot("curve", "Load against deflection.", {
      x: { label: "Deflection, mm", max: close ? 1.4 * Math.max(...scored.deflection_mm) : undefined },
      y: { label: "Total load, kN", max: close ? 1.15 * scored.to_kn : undefined },
      band: scored.to_kn > scored.from_kn && { from: scored.from_kn, to: scored.to_kn, name: "scored" },
      series: [
        ...(stored ? [{ ...guide(), name: "as recorded", points: pairs(stored.deflection_mm, stored.load_kn) }] : []),
        ...own(pairs(measured.deflection_mm, measured.load_kn)),
        ...models((item, i) => ({ x: item.deflection_mm[i], y: predicted.load_kn[i] })),
        ...checkMarks(measured.checks),
      ],
      height: 400,
    }),
    plot("stiffness", "Stiffness against load. The dashed level is I_cr.", {
      x: { label: "M_a / M_cr", include: [far] },
      y: { label: "I_exp / I_g", min: 0, max: 1.4 },
      series: [
        guide([0, cracked], [2 * far, cracked]),
        ...own(stiffness),
        // A model with another E_c is scaled to the one that I_exp uses.
        ...models((item, i) => ({
          x: overload(predicted, i),
          y: item.ie_mm4[i] && (item.ie_mm4[i] * item.ec_mpa) / section.ec_mpa / section.ig_mm4,
        })),
      ],
      height: 400,
    }),
  ];
}

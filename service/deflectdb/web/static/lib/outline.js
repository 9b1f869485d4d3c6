// The concrete of a section, to scale, for any drawing that shows one.

import { s } from "./dom.js";
import { INK } from "./figure.js";

/** @typedef {Api.Schema<"StoredSpecimen">["section"] | NonNullable<Api.Schema<"MemberCheck">["section"]>} Section */

export const CONCRETE = { fill: "#e9ecee", stroke: INK };

/** In mm. @param {Section} section */
export function overallWidth({ width_mm: web, flange_width_mm: flange, bottom_flange_width_mm: foot }) {
  return Math.max(flange ?? web, foot ?? web);
}

/**
 * Its path, the left and right edges of each part, and the levels between which the web runs.
 * @param {Section} section @param {number} scale pixels to a mm @param {number} left @param {number} top
 */
export function sectionOutline(section, scale, left, top) {
  /** @param {number | null | undefined} given a flange's width, if there is that flange */
  const edges = (given) => {
    const width = given ?? section.width_mm;
    const start = section.shape === "L" ? left : left + (scale * (overallWidth(section) - width)) / 2;
    return [start, start + scale * width];
  };
  const [flange, web, foot] = [section.flange_width_mm, section.width_mm, section.bottom_flange_width_mm].map(edges);
  const [[topLeft, topRight], [webLeft, webRight], [footLeft, footRight]] = [flange, web, foot];
  const bottom = top + scale * section.height_mm;
  const under = top + scale * (section.flange_thickness_mm ?? 0);
  const over = bottom - scale * (section.bottom_flange_thickness_mm ?? 0);
  const d =
    `M${topLeft} ${top}H${topRight}V${under}H${webRight}V${over}H${footRight}V${bottom}` +
    `H${footLeft}V${over}H${webLeft}V${under}H${topLeft}z`;
  return { path: s("path", { d, ...CONCRETE }), flange, web, foot, under, over, bottom };
}

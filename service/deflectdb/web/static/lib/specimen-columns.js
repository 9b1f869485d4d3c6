// The columns that every table of specimens has.

import { ROOT } from "./api.js";
import { figures, fixed, h, words } from "./dom.js";

/** @typedef {import("./dom.js").Column<Api.Schema<"StoredSpecimen">>} Column */

/** @type {Column} */
export const NAME = ["Specimen", (row) => h("a", { href: `${ROOT}/specimens/${row.id}` }, row.name), "short"];

/** @type {Column[]} */
export const PROPERTIES = [
  [
    "Section, mm",
    ({ section }) => `${section.shape} ${figures(section.width_mm)} × ${figures(section.height_mm)}`,
    "short wide-only",
  ],
  ["Support", (row) => row.support, "wide-only"],
  ["Bars", (row) => words(row.derived?.bar_kind ?? ""), "wide-only"],
  ["Span, mm", (row) => figures(row.span_mm, 5), "number wide-only"],
  ["ρ, %", (row) => fixed(row.derived?.rho_percent), "number"],
  ["f_c, MPa", (row) => fixed(row.derived?.strength_mpa, 1), "number"],
];

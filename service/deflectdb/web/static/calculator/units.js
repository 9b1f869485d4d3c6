// The API works in mm, kN and MPa. The page shows and reads each kind of quantity in SI or US units.

import { figures } from "../lib/dom.js";

const [INCH, KIP] = [25.4, 4.4482216152605];
const KSI = (1000 * KIP) / INCH ** 2;

/** @typedef {[name: string, size: number]} Unit Its size is in the API's unit. */
/** @type {Record<string, {si: Unit, us: Unit}>} */
const KINDS = {
  span: { si: ["mm", 1], us: ["ft", 12 * INCH] },
  length: { si: ["mm", 1], us: ["in", INCH] },
  area: { si: ["mm²", 1], us: ["in²", INCH ** 2] },
  inertia: { si: ["× 10⁶ mm⁴", 1e6], us: ["in⁴", INCH ** 4] },
  concrete: { si: ["MPa", 1], us: ["psi", KSI / 1000] },
  bar: { si: ["MPa", 1], us: ["ksi", KSI] },
  density: { si: ["kg/m³", 1], us: ["lb/ft³", 0.45359237 / 0.3048 ** 3] },
  force: { si: ["kN", 1], us: ["kip", KIP] },
  line: { si: ["kN/m", 1], us: ["kip/ft", KIP / 0.3048] },
  moment: { si: ["kNm", 1], us: ["kip·ft", KIP * 0.3048] },
};
const BY_SYMBOL = { mm: "length", "mm²": "area", MPa: "concrete", kN: "force", "kN/m": "line", kNm: "moment" };
const BY_ENDING = { mm: "length", mm4: "inertia", mpa: "concrete", kn: "force", knm: "moment" };
const NUMBER = String.raw`\d[\d.]*(?:e[+-]?\d+)?`;
const MEASURED = new RegExp(`((?:${NUMBER} (?:is outside|to) )*${NUMBER}) (mm²|mm|MPa|kN/m|kNm|kN)(?![\\w/])`, "g");

/** @param {string} system */
export function unitsOf(system) {
  /** @param {string} kind */
  const unit = (kind) => KINDS[kind][system === "us" ? "us" : "si"];
  /** @type {(value: number, kind: string) => number} */
  const out = (value, kind) => value / unit(kind)[1];
  /** @type {(value: number | null | undefined, kind?: string, digits?: number) => string} */
  const show = (value, kind, digits = 4) =>
    kind && value != null ? `${plain(out(value, kind), digits)} ${unit(kind)[0]}` : figures(value, digits);
  return {
    out,
    show,
    /** @param {string} kind */
    name: (kind) => unit(kind)[0],
    /** @type {(value: number, kind: string) => number} */
    into: (value, kind) => value * unit(kind)[1],
    /** A step's value, by the unit that its name ends in. @param {string} name @param {number} value */
    step: (name, value) => show(value, /^ec_/.test(name) ? "bar" : BY_ENDING[name.split("_").at(-1)]),
    /** The service's own words, with their figures in these units. @param {string} text @param {string} [own] */
    words: (text, own) =>
      system !== "us"
        ? text
        : text.replace(MEASURED, (_, numbers, symbol) => {
            const kind = own && KINDS[own].si[0] === symbol ? own : BY_SYMBOL[symbol];
            const converted = numbers.replace(new RegExp(NUMBER, "g"), (one) => plain(out(Number(one), kind), 4));
            return `${converted} ${unit(kind)[0]}`;
          }),
  };
}

/** @typedef {ReturnType<typeof unitsOf>} Units */

/** @param {number} value @param {number} digits */
export const plain = (value, digits) => String(Number(value.toPrecision(digits)));

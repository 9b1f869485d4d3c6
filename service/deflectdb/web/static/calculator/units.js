// The API works in mm, kN and MPa. The page shows and reads each kind of quantity in SI or US units.

import { numberOf } from "../lib/forms.js";

const [INCH, KIP] = [25.4, 4.4482216152605];
const [FOOT, KSI] = [12 * INCH, (1000 * KIP) / INCH ** 2];

/** @typedef {[name: string, size: number]} Unit Its size is in the API's unit. */
/** The first kind with a symbol is the usual one for it. @type {Record<string, {si: Unit, us: Unit}>} */
const KINDS = {
  length: { si: ["mm", 1], us: ["in", INCH] },
  span: { si: ["mm", 1], us: ["ft", FOOT] },
  area: { si: ["mm²", 1], us: ["in²", INCH ** 2] },
  firstMoment: { si: ["mm³", 1], us: ["in³", INCH ** 3] },
  secondMoment: { si: ["mm⁴", 1], us: ["in⁴", INCH ** 4] },
  inertia: { si: ["× 10⁶ mm⁴", 1e6], us: ["in⁴", INCH ** 4] },
  curvature: { si: ["1/mm", 1], us: ["1/in", 1 / INCH] },
  concrete: { si: ["MPa", 1], us: ["psi", KSI / 1000] },
  bar: { si: ["MPa", 1], us: ["ksi", KSI] },
  density: { si: ["kg/m³", 1], us: ["lb/ft³", 0.45359237 / 0.3048 ** 3] },
  force: { si: ["kN", 1], us: ["kip", KIP] },
  line: { si: ["kN/m", 1], us: ["kip/ft", KIP / 0.3048] },
  pressure: { si: ["kN/m²", 1], us: ["psf", KIP / 1000 / 0.3048 ** 2] },
  moment: { si: ["kNm", 1], us: ["kip·ft", KIP * 0.3048] },
};

/** The usual kind of quantity for one of the API's units. @param {string} symbol */
export const kindOf = (symbol) => Object.keys(KINDS).find((kind) => KINDS[kind].si[0] === symbol);

const NUMBER = String.raw`\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?`;
const SYMBOLS = "mm[²³⁴]?|1/mm|MPa|kN/m²?|kNm|kN|kg/m³";
const MEASURED = new RegExp(`((?:${NUMBER} (?:is outside|to) )*${NUMBER}) (${SYMBOLS})(?![\\w/])`, "g");

/** @param {number} value @param {number} digits */
export const plain = (value, digits) => String(Number(value.toPrecision(digits)));

/** 1.5, 3/4, 1 1/2 or 1-1/2. @param {string} text */
function mixedNumber(text) {
  const [, whole = 0, over, under] = text.trim().match(/^(?:(\d+)[ -]+)?(\d+)\/([1-9]\d*)$/) ?? [];
  return under ? Number(whole) + Number(over) / Number(under) : numberOf(text);
}

/** In mm, from 23'-6", 23', 6 1/2" and the like. With no mark, it is in the field's `unit`. @param {string} text @param {number} unit */
function feetAndInches(text, unit) {
  const marked = text
    .trim()
    .replace(/''|[″“”]|in$/g, '"')
    .replace(/[′‘’]|ft/g, "'");
  const [, feet, inches] = marked.match(/^([^'"]+)'(?:\s*-?\s*(\d[^'"]*)"?)?$/) ?? [];
  if (!feet) return marked.endsWith('"') ? INCH * mixedNumber(marked.slice(0, -1)) : unit * mixedNumber(marked);
  const extra = inches ? mixedNumber(inches) : 0;
  return extra < 12 && !feet.startsWith("-") ? FOOT * mixedNumber(feet) + INCH * extra : NaN;
}

/** @param {string} system */
export function unitsOf(system) {
  const us = system === "us";
  /** @param {string} kind */
  const unit = (kind) => KINDS[kind][us ? "us" : "si"];
  /** @type {(value: number, kind: string) => number} */
  const out = (value, kind) => value / unit(kind)[1];
  return {
    us,
    out,
    /** @param {string} kind */
    name: (kind) => unit(kind)[0],
    /** @type {(value: number | null | undefined, kind: string, digits?: number) => string} */
    show: (value, kind, digits = 4) => (value == null ? "–" : `${plain(out(value, kind), digits)} ${unit(kind)[0]}`),
    /** A control's text in the API's unit, or NaN. Rounded, so that 23'-0" and 23 are the same. @param {string} text @param {string} kind */
    read(text, kind) {
      const [, size] = unit(kind);
      const value = us && (kind === "span" || kind === "length") ? feetAndInches(text, size) : numberOf(text) * size;
      return Number(value.toPrecision(12));
    },
    /** The reverse. SI has fewer digits, so that a round value comes back from US units round. @type {(value: number, kind: string) => string} */
    write: (value, kind) => plain(out(value, kind), us ? 7 : 6),
    /** The service's own words, with their figures in these units. @param {string} text @param {string} [own] a kind to prefer */
    words: (text, own, digits = 4) =>
      !us
        ? text
        : text.replace(MEASURED, (_, numbers, symbol) => {
            const kind = own && KINDS[own].si[0] === symbol ? own : (kindOf(symbol) ?? "");
            /** @param {string} one */
            const converted = (one) => plain(out(Number(one.replaceAll(",", "")), kind), digits);
            return `${numbers.replace(new RegExp(NUMBER, "g"), converted)} ${unit(kind)[0]}`;
          }),
  };
}

/** @typedef {ReturnType<typeof unitsOf>} Units */

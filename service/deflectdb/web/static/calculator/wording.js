// The service's messages name its fields. Here they get the words and the units of the page.

import { ROOT } from "../lib/api.js";
import { h } from "../lib/dom.js";

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/set self_weight to include/g, "tick “Add the member's own weight”"],
  [/\/calculations\/member takes an overhang\./g, "Add a span to describe that."],
  [/, as larger_failing lists/g, ""],
  [/: see if_cracked_mm/g, ""],
  [/max_chance could not be applied to total/g, "The tests were not used for the total deflection"],
  [/max_chance could not be applied to live/g, "The tests were not used for the deflection under live load"],
  [/max_chance could not be applied to after_attachment/g, "The tests were not used for the deflection after finishes"],
  [/ The check is that of the member as given\./g, ""],
  [/ Are both in mm\?/g, " Check the units of both."],
  [/\bThe bars' area_mm2\b/g, "The bars' area"],
  [/\blightweight_factor\b/g, "lightweight factor"],
  [/\baci-440-11\b/g, "ACI 440.11"],
  [/`([^`]*)`/g, "“$1”"],
];

/** @param {string} text @param {import("./units.js").Units} units @param {string} [kind] of the field that it is about */
export const reworded = (text, units, kind) =>
  PHRASES.reduce((sum, [pattern, by]) => sum.replace(pattern, by), text)
    .split(/(?<=;)/)
    .map((clause) => units.words(clause, kind ?? (/\bits span is\b/.test(clause) ? "span" : undefined)))
    .join("");

/** Symbols such as M_cr, I_1 and δ_DS, with their subscripts. @param {string} text */
export const subscripted = (text) =>
  text.split(/(?<=(?<![A-Za-z])\p{L})_([\p{L}\d]+)/u).map((part, index) => (index % 2 ? h("sub", {}, part) : part));

/** @param {string[]} texts @param {import("./units.js").Units} units */
export const warningList = (texts, units) =>
  texts.length > 0 &&
  h(
    "ul",
    { class: "notice" },
    texts.map((text) => h("li", {}, subscripted(reworded(text, units)))),
  );

/** A link into the manual. @param {string} page @param {string} words */
export const manual = (page, words) => h("a", { href: `${ROOT}${page}` }, words);

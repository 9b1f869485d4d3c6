// What tested beams say of a check: its range drawn against the limit, in a sentence, and what that rests on.

import { ROOT } from "../lib/api.js";
import { h, s } from "../lib/dom.js";
import { COLOURS, INK, RULE } from "../lib/figure.js";
import { manual, reworded, subscripted } from "./wording.js";

/** @typedef {import("./verdict.js").Check} Check */
/** @typedef {import("./units.js").Units} Units */

const BAND = "#9fcbe6";

/** @param {Check} check @param {Units} units */
export const rangeOf = ({ low_mm, high_mm }, { show }) =>
  low_mm == null ? "" : `${show(low_mm, "length", 2).split(" ")[0]} to ${show(high_mm, "length", 2)}`;

/** The code's figure and the range, on a scale from 0 to `reach` times the limit. @param {Check} check @param {number} reach @param {Units} units */
export function rangeBar(check, reach, units) {
  /** @param {number} mm */
  const share = (mm) => (97 * Math.max(mm, 0)) / (reach * check.limit_mm);
  /** @param {number} mm */
  const x = (mm) => `${1 + share(mm)}%`;
  const { low_mm: low, high_mm: high, limit_mm: limit } = check;
  const range = low != null && high != null;
  const about = [
    `The code gives ${units.show(check.deflection_mm, "length", 3)}`,
    range && `nine real beams in ten ${rangeOf(check, units)}`,
    `and the limit is ${units.show(limit, "length", 3)}`,
  ];
  return s(
    "svg",
    { class: "range", width: "100%", height: 28, role: "img", "aria-label": about.filter(Boolean).join(", ") },
    s("rect", { x: "1%", y: 17, width: "98%", height: 4, fill: RULE }),
    range &&
      s("rect", { class: "band", x: x(low), y: 13, width: `${share(high) - share(low)}%`, height: 12, fill: BAND }),
    s("line", { x1: x(limit), x2: x(limit), y1: 1, y2: 28, stroke: COLOURS[1], "stroke-width": 2 }),
    s("text", { x: x(limit), dx: 5, y: 10, "font-size": 11, fill: INK }, "limit"),
    s("circle", { cx: x(check.deflection_mm), cy: 19, r: 5, fill: INK }),
  );
}

/** @param {Check} check @param {Check[]} inEverySpan the same check @param {Check | undefined} above the check shown before it @param {Units} units */
export function rangeWords(check, inEverySpan, above, units) {
  const likeliest = inEverySpan.reduce(
    (a, b) => ((b.chance_exceeded ?? -1) > (a.chance_exceeded ?? -1) ? b : a),
    check,
  );
  const elsewhere =
    likeliest.chance_text !== check.chance_text && ` Span ${likeliest.span + 1}: ${likeliest.chance_text}`;
  if (!check.comparable && check.no_range_reason === above?.no_range_reason)
    return ["No range from tests, for the same reason.", elsewhere];
  if (!check.comparable)
    return ["No range from tests. ", subscripted(reworded(check.no_range_reason ?? "", units)), elsewhere];
  const tests = `${ROOT}/specimens?${check.comparable.url.split("?")[1]}`;
  return [
    h("span", { class: "chance-words" }, check.chance_text),
    ` Nine in ten would deflect ${rangeOf(check, units)}. `,
    h("a", { href: tests }, check.comparable.text),
    elsewhere,
  ];
}

/** @param {Check[]} shown @param {string[]} unlike the service's warning, if it gave one @param {Units} units */
export const rangesBasis = (shown, unlike, units) =>
  h(
    "p",
    { class: "quiet" },
    "The dot is the code's figure. ",
    shown.some((check) => check.comparable) && [
      "The band is the ",
      manual("/guide/explanation/ranges", "range of real beams"),
      ", from the code's errors on small, simply supported test beams. It is no part of the code's check. ",
    ],
    unlike.map((text) => subscripted(reworded(text, units))),
  );

// The drawings side by side: the member, and its sections at the governing span and at the support that hogs most.

import { $, fill, h } from "../lib/dom.js";
import { memberDrawing } from "./drawing.js";
import { SECTION_WIDTH, sectionDrawing } from "./sections.js";
import { checksOf, governing } from "./verdict.js";

const [LEAST_BESIDE, GAP] = [540, 16];

/** @param {import("./request.js").Design} design @param {import("./verdict.js").Answer} answer */
export function showPicture({ given, units }, answer) {
  const { spans, supports, section } = answer;
  const { span } = governing(checksOf(answer));
  const hogging = [...supports.keys()].filter((index) => supports[index].bars.length);
  const beside = hogging.filter((index) => index === span || index === span + 1);
  const [support] = beside.sort((a, b) => supports[b].greatest_hogging_knm - supports[a].greatest_hogging_knm);
  const sections = [
    !spans[span].overhang &&
      sectionDrawing(`Span ${span + 1}`, section, spans[span].bars, given.spans[span].bars, units),
    support != null &&
      sectionDrawing(`Support ${support + 1}`, section, supports[support].bars, given.supports[support].bars, units),
  ];
  const room = $("#drawing").clientWidth || LEAST_BESIDE;
  const wide = room >= LEAST_BESIDE;
  const caption = [
    `Loads are dead and live together, ${answer.options.self_weight === "include" ? "with" : "without"} self-weight.`,
    spans.length > 1 && answer.options.pattern && " Shading and figures are for live load on the worst spans.",
  ];
  fill(
    "#drawing",
    h(
      "figure",
      { class: wide && "wide-picture" },
      memberDrawing(answer, units, wide ? room - SECTION_WIDTH - GAP : room),
      h("div", { class: "sections" }, sections),
      h("figcaption", {}, caption),
    ),
  );
}

// The button for the least depth. It puts the depth that it finds into the form, which is then checked like any other.

import { post } from "../lib/api.js";
import { $, fill, h, latest } from "../lib/dom.js";
import { offer } from "../lib/forms.js";
import { setHeight } from "./edits.js";
import { draft, replace, units } from "./form.js";
import { design } from "./request.js";
import { warningList } from "./wording.js";

/** In mm. The first is the usual one. */
const STEPS = { si: [10, 5, 25, 50], us: [12.7, 6.35, 25.4, 50.8] };

/** @type {HTMLSelectElement} */
const step = $("#step");
/** @type {HTMLSelectElement} */
const maxChance = $("#max-chance");

function offerSteps() {
  const { us, show } = units();
  const steps = STEPS[us ? "us" : "si"];
  const chosen = steps.includes(Number(step.value)) ? step.value : String(steps[0]);
  const options = steps.toSorted((a, b) => a - b).map((mm) => [String(mm), show(mm, "length")]);
  offer(step, options, 0);
  step.value = chosen;
}

/** @param {Api.MemberSize} answer @param {number | undefined} chance */
function criterion({ meets_max_chance }, chance) {
  if (!chance) return "that passes";
  const odds = `at most 1 in ${Math.round(1 / chance)} tested beams over a limit`;
  return meets_max_chance ? `that passes, with ${odds},` : `that passes, with ${odds} only where the tests can say,`;
}

/** @param {() => void} onChange told when the form has been changed @returns {() => void} to call on every change of the form */
export function startSizing(onChange) {
  const size = latest(
    async (current) => {
      const [{ body, units }, before] = [design(), draft()];
      const max_chance = Number(maxChance.value) || undefined;
      fill("#sized", h("p", {}, "Finding the least depth…"));
      const asked = { ...body, step_mm: Number(step.value), max_chance };
      const answer = /** @type {Api.MemberSize} */ (await post("/calculations/member/size", asked));
      if (!current()) return;
      if (answer.height_mm == null) return fill("#sized", warningList(answer.warnings, units));
      const sized = draft();
      setHeight(sized, answer.height_mm, units);
      replace(sized);
      onChange();
      const undo = () => {
        replace(before);
        onChange();
        $("#find-depth").focus();
      };
      const [least, was] = [answer.height_mm, body.section.height_mm].map((mm) => units.show(mm, "length", 5));
      fill(
        "#sized",
        h(
          "p",
          {},
          h("strong", {}, `The least depth ${criterion(answer, max_chance)} is ${least}. `),
          least !== was && h("button", { type: "button", class: "link on-screen", click: undo }, `Go back to ${was}`),
        ),
        warningList(answer.warnings, units),
      );
    },
    (problem) => {
      const why = problem.errors?.length ? "Correct the inputs first." : problem.message;
      fill("#sized", h("p", { class: "error" }, `No depth was found. ${why}`));
    },
  );
  const forget = () => {
    size.cancel();
    fill("#sized");
    offerSteps();
  };
  $("#find-depth").addEventListener("click", size);
  $("#sizing").addEventListener("change", forget);
  offerSteps();
  return forget;
}

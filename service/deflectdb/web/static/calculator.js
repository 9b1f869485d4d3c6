import { design, form, kindOf, start, units } from "./calculator/form.js";
import { showOthers } from "./calculator/others.js";
import { showSheet, showVerdict } from "./calculator/sheet.js";
import { post } from "./lib/api.js";
import { $, latest } from "./lib/dom.js";
import { clearErrors, faults, faulty, showErrors, values } from "./lib/forms.js";

/** @type {HTMLDetailsElement} */
const others = $("#others");
/** @type {{body: object, units: import("./calculator/units.js").Units} | undefined} */
let checked;
let asked = false;

/** @param {boolean} stale */
const markStale = (stale) =>
  document.querySelectorAll(".result").forEach((part) => part.classList.toggle("stale", stale));

const compare = latest((current) => others.open && checked && showOthers(checked.body, checked.units, current));

const calculate = latest(
  async (current) => {
    clearErrors(form);
    if (faulty(form).length) throw faults(faulty(form));
    const [given, shown] = [design(), units()];
    const answer = await post("/calculations/serviceability", given.body);
    if (!current()) return;
    showVerdict(given, answer, shown);
    showSheet(given, answer, shown);
    markStale(false);
    checked = { body: given.body, units: shown };
    compare();
    if (asked) $("#outcome").focus();
  },
  (problem) => {
    markStale(true);
    const errors = problem.errors?.map(({ field, message }) => ({
      field,
      message: units().words(message, kindOf(field)),
    }));
    showErrors(form, { message: problem.message, errors });
  },
);

/** @param {boolean} byButton */
function submit(byButton) {
  asked = byButton;
  history.replaceState(null, "", `?${values(form)}`);
  calculate();
}

form.addEventListener("input", () => markStale(true));
form.addEventListener("change", () => {
  calculate.cancel();
  markStale(true);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit(true);
});
others.addEventListener("toggle", compare);
start(() => submit(false));
calculate();

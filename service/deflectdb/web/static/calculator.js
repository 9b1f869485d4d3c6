import { form, link, start } from "./calculator/form.js";
import { showOthers } from "./calculator/others.js";
import { showPicture } from "./calculator/picture.js";
import { showProblem } from "./calculator/problems.js";
import { design, formField } from "./calculator/request.js";
import { showSheet } from "./calculator/sheet.js";
import { startSizing } from "./calculator/sizing.js";
import { showChecks, showVerdict } from "./calculator/verdict.js";
import { showWorking } from "./calculator/working.js";
import { post } from "./lib/api.js";
import { $, debounced, fill, h, latest } from "./lib/dom.js";
import { clearNotes } from "./lib/forms.js";

/** @typedef {import("./calculator/request.js").Design} Design */

const TYPING_PAUSE_MS = 200;
const COPY_WORDS = $("#copy-link").textContent;

/** @type {HTMLDetailsElement} */
const others = $("#others");
/** The result for the form as it stands. @type {[Design, Api.MemberCheck] | null} */
let checked = null;

/** @param {boolean} stale */
const markStale = (stale) =>
  document.querySelectorAll(".result").forEach((part) => part.classList.toggle("stale", stale));

const compare = latest(
  (current) => others.open && checked && showOthers(...checked, current),
  (problem) => fill("#short", h("p", { class: "error" }, problem.message)),
);

/** A refusal is thrown with the form's names for its fields. @param {Design} design */
async function check({ body, given }) {
  const answer = await post("/calculations/member", body).catch((problem) => {
    for (const error of problem.errors ?? []) error.field = formField(error.field, given);
    throw problem;
  });
  return /** @type {Api.MemberCheck} */ (answer);
}

const calculate = latest(
  async (current) => {
    const asked = design();
    const answer = await check(asked);
    if (!current()) return;
    checked = [asked, answer];
    clearNotes(form);
    fill("#title", asked.given.fields.title);
    showVerdict(answer, asked.units);
    showPicture(asked, answer);
    showChecks(answer, asked.units);
    showSheet(asked, answer);
    showWorking(asked, answer);
    for (const part of ["#short", "#profile"]) fill(part);
    markStale(false);
    compare();
  },
  (problem) => {
    checked = null;
    for (const part of ["#drawing", "#checks", "#sheet", "#working", "#short", "#profile"]) fill(part);
    forgetSize();
    markStale(false);
    showProblem(problem, changed);
  },
);

const keepInAddress = () => history.replaceState(null, "", link());

const calculateSoon = debounced(() => {
  calculate();
  keepInAddress();
}, TYPING_PAUSE_MS);

/** The verdict goes at once, and so does any answer still on its way: they are of another member. */
function changed() {
  checked = null;
  calculate.cancel();
  compare.cancel();
  forgetSize();
  $("#copy-link").textContent = COPY_WORDS;
  markStale(true);
  fill("#verdict", h("p", { class: "verdict unknown", "aria-hidden": "true" }, "Calculating…"));
  calculateSoon();
}

async function copyLink() {
  keepInAddress();
  const copied = await navigator.clipboard?.writeText(link()).then(
    () => true,
    () => false,
  );
  $("#copy-link").textContent = copied ? "Copied" : "Copy it from the address bar";
}

start(changed);
const forgetSize = startSizing(changed);
$("#print").addEventListener("click", () => print());
$("#copy-link").addEventListener("click", copyLink);
others.addEventListener("toggle", compare);
addEventListener("resize", () => checked && showPicture(...checked));
calculate();

// Fills a series' form from a pasted BibTeX entry.

import { post } from "./lib/api.js";
import { $ } from "./lib/dom.js";

const box = /** @type {HTMLTextAreaElement} */ ($("[data-bibtex]"));
const status = /** @type {HTMLElement} */ (box.closest(".field")?.querySelector("[role=status]"));

async function fillFromEntry() {
  const bibtex = box.value;
  if (!bibtex.trim()) return status.replaceChildren();
  try {
    const paper = await post("/uploads/bibtex", { bibtex });
    if (box.value !== bibtex) return;
    for (const [name, value] of Object.entries(paper)) {
      const control = /** @type {HTMLInputElement} */ ($(`[name="series.${name}"]`));
      const keepsWhatWasTyped = ["citation", "doi"].includes(name) && control.value.trim();
      if (!keepsWhatWasTyped) control.value = String(value ?? "");
    }
    box.form?.dispatchEvent(new Event("change"));
    status.textContent = "Filled in. Check the fields below.";
  } catch (/** @type {any} */ problem) {
    status.textContent = problem.errors?.[0]?.message ?? problem.detail ?? "The entry could not be read.";
  }
}

box.addEventListener("input", (event) => {
  if (/** @type {InputEvent} */ (event).inputType === "insertFromPaste") fillFromEntry();
});
box.addEventListener("change", fillFromEntry);

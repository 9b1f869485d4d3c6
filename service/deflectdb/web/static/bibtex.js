// Fills a series' form from a pasted BibTeX entry.

import { post } from "./lib/api.js";
import { $ } from "./lib/dom.js";

const box = /** @type {HTMLTextAreaElement} */ ($("[data-bibtex]"));
const status = /** @type {HTMLElement} */ (box.closest(".field")?.querySelector("[role=status]"));

/** The entry that the fields were last filled from. Leaving the box must not undo a correction of them. */
let used = "";

async function fillFromEntry() {
  const bibtex = box.value;
  if (bibtex === used) return;
  if (!bibtex.trim()) return status.replaceChildren();
  try {
    const paper = await post("/uploads/bibtex", { bibtex });
    if (box.value !== bibtex) return;
    for (const [name, value] of Object.entries(paper)) {
      const control = /** @type {HTMLInputElement} */ ($(`[name="series.${name}"]`));
      const keepsWhatWasTyped = ["citation", "doi"].includes(name) && control.value.trim();
      if (!keepsWhatWasTyped) control.value = String(value ?? "");
    }
    used = bibtex;
    box.form?.dispatchEvent(new Event("input"));
    status.textContent = "Filled in. Check the fields below, and the citation.";
  } catch (/** @type {any} */ problem) {
    status.textContent = problem.errors?.[0]?.message ?? problem.message;
  }
}

box.addEventListener("input", (event) => {
  if (/** @type {InputEvent} */ (event).inputType === "insertFromPaste") fillFromEntry();
});
box.addEventListener("change", fillFromEntry);

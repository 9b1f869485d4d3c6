// The three ways in which a curve comes: as a file, pasted, or from a figure.

import { $, fail } from "../lib/dom.js";
import { clearErrors, dropZones, faults, faulty, read, showErrors } from "../lib/forms.js";
import { same } from "../lib/trees.js";
import { add, batch, drop } from "./batch.js";

/** @type {HTMLFormElement} */
const paste = $("#paste");

let digitising = false;

/** Whether a curve is begun, and not yet in the table. */
export const isEntering = () => digitising || Boolean(read(paste).cells);

/** @param {File[]} files */
function addFiles(files) {
  for (const file of files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    // Dropped again, a file takes its own place, and keeps what was entered for it.
    const earlier = batch.rows.filter((row) => row.origin === "file" && row.file?.name === file.name);
    for (const row of earlier) Object.assign(row, { file, readWith: "", gaugesReadWith: "", verdict: undefined });
    if (!earlier.length) add({ name: file.name, origin: "file", file });
  }
}

/** The cells go to the service as a file, and so are read by the same rules. */
function addPasted() {
  const { name, first, cells } = read(paste);
  const [load, deflection] = first === "load" ? ["1", "2"] : ["2", "1"];
  const columns = first && {
    "options.load_column": load,
    "options.deflection_columns": deflection,
    "options.load_unit": "kN",
    "options.deflection_unit": "mm",
  };
  add({ name, origin: "pasted", file: new File([cells], `${name}.tsv`) }, { "record.source": "table", ...columns });
}

/** A curve that is handed over again, adjusted or renamed, takes its own place. @param {import("../digitiser/index.js").Digitised[]} curves */
function addDigitised(curves) {
  const before = batch.rows.filter(({ origin }) => origin === "digitised");
  for (const { name, load_kn, deflection_mm, source, source_figure } of curves) {
    const curve = { load_kn, deflection_mm };
    const isOfFigure = (row) => row.cells.get("record.source_figure") === source_figure;
    const old = before.find((row) => same(row.curve, curve) || (row.name === name && isOfFigure(row)));
    if (old) drop(old);
    const kept = old && { settings: old.settings, own: old.own, cells: old.cells };
    add(
      { ...kept, name, origin: "digitised", curve },
      { "record.source": source, "record.source_figure": source_figure },
    );
  }
}

/** Its scripts are loaded only for those who open it. @param {() => void} added */
async function mountDigitiser(added) {
  const { digitiser } = await import("../digitiser/index.js");
  digitiser($("#digitiser"), (curves) => {
    digitising = false;
    addDigitised(curves);
    added();
  });
  for (const type of ["pointerdown", "keydown"])
    $("#digitiser canvas").addEventListener(type, () => (digitising = true));
}

/** @param {() => void} added */
export function watchSources(added) {
  $("#figure").addEventListener("toggle", () => mountDigitiser(added).catch(fail), { once: true });
  /** @type {HTMLInputElement} */
  const input = $("[name=files]");
  dropZones($("#files"));
  input.addEventListener("change", () => {
    addFiles([...(input.files ?? [])]);
    input.value = "";
    added();
  });
  paste.addEventListener("submit", (event) => {
    event.preventDefault();
    clearErrors(paste);
    if (faulty(paste).length) return showErrors(paste, faults(faulty(paste)));
    addPasted();
    for (const control of paste.querySelectorAll("input, textarea"))
      /** @type {HTMLInputElement} */ (control).value = "";
    added();
  });
}

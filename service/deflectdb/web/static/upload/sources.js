// The three ways in which a curve comes: as a file, pasted, or from a figure.

import { $ } from "../lib/dom.js";
import { clearErrors, dropZones, faults, faulty, read, showErrors } from "../lib/forms.js";
import { add, batch, drop } from "./batch.js";

/** @type {HTMLFormElement} */
const paste = $("#paste");

export const isPasting = () => Boolean(read(paste).cells);

/** @param {File[]} files */
function addFiles(files) {
  for (const file of files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    // Dropped again, a file takes its own place.
    for (const row of batch.rows) if (row.origin === "file" && row.file?.name === file.name) drop(row);
    add({ name: file.name, origin: "file", file });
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

/** @param {() => void} added */
export function watchSources(added) {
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

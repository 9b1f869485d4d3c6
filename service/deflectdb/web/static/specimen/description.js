// A specimen's source, and the table of all that is stated of it.

import { ROOT } from "../lib/api.js";
import { count, figures, fill, h, source, table, tag } from "../lib/dom.js";
import { provenance, standing } from "../lib/source.js";
import { leaves } from "../lib/trees.js";
import { fieldWords } from "../lib/wording.js";

/** @param {Api.Schema<"StoredSpecimen">} specimen */
export function showDescription({ id, span_mm, support, section, concrete, bars, published, inferred }) {
  const stated = leaves({ span_mm, support, section, concrete, bars, published });
  const reasons = new Map(Object.entries(inferred ?? {}));
  const paths = [...stated.keys()].filter((path) => !/\.id$|^concrete\.kind$/.test(path));
  const rows = [...new Set([...paths, ...reasons.keys()])].map((path) => {
    const [{ name, unit }, value] = [fieldWords(path), stated.get(path) ?? ""];
    return {
      name,
      value: typeof value === "number" ? `${figures(value, 6)} ${unit}` : String(value),
      why: reasons.get(path),
    };
  });
  /** @type {import("../lib/dom.js").Column<(typeof rows)[number]>[]} */
  const columns = [
    ["Property", (row) => row.name],
    ["Value", (row) => [row.value, row.why != null && tag("inferred")]],
    ["Why it is inferred", (row) => row.why],
  ];
  fill(
    "#description",
    table("Description", columns.slice(0, reasons.size ? 3 : 2), rows),
    source("/specimens", { specimen_id: id }),
  );
}

/** @param {Api.Schema<"StoredSpecimen">} specimen @param {Api.Schema<"StoredSeries">} series */
export function showSource(specimen, series) {
  const inferred = Object.keys(specimen.inferred ?? {}).length;
  const link = h("a", { href: `${ROOT}/series/${series.id}` }, series.name);
  fill(
    "#source",
    h("p", { class: "lead" }, link, ` · ${series.lab}`, series.license && ` · ${series.license}`, standing(series)),
    provenance(series),
    [series.notes, specimen.notes].map((text) => text && h("p", { class: "quiet notes" }, text)),
    inferred > 0 &&
      h(
        "p",
        { class: "quiet" },
        h("a", { href: "#description" }, `${count(inferred, "value is", "values are")} inferred`),
        ", not stated by the source.",
      ),
  );
}

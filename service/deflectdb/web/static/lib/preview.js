// The part of the upload page that shows how a file reads, and asks what it cannot tell.

import { checkMarks } from "./checks.js";
import { $, count, fill, h } from "./dom.js";
import { INK } from "./figure.js";
import { offer, read } from "./forms.js";
import { lineStyle, pairs, plot } from "./plot.js";

const GAUGES = ["deflection_columns", "support_columns"];

let offered = null;

export function fileOptions(form) {
  const { options = {} } = read(form);
  return { ...options, load_column: options.load_column && Number(options.load_column) };
}

/** Offer a file's columns and sheets. With no answer, forget all that was chosen for the file before. */
export function offerColumns(form, answer) {
  const panel = $("#reading");
  panel.hidden = !answer;
  if (!answer) {
    for (const control of panel.querySelectorAll("select")) control.value = "";
    for (const control of panel.querySelectorAll("input")) control.checked = false;
  }
  if (!answer || answer.sheets)
    offer(
      form.elements["options.sheet"],
      (answer?.sheets ?? []).map((name) => [name, name]),
    );
  const columns = (answer?.columns ?? []).filter((column) => column.numeric);
  if (JSON.stringify(columns) === offered) return; // the same again: keep the ticks, and the focus
  offered = JSON.stringify(columns);
  const name = (column) => `${column.name ?? `Column ${column.position}`}${column.unit ? ` (${column.unit})` : ""}`;
  offer(
    form.elements["options.load_column"],
    columns.map((column) => [column.position, name(column)]),
  );
  for (const option of GAUGES) {
    const group = panel.querySelector(`[data-field="options.${option}"]`);
    const box = (column) =>
      h(
        "label",
        {},
        h("input", { type: "checkbox", name: `options.${option}[]`, value: column.position }),
        ` ${name(column)}`,
      );
    group.replaceChildren(group.querySelector("legend"), ...columns.map(box));
  }
}

/** `bounds` are the gross and cracked sections' deflections under 1 kN. */
export function showPreview({ load_kn: loads, deflection_mm: deflections, reading, checks }, bounds) {
  const top = 2 * Math.max(...loads);
  const lines = (bounds?.items ?? []).map((item, i) => ({
    name: `${item.model} section`,
    guide: true,
    ...lineStyle(i + 1),
    points: pairs([0, top * item.deflection_mm[0]], [0, top]),
  }));
  const caption = bounds
    ? "Until it yields, a beam should lie about between the two lines."
    : "Describe the specimen to see its gross and cracked lines.";
  const passed = reading.rows_passed_over
    .slice(0, 8)
    .map((rows) => `${[...new Set([rows.from_row, rows.to_row])].join("–")} (${rows.reason})`);
  fill(
    "#preview",
    h(
      "p",
      { class: "quiet" },
      `${count(reading.n_readings, "reading")}. ${reading.steps.join(" ")}`,
      passed.length > 0 && ` Rows passed over: ${passed.join(", ")}.`,
    ),
    plot("preview", caption, {
      x: { label: "Deflection, mm" },
      y: { label: "Total load, kN" },
      series: [{ name: "measured", colour: INK, width: 1.2, points: pairs(deflections, loads) }, ...lines, ...checkMarks(checks)],
    }),
  );
}

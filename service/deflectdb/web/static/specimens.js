import { ROOT, get } from "./lib/api.js";
import { $, count, debounced, fail, figures, fill, fixed, h, latest, source, table, tag, words } from "./lib/dom.js";
import { restore, values } from "./lib/forms.js";
import { draftMark } from "./lib/session.js";

const form = $("#query");
const readings = (row) => row.records.reduce((sum, record) => sum + record.n_readings, 0);
const COLUMNS = [
  ["Specimen", (row) => h("a", { href: `${ROOT}/specimens/${row.id}` }, row.name), "short"],
  ["Series", (row) => [row.series, draftMark(row.series_id), row.vetting === "checked" && tag("checked")], "short"],
  [
    "Section, mm",
    ({ section }) => `${section.shape} ${figures(section.width_mm)} × ${figures(section.height_mm)}`,
    "short",
  ],
  ["Support", (row) => row.support],
  ["Bars", (row) => words(row.derived.bar_kind)],
  ["Span, mm", (row) => figures(row.span_mm, 5), "number"],
  ["ρ, %", (row) => fixed(row.derived.rho_percent), "number"],
  ["f_c, MPa", (row) => fixed(row.derived.strength_mpa, 1), "number"],
  ["Readings", (row) => readings(row).toLocaleString("en"), "number"],
];

let rows = [];
let next = null;

const load = latest(async (current) => {
  const page = await get("/specimens", next ? new URL(next).searchParams : location.search);
  if (!current()) return;
  rows = [...(next ? rows : []), ...page.items];
  next = page.next;
  fail(null);
  fill("#list", rows.length > 0 && [table("Specimens", COLUMNS, rows), source("/specimens", location.search)]);
  fill("#count", rows.length ? `${count(rows.length, "specimen")}${next ? " so far" : ""}.` : "No specimen matches.");
  $("#more").hidden = !next;
});

function search() {
  const kept = [...new URLSearchParams(location.search)].filter(([name]) => !form.elements[name]);
  history.replaceState(null, "", `?${new URLSearchParams([...kept, ...values(form)])}`);
  next = null;
  load();
}

form.addEventListener("input", debounced(search));
form.addEventListener("submit", (event) => event.preventDefault());
$("#more").addEventListener("click", load);
restore(form, new URLSearchParams(location.search));
load();

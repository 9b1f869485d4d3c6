import { ROOT, get } from "./lib/api.js";
import { $, count, debounced, fail, fill, h, latest, source, table, tag } from "./lib/dom.js";
import { restore, values } from "./lib/forms.js";
import { draftMark } from "./lib/session.js";
import { NAME, PROPERTIES } from "./lib/specimen-columns.js";

/** @type {HTMLFormElement} */
const form = $("#query");
/** @type {import("./lib/specimen-columns.js").Column[]} */
const COLUMNS = [
  NAME,
  [
    "Series",
    (row) => [
      h("a", { href: `${ROOT}/series/${row.series_id}` }, row.series),
      draftMark(row.series_id),
      row.vetting === "checked" && tag("checked"),
    ],
    "name",
  ],
  ...PROPERTIES,
  [
    "Readings",
    (row) => row.records.reduce((sum, one) => sum + Number(one.n_readings), 0).toLocaleString("en"),
    "number",
  ],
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

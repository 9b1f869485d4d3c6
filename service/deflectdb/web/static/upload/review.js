// The table of all the curves, each with its loading, its checks and their remedies.

import { checkList } from "../lib/checks.js";
import { $, count, fill, h, notices, tag } from "../lib/dom.js";
import { averagedPlot, isChoosingGauges } from "../lib/gauges.js";
import { loadingSketch } from "../lib/loading.js";
import { errorWords, inWords } from "../lib/wording.js";
import { batch, drop, split } from "./batch.js";
import { faultsOf, isChecked, isCheckedTogether } from "./checking.js";
import { thumbnail } from "./preview.js";
import { isOfGrid, showFileQuestions } from "./questions.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {{changed: () => void, select: (row: Row) => void}} Actions */

/** @type {(label: string, click: () => unknown, name?: string) => HTMLElement} */
const button = (label, click, name) => h("button", { type: "button", click, "aria-label": name }, label);

/** @type {(row: Row, actions: Actions, askedOnce: string[]) => import("../lib/dom.js").Child} */
function findings(row, { changed }, askedOnce) {
  const { verdict, curve } = row;
  if (!verdict) return h("p", { class: "quiet" }, "Not read yet.");
  const correct = (/** @type {object} */ change) => {
    row.remedies = { ...row.remedies, ...change };
    changed();
  };
  const splits = [
    ["curve", curve.curves],
    ["sheet", curve.sheets],
  ].map(([option, names]) => {
    const asked = Array.isArray(names) && verdict.errors.some(({ field }) => field === `options.${option}`);
    return (
      asked &&
      button(`Add each of the ${names.length} ${option}s`, () => (split(row, `options.${option}`, names), changed()))
    );
  });
  const { specimen } = row;
  const held = specimen.records?.length;
  const first = batch.rows.find((one) => one.specimen === specimen);
  const warnings = [
    ...verdict.warnings.map(inWords),
    held && `${specimen.name} already has ${count(held, "record")}. This adds another.`,
    first && first !== row && `${first.name} is of ${specimen.name} too.`,
  ].filter(Boolean);
  const faults = faultsOf(row);
  const ownErrors = faults.filter((error) => !isOfGrid(error) && !askedOnce.includes(error.field));
  const sound = verdict.record && !verdict.record.checks.length;
  return [
    ownErrors.map((error) => h("p", { class: "error" }, errorWords(error))),
    faults.length > ownErrors.length && h("p", { class: "quiet" }, "It waits for the answers above."),
    splits,
    sound && h("p", { class: "ready" }, "✓ The checks find nothing."),
    verdict.record ? checkList(verdict.record, correct) : checkList({ checks: curve.checks ?? [] }),
    verdict.record && isChoosingGauges(verdict.record) && averagedPlot(curve.gauges ?? [], verdict.record),
    !verdict.record &&
      Object.keys(row.remedies).length > 0 &&
      button("Remove the corrections", () => ((row.remedies = {}), changed())),
    notices(warnings),
  ];
}

/** A row's elements last as long as it does, so that the focus stays where it is. @param {Row} row @param {Actions} actions */
function build(row, actions) {
  const { changed, select } = actions;
  const remove = () => {
    drop(row);
    changed();
    $(batch.rows.length ? "#save" : "[name=files]").focus();
  };
  const [tested, picture, found] = [h("td"), h("td"), h("td", { tabindex: -1 })];
  const from =
    row.file && row.origin === "file" && row.file.name !== row.name
      ? row.file.name
      : row.origin !== "file" && row.origin;
  const element = h(
    "tr",
    {},
    h(
      "th",
      { scope: "row" },
      h("div", {}, row.name, from && h("span", { class: "quiet" }, ` (${from})`)),
      button("Settings", () => select(row), `Settings of ${row.name}`),
      button("Remove", remove, `Remove ${row.name}`),
    ),
    tested,
    picture,
    found,
  );
  let asked = "";
  /** @type {Row["verdict"] | null} */
  let told = null;
  const update = (/** @type {string[]} */ askedOnce) => {
    const { specimen, record } = row;
    const name = h("div", {}, specimen.name, !specimen.id && tag("new"));
    fill(
      tested,
      name,
      loadingSketch(specimen, /** @type {object} */ (record)) ?? h("span", { class: "quiet" }, "no loading yet"),
    );
    const checked = isChecked(row);
    found.setAttribute("aria-busy", String(!checked));
    for (const remedy of found.querySelectorAll("button:not(figure *)"))
      remedy.setAttribute("aria-disabled", String(!checked));
    if (told === row.verdict && asked === String(askedOnce)) return;
    [told, asked] = [row.verdict, String(askedOnce)];
    const focused = found.contains(document.activeElement);
    fill(picture, thumbnail(row));
    fill(found, findings(row, actions, askedOnce));
    if (focused) found.focus();
  };
  // A remedy that was offered for other settings must not be taken.
  found.addEventListener("click", (event) => isChecked(row) || event.stopPropagation(), true);
  return { element, update };
}

/** @type {Map<Row, ReturnType<typeof build>>} */
const built = new Map();

function summary() {
  const { rows } = batch;
  const checked = rows.filter(isChecked);
  if (checked.length < rows.length || !isCheckedTogether()) return `Checking ${count(rows.length, "curve")}…`;
  const faulty = rows.filter((row) => faultsOf(row).length).length;
  const open = rows.map((row) => (row.verdict?.record?.checks ?? []).filter((check) => !check.accepted));
  const blocked = open.filter((checks) => checks.some((check) => check.blocks)).length;
  return [
    `${rows.length - faulty} of ${count(rows.length, "curve")} ready.`,
    faulty && `${count(faulty, "needs", "need")} an answer from you.`,
    blocked && `${count(blocked, "is", "are")} not scored unless you correct the curve or accept its check.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Actions} actions */
export function showReview(actions) {
  for (const [row, { element }] of built)
    if (!batch.rows.includes(row)) {
      element.remove();
      built.delete(row);
    }
  const askedOnce = showFileQuestions();
  for (const row of batch.rows) {
    const shown = built.get(row) ?? build(row, actions);
    if (!built.has(row)) $("#review tbody").append(shown.element);
    built.set(row, shown);
    shown.update(askedOnce);
  }
  fill("#save", `Save ${count(batch.rows.length, "test")}`);
  if ($("#summary").textContent !== summary()) fill("#summary", summary());
}

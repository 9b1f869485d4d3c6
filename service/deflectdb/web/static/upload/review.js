// The table of all the curves, each with its specimen, its checks and their remedies.

import { checkList } from "../lib/checks.js";
import { $, count, fill, h, notices } from "../lib/dom.js";
import { errorWords, inWords } from "../lib/wording.js";
import { batch, drop, split } from "./batch.js";
import { isChecked, isCheckedTogether } from "./checking.js";
import { thumbnail } from "./preview.js";
import { labelOf } from "./settings.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {{changed: () => void, select: (row: Row) => void, describe: (row: Row) => void}} Actions */

/** @type {(label: string, click: () => unknown, name?: string) => HTMLElement} */
const button = (label, click, name) => h("button", { type: "button", click, "aria-label": name }, label);

/** @type {(row: Row, actions: Actions) => import("../lib/dom.js").Child} */
function findings(row, { changed }) {
  const { verdict, curve } = row;
  if (!verdict) return h("p", { class: "quiet" }, "Not read yet.");
  const mend = (/** @type {object} */ change) => {
    row.mended = { ...row.mended, ...change };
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
  const held = specimen?.records?.length;
  const first = specimen && batch.rows.find((one) => one.specimen === specimen);
  const warnings = [
    ...verdict.warnings.map(inWords),
    held && `${specimen.name} already has ${count(held, "record")}. This adds another.`,
    first && first !== row && `${first.name} is of ${specimen.name} too.`,
  ].filter(Boolean);
  const sound = verdict.record && !verdict.record.checks.length;
  return [
    verdict.errors.map((error) => h("p", { class: "error" }, errorWords(error, labelOf(error.field)))),
    splits,
    sound && h("p", { class: "ready" }, "✓ The checks find nothing."),
    verdict.record ? checkList(verdict.record, mend) : checkList({ checks: curve.checks ?? [] }),
    !verdict.record &&
      Object.keys(row.mended).length > 0 &&
      button("Remove the corrections", () => ((row.mended = {}), changed())),
    notices(warnings),
  ];
}

/** A row's elements last as long as it does, so that the focus stays where it is. @param {Row} row @param {Actions} actions */
function build(row, actions) {
  const { changed, select, describe } = actions;
  const choose = () => {
    Object.assign(row, { specimen: batch.specimens[picker.selectedIndex - 1] ?? null, chosen: true });
    changed();
  };
  const remove = () => {
    drop(row);
    changed();
    $(batch.rows.length ? "#save" : "[name=files]").focus();
  };
  const picker = h("select", { change: choose, "aria-label": `Specimen of ${row.name}` });
  const describing = button("", () => describe(row));
  const [picture, found] = [h("td"), h("td", { tabindex: -1 })];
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
    h("td", {}, picker, describing),
    picture,
    found,
  );
  let offered = "";
  /** @type {Row["verdict"] | null} */
  let told = null;
  const update = () => {
    const names = ["none", ...batch.specimens.map(({ id, name }) => (id ? name : `${name} (new)`))];
    if (offered !== (offered = JSON.stringify(names))) picker.replaceChildren(...names.map((name) => new Option(name)));
    picker.selectedIndex = row.specimen ? batch.specimens.indexOf(row.specimen) + 1 : 0;
    describing.textContent = row.specimen && !row.specimen.id ? "Change its description" : "Describe a new one";
    const checked = isChecked(row);
    found.setAttribute("aria-busy", String(!checked));
    for (const remedy of found.querySelectorAll("button")) remedy.setAttribute("aria-disabled", String(!checked));
    if (told === row.verdict) return;
    told = row.verdict;
    const focused = found.contains(document.activeElement);
    fill(picture, thumbnail(row));
    fill(found, findings(row, actions));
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
  const faulty = rows.filter((row) => row.verdict?.errors.length).length;
  const open = rows.map((row) => (row.verdict?.record?.checks ?? []).filter((check) => !check.accepted));
  const blocked = open.filter((checks) => checks.some((check) => check.blocks)).length;
  return [
    `${rows.length - faulty} of ${count(rows.length, "curve")} ready.`,
    faulty && `${count(faulty, "needs", "need")} an answer from you.`,
    blocked && `${count(blocked, "is", "are")} not scored unless you mend or accept a check.`,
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
  for (const row of batch.rows) {
    const shown = built.get(row) ?? build(row, actions);
    if (!built.has(row)) $("#review tbody").append(shown.element);
    built.set(row, shown);
    shown.update();
  }
  fill("#save", `Save ${count(batch.rows.length, "test")}`);
  if ($("#summary").textContent !== summary()) fill("#summary", summary());
}

/** @param {Row} row */
export const focusSpecimen = (row) => built.get(row)?.element.querySelector("select")?.focus();

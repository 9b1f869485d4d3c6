// What the hands do in the grid: type, move, fill down, paste and undo.

import { $, count, fail, fill, h } from "../lib/dom.js";
import { askToSignIn, me } from "../lib/session.js";
import { batch, enter, isEditable } from "./batch.js";
import { NAME, addLayer, columns } from "./columns.js";
import { controlAt, placeOf, showColumn, showGrid } from "./grid.js";
import { underHeadings } from "./headings.js";
import { asTheyLie, blockOf, hasHeadings, place } from "./pasting.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("./columns.js").Column} Column */
/** @typedef {import("./grid.js").Place} Place */

/** @type {HTMLButtonElement} */
const undoButton = $("#undo");
/** @type {HTMLSelectElement} */
const columnList = $("#add-column");

/** The cell that last had the focus. @type {Place | undefined} */
let cursor;
/** The rows as they were before the last paste or fill. @type {[Row, Pick<Row, "cells" | "own">][]} */
let before = [];
/** Tells the page of a change. */
let changed = () => {};

/** @param {string[]} lines */
const tell = (lines) =>
  fill(
    "#grid-news",
    lines.map((line) => h("p", { class: "quiet" }, line)),
  );

/** @param {() => string[]} change tells what it did */
function undoably(change) {
  before = batch.rows.map((row) => [row, { cells: new Map(row.cells), own: new Set(row.own) }]);
  undoButton.disabled = false;
  tell(change());
  changed();
}

function undo() {
  for (const [row, earlier] of before) {
    const settings = [...row.own].filter((name) => name.startsWith("options."));
    Object.assign(row, { cells: earlier.cells, own: new Set([...earlier.own, ...settings]) });
  }
  undoButton.disabled = true;
  tell(["Undone."]);
  changed();
  controlAt(cursor?.row, cursor?.column)?.focus();
}

/** @param {Row} from @param {Column[]} copied @param {string} what */
function fillDown(from, copied, what) {
  const below = batch.rows.slice(batch.rows.indexOf(from) + 1);
  const names = copied.map(({ name }) => name).filter((name) => name !== NAME && isEditable(from, name));
  if (!names.length) return tell(["Each specimen needs a name of its own, so that is not filled down."]);
  undoably(() => {
    for (const row of below) for (const name of names) enter(row, name, from.cells.get(name) ?? "");
    return [`Copied ${what} from ${from.name} to the ${count(below.length, "row")} below.`];
  });
}

const current = () => (cursor && batch.rows.includes(cursor.row) ? cursor : undefined);

function fillCellDown() {
  const at = current();
  if (at) fillDown(at.row, [at.column], `“${at.column.title}”`);
  else tell(["First choose the cell to copy."]);
}

function fillRowDown() {
  const shared = columns.filter((column) => !column.ofOneTest);
  fillDown(current()?.row ?? batch.rows[0], shared, "all but the names and the test's own figures");
}

/** @param {KeyboardEvent} event */
function move(event) {
  const at = placeOf(event.target);
  if (!at) return;
  if (event.key === "d" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    return fillCellDown();
  }
  // A list, a date and a box with suggestions have their own use for the arrows.
  const arrows = at.column.control.type === "text" && at.column.name !== NAME ? { ArrowDown: 1, ArrowUp: -1 } : {};
  const step = event.key === "Enter" ? (event.shiftKey ? -1 : 1) : arrows[event.key];
  if (!step) return;
  event.preventDefault();
  const index = batch.rows.indexOf(at.row);
  const ahead = step > 0 ? batch.rows.slice(index + 1) : batch.rows.slice(0, index).reverse();
  const next = ahead.map((row) => controlAt(row, at.column)).find((control) => !control?.disabled);
  next?.focus();
  next?.select?.();
}

/** A list gets no paste event of its own, so the page's is taken. @param {ClipboardEvent} event */
async function paste(event) {
  const at = placeOf(document.activeElement);
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!at || !text.trim()) return;
  const block = blockOf(text);
  if (block.flat().length === 1 && at.column.control.type === "text") return;
  event.preventDefault();
  if (!hasHeadings(block)) return undoably(() => place(asTheyLie(block, at.column), at.row));
  if (!me) return askToSignIn();
  tell(["Reading the headings…"]);
  const pasted = await underHeadings(text, at.row).catch((problem) => ({ lines: [], notes: [problem.message] }));
  undoably(() => place(pasted, at.row));
}

/** @param {Column | undefined} column */
function goToColumn(column) {
  showGrid();
  controlAt(current()?.row ?? batch.rows[0], column)?.focus();
}

/** @param {() => void} onChange */
export function watchGrid(onChange) {
  changed = onChange;
  const grid = $("#grid");
  grid.addEventListener("focusin", ({ target }) => (cursor = placeOf(target) ?? cursor));
  grid.addEventListener("keydown", move);
  grid.addEventListener("input", ({ target }) => {
    const [at, control] = [placeOf(target), /** @type {HTMLInputElement} */ (target)];
    if (!at) return;
    enter(at.row, at.column.name, control.type === "checkbox" && !control.checked ? "" : control.value);
    undoButton.disabled = true; // or it would take this back too
    changed();
  });
  document.addEventListener("paste", (event) => paste(event).catch(fail));
  $("#fill-cell").addEventListener("click", fillCellDown);
  $("#fill-row").addEventListener("click", fillRowDown);
  undoButton.addEventListener("click", undo);
  $("#add-layer").addEventListener("click", () => goToColumn(addLayer().find((column) => column.usual)));
  // Typing in a closed list changes it at each key, so the keyboard's choice stands only with Enter.
  let isTyping = false;
  const addColumn = () => columnList.value && goToColumn(showColumn(columnList.value));
  columnList.addEventListener("pointerdown", () => (isTyping = false));
  columnList.addEventListener("keydown", (event) => {
    isTyping = event.key !== "Enter";
    if (isTyping || !columnList.value) return;
    event.preventDefault();
    addColumn();
  });
  columnList.addEventListener("keyup", () => (isTyping = false));
  columnList.addEventListener("change", () => isTyping || addColumn());
}

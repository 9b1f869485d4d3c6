// Cells from a spreadsheet go into the grid, each line to the row of its curve.

import { count } from "../lib/dom.js";
import { batch, enter, isEditable, match } from "./batch.js";
import { textIn } from "./cells.js";
import { NAME, columns } from "./columns.js";
import { shownColumns } from "./grid.js";
import { matching } from "./matching.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("./columns.js").Column} Column */
/** @typedef {Map<string, string>} Line The pasted values for one specimen, by column. */
/** @typedef {{lines: Line[], notes: string[]}} Pasted */

/** Tabs part the cells. A spreadsheet puts quotes around a cell that holds a tab or a line break. @param {string} text */
export function blockOf(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;
  /** @type {string[][]} */
  const block = [[]];
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n").replace(/\n$/, "")}\n`.matchAll(cell)) {
    block.at(-1)?.push((quoted?.replaceAll('""', '"').replace(/\s+/g, " ") ?? plain).trim());
    if (end === "\n") block.push([]);
  }
  return block.slice(0, -1);
}

const isNumber = (/** @type {string} */ text) => /^[+-]?[\d.,]*\d(e[+-]?\d+)?$/i.test(text);

/** Words stand over numbers. @param {string[][]} block */
export const hasHeadings = ([first, ...rest]) =>
  !first.some(isNumber) &&
  rest.some((cells) => cells.some((cell, i) => isNumber(cell) && /\p{L}/u.test(first[i] ?? "")));

/** @param {string[][]} block @param {Column} from @returns {Pasted} */
export function asTheyLie(block, from) {
  const shown = shownColumns();
  const reached = shown.slice(shown.indexOf(from));
  const beyond = Math.max(...block.map((cells) => cells.length)) - reached.length;
  return {
    lines: block.map((cells) => new Map(cells.slice(0, reached.length).map((cell, i) => [reached[i].name, cell]))),
    notes:
      beyond > 0 ? [`${count(beyond, "column lies", "columns lie")} beyond the grid's last, and went unused.`] : [],
  };
}

/** By name if any file is named after a pasted specimen, or else in order. @param {Line[]} lines @param {Row} from */
function pairUp(lines, from) {
  const named = lines.map((line) => ({ name: line.get(NAME) ?? "", line })).filter(({ name }) => name);
  const lineFor = (/** @type {Row} */ row) =>
    (named.find(({ name }) => name === textIn(row.cells, NAME)) ?? matching(row.name, named))?.line;
  const byName = batch.rows.flatMap((row) => {
    const line = lineFor(row);
    return line ? [{ row, line }] : [];
  });
  if (byName.length) return { pairs: byName, how: "by name" };
  const rows = batch.rows.slice(batch.rows.indexOf(from)).slice(0, lines.length);
  return { pairs: rows.map((row, i) => ({ row, line: lines[i] })), how: `in order, from ${from.name}` };
}

/** What the cell's control can hold, or undefined. @param {Column} column @param {string} text */
function valueFor({ control }, text) {
  if (!text) return "";
  if (control instanceof HTMLSelectElement) {
    const isIt = (/** @type {string} */ words) => words.toLowerCase() === text.toLowerCase();
    return [...control.options].find((option) => isIt(option.value) || isIt(option.text))?.value;
  }
  if (control.type === "checkbox")
    return /^(yes|true|1|x)$/i.test(text) ? "true" : /^(no|false|0)$/i.test(text) ? "" : undefined;
  if (control.type === "date") return /^\d{4}-\d\d-\d\d$/.test(text) ? text : undefined;
  return control.inputMode === "decimal" && /^[-–—]$/.test(text) ? "" : text;
}

/** Enters the lines, and tells what became of them. @param {Pasted} pasted @param {Row} from */
export function place({ lines, notes }, from) {
  if (!lines.length) return ["Nothing was pasted.", ...notes];
  const { pairs, how } = pairUp(lines, from);
  for (const { row, line } of pairs) if (line.has(NAME)) enter(row, NAME, line.get(NAME) ?? "");
  match(); // the name decides whether the specimen can be described here
  const [refused, kept] = [new Set(), new Set()];
  for (const { row, line } of pairs)
    for (const column of columns.filter(({ name }) => line.has(name))) {
      const text = line.get(column.name) ?? "";
      const value = valueFor(column, text);
      if (!isEditable(row, column.name)) kept.add(row.specimen.name);
      else enter(row, column.name, value ?? "");
      if (value === undefined) refused.add(`${column.title} cannot be “${text}”, so that cell is left empty.`);
    }
  const spare = lines.filter((line) => !pairs.some((pair) => pair.line === line));
  const spareNames = spare.flatMap((line) => line.get(NAME) || []).join(", ");
  return [
    `Filled ${count(pairs.length, "row")} of ${batch.rows.length}, ${how}.`,
    ...(spare.length
      ? [`${count(spare.length, "pasted row has", "pasted rows have")} no curve${spareNames && `: ${spareNames}`}.`]
      : []),
    ...(kept.size ? [`Already described, and left as they were: ${[...kept].join(", ")}.`] : []),
    ...refused,
    ...notes,
  ];
}

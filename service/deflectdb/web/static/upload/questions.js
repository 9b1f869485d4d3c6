// What the rows still lack. What several lack alike is asked once.

import { count, fill, h } from "../lib/dom.js";
import { NEEDED } from "../lib/forms.js";
import { errorWords, inWords } from "../lib/wording.js";
import { batch } from "./batch.js";
import { faultsOf } from "./checking.js";
import { findColumn } from "./columns.js";

/** @typedef {import("./batch.js").Row} Row */
/** @typedef {import("../lib/api.js").FieldError} FieldError */
/** @typedef {{error: FieldError, rows: Row[]}} Question */

const MOST_NAMED = 4;

/** @param {FieldError} error */
export const isOfGrid = ({ field }) => /^(specimen\b|record\.(?!corrections|accepted_checks))/.test(field);

/** Files that lack one option are asked together, though each one's message lists its own columns. @param {FieldError} error */
const isShareable = ({ field }) => /^options\.(?!curve$|sheet$)/.test(field);

/** @param {(error: FieldError) => boolean} wanted @returns {Question[]} */
function questions(wanted) {
  const asked = batch.rows.flatMap((row) =>
    faultsOf(row)
      .filter(wanted)
      .map((error) => ({ row, error })),
  );
  const alike = Map.groupBy(asked, ({ error }) =>
    isShareable(error) ? error.field : `${error.field} ${error.message}`,
  );
  return [...alike.values()].map((group) => ({
    error: group[0].error,
    rows: [...new Set(group.map(({ row }) => row))],
  }));
}

/** @param {Row[]} rows */
function who(rows) {
  if (rows.length > 1 && rows.length === batch.rows.length) return `All ${count(rows.length, "curve")}`;
  const named = rows.slice(0, MOST_NAMED).map(({ name }) => name);
  return named.join(", ") + (rows.length > MOST_NAMED ? ` and ${rows.length - MOST_NAMED} more` : "");
}

/** @param {string} target @param {string[]} lines */
function ask(target, lines) {
  if (document.querySelector(target)?.textContent === lines.join("")) return;
  const items = lines.map((line) => h("li", {}, line));
  fill(target, lines.length > 0 && h("ul", { class: "notice" }, items));
}

/** @param {FieldError} error */
const titleOf = ({ field }) => findColumn(field)?.title;

export function showGridQuestions() {
  const empty = questions((error) => isOfGrid(error) && error.message === NEEDED);
  const wrong = questions((error) => isOfGrid(error) && error.message !== NEEDED);
  const emptyByRows = Map.groupBy(empty, ({ rows }) => who(rows));
  ask("#grid-questions", [
    ...[...emptyByRows].map(
      ([rows, all]) => `${rows}: fill in ${all.map(({ error }) => `“${titleOf(error)}”`).join(", ")}.`,
    ),
    ...wrong.map(({ error, rows }) => `${who(rows)}: ${errorWords(error, titleOf(error))}`),
  ]);
}

/** Asks what several files lack, and answers with their fields, so that no row asks again. */
export function showFileQuestions() {
  const shared = questions(isShareable).filter(({ rows }) => rows.length > 1);
  ask(
    "#file-questions",
    shared.map(({ error, rows }) => `${who(rows)}, as in ${rows[0].name}: ${inWords(error.message)}`),
  );
  return shared.map(({ error }) => error.field);
}

// The service's messages name its options. On this page the controls stand for them.

import { inWords } from "../lib/wording.js";

/** @type {[RegExp, string][]} */
const PHRASES = [
  [
    /Say what it holds in column_map\. To leave it out, name it in ignore_columns, or set ignore_unknown\./,
    "Say what it holds, or leave it out.",
  ],
  [/Name one of them in ignore_columns.*/, "Leave one out, or say what else it holds."],
  [/needs its unit in the heading.*/, "needs its unit."],
  [/Map it to .* in column_map\./, "Choose its unit."],
  [
    /Add a column, map one to it in column_map, or give it in defaults\./,
    "Choose its column, or give it for every row.",
  ],
  [/Give series_id, or name the series.*/, "Choose its column, or give it for every row."],
  [/, as column_map says/, ", as you chose"],
  [/ in defaults:/, " for every row:"],
  [/that of defaults or of series_id/, "that for every row"],
  [/whatever defaults say/, "whatever is given for every row"],
  [/that of series_id,/, "the one chosen,"],
  [
    / \((load|deflection)_(unit|column|basis)s? goes in file_options\.\)/,
    " Give the $1 $2 for every row, or in a column.",
  ],
  [/ \((zero|skip_broken) goes in file_options\.\)/, ""],
];

/** @param {string} message */
export const said = (message) => inWords(PHRASES.reduce((text, [pattern, by]) => text.replace(pattern, by), message));

// The table as it is shown, to take away: with a caption and notes that let it stand alone.

import { count, download, fixed, h } from "../lib/dom.js";
import { copyTable, csv, latex } from "../lib/tables.js";
import { MIXED, address, query, question } from "./address.js";
import { OWN, models } from "./catalogue.js";
import { filterWords } from "./filters.js";
import { ownName, parameterWords, scoredHow } from "./own.js";
import { groupName, percent, rankRange, resampled, typicalError, unseenError } from "./rows.js";
import { draftsScored } from "./series.js";
import { tabWords } from "./tabs.js";

/** @typedef {import("./rows.js").Row} Row */
/** @typedef {import("./rows.js").Ranking} Ranking */
/** @typedef {import("./own.js").Fit} Fit */

/** With its left side, whether or not that was typed. */
const equation = () =>
  `I_e = ${address()
    .get("formula")
    ?.replace(/^\s*I_?e\s*=(?!=)\s*/i, "")}`;

/** @param {Fit} fit */
const formulaWords = (fit) => [equation(), ...parameterWords(fit)].join(", ");

/** @param {Fit} fit */
const formulaNote = (fit) => [
  `The formula of ${ownName()} is `,
  { text: equation(), latex: fit.latex ?? "" },
  `${["", ...parameterWords(fit)].join(", ")}. It is scored ${scoredHow(fit)}.`,
];

/** A fitted model's score flatters it, so the one to quote goes with it. @param {Row} row */
function fittedNote(row) {
  const [first, ...more] = row.fitted_to;
  const series = more.length ? `${more.length + 1} series that are` : `${first.series}, which is`;
  const flattered = `${row.name} was fitted to ${series} scored here, so its score flatters it.`;
  if (row.rmsle_unseen != null)
    return `${flattered} On the other series its typical error is ${unseenError(row)} (rmsle ${fixed(row.rmsle_unseen, 3)}).`;
  const elsewhere = models.get(row.model)?.unseen_rmsle;
  return elsewhere ? `${flattered} On series that it never saw, its rmsle is ${fixed(elsewhere, 3)}.` : flattered;
}

/** What a reader of these rows needs to know. @param {Ranking} ranking @param {Row[]} rows */
export function notes(ranking, rows) {
  const fitted = rows.filter((row) => row.fitted_to.length).map(fittedNote);
  const mixed = question() === MIXED;
  const doubtful = [...new Set(rows.filter((row) => !row.confirmed).map((row) => row.name))];
  return [
    "Typical error is exp(rmsle) − 1, where rmsle is the root mean square of the ratio's logarithm.",
    resampled(ranking) && "Chance best and rank range (95%) come from drawing whole series again.",
    !mixed &&
      rows.some((row) => !row.rank) &&
      "A formula has no rank if it is a reference, is unconfirmed, was fitted to these series, or skips some beams.",
    rows.some((row) => row.partial) &&
      "A model marked * skips some beams. It is placed by how it does against the leader on the rest, not by its error.",
    doubtful.length > 0 && `These formulas could not be confirmed: ${doubtful.join("; ")}.`,
    ...new Set(fitted),
  ].filter((note) => typeof note === "string");
}

/** Which beams, and how they were weighed. @param {Ranking} ranking @param {Row[]} rows @param {Fit | null} fit */
function provenance(ranking, rows, fit) {
  const asked = query();
  /** @type {(name: string, what: string, one: string, many?: string) => string | false} */
  const listed = (name, what, one, many) =>
    asked.has(name) && `${what}: ${count(new Set(asked.getAll(name)).size, one, many)}`;
  const filters = [
    `Equal weight for each ${asked.get("weight") === "series" ? "series" : "beam"}`,
    ...filterWords(),
    listed("specimen_id", "Chosen", "beam"),
    listed("exclude_specimen_id", "Left out", "beam"),
    listed("exclude_series_id", "Left out", "series", "series"),
    draftsScored.length > 0 && `Unpublished data: ${draftsScored.map((one) => one.series).join(", ")}`,
    rows.length < ranking.items.length && `These are ${rows.length} of ${ranking.items.length} rows`,
  ];
  return [...(fit ? [formulaNote(fit)] : []), `${filters.filter(Boolean).join(". ")}.`];
}

/** @type {(ranking: Ranking, rows: Row[], fit: Fit | null) => import("../lib/tables.js").Paper} */
function paper(ranking, rows, fit) {
  const chances = resampled(ranking);
  /** @type {{heading: string, cell: (row: Row) => string, number?: boolean, shown?: boolean}[]} */
  const offered = [
    { heading: "Group", cell: groupName, shown: query().has("group_by") },
    { heading: "Rank", cell: (row) => String(row.rank ?? "–"), number: true },
    { heading: "Model", cell: (row) => row.name + (row.partial ? " *" : "") },
    { heading: "Typical error", cell: (row) => typicalError(row.typical_error_percent), number: true },
    { heading: "Chance best", cell: (row) => percent(row.chance_best), number: true, shown: chances },
    { heading: "rmsle", cell: (row) => fixed(row.rmsle, 3), number: true },
    { heading: "Mean ± sd", cell: (row) => `${fixed(row.mean)} ± ${fixed(row.sd)}`, number: true },
    { heading: "Rank range", cell: rankRange, number: true, shown: chances },
    { heading: "Beams", cell: (row) => String(row.n_specimens), number: true },
  ];
  const columns = offered.filter((column) => column.shown ?? true);
  return {
    caption: `Predicted over measured deflection, by model. ${tabWords()} ${ranking.verdict.text}`,
    columns,
    rows: rows.map((row) => columns.map((column) => column.cell(row))),
    notes: [...notes(ranking, rows), ...provenance(ranking, rows, fit)],
    address: location.href,
  };
}

/** Unrounded, under the API's names. @param {Row[]} rows @param {Fit | null} fit */
function spreadsheet(rows, fit) {
  const plain = "rank model name chance_best rmsle mean sd cov n_specimens n_series n_points partial reference".split(
    " ",
  );
  const names = query().has("group_by") ? ["group", ...plain] : plain;
  const ranges = ["rank_range", "ci95_series"];
  // These came later, and stand last so that the others keep their places.
  const added = ["typical_error_percent", "rmsle_unseen", "sd_within", "sd_between", "design_code", "unranked_reason"];
  const own = fit && `${formulaWords(fit)}; scored ${scoredHow(fit)}`;
  const note = (/** @type {Row} */ row) =>
    row.model === OWN
      ? own
      : [!row.confirmed && "unconfirmed", ...row.fitted_to.map((one) => `fitted to ${one.series}`)]
          .filter(Boolean)
          .join("; ");
  return csv([
    [...names, ...ranges.flatMap((name) => [`${name}_low`, `${name}_high`]), "notes", ...added],
    ...rows.map((row) => [
      ...names.map((name) => row[name]),
      ...ranges.flatMap((name) => row[name] ?? [null, null]),
      note(row),
      ...added.map((name) => row[name]),
    ]),
  ]);
}

/** @param {Ranking} ranking @param {Row[]} rows those that are shown @param {Fit | null} fit */
export function takeaway(ranking, rows, fit) {
  const status = h("span", { role: "status", class: "quiet" });
  const button = (name, click) => h("button", { type: "button", click }, name);
  const forWord = () => {
    const done = copyTable(paper(ranking, rows, fit));
    status.textContent = done ? "Copied. Paste it into your document." : "This browser would not copy. Save it as CSV.";
  };
  return h(
    "p",
    { class: "takeaway" },
    "This table:",
    button("Save as CSV", () => download("ranking.csv", "text/csv", spreadsheet(rows, fit))),
    button("Save as LaTeX", () => download("ranking.tex", "application/x-tex", latex(paper(ranking, rows, fit)))),
    button("Copy for Word", forWord),
    status,
  );
}

// The models in order, beside their intervals.

import { ROOT } from "../lib/api.js";
import { $, fill, fixed, h, source, table, tag, words } from "../lib/dom.js";
import { intervals } from "../lib/plot.js";
import { query, withParameter } from "./address.js";

export const MOST_ROWS = 200;

const percent = (share) => (share < 0.005 ? "<1%" : share > 0.995 ? ">99%" : `${Math.round(100 * share)}%`);
const span = ([first, last]) => (first === last ? first : `${first}–${last}`);

function chance({ chance_best: share }) {
  if (share == null) return "–";
  const bar = h("span", { class: "chance" }, percent(share));
  bar.style.setProperty("--share", `${100 * share}%`);
  return bar;
}

function model(row) {
  const link = h("a", { href: `${ROOT}/models#${row.model}`, title: row.model }, row.name);
  return [
    row.standing ? h("strong", {}, link) : link,
    row.partial && " *",
    row.reference && tag("reference"),
    row.fitted_to.length > 0 && tag("fitted"),
  ];
}

function columns(rows, grouped, tooLittle) {
  const resampled = !tooLittle && rows.some((row) => row.rank_range);
  return [
    grouped && ["Group", (row) => [row.group, row.vetting && tag(row.vetting)], "short"],
    ["#", (row) => row.rank ?? "–", "number"],
    ["Model", model, "name"],
    resampled && ["Chance best", chance, "number"],
    resampled && ["Rank range", (row) => (row.rank_range ? span(row.rank_range) : "–"), "number"],
    ["Mean ± sd", (row) => `${fixed(row.mean)} ± ${fixed(row.sd)}`, "number"],
    ["rmsle", (row) => fixed(row.rmsle, 3), "number"],
    ["Beams", (row) => row.n_specimens, "number"],
  ].filter(Boolean);
}

function unranked(rows) {
  const byFilter = Map.groupBy(
    rows.filter((row) => row.competes_under),
    (row) => row.competes_under,
  );
  return [...byFilter].map(([filter, members]) => {
    const [name, value] = filter.split("=");
    const where =
      name === "paired" ? "the beams that every model scores" : `beams whose ${words(name)} is ${words(value)}`;
    return h(
      "p",
      {},
      `Not ranked, for scoring under 90% of the beams: ${members.map((row) => row.name).join("; ")}. `,
      h("a", { href: withParameter(name, value) }, `Rank on ${where}.`),
    );
  });
}

function fitted(rows) {
  const said = rows.flatMap((row) =>
    row.fitted_to.map(
      (one) => `${row.name} was fitted to ${one.series} (${one.vetting}), which is scored here and flatters it.`,
    ),
  );
  return [...new Set(said)].map((text) => h("p", {}, text));
}

export function showTable({ items: rows, options, verdict, next }) {
  if (!rows.length) return fill("#ranking");
  const grouped = Boolean(options.group_by);
  $("#ranking").classList.toggle("grouped", grouped);
  const key = [
    !verdict.too_little && "Chance best and rank range (95%) come from drawing whole series again. ",
    "rmsle is the root mean square of the ratio's logarithm. ",
    rows.some((row) => row.partial) &&
      "A model marked * skips some beams. It is placed by how it does against the leader on the rest, not by its rmsle. ",
    next && `These are the first ${MOST_ROWS} rows; the CSV has all.`,
  ];
  const bars = rows.map((row) => ({
    ...row,
    name: grouped ? `${row.model}, ${row.group}` : row.name,
    interval: row.ci95_series,
    hollow: row.reference,
  }));
  const caption = "The mean, with ± sd as a thin line and the mean's 95% interval by series as a thick one.";
  fill(
    "#ranking",
    h(
      "div",
      {},
      table("Ranking", columns(rows, grouped, verdict.too_little), rows),
      unranked(rows),
      h("div", { class: "quiet" }, h("p", {}, key), fitted(rows)),
      source("/accuracy", query()),
    ),
    intervals("ranking", caption, bars),
  );
}

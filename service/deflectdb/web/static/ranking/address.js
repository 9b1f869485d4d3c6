// All that the page shows is in its URL: the API's query, and the parameters of the page itself.

import { ROOT } from "../lib/api.js";

/** One's own formula, its parameters to fit, and its name. */
export const FORMULA = ["formula", "fit", "label"];
// `show` names the models whose points are drawn, and `rows=all` goes past the leaders.
const OF_THE_PAGE = ["show", "rows", ...FORMULA];

/** The tab that ranks every model on every first loading. To the API, that is no question at all. */
export const MIXED = "mixed";
const FIRST_TAB = document.querySelector("#questions") ? "steel" : MIXED;

/** The parameters that mean nothing on a tab. */
const UNUSED = new Map([
  ["steel", ["shrinkage_from", "paired", "scope"]],
  ["frp", ["shrinkage_from", "paired", "scope"]],
  ["long-term", ["window_from", "window_to", "paired", "scope", ...FORMULA]],
  [MIXED, ["shrinkage_from"]],
]);

export const specimenPage = (id) => `${ROOT}/specimens/${id}`;
export const seriesPage = (id) => `${ROOT}/series/${id}`;

/**
 * The tab of an address that names none. Papers cite links from before there were tabs, and those must keep their
 * figures, so any address with parameters is of the mixed table.
 * @param {URLSearchParams} others
 */
const impliedTab = (others) => (others.size ? MIXED : FIRST_TAB);

export function question() {
  const given = new URLSearchParams(location.search);
  return given.get("question") || impliedTab(given);
}

export const isLongTerm = () => question() === "long-term";

/** The API's route for this tab's ranking. `/points`, `/series` and `/bibtex` are under it. */
export const route = () => (isLongTerm() ? "/accuracy/long-term" : "/accuracy");

/** Whether a parameter, with this value, means anything on a tab. @param {string} name @param {string} [value] */
export function applies(name, value, tab = question()) {
  if (tab === "long-term" && name === "inputs" && value === "published") return false;
  return !UNUSED.get(tab)?.includes(name);
}

/** The URL's parameters that apply to its tab. @param {string[]} without */
export function address(...without) {
  const given = [...new URLSearchParams(location.search)];
  return new URLSearchParams(
    given.filter(([name, value]) => name !== "question" && !without.includes(name) && applies(name, value)),
  );
}

/** What the API is asked. @param {string[]} without */
export function query(...without) {
  const found = address(...OF_THE_PAGE, "format", "cursor", "limit", ...without);
  if (question() !== MIXED && !without.includes("question")) found.set("question", question());
  return found;
}

/** The same for a route that has no groups. @param {string[]} without */
export const ungrouped = (...without) => query("group_by", "edges", ...without);

/** The address of a tab with these parameters. @param {string[][]} pairs */
function link(pairs, tab = question()) {
  const others = new URLSearchParams(pairs.filter(([name, value]) => applies(name, value, tab)));
  const search = String(new URLSearchParams([...(tab === impliedTab(others) ? [] : [["question", tab]]), ...others]));
  return location.pathname + (search && `?${search}`);
}

/** Another tab, with the same filters. Each has its own models, so those that were picked stay behind. @param {string} tab */
export const withQuestion = (tab) => link([...(tab === question() ? address() : address("model", "show", "rows"))], tab);

/** This page with a parameter set, or for a repeatable one, added. */
export function withParameter(name, ...values) {
  const kept = name.startsWith("exclude_") ? address() : address(name);
  return link([...kept, ...values.map((value) => [name, value])]);
}

export const withoutParameter = (name, value) =>
  link([...address()].filter((pair) => pair[0] !== name || pair[1] !== value));

/**
 * Puts these parameters in the URL, in place of those named.
 * @param {string[]} names
 * @param {Iterable<string[]>} pairs
 * @param {"pushState" | "replaceState"} how
 */
export function change(names, pairs, how = "pushState") {
  const changed = link([...address(...names), ...pairs]);
  if (changed !== link([...address()])) history[how](null, "", changed);
}

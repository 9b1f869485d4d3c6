// All that the page shows is in its URL: the API's query, and the parameters of the page itself.

import { ROOT } from "../lib/api.js";

/** One's own formula, its parameters to fit, and its name. */
export const FORMULA = ["formula", "fit", "label"];
// `show` names the models whose points are drawn, and `rows=all` goes past the leaders.
const OF_THE_PAGE = ["show", "rows", ...FORMULA];

export const specimenPage = (id) => `${ROOT}/specimens/${id}`;
export const seriesPage = (id) => `${ROOT}/series/${id}`;

/** @param {string[]} without */
export function address(...without) {
  const found = new URLSearchParams(location.search);
  for (const name of without) found.delete(name);
  return found;
}

/** What the API is asked. @param {string[]} without */
export const query = (...without) => address(...OF_THE_PAGE, "format", "cursor", "limit", ...without);

/** The same for a route that has no groups. @param {string[]} without */
export const ungrouped = (...without) => query("group_by", "edges", ...without);

/** This page with a parameter set, or for a repeatable one, added. */
export function withParameter(name, ...values) {
  const kept = name.startsWith("exclude_") ? address() : address(name);
  return `?${new URLSearchParams([...kept, ...values.map((value) => [name, value])])}`;
}

export const withoutParameter = (name, value) =>
  `?${new URLSearchParams([...address()].filter((pair) => pair[0] !== name || pair[1] !== value))}`;

/**
 * Puts these parameters in the URL, in place of those named.
 * @param {string[]} names
 * @param {Iterable<string[]>} pairs
 * @param {"pushState" | "replaceState"} how
 */
export function change(names, pairs, how = "pushState") {
  const search = String(new URLSearchParams([...address(...names), ...pairs]));
  if (search !== String(address())) history[how](null, "", location.pathname + (search && `?${search}`));
}

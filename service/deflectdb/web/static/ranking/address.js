// The page's query is the API's, but for `show`, the model whose points are drawn.

import { ROOT } from "../lib/api.js";

export const specimenPage = (id) => `${ROOT}/specimens/${id}`;

export function query(...without) {
  const found = new URLSearchParams(location.search);
  for (const name of ["show", "format", "cursor", ...without]) found.delete(name);
  return found;
}

/** This page with a parameter set, or for a repeatable one, added. */
export function withParameter(name, value) {
  const kept = name.startsWith("exclude_") ? query() : query(name);
  return `?${new URLSearchParams([...kept, [name, value]])}`;
}

export const withoutParameter = (name, value) =>
  `?${new URLSearchParams([...query()].filter((pair) => pair[0] !== name || pair[1] !== value))}`;

// The models' names and families.

import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";

/** @typedef {Api.Schema<"CatalogueEntry"> & {id: string, name: string}} Model */

/** The id of one's own formula in the API's answers. */
export const OWN = "calibrated";

/** Filled once `loaded` is. @type {Map<string | null, Model>} */
export const models = new Map();

export const loaded = get("/models", { limit: 1000 }).then((answer) => {
  for (const one of /** @type {Model[]} */ (answer.items)) models.set(one.id, one);
  return answer;
});

/** @param {string | null} id */
export const nameOf = (id) => models.get(id)?.name ?? id ?? "";

/** @param {{confirmed: boolean | null}} one a model, or its row */
export const unconfirmedTag = (one) => !one.confirmed && h("span", { class: "tag unconfirmed" }, "unconfirmed");

/** In the alphabet's order, with the references last. @returns {[string, Model[]][]} */
export function families() {
  const found = [...Map.groupBy(models.values(), (one) => (one.reference ? "References" : (one.family ?? "Others")))];
  return found.sort(([a, [x]], [b, [y]]) => Number(x.reference) - Number(y.reference) || a.localeCompare(b, "en"));
}

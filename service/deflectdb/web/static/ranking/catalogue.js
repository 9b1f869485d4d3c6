// The models' names and families.

import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { MIXED, isLongTerm, question } from "./address.js";

/** @typedef {Api.Schema<"CatalogueEntry"> & {id: string, name: string}} Model */
/** @typedef {Pick<Model, "id" | "name" | "confirmed" | "family" | "reference">} Contender A model, or a long-term method. */

/** The id of one's own formula in the API's answers. */
export const OWN = "calibrated";

/** Filled once `loaded` is. @type {Map<string | null, Model>} */
export const models = new Map();
/** The long-term methods. One may share its id with a model. @type {Map<string | null, Contender>} */
const methods = new Map();

export const loaded = get("/models", { limit: 1000 }).then((answer) => {
  for (const one of /** @type {Model[]} */ (answer.items)) models.set(one.id, one);
  for (const { id, name, confirmed } of answer.long_term_methods ?? [])
    if (id && name) methods.set(id, { id, name, confirmed, family: "Long-term methods", reference: false });
  return answer;
});

/** @param {string | null} id */
export const nameOf = (id) => models.get(id)?.name ?? id ?? "";

/** The models that this tab ranks. @returns {Contender[]} */
export function contenders() {
  if (question() === MIXED) return [...models.values()];
  if (isLongTerm()) return [...methods.values()];
  return [...models.values()].filter((one) => one.bar_kinds?.some((kind) => kind === question()));
}

/** The name of a model in this tab's ranking. @param {string | null} id */
export const contenderName = (id) => (isLongTerm() && methods.get(id)?.name) || nameOf(id);

/** @param {{confirmed: boolean | null}} one a model, or its row */
export const unconfirmedTag = (one) => !one.confirmed && h("span", { class: "tag unconfirmed" }, "unconfirmed");

/**
 * In the alphabet's order, with the references last.
 * @template {Contender} One @param {Iterable<One>} among @returns {[string, One[]][]}
 */
export function families(among) {
  const found = [...Map.groupBy(among, (one) => (one.reference ? "References" : (one.family ?? "Others")))];
  return found.sort(([a, [x]], [b, [y]]) => Number(x.reference) - Number(y.reference) || a.localeCompare(b, "en"));
}

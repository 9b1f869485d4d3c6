// Where a series comes from, as its own page and its specimens' pages say it.

import { h, tag } from "./dom.js";
import { draftTag } from "./session.js";

/** @typedef {Api.Schema<"StoredSeries">} Series */

/** @param {Series} series */
export const standing = (series) => [
  " ",
  series.status === "draft" && draftTag(),
  tag(series.vetting === "checked" ? "checked against its source" : "not checked against its source"),
];

/** @param {Series} series */
export function provenance({ citation, doi, authors, year, title, venue, vetted_by, vetted_at, vetting_note }) {
  const inParts = [authors, year, title, venue].filter(Boolean).join(", ");
  const address =
    doi && `https://doi.org/${encodeURI(doi.replace(/^.*doi\.org\/|^doi:/, "")).replace(/[#?]/g, encodeURIComponent)}`;
  return [
    h("p", {}, citation || inParts || "No citation is given.", " ", address && h("a", { href: address }, doi)),
    vetted_by && h("p", {}, `Checked by ${vetted_by} on ${vetted_at?.slice(0, 10)}: `, vetting_note),
  ];
}

// What a paper cites: a snapshot, and the series behind the figures.

import { get, post, send, url } from "../lib/api.js";
import { $, count, download, fill, h, latest } from "../lib/dom.js";
import { clearErrors, showErrors } from "../lib/forms.js";
import { me } from "../lib/session.js";
import { copy } from "../lib/tables.js";
import { change, query, route, withParameter } from "./address.js";
import { snapshots } from "./filters.js";
import { scoredQuery, scoredSeries, seriesLink } from "./series.js";

const NEWEST = 5;
/** @type {HTMLFormElement} */
const form = $("#freeze");

/** @param {Api.Schema<"Snapshot">} snapshot */
const frozen = ({ name, lab, created_at: at, sha256 }) => [
  h("p", {}, "These figures are of the snapshot ", h("strong", {}, name), `, frozen by ${lab} on ${at?.slice(0, 10)}.`),
  h("p", {}, "SHA-256 ", h("code", {}, sha256)),
  h(
    "p",
    {},
    h("a", { href: location.href }, "This link"),
    " gives a reader the same figures, whatever is changed later. ",
    h("a", { href: url(`/snapshots/${encodeURIComponent(name ?? "")}/bundle`) }, "Download its data."),
  ),
];

function live() {
  const links = snapshots
    .slice(0, NEWEST)
    .map(({ name, created_at: at }, i) => [
      i > 0 && ", ",
      h("a", { href: withParameter("snapshot", name) }, name),
      ` (${at?.slice(0, 10)})`,
    ]);
  return [
    h("p", {}, "These figures are of the live data, which can change. A paper should cite a snapshot."),
    links.length > 0 && h("p", {}, "Use one that is frozen already: ", links, "."),
    !me && h("p", {}, h("button", { type: "button", "data-sign-in": true }, "Sign in to freeze one")),
  ];
}

/** @param {string} text */
function bibtex(text) {
  const status = h("span", { role: "status", class: "quiet" });
  const toClipboard = () =>
    (status.textContent = copy({ "text/plain": text }) ? "Copied." : "This browser would not copy.");
  const save = () => download("deflectdb.bib", "application/x-bibtex", text);
  return [
    h("h2", {}, "BibTeX"),
    h("pre", { tabindex: 0, role: "group", "aria-label": "BibTeX" }, text),
    h(
      "p",
      { class: "takeaway" },
      h("button", { type: "button", click: save }, "Save as BibTeX"),
      h("button", { type: "button", click: toClipboard }, "Copy"),
      status,
    ),
  ];
}

/** Nothing is fetched until the panel is open. */
export const showCite = latest(async (current) => {
  for (const part of ["#cite-data", "#cite-series"]) fill(part);
  if (!$("#cite").hasAttribute("open")) return;
  const name = query().get("snapshot");
  const [snapshot, series, text] = await Promise.all([
    name ? get(`/snapshots/${encodeURIComponent(name)}`) : null,
    scoredSeries(),
    send(url(`${route()}/bibtex`, scoredQuery())).then((answer) => answer.text()),
  ]);
  if (!current()) return;
  form.hidden = Boolean(snapshot) || !me;
  fill("#cite-data", snapshot ? frozen(snapshot) : live());
  fill(
    "#cite-series",
    h("h2", {}, "The series behind the figures"),
    h(
      "ul",
      {},
      series.map((one) => h("li", {}, seriesLink(one), ` ${count(one.n_specimens ?? 0, "beam")}`)),
    ),
    bibtex(text),
  );
});

/** @param {() => unknown} changed */
export function watchCite(changed) {
  $("#cite").addEventListener("toggle", showCite);
  let freezing = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    clearErrors(form);
    if (freezing) return;
    freezing = true;
    try {
      const { name } = await post("/snapshots", { name: new FormData(form).get("name") });
      change(["snapshot"], [["snapshot", name ?? ""]]);
      $("#cite summary").focus();
      changed();
    } catch (problem) {
      showErrors(form, problem);
    }
    freezing = false;
  });
}

import { ROOT, get } from "./lib/api.js";
import { fail, fill, h, latest, source, symbols, table, tag, words } from "./lib/dom.js";
import { query } from "./ranking/address.js";
import { families, loaded, models, unconfirmedTag } from "./ranking/catalogue.js";
import { clearOwnErrors, fitOwn, hasFormula, restoreOwn, showOwn, showOwnErrors, watchOwn } from "./ranking/own.js";
import { leaders, rankingTable, resampled } from "./ranking/rows.js";

/** @typedef {import("./ranking/catalogue.js").Model} Model */

const LEADERS = 3;
const GREEK = { alpha: "α", beta: "β", gamma: "γ" };
const RANGES = { strength_mpa: (range) => `cylinder strength ${range} MPa`, rho_percent: (range) => `ρ ${range}%` };

/** @param {Model["tested_range"]} range */
function tested(range) {
  if (!range) return "The sources state no tested range.";
  const part = ([name, limit]) =>
    RANGES[name]?.([...new Set(limit)].join(" to ")) ?? `${name.slice(0, -1)} ${limit.map(words).join(" or ")}`;
  return `Tested on: ${Object.entries(range).map(part).join(", ")}.`;
}

/** @param {Model} model */
function card(model) {
  const typeset = (mathml) => new DOMParser().parseFromString(mathml, "application/xml").documentElement;
  const parameters = Object.entries(model.parameters ?? {}).map(
    ([name, value]) => `${GREEK[name] ?? name} = ${value}. `,
  );
  const facts = [
    model.year,
    !model.reference && model.bar_kinds && `for ${model.bar_kinds.map(words).join(" or ")} bars`,
    model.grade && `grade ${model.grade}`,
    model.unseen_rmsle && `rmsle ${model.unseen_rmsle} on series that it never saw`,
    model.cross_validated_rmsle && `cross-validated rmsle ${model.cross_validated_rmsle} on its own tests`,
  ];
  const notes = (model.notes ?? "")
    .split(/\b([a-z]{4,}_[a-z_]+)/) // a field of the API is no symbol with a subscript
    .map((part, i) => (i % 2 ? h("code", {}, part) : symbols(part)));
  return h(
    "article",
    { id: model.id },
    h(
      "h3",
      {},
      model.name,
      model.design_code && tag("code"),
      model.fitted_to && tag("fitted"),
      model.second_hand && tag("second-hand"),
      unconfirmedTag(model),
    ),
    h(
      "p",
      { class: "quiet" },
      facts.filter(Boolean).map((fact) => `${fact} · `),
      "in the API, ",
      h("code", {}, model.id),
    ),
    h("div", { class: "scroll" }, model.mathml?.map(typeset)),
    !model.confirmed
      ? h("p", { class: "notice" }, h("strong", {}, "This formula could not be confirmed. "), parameters, notes)
      : h("p", {}, parameters, notes),
    h(
      "p",
      { class: "quiet" },
      `${model.source}. `,
      !model.reference && `${tested(model.tested_range)} `,
      model.fitted_to && `Fitted to ${model.fitted_to}. `,
      h("a", { href: `${ROOT}/?show=${model.id}#points`, "aria-label": `Its points: ${model.name}` }, "Its points"),
    ),
  );
}

/** A formula that is too wide scrolls, so the keys must reach it. */
const overflows = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
    else target.removeAttribute("tabindex");
  }
});

/** @param {Api.Answer<"get", "/models">} answer */
function showCatalogue({ not_implemented: missing, long_term_methods: methods = [] }) {
  const anchor = (/** @type {string} */ family) => `family-${family.toLowerCase().replace(/[^a-z0-9]+/g, "-")}`;
  const links = (pairs, between) => pairs.map(([id, name], i) => [i > 0 && between, h("a", { href: `#${id}` }, name)]);
  const doubtful = [...models.values()].filter((one) => !one.confirmed).map((one) => [one.id, one.name]);
  fill(
    "#overview",
    h(
      "p",
      {},
      links(
        families(models.values()).map(([family]) => [anchor(family), family]),
        " · ",
      ),
    ),
    doubtful.length > 0 &&
      h(
        "p",
        { class: "notice" },
        "These formulas could not be confirmed, so check them before you rely on them: ",
        links(doubtful, "; "),
        ".",
      ),
  );
  fill(
    "#catalogue",
    families(models.values()).map(([family, members]) => [
      h("h2", { id: anchor(family) }, family),
      h("div", { class: "cards" }, members.map(card)),
    ]),
    h("h2", { id: "long-term" }, "Long-term methods"),
    table(
      "Long-term methods",
      [
        ["Method", (one) => [one.name, unconfirmedTag(one)], "name"],
        ["Clause", (one) => one.clause],
        ["Grade", (one) => one.grade],
        ["Notes", (one) => [one.final_only && "It gives final values only. ", one.caveat]],
      ],
      methods,
    ),
    missing &&
      missing.length > 0 && [
        h("h2", {}, "Not in the catalogue"),
        h("p", {}, "The forms of these could not be confirmed."),
        h(
          "ul",
          {},
          missing.map((name) => h("li", {}, name)),
        ),
      ],
    source("/models"),
  );
  for (const formula of document.querySelectorAll("article .scroll")) overflows.observe(formula);
  if (location.hash) location.replace(location.hash); // its target is there only now
}

const tryOwn = latest(async (current) => {
  clearOwnErrors();
  if (!hasFormula()) return showOwn(null);
  const [{ options }] = await Promise.all([get("/accuracy", query()), loaded]);
  if (!current()) return;
  const fit = await fitOwn(options ?? {}, false);
  if (!current()) return;
  showOwn(
    fit,
    rankingTable("Yours among the leaders", leaders(fit.ranking.items, LEADERS), resampled(fit.ranking)),
    h(
      "p",
      {},
      h("a", { href: `${ROOT}/${location.search}` }, "Open it in the ranking"),
      ", to filter, plot and export.",
    ),
  );
}, showOwnErrors);

let followed;

function followUrl() {
  if (followed === location.search) return; // only the fragment has changed
  followed = location.search;
  restoreOwn();
  tryOwn();
}

watchOwn(() => {
  followed = location.search;
  tryOwn();
});
addEventListener("popstate", followUrl);
followUrl();
loaded.then(showCatalogue).catch(fail);

import { Problem, ROOT, get, post } from "./lib/api.js";
import {
  $,
  fail,
  figures,
  fill,
  fixed,
  h,
  latest,
  notices,
  postedSource,
  source,
  symbols,
  table,
  tag,
  words,
} from "./lib/dom.js";
import { clearErrors, showErrors } from "./lib/forms.js";

const form = $("#own");
const GREEK = { alpha: "α", gamma: "γ" };
const RANGES = { strength_mpa: (range) => `cylinder strength ${range} MPa`, rho_percent: (range) => `ρ ${range}%` };

function tested(range) {
  if (!range) return "The sources state no tested range.";
  const part = ([name, limit]) =>
    RANGES[name]?.([...new Set(limit)].join(" to ")) ?? `${name.slice(0, -1)} ${limit.map(words).join(" or ")}`;
  return `Tested on: ${Object.entries(range).map(part).join(", ")}.`;
}

function card(model) {
  const typeset = (mathml) => new DOMParser().parseFromString(mathml, "application/xml").documentElement;
  const parameters = Object.entries(model.parameters).map(([name, value]) => `${GREEK[name] ?? name} = ${value}. `);
  return h(
    "article",
    { id: model.id },
    h(
      "h3",
      {},
      model.name,
      tag(model.id),
      model.reference && tag("reference"),
      model.second_hand && tag("second-hand"),
    ),
    h("div", { class: "scroll" }, model.mathml.map(typeset)),
    h("p", {}, parameters, symbols(model.notes ?? "")),
    h(
      "p",
      { class: "quiet" },
      `${model.source}. `,
      !model.reference && `${tested(model.tested_range)} `,
      h("a", { href: `${ROOT}/?show=${model.id}` }, "Its points"),
    ),
  );
}

function starts(text) {
  const entries = text
    .split(/[,;]/)
    .filter((part) => part.trim())
    .map((part) => part.split("=").map((side) => side.trim()));
  if (entries.some((entry) => entry.length !== 2 || entry[1] === "" || !Number.isFinite(Number(entry[1])))) {
    throw new Problem({
      errors: [{ field: "fit", message: "Write each as a name and a number, as in a = 1, m = 2.5." }],
    });
  }
  return Object.fromEntries(entries.map(([name, start]) => [name, Number(start)]));
}

const tryOwn = latest(
  async (current) => {
    clearErrors(form);
    fill("#result", h("p", {}, "Fitting…"));
    const body = { formula: form.elements.formula.value, fit: starts(form.elements.fit.value) };
    const answer = await post("/calibrations", body);
    if (!current()) return;
    const { in_sample: own, cross_validated: unseen, best_catalogue: best } = answer;
    const rows = [
      unseen?.leave_out && { name: `Yours, on each ${unseen.leave_out} that the fit never saw`, ...unseen },
      { name: unseen && !unseen.leave_out ? "Yours, as typed" : "Yours, on the beams it was fitted to", ...own },
      best && { name: `The catalogue's best: ${best.model}`, ...best },
    ];
    const columns = [
      ["Model", (row) => row.name],
      ["Mean ± sd", (row) => `${fixed(row.mean)} ± ${fixed(row.sd)}`, "number"],
      ["rmsle", (row) => fixed(row.rmsle, 3), "number"],
      ["Specimens", (row) => row.n_specimens, "number"],
    ];
    const fitted = Object.entries(answer.parameters).map(([name, value]) => {
      const range = answer.uncertainty[name].ci95;
      return `${name} = ${figures(value)}${range ? ` (95%: ${figures(range[0], 3)} to ${figures(range[1], 3)})` : ""}. `;
    });
    const gap =
      best?.gap_beyond_noise != null &&
      `The gap to ${best.model} is ${best.gap_beyond_noise ? "beyond" : "within"} noise.`;
    const shown = table("Your model", columns, rows.filter(Boolean));
    fill(
      "#result",
      h("p", {}, fitted, gap),
      shown,
      notices(answer.warnings),
      postedSource("/calibrations", [body], shown),
    );
  },
  (problem) => {
    fill("#result");
    showErrors(form, problem);
    const position = problem.errors?.[0]?.position;
    if (position) form.elements.formula.setSelectionRange(position - 1, position);
  },
);

form.addEventListener("submit", (event) => {
  event.preventDefault();
  tryOwn();
});
get("/models").then(({ items }) => {
  fill("#catalogue", items.map(card));
  $("#catalogue").after(source("/models"));
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}, fail);

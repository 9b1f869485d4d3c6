import { ROOT, post } from "./lib/api.js";
import { $, figures, fill, fixed, h, latest, notices, postedSource, symbols, table, words } from "./lib/dom.js";
import { loadingDrawing, sectionDrawing } from "./lib/drawing.js";
import {
  applyConditions,
  clearErrors,
  layers,
  faulty,
  read,
  faults,
  restore,
  showErrors,
  values,
} from "./lib/forms.js";
import { guide, lineStyle, pairs, plot } from "./lib/plot.js";

const METHODS = { "is-456": "IS 456", aci: "ACI 318", ec2: "Eurocode 2" };
const EXAMPLE = {
  "specimen.span_mm": 5000,
  "specimen.section.width_mm": 250,
  "specimen.section.height_mm": 450,
  "specimen.concrete.strength_mpa": 30,
  "specimen.concrete.strength_kind": "cylinder",
  "specimen.bars.0.area_mm2": 942,
  "specimen.bars.0.depth_mm": 400,
  "specimen.bars.0.material.strength_mpa": 500,
  "loading.kind": "uniform",
  load_kn: 130,
};

const form = $("#beam");

function showShort(body, answer) {
  const { section } = answer;
  const ranged = answer.items.some((item) => item.low_mm[0] != null);
  const columns = [
    [
      "Model",
      (item) => [h("a", { href: `${ROOT}/models#${item.model}` }, item.model), item.warnings.length > 0 && " *"],
      "short",
    ],
    ["Deflection, mm", (item) => fixed(item.deflection_mm[0]), "number"],
    ranged && ["90% range, mm", (item) => `${fixed(item.low_mm[0], 1)} to ${fixed(item.high_mm[0], 1)}`, "number"],
    ["I_e, 10⁶ mm⁴", (item) => figures(item.ie_mm4[0] / 1e6), "number"],
  ];
  const shown = table("Short-term deflection", columns.filter(Boolean), answer.items);
  const properties = `I_g = ${figures(section.ig_mm4 / 1e6)} and I_cr = ${figures(section.icr_mm4 / 1e6)} × 10⁶ mm⁴. M_cr = ${figures(section.mcr_knm, 3)} and M_a = ${figures(answer.ma_knm[0], 3)} kNm.`;
  const basis = ranged
    ? `A range is for the real beam, given how that model fared on ${Math.max(...answer.items.map((item) => item.n_comparable[0]))} stored beams: ${words(answer.comparable.criteria.join(", "))}.`
    : "Too few stored beams are like this one, at this load, to give a range.";
  const cautions = answer.items.flatMap((item) => item.warnings.map((text) => h("li", {}, `${item.model}: ${text}`)));
  fill(
    "#short",
    h("p", {}, symbols(properties)),
    notices([...answer.warnings, ...answer.skipped.map((one) => `${one.model}: ${one.reason}`)]),
    h(
      "div",
      { class: "beside" },
      h(
        "div",
        {},
        shown,
        h("p", { class: "quiet" }, basis),
        cautions.length > 0 && h("details", {}, h("summary", {}, "* Warnings"), h("ul", {}, cautions)),
        postedSource("/predictions", [body], shown),
      ),
      h("div", {}, sectionDrawing(body.specimen), loadingDrawing(body.specimen, body.loading)),
    ),
  );
}

function showLong(bodies, outcomes) {
  const answers = outcomes.map((one) => one.value).filter(Boolean);
  const columns = [
    ["Method", (row) => METHODS[row.options.method], "short"],
    ...["immediate", "creep", "shrinkage", "total", "limit"].map((name) => [
      `${name[0].toUpperCase()}${name.slice(1)}, mm`,
      (row) => fixed(row[`${name}_mm`]),
      "number",
    ]),
    ["Check", (row) => h("strong", {}, row.passes ? "passes" : "fails")],
  ];
  const shown = table("Long-term deflection", columns, answers);
  const warnings = new Set(outcomes.flatMap((one) => one.value?.warnings ?? [one.reason.message]));
  const note = h("p", { class: "quiet" }, "ACI's creep includes shrinkage.");
  fill("#long", shown, note, notices([...warnings]), postedSource("/calculations/long-term", bodies, shown));
}

function showProfile(body, answer) {
  if (!answer) return fill("#profile", h("p", {}, "Gebre's profile is for simply supported beams only."));
  const span = body.specimen.span_mm;
  const x = { label: "Distance from the left support, mm" };
  const inertia = answer.inertia_mm4.map((value) => value / 1e6);
  const depth = plot("neutral-axis", "The neutral axis by Gebre. The dashed level is the beam's underside.", {
    x,
    y: { label: "Depth from the top, mm", reverse: true, include: [body.specimen.section.height_mm] },
    series: [
      guide([0, body.specimen.section.height_mm], [span, body.specimen.section.height_mm]),
      { ...lineStyle(0), points: pairs(answer.x_mm, answer.depth_mm) },
    ],
    height: 260,
  });
  const along = plot("inertia", `I along the span, which gives a deflection of ${fixed(answer.deflection_mm)} mm.`, {
    x,
    y: { label: "I, 10⁶ mm⁴" },
    series: [{ ...lineStyle(0), points: pairs(answer.x_mm, inertia) }],
    height: 260,
  });
  fill(
    "#profile",
    h("div", { class: "plots" }, depth, along),
    notices(answer.warnings),
    postedSource("/calculations/neutral-axis", [body]),
  );
}

const calculate = latest(
  async (current) => {
    clearErrors(form);
    if (faulty(form).length) throw faults(faulty(form));
    const { specimen, loading, load_kn, state, shear, months, creep_coefficient, shrinkage_strain, ...limits } =
      read(form);
    const beam = { specimen, loading, load_kn };
    const short = { ...beam, load_kn: [load_kn], shear, range: true };
    const long = Object.keys(METHODS).map((method) => ({
      ...beam,
      method,
      ...limits,
      ...(method === "aci" ? { months } : { creep_coefficient, shrinkage_strain }),
    }));
    const predicted = await post("/predictions", short);
    const [profile, outcomes] = await Promise.all([
      specimen.support === "simple" && post("/calculations/neutral-axis", { ...beam, state }),
      Promise.allSettled(long.map((body) => post("/calculations/long-term", body))),
    ]);
    // A fault in the long-term inputs is the form's. One in the beam concerns that method alone.
    const refused = outcomes.find((one) => one.reason && !one.reason.errors[0]?.field.startsWith("specimen"));
    if (refused) throw refused.reason;
    if (!current()) return;
    showShort(short, predicted);
    showLong(long, outcomes);
    showProfile({ ...beam, state }, profile);
    $("#results").classList.remove("stale");
  },
  (problem) => showErrors(form, problem),
);

const saved = new URLSearchParams(location.search || EXAMPLE);
layers(form, saved);
restore(form, saved);
form.addEventListener("change", () => {
  applyConditions(form);
  $("#results").classList.add("stale");
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  history.replaceState(null, "", `?${values(form)}`);
  calculate();
});
calculate();

// The verdict, and the sheet behind it: what went in, each step with its clause, and what tests say of the code.

import { ROOT } from "../lib/api.js";
import { count, fill, fixed, h, notices, postedSource, symbols, table, words } from "../lib/dom.js";

/** @typedef {Api.Answer<"post", "/calculations/serviceability">} Answer */
/** @typedef {ReturnType<typeof import("./form.js").design>} Design */
/** @typedef {import("./units.js").Units} Units */

const CODES = { aci: "ACI 318-19", "aci-440-11": "ACI 440.11-22", ec2: "Eurocode 2", "is-456": "IS 456" };
const KINDS = { dead: "Dead", sustained: "Sustained live", transient: "Transient live" };
const ASSUMED = {
  attached: "Attached finishes",
  member: "Member",
  preloaded: "Cracked by construction loads",
  age_at_loading_days: "Age at loading, days",
  age_at_attachment_days: "Age at attachment, days",
  months: "Months under load",
  humidity_percent: "Humidity, %",
  cement_class: "Cement class",
  curing_days: "Curing, days",
};

/** @param {Design} design @param {Answer} answer @param {Units} units */
export function showVerdict({ title }, answer, units) {
  const checks = answer.checks ?? [];
  const used = (check) => check.deflection_mm / check.limit_mm;
  const worst = checks.reduce((a, b) => (used(b) > used(a) ? b : a));
  const code = CODES[String(answer.options?.method)];
  const why = answer.bars_yield
    ? "its bars reach their strength under the service load"
    : `${worst.label?.toLowerCase()}, it deflects ${units.show(worst.deflection_mm, "length", 3)} of the ${units.show(worst.limit_mm, "length", 3)} allowed`;
  const shown = table(
    "Checks",
    [
      ["Deflection", (check) => check.label],
      ["Result", (check) => h("strong", { class: !check.passes && "fails" }, check.passes ? "passes" : "fails")],
      ["Greatest", (check) => units.show(check.deflection_mm, "length", 3), "number"],
      ["Limit", (check) => units.show(check.limit_mm, "length", 3), "number"],
      ["Used", (check) => `${fixed(100 * used(check), 0)}%`, "number"],
      ["Clause", (check) => `${check.clause}: ${units.words(check.limit ?? "")}`, "short"],
    ],
    checks,
  );
  const copy = async (event) => {
    const button = event.currentTarget;
    const copied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    button.textContent = copied ? "Copied" : "Copy it from the address bar";
  };
  fill(
    "#outcome",
    title && h("p", { class: "on-paper" }, h("strong", {}, title)),
    h(
      "p",
      { class: `verdict ${answer.passes ? "" : "fails"}` },
      `${answer.passes ? "Passes" : "Fails"} ${code}: ${why}.`,
    ),
    shown,
    notices((answer.warnings ?? []).map((text) => units.words(text))),
    h(
      "p",
      { class: "actions" },
      h("button", { type: "button", click: () => print() }, "Print"),
      h("button", { type: "button", click: copy }, "Copy a link to this check"),
    ),
  );
}

/** @param {Design} design @param {Answer} answer @param {Units} units @returns {string[][]} */
function inputs({ body: { specimen, loads }, sizes }, answer, { show }) {
  const { section, concrete } = specimen;
  const by = (width, depth) => `${show(width, "length")} × ${show(depth, "length")}`;
  const parts = (...texts) => texts.filter(Boolean).join(", ");
  const basis = concrete.strength_basis === "mean" ? "tested mean" : "specified";
  return [
    ["Span", `${show(specimen.span_mm, "span", 5)}, ${specimen.support}`],
    [
      "Section",
      parts(
        `${section.shape}, ${by(section.width_mm, section.height_mm)}`,
        section.flange_width_mm && `flange ${by(section.flange_width_mm, section.flange_thickness_mm)}`,
        section.bottom_flange_width_mm &&
          `bottom flange ${by(section.bottom_flange_width_mm, section.bottom_flange_thickness_mm)}`,
      ),
    ],
    [
      "Concrete",
      parts(
        `${show(concrete.strength_mpa, "concrete")}, ${basis}, on a ${concrete.strength_kind}`,
        concrete.density_kg_m3 && show(concrete.density_kg_m3, "density"),
        concrete.lightweight_factor && `λ = ${concrete.lightweight_factor}`,
      ),
    ],
    ...specimen.bars.map((bar, i) => [
      `Bars, layer ${i + 1}`,
      parts(
        sizes[i] && `${bar.count} × ${sizes[i].words}`,
        `${show(bar.area_mm2, "area")} of ${words(bar.material.kind)} at ${show(bar.depth_mm, "length")} from the top`,
        `modulus ${show(bar.material.modulus_mpa, "bar")}`,
        `strength ${show(bar.material.strength_mpa, "bar")}`,
      ),
    ]),
    ...loads.map((load) => [
      `${KINDS[load.kind]} load`,
      load.point_kn == null
        ? parts(
            show(load.line_kn_m, "line"),
            load.to_mm && `from ${show(load.from_mm, "span")} to ${show(load.to_mm, "span")}`,
          )
        : `${show(load.point_kn, "force")} at ${show(load.position_mm, "span")} from the left`,
    ]),
    ...Object.entries(ASSUMED)
      .filter(([name]) => answer.options?.[name])
      .map(([name, label]) => [label, answer.options?.[name] === true ? "yes" : String(answer.options?.[name])]),
    ...(answer.options?.notional_size_mm
      ? [["Notional size", show(Number(answer.options.notional_size_mm), "length")]]
      : []),
  ];
}

/** @param {Answer} answer @param {Units} units */
function evidence({ evidence: found, no_evidence_reason: reason }, { show }) {
  if (!found) return h("p", {}, "The stored tests cannot say. ", symbols(reason ?? ""));
  const ids = new URLSearchParams((found.specimen_ids ?? []).slice(0, 200).map((id) => ["specimen_id", `${id}`]));
  const [immediate, low, high] = [found.immediate_mm, found.low_mm, found.high_mm].map((mm) => show(mm, "length", 3));
  return [
    h(
      "p",
      {},
      "On ",
      h("a", { href: `${ROOT}/specimens?${ids}` }, `${count(found.n_specimens ?? 0, "tested beam")} like this one`),
      `, from ${count(found.n_series ?? 0, "series", "series")}, ${found.name} predicted ${fixed(found.mean)} times the measured deflection, with a standard deviation of ${fixed(found.sd)}. `,
      `Here it gives ${immediate} at once under the whole load. `,
      h("strong", {}, `Nine real beams in ten would deflect ${low} to ${high}.`),
    ),
    h(
      "p",
      { class: "quiet" },
      `Alike in that ${(found.criteria ?? []).map((text) => (text.startsWith("M_") ? text.replaceAll("_", "") : words(text))).join(", ")}. `,
      "The range is for a first loading, and for concrete of just this strength. It is no part of the code's check.",
    ),
  ];
}

/** @param {Design} design @param {Answer} answer @param {Units} units */
export function showSheet(design, answer, units) {
  const working = table(
    "Working",
    [
      ["Step", (step) => symbols(step.label ?? "")],
      ["Value", (step) => units.step(step.name ?? "", step.value ?? NaN), "number"],
      ["Clause", (step) => step.clause],
    ],
    answer.working ?? [],
  );
  const given = table(
    "Inputs",
    [
      ["Input", (row) => row[0]],
      ["Value", (row) => row[1]],
    ],
    inputs(design, answer, units),
  );
  fill(
    "#sheet",
    h("section", { class: "on-paper" }, h("h2", {}, "Inputs"), given),
    h("h2", {}, "What tests say of this code"),
    evidence(answer, units),
    h("h2", {}, "Working"),
    working,
    h(
      "p",
      { class: "quiet" },
      "The clauses are cited from secondary sources. Check them against your copy of the code.",
    ),
    postedSource("/calculations/serviceability", [design.body], working),
    h(
      "p",
      { class: "on-paper" },
      `Calculated with deflectdb on ${new Date().toLocaleDateString("sv")}. By: ______________  Checked: ______________`,
    ),
    h("p", { class: "on-paper quiet" }, `To reproduce it: ${location.href}`),
  );
}

// The same beam under its whole load by every model, and Gebre's neutral axis.

import { ROOT, all, post } from "../lib/api.js";
import { $, fill, h, notices, postedSource, table } from "../lib/dom.js";
import { guide, lineStyle, pairs, plot } from "../lib/plot.js";

/** @typedef {import("./units.js").Units} Units */
/** @typedef {import("./verdict.js").Answer} Answer */

const SUPPORTS = {
  "pinned,pinned": "simple",
  "fixed,fixed": "fixed",
  "fixed,pinned": "propped",
  "fixed,free": "cantilever",
};

/** One span as a specimen, which has its fixed end at the left, and its loads. @param {object} concrete @param {Answer} answer */
function asSpecimen(concrete, { spans: [span], supports, section }) {
  const mirrored = supports[0].kind !== "fixed" && supports[1].kind === "fixed";
  const ends = mirrored ? supports.toReversed() : supports;
  const bars = span.bars.map(({ area_mm2, depth_mm, kind, modulus_mpa, strength_mpa }) => ({
    area_mm2,
    depth_mm,
    material: { kind, modulus_mpa, strength_mpa },
  }));
  const loads = span.loads
    .filter((load) => !load.self_weight && (load.point_kn || load.line_kn_m))
    .map((load) => ({ ...load, position_mm: mirrored ? span.length_mm - load.from_mm : load.from_mm }));
  const support = SUPPORTS[ends.map((end) => end.kind).join()];
  return { specimen: { span_mm: span.length_mm, support, section, concrete, bars }, loads };
}

/** The loads as one of the loadings that the models know, if they are one. */
function asOneLoading({ specimen: { span_mm: span, support }, loads }) {
  if (loads.every((load) => load.line_kn_m && load.to_mm - load.from_mm === span))
    return {
      loading: { kind: "uniform" },
      load_kn: loads.reduce((sum, load) => sum + (load.line_kn_m * span) / 1000, 0),
    };
  if (!loads.every((load) => load.point_kn)) return null;
  const near = (a, b) => Math.abs(a - b) <= 1e-4 * Math.max(a, b);
  const at = Math.min(...loads.map((load) => load.position_mm));
  const total = (place) =>
    loads.reduce((sum, load) => sum + (place == null || near(load.position_mm, place) ? load.point_kn : 0), 0);
  const load_kn = total();
  if (near(total(at), load_kn)) {
    if (near(at, support === "cantilever" ? span : span / 2)) return { loading: { kind: "point" }, load_kn };
    return support === "simple" && at >= 1 && at < span
      ? { loading: { kind: "point", position_mm: at }, load_kn }
      : null;
  }
  const even =
    support !== "cantilever" && at >= 10 && near(total(at), load_kn / 2) && near(total(span - at), load_kn / 2);
  return even ? { loading: { kind: "two_point", shear_span_mm: at }, load_kn } : null;
}

/** @param {Api.Answer<"post", "/predictions">} answer @param {Map<unknown, unknown>} names @param {Units} units */
function showModels(body, answer, names, units) {
  const { show, words } = units;
  const items = answer.items ?? [];
  const first = (values, kind) => (values?.[0] == null ? "–" : show(values[0], kind, 3));
  const shown = table(
    "Immediate deflection",
    [
      ["Model", (item) => h("a", { href: `${ROOT}/models#${item.model}` }, `${names.get(item.model)}`), "short"],
      ["Deflection", (item) => first(item.deflection_mm, "length"), "number"],
      [
        "90% of real beams",
        (item) => item.low_mm?.[0] != null && `${first(item.low_mm, "length")} to ${first(item.high_mm, "length")}`,
        "number",
      ],
      ["I_e", (item) => first(item.ie_mm4, "inertia"), "number"],
      ["Warnings", (item) => words(item.warnings?.join(" ") ?? ""), "quiet"],
    ],
    items,
  );
  const skipped = (answer.skipped ?? []).map((one) => `${names.get(one.model)}: ${one.reason}`);
  fill("#short", shown, notices(skipped), postedSource("/predictions", [body], shown));
}

/** @param {Api.Answer<"post", "/calculations/neutral-axis">} answer @param {Units} units */
function showProfile(body, answer, units) {
  const { out, name, show, words } = units;
  const along = (values, kind) => (values ?? []).map((value) => out(value, kind));
  const [xs, x] = [along(answer.x_mm, "span"), { label: `From the left support, ${name("span")}` }];
  const height = out(body.specimen.section.height_mm, "length");
  const depth = plot("neutral-axis", "The neutral axis by Gebre. The dashed level is the beam's underside.", {
    x,
    y: { label: `Depth from the top, ${name("length")}`, reverse: true, include: [height] },
    series: [
      guide([0, height], [xs.at(-1), height]),
      { ...lineStyle(0), points: pairs(xs, along(answer.depth_mm, "length")) },
    ],
    height: 260,
  });
  const inertia = plot(
    "inertia",
    `I along the span, which gives ${show(answer.deflection_mm, "length", 3)} at mid-span.`,
    {
      x,
      y: { label: `I, ${name("inertia")}` },
      series: [{ ...lineStyle(0), points: pairs(xs, along(answer.inertia_mm4, "inertia")) }],
      height: 260,
    },
  );
  const warnings = notices((answer.warnings ?? []).map((text) => words(text)));
  fill(
    "#profile",
    h("div", { class: "plots" }, depth, inertia),
    warnings,
    postedSource("/calculations/neutral-axis", [body]),
  );
}

/** @param {import("./request.js").Design} design @param {Answer} answer @param {() => boolean} current */
export async function showOthers({ body, units }, answer, current) {
  if (answer.spans.length > 1) return fill("#short", h("p", {}, "These are for a member of one span."));
  const described = asSpecimen(body.concrete, answer);
  const loaded = described.loads.length > 0 && asOneLoading(described);
  if (!loaded)
    return fill(
      "#short",
      h("p", {}, "These need one shape of load: along the whole span, one point, or an even pair."),
    );
  const beam = { specimen: described.specimen, ...loaded, self_weight: body.self_weight };
  const asked = { ...beam, load_kn: [loaded.load_kn], range: true };
  const [models, predicted, profile] = await Promise.all([
    all("/models"),
    post("/predictions", asked),
    beam.specimen.support === "simple" && post("/calculations/neutral-axis", beam),
  ]);
  if (!current()) return;
  showModels(asked, predicted, new Map(models.map(({ id, name }) => [id, name])), units);
  const notes = [
    body.self_weight === "include" && "As a gauge zeroed under the beam's own weight would read. ",
    units.us && "Every model here takes its SI formulas, ACI's too, and the results are converted.",
  ];
  $("#short").prepend(h("p", { class: "quiet" }, notes));
  if (profile) showProfile(beam, profile, units);
}

import { ROOT, get, post, request, url } from "./lib/api.js";
import { besidesChecks, checkList, checkMarks } from "./lib/checks.js";
import { $, count, fail, figures, fill, h, latest, notices, source, table, tag, words } from "./lib/dom.js";
import { loadingDrawing, sectionDrawing } from "./lib/drawing.js";
import { INK } from "./lib/figure.js";
import { offer, restore, values } from "./lib/forms.js";
import { guide, lineStyle, pairs, plot } from "./lib/plot.js";

const USUAL_MODELS = ["branson", "bischoff", "is-456"];
const MOST_POINTS = 1500;
const UNITS = { mm: "mm", mm2: "mm²", mm4: "mm⁴", mpa: "MPa", kn: "kN", knm: "kNm", kg_m3: "kg/m³" };

const form = $("#query");
const id = location.pathname.split("/").pop();
let key; // a lab that has just uploaded may look at its own draft

/** Each stated value by its path, which is how `inferred` names it. */
function* leaves(value, path) {
  if (typeof value !== "object") yield [path, value];
  else
    for (const [name, inner] of Object.entries(value ?? {})) if (name !== "id") yield* leaves(inner, `${path}.${name}`);
}

function showDescription(specimen) {
  const parts = ["span_mm", "support", "section", "concrete", "bars", "published"];
  const stated = new Map(parts.flatMap((name) => [...leaves(specimen[name], name)]));
  stated.delete("concrete.kind");
  const inferred = new Map(Object.entries(specimen.inferred));
  const rows = [...new Set([...stated.keys(), ...inferred.keys()])].map((path) => {
    const [, name, unit] = path.match(/^(.*?)(?:_(mm[24]?|mpa|knm?|kg_m3))?$/s);
    const value = stated.get(path) ?? "";
    return {
      name: words(name.replace(/^bars\.(\d+)/, (_, index) => `bars ${Number(index) + 1}`).replaceAll(".", ", ")),
      value: typeof value === "number" ? `${figures(value, 6)} ${UNITS[unit] ?? ""}` : value,
      why: inferred.get(path),
    };
  });
  const columns = [
    ["Property", (row) => row.name],
    ["Value", (row) => [row.value, row.why != null && tag("inferred")]],
    ["Why it is inferred", (row) => row.why],
  ];
  fill(
    "#description",
    table("Description", columns.slice(0, inferred.size ? 3 : 2), rows),
    source("/specimens", { specimen_id: id }),
  );
}

function showSource(specimen, series) {
  const doi =
    series.doi &&
    h("a", { href: `https://doi.org/${encodeURI(series.doi.replace(/^.*doi\.org\/|^doi:/, ""))}` }, series.doi);
  const inferred = Object.keys(specimen.inferred).length;
  fill(
    "#source",
    h(
      "p",
      { class: "lead" },
      h("a", { href: `${ROOT}/specimens?series_id=${series.id}` }, series.name),
      ` · ${series.lab}`,
      series.license && ` · ${series.license}`,
      series.status === "draft" && tag("draft"),
      tag(series.vetting === "checked" ? "checked against its source" : "not checked against its source"),
    ),
    series.vetted_by && h("p", {}, `Checked by ${series.vetted_by} on ${series.vetted_at.slice(0, 10)}: `, series.vetting_note),
    h("p", {}, series.citation ?? "No citation is given.", " ", doi),
    [series.notes, specimen.notes].map((text) => text && h("p", { class: "quiet" }, text)),
    inferred > 0 &&
      h(
        "p",
        { class: "quiet" },
        h("a", { href: "#description" }, `${count(inferred, "value is", "values are")} inferred`),
        ", not stated by the source.",
      ),
  );
}

/** The indices of the readings on the rising branch, in order. */
function rising(loads) {
  let top = 0;
  return [...loads.keys()].filter((i) => loads[i] > top && (top = loads[i]));
}

/** `stored` holds the readings without their corrections, if they have any. */
function curves(measured, predicted, zoom, stored) {
  const { window: scored, section } = measured;
  const has = measured.load_kn.length > 0;
  const along = rising(predicted.load_kn);
  const overload = (of, i) => of.ma_knm[i] / section.mcr_knm;
  const models = (point) =>
    predicted.items.map((item, n) => ({
      name: item.model,
      ...lineStyle(n),
      guide: has,
      points: along.map((i) => point(item, i)),
    }));
  const close = zoom && scored.to_kn != null;
  const own = has ? { name: stored ? "corrected" : "measured", colour: INK, width: 1.2 } : {};
  const noise = 0.02 * Math.max(...measured.load_kn); // below this, I_exp is one noise over another
  const stiffness = rising(measured.load_kn)
    .filter((i) => measured.load_kn[i] > noise)
    .map((i) => ({ x: overload(measured, i), y: measured.iexp_mm4[i] && measured.iexp_mm4[i] / section.ig_mm4 }));
  const far = Math.max(1, ...along.map((i) => overload(predicted, i)));
  return [
    plot("curve", "Load against deflection.", {
      x: { label: "Deflection, mm", max: close ? 1.4 * Math.max(...scored.deflection_mm) : undefined },
      y: { label: "Total load, kN", max: close ? 1.15 * scored.to_kn : undefined },
      band: scored.to_kn != null && { from: scored.from_kn, to: scored.to_kn, name: "scored" },
      series: [
        ...(stored ? [{ ...guide(), name: "as recorded", points: pairs(stored.deflection_mm, stored.load_kn) }] : []),
        { ...own, points: pairs(measured.deflection_mm, measured.load_kn) },
        ...models((item, i) => ({ x: item.deflection_mm[i], y: predicted.load_kn[i] })),
        ...checkMarks(measured.checks),
      ],
      height: 400,
    }),
    plot("stiffness", "Stiffness against load. The dashed level is I_cr.", {
      x: { label: "M_a / M_cr", include: [far] },
      y: { label: "I_exp / I_g", min: 0, max: 1.4 },
      series: [
        guide([0, section.icr_mm4 / section.ig_mm4], [2 * far, section.icr_mm4 / section.ig_mm4]),
        { ...own, points: stiffness },
        // A model with another E_c is scaled to the one that I_exp uses.
        ...models((item, i) => ({
          x: overload(predicted, i),
          y: item.ie_mm4[i] && (item.ie_mm4[i] * item.ec_mpa) / section.ec_mpa / section.ig_mm4,
        })),
      ],
      height: 400,
    }),
  ];
}

function trace(record, measured, asked) {
  const facts = [
    count(record.n_readings, "reading") + (record.n_readings > measured.load_kn.length ? ", thinned for the plot" : ""),
    record.cracking_load_kn && `cracked at ${figures(record.cracking_load_kn)} kN`,
    record.failure_load_kn && `failed at ${figures(record.failure_load_kn)} kN`,
  ];
  const file = record.file && !key && h("a", { href: url(`/records/${record.id}/file`) }, record.file.name);
  return [
    h("p", { class: "quiet" }, `${facts.filter(Boolean).join("; ")}. `, record.notes),
    record.file &&
      h(
        "p",
        { class: "quiet" },
        "From ",
        file || record.file.name,
        ". ",
        record.file.readings_edited ? "The readings were edited since." : record.file.reading?.steps.join(" "),
      ),
    source(`/records/${record.id}/predictions`, asked),
  ];
}

async function show() {
  const specimen = await get(`/specimens/${id}`, {}, sessionStorage.getItem("key")).catch((problem) => {
    if (problem.status === 401) return get(`/specimens/${id}`);
    throw problem;
  });
  const find = (withKey) => get("/series", { lab: specimen.lab, name: specimen.series }, withKey);
  const [catalogue, seen] = await Promise.all([get("/models"), find()]);
  if (!seen.items.length) key = sessionStorage.getItem("key");
  document.title = `${specimen.name} · deflectdb`;
  fill("#name", specimen.name);
  showSource(specimen, seen.items[0] ?? (await find(key)).items[0]);
  showDescription(specimen);
  $("#content").hidden = false;
  if (!specimen.records.length) {
    fill("#drawings", sectionDrawing(specimen), loadingDrawing(specimen));
    return fill("#test", h("p", {}, "This specimen has no record yet."));
  }

  offer(
    form.elements.record,
    specimen.records.map((record) => [record.id, record.name]),
    0,
  );
  $("#models").append(
    ...catalogue.items.map((model) =>
      h("label", {}, h("input", { type: "checkbox", name: "model", value: model.id }), ` ${model.id}`),
    ),
  );
  restore(form, new URLSearchParams(location.search || USUAL_MODELS.map((model) => ["model", model])));

  const signedIn = sessionStorage.getItem("key");
  const me = signedIn && (await get("/me", {}, signedIn).catch(() => null));
  const mend = (record) => async (body) => {
    try {
      Object.assign(record, await request(url(`/records/${record.id}`), { method: "PATCH", body, key: signedIn }));
      showSource(specimen, (await find(signedIn)).items[0]); // a change clears the vetting
      await draw();
    } catch (problem) {
      fail(problem);
    }
  };
  const draw = latest(async (current) => {
    const chosen = values(form);
    const record = specimen.records.find((one) => String(one.id) === chosen.get("record"));
    const asked = [...chosen]
      .filter(([name]) => !["record", "zoom"].includes(name))
      .concat([["max_points", MOST_POINTS]]);
    const measured = await get(`/records/${record.id}/predictions`, asked, key);
    const stored = record.corrections && (await get(`/records/${record.id}`, { max_points: MOST_POINTS }, key));
    let predicted = measured;
    if (!record.n_readings) {
      const load_kn = Array.from({ length: 120 }, (_, i) => ((i + 1) / 120) * measured.window.elastic_limit_kn);
      const { inputs, self_weight, model: models } = measured.options;
      predicted = await post(
        "/predictions",
        { specimen_id: specimen.id, loading: record.loading, load_kn, inputs, self_weight, models },
        key,
      );
    }
    if (!current()) return;
    if (!chosen.has("model")) predicted = { ...predicted, items: [], skipped: [] };
    const cautions = predicted.items.flatMap((item) =>
      item.warnings.map((text) => h("li", {}, `${item.model}: ${text}`)),
    );
    fill("#drawings", sectionDrawing(specimen), loadingDrawing(specimen, record.loading));
    fill(
      "#warnings",
      checkList(record, me?.lab === specimen.lab && mend(record)),
      notices([
        ...(record.file?.warnings ?? []),
        ...besidesChecks(measured.warnings),
        ...predicted.skipped.map((one) => `${one.model}: ${one.reason}`),
      ]),
      cautions.length > 0 && h("ul", { class: "quiet" }, cautions),
    );
    fill("#curves", curves(measured, predicted, chosen.has("zoom"), stored));
    fill("#trace", trace(record, measured, asked));
  });
  form.addEventListener("change", () => {
    history.replaceState(null, "", `?${values(form)}`);
    draw();
  });
  await draw();
}

show().catch(fail);

import { ROOT, get } from "./lib/api.js";
import { $, count, fail, figures, fill, fixed, h, latest, notices, source, table, tag } from "./lib/dom.js";
import { clearErrors, offer, restore, showErrors, values } from "./lib/forms.js";
import { guide, intervals, plot, pointStyle } from "./lib/plot.js";

const ENOUGH = { specimens: 5, series: 2 };
const MOST_ROWS = 200;
const MOST_POINTS = 3000;

const form = $("#query");
const picker = $("[name=show]");
const specimenPage = (id) => `${ROOT}/specimens/${id}`;

/** The page's query is the API's, but for `show`, the model whose points are drawn. */
function query(...without) {
  const found = new URLSearchParams(location.search);
  for (const name of ["show", "format", "cursor", ...without]) found.delete(name);
  return found;
}

function verdict(rows, grouped) {
  if (!rows.length) return notices(["No record passes these filters and can be scored, so there is nothing to rank."]);
  if (grouped) return h("p", {}, "Each group is ranked on its own. Mind the number of specimens in it.");
  const best = rows.find((row) => row.model === row.best_model);
  const basis = `${count(best.n_specimens, "specimen")} in ${count(best.n_series, "series", "series")}`;
  if (best.n_specimens < ENOUGH.specimens || best.n_series < ENOUGH.series) {
    return notices([
      `There is too little data to rank the models: ${basis}. The figures describe those tests and no more, and a model may have been fitted to them.`,
    ]);
  }
  const paired = h(
    "a",
    { href: `?${new URLSearchParams([...query(), ["paired", true]])}` },
    "Compare all on the same beams.",
  );
  const same = rows.some((row) => row.partial) && ["Those marked * skip some, which may flatter them. ", paired];
  const tied = rows.filter((row) => row !== best && !row.reference && row.gap_beyond_noise === false).length;
  return h(
    "p",
    {},
    h("strong", {}, best.model),
    ` does best of the models that score all ${basis}. `,
    tied > 0 && `${count(tied, "other is", "others are")} within noise of it. `,
    same,
  );
}

function rankingTable(answer, grouped) {
  const gap = (row) =>
    row.model === row.best_model ? "best" : { true: "clear", false: "noise", null: "–" }[row.gap_beyond_noise];
  const columns = [
    grouped && ["Group", (row) => row.group],
    [
      "Model",
      (row) => [
        h("a", { href: `${ROOT}/models#${row.model}` }, row.model),
        row.partial && " *",
        row.reference && tag("reference"),
      ],
      "short",
    ],
    ["Mean ± sd", (row) => `${fixed(row.mean)} ± ${fixed(row.sd)}`, "number"],
    ["rmsle", (row) => fixed(row.rmsle, 3), "number"],
    ["Specimens", (row) => row.n_specimens, "number"],
    ["Gap", gap],
  ];
  const notes = [
    "rmsle is the root mean square of the ratio's logarithm. Gap says whether the distance to the best is beyond noise.",
    grouped && " A * marks a model that scores fewer specimens than others in its group.",
    answer.next && ` These are the first ${MOST_ROWS} rows; the CSV has all.`,
  ];
  return h(
    "div",
    {},
    table("Ranking", columns.filter(Boolean), answer.items),
    h("p", { class: "quiet" }, notes),
    source("/accuracy", query()),
  );
}

function showSkipped({ skipped, skipped_counts: counts, warnings }) {
  const named = (reason) => {
    const records = skipped.filter((one) => one.model === reason.model && one.reason === reason.reason);
    const specimens = [...new Map(records.map((one) => [one.specimen_id, one.specimen]))];
    const links = specimens
      .slice(0, 12)
      .map(([id, name], i) => [i > 0 && ", ", h("a", { href: specimenPage(id) }, name)]);
    return [links, specimens.length > 12 && " and more"];
  };
  const item = (one) =>
    h("li", {}, `${count(one.n_records, "record")}, by ${one.model ?? "every model"}. ${one.reason} `, named(one));
  fill(
    "#skipped",
    h("h2", {}, "What was skipped"),
    counts.length ? h("ul", {}, counts.map(item)) : h("p", {}, "Nothing."),
    warnings.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, count(warnings.length, "warning")),
        h(
          "ul",
          {},
          warnings.map((text) => h("li", {}, text)),
        ),
      ),
  );
}

const showPoints = latest(async (current) => {
  const asked = query("group_by", "edges");
  const paired = asked.get("paired") === "true"; // pairing depends on all the models asked for
  if (!paired) asked.set("model", picker.value);
  asked.set("limit", paired ? 20000 : MOST_POINTS);
  const answer = await get("/accuracy/points", asked);
  if (!current()) return;
  const rows = answer.items.filter((row) => row.model === picker.value);
  const bySeries = Map.groupBy(rows, (row) => row.series_id);
  const groups = bySeries.size <= 7 ? [...bySeries.values()] : [rows];
  const series = (x, y) =>
    groups.map((members, i) => ({
      name: bySeries.size <= 7 && members[0].series,
      ...pointStyle(i),
      points: members.map((row) => ({
        x: row[x],
        y: row[y],
        href: specimenPage(row.specimen_id),
        title: `${row.specimen} (${row.series}) at ${figures(row.load_kn, 3)} kN: ratio ${fixed(row.ratio)}`,
      })),
    }));
  const both = rows.flatMap((row) => [row.ie_mm4, row.iexp_mm4]);
  const ratio = (name, x, words) =>
    plot(name, `The ratio against ${words}.`, {
      x: { label: words, include: rows.map((row) => 1.03 * row[x]) },
      y: { label: "I_exp / I_e", include: [1.1] },
      series: [guide([0, 1], [2 * Math.max(...rows.map((row) => row[x])), 1]), ...series(x, "ratio")],
    });
  fill(
    "#scatter",
    plot("iexp-against-ie", "Measured against predicted. A point leads to its specimen.", {
      x: { label: "I_e, mm⁴", log: true, include: both },
      y: { label: "I_exp, mm⁴", log: true, include: both },
      series: [guide([1, 1], [1e17, 1e17]), ...series("ie_mm4", "iexp_mm4")],
    }),
    ratio("ratio-against-load", "ma_over_mcr", "M_a / M_cr"),
    ratio("ratio-against-rho", "rho_percent", "ρ, %"),
  );
  const cut =
    answer.next &&
    h("p", { class: "quiet" }, `The first ${count(rows.length, "point")} are drawn. Filter to see others.`);
  fill("#points-source", cut, source("/accuracy/points", asked));
});

const showRanking = latest(
  async (current) => {
    clearErrors(form);
    const answer = await get("/accuracy", [...query("limit"), ["limit", MOST_ROWS]]);
    if (!current()) return;
    const [rows, grouped] = [answer.items, Boolean(answer.options.group_by)];
    const named = rows.map((row) => ({ ...row, name: grouped ? `${row.model}, ${row.group}` : row.model }));
    const caption = "The mean, with ± sd as a thin line and the mean's 95% interval as a thick one.";
    fill("#verdict", verdict(rows, grouped));
    fill("#ranking", rows.length > 0 && [rankingTable(answer, grouped), intervals("ranking", caption, named)]);
    showSkipped(answer);
    $("#points").hidden = !rows.length;
    if (!rows.length) return;
    const models = [...new Set(rows.map((row) => row.model))];
    offer(
      picker,
      models.map((id) => [id, id]),
      0,
    );
    const wanted = new URLSearchParams(location.search).get("show");
    picker.value = models.includes(wanted) ? wanted : rows[0].best_model;
    await showPoints();
  },
  (problem) => {
    for (const part of ["#verdict", "#ranking", "#skipped"]) fill(part);
    $("#points").hidden = true;
    showErrors(form, problem);
  },
);

async function showPublished() {
  const { items, summary, next } = await get("/published-results", { limit: MOST_ROWS });
  if (!items.length) return fill("#published", h("p", {}, "None is stored."));
  const printed = (row) =>
    [
      row.mean != null && `mean ${row.mean}, sd ${figures(row.sd)}`,
      row.mean_min != null && `means ${row.mean_min} to ${figures(row.mean_max)}`,
      row.deflection_mm != null && `${row.deflection_mm} mm at ${figures(row.load_kn)} kN`,
      row.ratio != null && `ratio ${row.ratio}`,
    ]
      .filter(Boolean)
      .join("; ");
  const columns = [
    ["Paper", (row) => row.series, "short"],
    ["Model", (row) => row.model ?? "several", "short"],
    ["Result", printed, "short"],
    ["Of", (row) => [row.specimen, row.reference, row.notes].filter(Boolean).join(". ")],
  ];
  const ratios = items.filter((row) => row.ratio != null);
  const about = `${count(summary.n, "ratio")} of single beams: mean ${fixed(summary.mean, 3)}, sd ${fixed(summary.sd, 3)}`;
  fill(
    "#published",
    table(
      "Published results",
      columns,
      items.filter((row) => row.ratio == null),
    ),
    ratios.length > 0 && h("details", {}, h("summary", {}, about), table("Published ratios", columns, ratios)),
    next && h("p", { class: "quiet" }, `These are the first ${MOST_ROWS}; the CSV has all.`),
    source("/published-results"),
  );
}

function followUrl() {
  form.reset();
  restore(form, query());
  if (query().size) $("#filters").open = true;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const chosen = new URLSearchParams(location.search);
  for (const control of form.elements) chosen.delete(control.name);
  if (form.elements.group_by.value !== query().get("group_by")) chosen.delete("edges");
  history.pushState(null, "", `?${new URLSearchParams([...chosen, ...values(form)])}`);
  showRanking();
});
picker.addEventListener("change", () => {
  history.replaceState(null, "", `?${new URLSearchParams([...query(), ["show", picker.value]])}`);
  showPoints();
});
addEventListener("popstate", () => {
  followUrl();
  showRanking();
});

followUrl();
showRanking();
showPublished().catch(fail);
Promise.all([get("/series", { limit: 1000 }), get("/snapshots", { limit: 1000 })]).then(([series, snapshots]) => {
  offer(
    form.elements.series_id,
    series.items.map((one) => [one.id, one.name]),
  );
  offer(
    form.elements.snapshot,
    snapshots.items.map((one) => [one.name, one.name]),
  );
  for (const name of ["series_id", "snapshot"]) form.elements[name].value = query().get(name) ?? "";
}, fail);

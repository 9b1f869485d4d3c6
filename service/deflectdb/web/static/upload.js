import { ROOT, all, get, multipart, post, request, url } from "./lib/api.js";
import { besidesChecks, checkList } from "./lib/checks.js";
import { $, count, debounced, fill, h, latest, notices } from "./lib/dom.js";
import {
  applyConditions,
  clearErrors,
  dropZones,
  layers,
  faulty,
  offer,
  read,
  faults,
  restore,
  showErrors,
  values,
} from "./lib/forms.js";
import { fileOptions, offerColumns, showPreview } from "./lib/preview.js";

const form = $("#upload");
const {
  key: keyInput,
  series_id: seriesSelect,
  specimen_id: specimenSelect,
  file: fileInput,
  table: tableInput,
} = form.elements;

let key = null; // once the service has accepted it
let ownSeries = [];
let ownSpecimens = [];
let curve = null; // the file as last read, with the options that it was read with
let mended = {}; // the corrections and accepted checks chosen for that curve

const chosenSeries = () => ownSeries.find((one) => String(one.id) === seriesSelect.value);
const chosenSpecimen = () => ownSpecimens.find((one) => String(one.id) === specimenSelect.value);
const problemAt = (field, message) => ({ errors: [{ field, message }] });

/** From a field of a request to the control that holds it. */
const renamed = (top) => (field) =>
  `${top}.${field}`
    .replace(/^series\.specimens\.0\.records\.0/, "record")
    .replace(/^series\.specimens\.0/, "specimen")
    .replace(/^record\.file\./, "options.")
    .replace(/^(record|options)\.file$/, "file");

async function send(top, path, body) {
  try {
    return await post(path, body, key);
  } catch (problem) {
    problem.errors = problem.errors.map((error) => ({ ...error, field: renamed(top)(error.field) }));
    throw problem;
  }
}

async function loadSpecimens(choose) {
  ownSpecimens = chosenSeries() ? await all("/specimens", { series_id: seriesSelect.value }, key) : [];
  offer(
    specimenSelect,
    ownSpecimens.map((one) => [one.id, one.name]),
    2,
  );
  if (choose && [...specimenSelect.options].some((option) => option.value === String(choose)))
    specimenSelect.value = choose;
  $("#is-public").hidden = chosenSeries()?.status !== "published";
  $("#publish").hidden = chosenSeries()?.status !== "draft";
  applyConditions(form);
}

async function loadSeries(series, specimen) {
  const { lab } = await get("/me", {}, key);
  ownSeries = await all("/series", { lab }, key);
  fill("#lab", "Uploading as ", h("strong", {}, lab), ". The key is kept in this tab only.");
  offer(
    seriesSelect,
    ownSeries.map((one) => [one.id, one.name + (one.status === "draft" ? " (draft)" : one.vetting === "checked" ? " (checked)" : "")]),
  );
  if (ownSeries.some((one) => String(one.id) === String(series))) seriesSelect.value = series;
  await loadSpecimens(specimen);
}

async function useKey(series, specimen) {
  key = keyInput.value.trim();
  try {
    if (!/^[!-~]+$/.test(key)) throw new Error("Give the key that your lab was issued.");
    await loadSeries(series, specimen);
    sessionStorage.setItem("key", key);
  } catch (problem) {
    key = null;
    fill("#lab");
    throw problemAt("key", problem.message);
  }
}

function keepTyping() {
  const typed = values(form);
  typed.delete("key");
  sessionStorage.setItem("upload", typed);
}

/** The test and its file, in a new series with this specimen, or else for the chosen specimen. */
function sendTest(query, series) {
  const { specimen, record } = read(form);
  const [files, test] = [{ file: fileInput.files[0] }, { ...record, ...mended, file: fileOptions(form) }];
  if (!series)
    return send(
      "record",
      `/records${query}`,
      multipart(files, { record: { ...test, specimen_id: chosenSpecimen().id } }),
    );
  return send(
    "series",
    `/series${query}`,
    multipart(files, { series: { ...series, specimens: [{ ...specimen, records: [test] }] } }),
  );
}

async function readFile() {
  const span_mm = (chosenSpecimen() ?? read(form).specimen)?.span_mm;
  const options = {
    ...fileOptions(form),
    span_mm: span_mm >= 100 ? span_mm : undefined,
    max_points: 1500,
    errors_in_answer: true,
  };
  const [file, signature] = [fileInput.files[0], JSON.stringify(options)];
  if (curve?.file !== file || curve.signature !== signature) {
    fill("#preview", h("p", {}, "Reading…"));
    curve = { ...(await send("options", "/uploads/preview", multipart({ file }, { options }))), file, signature };
  }
  return curve;
}

/** Read the file and draw it; once the specimen is whole, add its bounds and the warnings of a dry run. */
const check = latest(
  async (current) => {
    if (!fileInput.files.length) return;
    if (!key) throw problemAt("key", "The key is needed to read the file.");
    const found = await readFile();
    if (!current()) return;
    clearErrors(form);
    offerColumns(form, found);
    fill("#warnings", checkList({ checks: found.checks ?? [] }), notices(found.warnings ?? []));
    if (found.errors) {
      const control = (field) =>
        field === "file" ? "file" : field === "span_mm" ? "specimen.span_mm" : `options.${field}`;
      throw { errors: found.errors.map((error) => ({ ...error, field: control(error.field) })) };
    }
    showPreview(found);
    if (specimenSelect.value === "table" || faulty(form, "specimen.").length || faulty(form, "record.").length) return;
    const { specimen = { id: chosenSpecimen().id }, record } = read(form);
    const trial = await sendTest("?dry_run=true", !chosenSpecimen() && { name: `Trial ${Math.random()}` });
    const bounds = await post(
      "/predictions",
      { specimen, loading: record.loading, load_kn: [1], models: ["gross", "cracked"] },
      key,
    );
    if (!current()) return;
    const tried = trial.specimens?.[0].records[0] ?? trial;
    showPreview({ ...found, checks: tried.corrections ? [] : tried.checks }, bounds);
    fill("#warnings", checkList(tried, mend), notices(besidesChecks(trial.warnings)));
  },
  (problem) => {
    clearErrors(form);
    if (!curve || curve.errors || curve.file !== fileInput.files[0]) fill("#preview");
    showErrors(form, problem, { focus: false });
  },
);

function mend(change) {
  mended = { ...mended, ...change };
  check();
}

// A check clears errors, so none may run on after an action has begun to show its own.
let wanted = false;
const later = debounced(() => wanted && check());

function checkSoon() {
  wanted = true;
  later();
}

async function save() {
  if (faulty(form).length) throw faults(faulty(form));
  if (!key) await useKey();
  if (specimenSelect.value === "table") throw problemAt("table", "Add the table's specimens first, then choose one.");
  if (!fileInput.files.length) throw problemAt("file", "Choose the file of readings.");
  const { series, specimen } = read(form);
  let stored;
  if (series) {
    stored = await sendTest("", series);
    await loadSeries(stored.id, stored.specimens[0].id);
  } else {
    if (specimen) {
      await sendTest("?dry_run=true", { name: `Trial ${Math.random()}` }); // so that no specimen is left without its test
      await loadSpecimens((await send("specimen", "/specimens", { ...specimen, series_id: chosenSeries().id })).id);
    }
    stored = await sendTest("");
  }
  // What belongs to this test alone must not carry over to the next.
  for (const name of ["file", "record.cracking_load_kn", "record.failure_load_kn"]) form.elements[name].value = "";
  mended = {};
  if (!$("#preview svg")) fill("#preview");
  fill("#warnings", notices(stored.warnings));
  const state =
    chosenSeries().status === "draft" ? "Saved as a draft, which only your lab sees. " : "Saved and public. ";
  fill("#outcome", state, h("a", { href: `${ROOT}/specimens/${chosenSpecimen().id}` }, `See ${chosenSpecimen().name}`));
}

async function addTable() {
  const empty = [...faulty(form, "key"), ...faulty(form, "series.")];
  if (empty.length) throw faults(empty);
  if (!key) await useKey();
  if (!tableInput.files.length) throw problemAt("table", "Choose the table.");
  if (!chosenSeries()) await loadSeries((await send("series", "/series", read(form).series)).id);
  const { ignore_columns: ignored = "", ...options } = read(form).sheet ?? {};
  options.ignore_columns = ignored
    .split(";")
    .map((name) => name.trim())
    .filter(Boolean);
  const body = multipart({ file: tableInput.files[0] }, { options: { ...options, series_id: chosenSeries().id } });
  const { items, warnings } = await post("/specimens", body, key).catch((problem) => {
    throw problemAt("table", problem.errors.map((error) => error.message).join("\n") || problem.message);
  });
  await loadSpecimens(items[0].id);
  fill(
    "#table-result",
    h("p", {}, `Added ${count(items.length, "specimen")}. Choose the one that this test is of.`),
    notices(warnings),
  );
  checkSoon();
}

async function publish() {
  if (fileInput.files.length) throw problemAt("file", "This test is not saved yet. Save it before you publish.");
  await request(url(`/series/${chosenSeries().id}`), { method: "PATCH", body: { status: "published" }, key });
  await loadSeries();
  fill("#outcome", "Published. ", h("a", { href: `${ROOT}/` }, "See the ranking"));
}

let acting = false;

/** One action at a time, with its errors beside their fields. */
async function act(task) {
  if (acting) return;
  acting = true;
  wanted = false;
  check.cancel();
  clearErrors(form);
  fill("#outcome");
  try {
    await task();
  } catch (problem) {
    showErrors(form, problem);
  } finally {
    acting = false;
    keepTyping();
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  act(save);
});
$("#add-table").addEventListener("click", () => act(addTable));
$("#publish").addEventListener("click", () => act(publish));
keyInput.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault(); // Enter here gives the key; it does not save
  seriesSelect.focus();
});
form.addEventListener("input", keepTyping);
form.addEventListener("change", async ({ target }) => {
  applyConditions(form);
  fill("#outcome");
  try {
    if (target === keyInput) {
      clearErrors(target.closest(".field"));
      await useKey();
    }
    if (target === seriesSelect) await loadSpecimens();
    if (target === fileInput || target.name.startsWith("options.")) mended = {};
    if (target === fileInput) offerColumns(form, null);
    checkSoon();
  } catch (problem) {
    showErrors(form, problem, { focus: false });
  }
  keepTyping();
});

const saved = new URLSearchParams(sessionStorage.getItem("upload") ?? "");
layers(form, saved);
dropZones(form);
restore(form, saved);
keyInput.value = sessionStorage.getItem("key") ?? "";
if (keyInput.value)
  useKey(saved.get("series_id"), saved.get("specimen_id")).catch((problem) => showErrors(form, problem));

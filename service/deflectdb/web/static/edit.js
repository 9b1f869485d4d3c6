// Makes, copies or changes a series, a specimen or a record.

import { EDITABLE, KINDS } from "./edit/kinds.js";
import { offerRereading } from "./edit/rereading.js";
import { ROOT, request, url } from "./lib/api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed, leaveFor, warnOnLeaving } from "./lib/asking.js";
import { changes, valueWords } from "./lib/changes.js";
import { besidesChecks } from "./lib/checks.js";
import { watchSpecimen } from "./lib/describing.js";
import { $, fill, h, table } from "./lib/dom.js";
import { lists } from "./lib/filling.js";
import { applyConditions, clearErrors, faults, faulty, showErrors, values } from "./lib/forms.js";
import { failToFind, hold } from "./lib/owner.js";
import { draftMark, me, onSignIn } from "./lib/session.js";
import { leaves, merged, patchOf, same } from "./lib/trees.js";
import { inWords } from "./lib/wording.js";

const form = /** @type {HTMLFormElement} */ ($("#edit"));
const noun = /** @type {keyof typeof KINDS} */ (form.dataset.kind);
/** @type {import("./edit/kinds.js").Kind<any>} */
const kind = KINDS[noun];
const id = form.dataset.id;
const query = new URLSearchParams(location.search);
const sourceId = id || Number(query.get("copy"));
const load = () => hold(`${kind.path}/${sourceId}`, noun === "record" ? { max_points: EDITABLE } : {});

/** The object that is changed or copied. @type {import("./lib/owner.js").Held | null} */
let held = null;
/** What the form started from, and how that reads from the form. */
let [start, before] = [{}, {}];
let untouched = "";

/** @param {object} object */
function begin(object) {
  kind.write((start = object));
  before = { ...kind.read(start), file: undefined }; // other options for a file are always a change
  untouched = String(values(form));
}

/** Take in what someone else has saved meanwhile, keep what was typed here, and show both. @param {object} mine */
async function reconcile(mine) {
  const [old, base] = [start, before];
  held = await load();
  begin(held.shown);
  const both = merged(base, mine, before);
  kind.write({ ...both, n_readings: held.shown.n_readings });
  const [was, typed] = [leaves(base), leaves(mine)];
  const ours = (/** @type {string} */ path) =>
    !same(was.get(path), typed.get(path)) || !same(leaves(both).get(path), leaves(before).get(path));
  const readings = ["load_kn", "days", "deflection_mm"].some(ours);
  /** @type {(row: {path: string}) => string} */
  const kept = ({ path }) =>
    path === "readings_sha256" && readings
      ? "yours"
      : ours(path)
        ? `yours: ${valueWords(path, leaves(both).get(path))}`
        : "theirs";
  fill(
    "#conflict",
    h("h2", {}, `Someone else has changed this ${noun}`),
    h("p", {}, "Nothing of yours is saved yet. The form now holds their changes and yours. Look, and save again."),
    table(
      "Their changes",
      [
        ["Field", (row) => row.name],
        ["Was", (row) => row.was],
        ["They made it", (row) => row.is],
        ["The form has", kept],
      ],
      changes(old, start),
    ),
  );
  $("#conflict").hidden = false;
  $("#conflict").focus();
}

/** Adding to a published series is publishing. @param {object} body */
async function mayAdd(body) {
  const series = await kind.seriesOf(body);
  if (series?.status !== "published") return true;
  const text = [`“${series.name}” is published, so this is public at once.`, CANNOT_BE_TAKEN_BACK];
  return confirmed({ title: `Publish this ${noun}?`, text, action: "Save and publish" });
}

async function save() {
  if (faulty(form).length) return showErrors(form, faults(faulty(form)));
  const body = kind.read(start);
  if (kind.agreed && !(await kind.agreed(body, start))) return;
  if (!id && !(await mayAdd(body))) return;
  try {
    const saved = id
      ? await request(url(`${kind.path}/${id}`), {
          method: "PATCH",
          body: patchOf(before, body),
          version: held?.version,
        })
      : await kind.create(body, held?.shown);
    leaveFor(ROOT + kind.page(saved), "Saved.", ...besidesChecks(saved.warnings).slice(0, 12).map(inWords));
  } catch (problem) {
    if (/** @type {{status?: number}} */ (problem).status !== 412) throw problem;
    await reconcile(body);
  }
}

/** From a field of the request to the control that holds it. @param {string} field */
function controlOf(field) {
  if (/^(readings|load_kn|days|deflection_mm)\b/.test(field)) return "readings";
  return /^file\b/.test(field)
    ? field.replace(/^file\.(options\.?)?/, "options.").replace(/\.$/, "")
    : `${noun}.${field}`;
}

async function show() {
  $("#needs-key").hidden = Boolean(me);
  if (!me) return;
  held = sourceId ? await load() : null;
  const parent = {
    series_id: Number(query.get("series_id")) || null,
    specimen_id: Number(query.get("specimen_id")) || null,
  };
  const source = held?.shown ?? parent;
  const series = await kind.seriesOf(source);
  if (series && series.lab !== me.lab) throw new Error(`“${series.name}” belongs to another lab.`);
  if (!id) await kind.offerParents(source);
  const copy = { ...source, id: null, name: `${source.name} (copy)`, status: "draft", release_date: null };
  begin(held && !id ? copy : source);
  if (id && noun === "record") offerRereading(source);

  const title = held ? `${id ? "Edit" : "Duplicate"} the ${noun} ${source.name}` : `New ${noun}`;
  document.title = `${title} · deflectdb`;
  fill("h1", title);
  const inside = noun !== "series" && series;
  const beam = series?.specimens.find((one) => one.id === source.specimen_id);
  fill(
    "#within",
    beam && [h("a", { href: `${ROOT}/specimens/${beam.id}` }, beam.name), " in "],
    inside && [h("a", { href: `${ROOT}/series/${inside.id}` }, inside.name), draftMark(inside.id)],
  );
  $("#is-public").hidden = !id || series?.status !== "published";
  $("#is-checked").hidden = (!id && !inside) || series?.vetting !== "checked";
  document.querySelector("#copying")?.toggleAttribute("hidden", !held);
  $("#cancel").setAttribute("href", ROOT + kind.page(source));
  form.hidden = false;
  onSignIn(() => {}); // after a refused key, what was typed is kept
  warnOnLeaving(() => String(values(form)) !== untouched);
}

let saving = false;

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (saving) return;
  saving = true;
  clearErrors(form);
  await save().catch((problem) => showErrors(form, problem, { rename: controlOf }));
  saving = false;
});
form.addEventListener("change", () => applyConditions(form));
lists(form);
if (noun === "specimen") watchSpecimen(form);
show().catch(failToFind);

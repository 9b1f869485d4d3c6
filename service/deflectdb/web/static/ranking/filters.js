// The form of filters and options.

import { all } from "../lib/api.js";
import { $, count, fill, h, tag } from "../lib/dom.js";
import { controls, offer, restore, values } from "../lib/forms.js";
import { draftMark } from "../lib/session.js";
import { applies, change, query } from "./address.js";

/** @type {HTMLFormElement} */
export const form = $("#query");

/** @type {Map<string, {name: string | null, vetting?: string | null}>} */
let series = new Map();
/** The newest first. @type {Api.Schema<"Snapshot">[]} */
export let snapshots = [];

const seriesName = (/** @type {string} */ id) => series.get(id)?.name ?? `Series ${id}`;

/** What the URL names is offered even if no list has it, so that Apply never drops it. @param {URLSearchParams} chosen */
function offerChoices(chosen) {
  const ticked = chosen.getAll("series_id");
  const tick = (/** @type {string} */ id) =>
    h(
      "label",
      { class: "check" },
      h("input", { type: "checkbox", name: "series_id", value: id }),
      h("span", {}, seriesName(id), series.get(id)?.vetting === "checked" && tag("checked"), draftMark(Number(id))),
    );
  fill("#series-choice", [...new Set([...series.keys(), ...ticked])].map(tick));
  const names = new Set([...snapshots.map((one) => one.name), ...chosen.getAll("snapshot")]);
  offer(
    $("#query [name=snapshot]"),
    [...names].map((name) => [name, name]),
  );
  restore(form, chosen);
}

/** The filters and options in force, in the form's words. */
export function filterWords() {
  const asked = query();
  const ids = [...new Set(asked.getAll("series_id"))];
  const said = controls(form)
    .filter((control) => control.name !== "series_id" && asked.get(control.name))
    .map((control) => {
      const [label, value] = [control.closest("label"), asked.get(control.name)];
      const words = [...(label?.childNodes ?? [])]
        .map((node) => node.nodeValue ?? "")
        .join("")
        .trim();
      const option = [...control.querySelectorAll("option")].find((one) => one.value === value);
      return control.type === "checkbox" && value === "true" ? words : `${words}: ${option?.text ?? value}`;
    });
  const named =
    ids.length > 3 ? `Only ${count(ids.length, "series", "series")}` : `Series: ${ids.map(seriesName).join(", ")}`;
  return ids.length ? [named, ...said] : said;
}

const summarise = () => fill("#filter-words", filterWords().join(" · "));

export function restoreFilters() {
  for (const control of controls(form)) if (control.type !== "checkbox") control.value = "";
  for (const field of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll(".field"))) {
    const name = field.querySelector("[name]")?.getAttribute("name") ?? "";
    field.hidden = !applies(name);
    for (const option of field.querySelectorAll("option")) option.disabled = !applies(name, option.value);
  }
  offerChoices(query());
  summarise();
  if (filterWords().length) $("#filters").setAttribute("open", "");
}

export async function loadChoices() {
  const [listed, frozen] = await Promise.all([all("/series"), all("/snapshots")]);
  [series, snapshots] = [new Map(listed.map((one) => [String(one.id), one])), frozen.reverse()];
  offerChoices(values(form));
  summarise();
}

/** @param {() => unknown} changed */
export function watchFilters(changed) {
  /** @param {Event} event @param {URLSearchParams} chosen */
  const apply = (event, chosen) => {
    event.preventDefault();
    const names = ["series_id", ...controls(form).map((control) => control.name)];
    change(chosen.get("group_by") === query().get("group_by") ? names : [...names, "edges"], chosen);
    summarise();
    changed();
  };
  form.addEventListener("submit", (event) => apply(event, values(form)));
  form.addEventListener("reset", (event) => {
    apply(event, new URLSearchParams());
    restoreFilters();
  });
}

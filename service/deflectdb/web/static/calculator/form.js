// The check's form: its rows of bars and loads, its units, and the request that it stands for.

import { $, h } from "../lib/dom.js";
import { applyConditions, controls, numberOf, offer, read, restore } from "../lib/forms.js";
import { plain, unitsOf } from "./units.js";

/** ASTM A615: each size's diameter in inches and its area in square inches. */
const US_BARS = {
  3: [0.375, 0.11],
  4: [0.5, 0.2],
  5: [0.625, 0.31],
  6: [0.75, 0.44],
  7: [0.875, 0.6],
  8: [1, 0.79],
  9: [1.128, 1],
  10: [1.27, 1.27],
  11: [1.41, 1.56],
  14: [1.693, 2.25],
};
/** @type {Map<string, {words: string, diameter: number, area: number}>} */
export const SIZES = new Map();
for (const mm of [6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40])
  SIZES.set(String(mm), { words: `Ø${mm}`, diameter: mm, area: (Math.PI * mm ** 2) / 4 });
for (const [size, [diameter, area]] of Object.entries(US_BARS))
  SIZES.set(`no${size}`, { words: `#${size}`, diameter: 25.4 * diameter, area: 25.4 ** 2 * area });

const STEEL = { si: { modulus: 200000, strength: 500 }, us: { modulus: 29000, strength: 60 } };
const EXAMPLE = {
  "specimen.span_mm": "5000",
  "specimen.section.width_mm": "250",
  "specimen.section.height_mm": "450",
  "specimen.concrete.strength_mpa": "30",
  "specimen.bars.0.size": "20",
  "specimen.bars.0.count": "3",
  "specimen.bars.0.depth_mm": "400",
  "specimen.bars.0.material.kind": "steel",
  "loads.0.kind": "dead",
  "loads.0.line_kn_m": "8",
  "loads.1.kind": "transient",
  "loads.1.line_kn_m": "5",
  self_weight: "include",
};

/** @type {HTMLFormElement} */
export const form = $("#beam");
/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
let system = "si";
export const units = () => unitsOf(system);

/** @param {string} path */
const rowsOf = (path) => /** @type {HTMLFieldSetElement[]} */ ([...$(`[data-rows="${path}"]`).children]);

/** A row's controls are named by its place in the list. @param {string} path */
function renumber(path) {
  const rows = rowsOf(path);
  rows.forEach((row, index) => {
    for (const one of controls(row)) one.name = `${path}.${index}.${(one.dataset.name ??= one.name)}`;
    for (const part of /** @type {NodeListOf<HTMLElement>} */ (row.querySelectorAll("[data-when]")))
      part.dataset.when = `${path}.${index}.${(part.dataset.own ??= part.dataset.when)}`;
    const [legend, remove] = /** @type {HTMLElement[]} */ ([row.firstElementChild, row.lastElementChild]);
    legend.textContent = `${(legend.dataset.words ??= legend.textContent ?? "")} ${index + 1}`;
    remove.setAttribute("aria-label", `Remove ${legend.textContent.toLowerCase()}`);
    remove.hidden = rows.length < 2;
  });
}

/** FRP has no usual modulus or strength, so those of steel are cleared. @param {string} layer */
function suitMaterial(layer) {
  const frp = control(`${layer}.material.kind`).value === "frp";
  for (const name of ["modulus", "strength"]) {
    const one = control(`${layer}.material.${name}_mpa`);
    [one.value, one.placeholder] = frp ? ["", "from the maker"] : [STEEL[system][name], ""];
  }
}

/** @param {string} path */
function addRow(path) {
  /** @type {HTMLTemplateElement} */
  const template = $(`template[data-row="${path}"]`);
  const row = /** @type {HTMLFieldSetElement} */ (template.content.firstElementChild?.cloneNode(true));
  const remove = () => {
    row.remove();
    renumber(path);
    $(`[data-add="${path}"]`).focus();
    form.dispatchEvent(new Event("change"));
  };
  row.append(h("button", { type: "button", click: remove }, "Remove"));
  const size = row.querySelector("[name=size]");
  if (size) {
    offer(size, [...[...SIZES].map(([value, { words }]) => [value, words]), ["area", "by area"]], 0);
    const [counted, byArea] = row.querySelectorAll("[data-when=size]");
    counted.setAttribute("data-when", `size=${[...SIZES.keys()].join("|")}`);
    byArea.setAttribute("data-when", "size=area");
  }
  $(`[data-rows="${path}"]`).append(row);
  renumber(path);
  const name = `${path}.${rowsOf(path).length - 1}`;
  if (size) {
    control(`${name}.size`).value = system === "us" ? "no6" : "16";
    suitMaterial(name);
  }
  return row;
}

function refresh() {
  for (const unit of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-unit]")))
    unit.textContent = units().name(unit.dataset.unit ?? "");
  applyConditions(form);
}

/** The same beam, in the other units. */
function convert() {
  const before = units();
  system = control("units").value;
  for (const one of controls(form)) {
    const [kind, value] = [one.dataset.kind, numberOf(one.value)];
    if (kind && !Number.isNaN(value))
      one.value = plain(units().out(before.into(value, kind), kind), system === "us" ? 6 : 5);
  }
}

/** A link from release 0.1 has one total load, its sustained share, and bars by area. @param {URLSearchParams} saved */
function upgraded(saved) {
  const number = (name, otherwise = 0) => numberOf(saved.get(name) ?? "") || otherwise;
  const [span, share, shearSpan] = [
    number("specimen.span_mm"),
    number("sustained_fraction"),
    number("loading.shear_span_mm"),
  ];
  const tip = saved.get("specimen.support") === "cantilever" ? span : span / 2;
  const places = { point: [tip], two_point: [shearSpan, span - shearSpan] }[saved.get("loading.kind") ?? ""];
  const loads = Object.entries({ dead: share, transient: 1 - share }).flatMap(([kind, part]) => {
    const total = part * number("load_kn");
    const atPoints = places?.map((at) => ({ kind, form: "point", point_kn: total / places.length, position_mm: at }));
    return atPoints ?? [{ kind, line_kn_m: plain((1000 * total) / span, 6) }];
  });
  loads.forEach((load, i) =>
    Object.entries(load).forEach(([name, value]) => saved.set(`loads.${i}.${name}`, `${value}`)),
  );
  for (let i = 0; saved.has(`specimen.bars.${i}.area_mm2`); i++) saved.set(`specimen.bars.${i}.size`, "area");
  saved.set("specimen.concrete.strength_basis", "mean");
  return saved;
}

/** Fill the form from the address, or else with an example. @param {() => void} onUnits */
export function start(onUnits) {
  const given = new URLSearchParams(location.search);
  const saved = given.has("load_kn")
    ? upgraded(given)
    : given.has("specimen.span_mm")
      ? given
      : new URLSearchParams(EXAMPLE);
  system = saved.get("units") === "us" ? "us" : "si";
  for (const [path, marker] of Object.entries({ "specimen.bars": "material.kind", loads: "kind" })) {
    do addRow(path);
    while (saved.has(`${path}.${rowsOf(path).length}.${marker}`));
    $(`[data-add="${path}"]`).addEventListener("click", () => {
      const row = addRow(path);
      form.dispatchEvent(new Event("change"));
      controls(row)[0].focus();
    });
  }
  restore(form, saved);
  refresh();
  form.addEventListener("change", (event) => {
    const { name } = /** @type {HTMLInputElement} */ (event.target);
    if (name === "units") convert();
    if (/\.material\.kind$/.test(name)) suitMaterial(name.replace(".material.kind", ""));
    refresh();
    if (name === "units") onUnits();
  });
}

/** The request in the API's units, and the title. */
export function design() {
  const { units: _, title = "", self_weight, ...body } = read(form);
  for (const one of controls(form).filter(({ dataset }) => dataset.kind)) {
    const path = one.name.split(".");
    const [last, parent] = [path.pop() ?? "", path.reduce((at, name) => at?.[name], body)];
    if (parent?.[last] != null) parent[last] = units().into(parent[last], one.dataset.kind ?? "");
  }
  const sizes = body.specimen.bars.map(({ size }) => SIZES.get(size));
  body.specimen.bars = body.specimen.bars.map(({ size: _, ...bar }, i) =>
    sizes[i] ? { ...bar, diameter_mm: sizes[i].diameter, area_mm2: bar.count * sizes[i].area } : bar,
  );
  body.loads = body.loads.map(({ form: _, ...load }) => load);
  return { title, sizes, body: { ...body, self_weight: self_weight ? "include" : "ignore" } };
}

/** @param {string} field */
export const kindOf = (field) => control(field)?.dataset.kind;

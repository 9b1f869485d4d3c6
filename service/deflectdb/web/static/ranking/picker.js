// Which models compete, picked one by one or by family.

import { $, fill, h } from "../lib/dom.js";
import { change, query } from "./address.js";
import { contenders, families, unconfirmedTag } from "./catalogue.js";

/** @type {(within?: Element | null) => HTMLInputElement[]} */
const boxes = (within) => [...(within ?? $("#models")).querySelectorAll("input")].filter((box) => box.name);
const ticked = (/** @type {HTMLInputElement[]} */ some) => some.filter((box) => box.checked);

function summarise() {
  for (const box of $("#models").querySelectorAll("input")) {
    if (box.name) continue;
    const members = boxes(box.closest("fieldset"));
    box.checked = ticked(members).length === members.length;
    box.indeterminate = !box.checked && ticked(members).length > 0;
  }
  const picked = new Set(query().getAll("model")).size;
  fill("#picked-words", picked ? `${picked} of ${boxes().length}` : `all ${boxes().length}`);
  fill("#none-picked", !ticked(boxes()).length && "Tick at least one. Until then the ranking stays as it was.");
}

export function restorePicker() {
  const picked = query().getAll("model");
  const tick = (attributes, ...words) =>
    h("label", { class: "check" }, h("input", { type: "checkbox", ...attributes }), h("span", {}, words));
  const member = ({ id, name, confirmed }) =>
    tick(
      { name: "model", value: id, checked: !picked.length || picked.includes(id) },
      name,
      unconfirmedTag({ confirmed }),
    );
  fill(
    "#families",
    families(contenders()).map(([family, members]) =>
      h("fieldset", {}, h("legend", {}, tick({}, family)), members.map(member)),
    ),
  );
  summarise();
}

/** @param {() => unknown} changed */
export function watchPicker(changed) {
  /** @param {HTMLInputElement[]} some @param {boolean} checked */
  const set = (some, checked) => {
    for (const box of some) box.checked = checked;
    const picked = ticked(boxes());
    if (picked.length) {
      change(["model"], picked.length < boxes().length ? picked.map((box) => ["model", box.value]) : []);
      changed();
    }
    summarise();
  };
  $("#models").addEventListener("change", ({ target }) => {
    const box = /** @type {HTMLInputElement} */ (target);
    set(box.name ? [box] : boxes(box.closest("fieldset")), box.checked);
  });
  $("#pick-all").addEventListener("click", () => set(boxes(), true));
  $("#pick-none").addEventListener("click", () => set(boxes(), false));
}

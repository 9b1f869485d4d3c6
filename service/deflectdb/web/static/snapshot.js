// A snapshot's page: the address that its citation gives.

import { ROOT, get, url } from "./lib/api.js";
import { $, count, fill, h } from "./lib/dom.js";
import { failToFind } from "./lib/owner.js";

const name = encodeURIComponent($("h1").dataset.name ?? "");

async function show() {
  const { lab, created_at, notes, sha256, n_series, n_specimens, n_records } = await get(`/snapshots/${name}`);
  const size = `${count(n_records ?? 0, "record")} of ${count(n_specimens ?? 0, "beam")} from ${n_series} series`;
  fill(
    "#about",
    h("p", { class: "lead" }, `${size}, frozen by ${lab} on ${created_at?.slice(0, 10)}. It never changes.`),
    notes && h("p", { class: "quiet notes" }, notes),
    h("p", { class: "notes" }, "SHA-256 ", h("code", {}, sha256)),
  );
  const uses = [
    ["Rank the models on it", `${ROOT}/?snapshot=${name}`],
    ["Download it, as a zip", url(`/snapshots/${name}/bundle`)],
    ["Cite it and its series, as BibTeX", url(`/snapshots/${name}/bibtex`)],
  ];
  fill(
    "#uses",
    uses.map(([label, href]) => h("li", {}, h("a", { href }, label))),
  );
}

show().catch(failToFind);

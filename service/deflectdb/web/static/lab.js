import { ROOT, all } from "./lib/api.js";
import { $, fail, fill, h, source, table, tag } from "./lib/dom.js";
import { draftTag, me } from "./lib/session.js";

/** @type {import("./lib/dom.js").Column<Api.Schema<"StoredSeries">>[]} */
const COLUMNS = [
  [
    "Series",
    (row) => [
      h("a", { href: `${ROOT}/series/${row.id}` }, row.name),
      row.status === "draft" && draftTag(),
      row.vetting === "checked" && tag("checked"),
    ],
  ],
  [
    "Seen by",
    (row) =>
      row.status === "published" ? "everyone" : `your lab${row.release_date ? `, until ${row.release_date}` : ""}`,
  ],
  ["Specimens", (row) => row.n_specimens, "number"],
  ["Licence", (row) => row.license ?? "none", "wide-only"],
  ["Made", (row) => row.created_at?.slice(0, 10), "short wide-only"],
];

async function show() {
  $("#needs-key").hidden = Boolean(me);
  if (!me) return;
  const own = (await all("/series", { lab: me.lab })).reverse();
  fill("h1", `Series of ${me.lab}`);
  fill(
    "#list",
    own.length
      ? [table("Your series", COLUMNS, own), source("/series", { lab: me.lab })]
      : h("p", {}, "Your lab has no series yet. A new one stays a private draft until you publish it."),
  );
  $("#content").hidden = false;
}

show().catch(fail);

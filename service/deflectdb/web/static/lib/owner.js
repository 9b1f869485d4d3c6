// What a lab does to its own series, specimens and records outside a form. Each step asks first.

import { ROOT, request, send, url } from "./api.js";
import { CANNOT_BE_TAKEN_BACK, confirmed, leaveFor } from "./asking.js";
import { changes } from "./changes.js";
import { count, fail, h } from "./dom.js";
import { same } from "./trees.js";
import { inWords } from "./wording.js";

/** @typedef {Api.Schema<"StoredSeries">} Series */
/** @typedef {Awaited<ReturnType<typeof hold>>} Held */

/** An object as this page read it. @param {string} path @param {import("./api.js").Query} [query] */
export async function hold(path, query) {
  const response = await send(url(path, query));
  return { path, query, shown: await response.json(), version: response.headers.get("ETag") };
}

/** @type {(was: Held, is: Held) => Promise<never>} */
function showTheirs({ shown }, { shown: now }) {
  const theirs = changes(shown, now).map(({ name, was, is }) => `${name}: ${was} → ${is}`);
  leaveFor(
    location.href.split("#")[0],
    `Nothing was done, because someone else has changed “${shown.name}” meanwhile. Look, and try again.`,
    ...(theirs.length ? theirs.slice(0, 12) : ["The change is in what it holds."]),
  );
  return new Promise(() => {}); // the page is going
}

/**
 * A change that is not made if someone else's came first. If-Match covers the object itself, and reading it again
 * covers its specimens and records, which would otherwise be published or deleted unseen.
 * @type {(held: Held, method: string, body?: object) => Promise<{warnings: string[]} | null>}
 */
export async function change(held, method, body) {
  const { path, query, shown, version } = held;
  const now = await hold(path, query);
  if (!same(now.shown, shown)) return showTheirs(held, now);
  return request(url(path), { method, body, version }).catch(async (problem) => {
    if (problem.status !== 412) throw problem;
    return showTheirs(held, await hold(path, query));
  });
}

/** @param {Series} series */
export function contents({ specimens }) {
  const records = specimens.flatMap((specimen) => specimen.records);
  return `${count(specimens.length, "specimen")} and ${count(records.length, "record")}`;
}

/** @param {Omit<Held, "shown"> & {shown: Series}} held */
export async function publish(held) {
  const series = held.shown;
  const lacks = [!series.citation && "citation", !series.license && "licence"].filter(Boolean);
  const blocked = series.specimens.flatMap((one) => one.records).filter((one) => one.checks.some((c) => c.blocks));
  const text = [
    `Everyone will see its ${contents(series)}, and they will count in the ranking.`,
    lacks.length > 0 && `It has no ${lacks.join(" and no ")} yet.`,
    blocked.length > 0 && `A check keeps ${count(blocked.length, "record")} from being scored.`,
    CANNOT_BE_TAKEN_BACK,
  ];
  if (!(await confirmed({ title: `Publish “${series.name}”?`, text, action: "Publish" }))) return;
  const answer = await change(held, "PATCH", { status: "published" });
  leaveFor(`${ROOT}/series/${series.id}`, "Published.", ...(answer?.warnings ?? []).map(inWords));
}

/** @param {Omit<Held, "shown"> & {shown: Series}} held */
export async function unpublish(held) {
  const series = held.shown;
  const text = [
    "It becomes a draft again: only your lab sees it, it leaves the public ranking, and others' links to it break.",
    "Its having been public cannot be undone: downloads and snapshots keep it, and its history shows again if you publish it.",
  ];
  if (!(await confirmed({ title: `Unpublish “${series.name}”?`, text, action: "Unpublish", danger: true }))) return;
  await change(held, "PATCH", { status: "draft" });
  leaveFor(`${ROOT}/series/${series.id}`, "Unpublished. Only your lab sees it now.");
}

/** @type {(held: Held, about: {series: Series, holds?: string, then: string}) => Promise<void>} */
export async function remove(held, { series, holds, then }) {
  const text = [
    `${holds ? `Its ${holds} will go with it. ` : ""}This cannot be undone.`,
    series.status === "published"
      ? "It has been public, so its history stays readable, and snapshots keep what they froze."
      : "Nothing that was only ever a draft is kept. If it was once public, snapshots keep what they froze, and its " +
        "history stays hidden unless the series is published again.",
    series.vetting === "checked" && "The series loses its mark as checked.",
  ];
  if (!(await confirmed({ title: `Delete “${held.shown.name}”?`, text, action: "Delete", danger: true }))) return;
  await change(held, "DELETE");
  leaveFor(`${ROOT}${then}`, `Deleted “${held.shown.name}”.`);
}

/** @type {(label: string, task: () => Promise<unknown>, kind?: string) => HTMLElement} */
export const actionButton = (label, task, kind) =>
  h("button", { type: "button", class: kind, click: () => task().catch(fail) }, label);

/** @type {(label: string, path: string) => HTMLElement} */
export const actionLink = (label, path) => h("a", { class: "button", href: `${ROOT}${path}` }, label);

/** The error for a page's own object. A draft is as good as missing to all but its lab. @param {Error & {status?: number}} problem */
export function failToFind(problem) {
  fail(problem);
  if (problem.status !== 404 || !document.querySelector("#signed-in[hidden]")) return;
  const signIn = h("button", { type: "button", "data-sign-in": true }, "Sign in");
  document.querySelector("#failure")?.append(" If it is a draft of your lab's, it shows once you sign in. ", signIn);
}

// Who is signed in, and which series are that lab's drafts. Both are known before any module that imports this runs.

import { all, get, storeKey, storedKey } from "./api.js";
import { h } from "./dom.js";

/** @type {Api.Schema<"Me"> | null} */
export let me = null;

/** @type {Set<number>} */
let drafts = new Set();

/** @param {number | null} seriesId */
export const isDraft = (seriesId) => drafts.has(Number(seriesId));

export const draftTag = () => h("span", { class: "tag draft", title: "Only your lab sees it" }, "draft");

/** To put after the name of a series, or of anything in it: a tag if it is a draft, or else nothing. @param {number | null} seriesId */
export const draftMark = (seriesId) => isDraft(seriesId) && draftTag();

/** The same where only text will do, as in a plot or an option. @param {string} name @param {number | null} seriesId */
export const markedName = (name, seriesId) => (isDraft(seriesId) ? `${name} (draft)` : name);

export const hasDrafts = () => drafts.size > 0;

/** Call it after making, publishing or unpublishing a series. */
export async function loadDrafts() {
  drafts = new Set(storedKey() ? (await all("/series", { status: "draft" })).map((series) => Number(series.id)) : []);
}

/** @type {(() => unknown) | null} */
let listener = null;

/** A page is loaded again when someone signs in, unless it has work to keep and gives this. @param {() => unknown} update */
export const onSignIn = (update) => void (listener = update);

/** Whether the page has brought itself up to date. @param {string} key */
export async function signIn(key) {
  if (!/^[!-~]+$/.test(key)) throw new Error("Give the key that your lab was issued.");
  me = await get("/me", {}, key);
  storeKey(key);
  if (!listener) return false;
  await loadDrafts();
  await listener();
  return true;
}

export function signOut() {
  storeKey(null);
  sessionStorage.clear();
  me = null;
  location.reload();
}

/** Opens the header's dialog. */
export const askToSignIn = () => /** @type {HTMLDialogElement} */ (document.querySelector("#sign-in")).showModal();

export let keyWasRefused = false;

addEventListener("keyrefused", () => {
  me = null;
  keyWasRefused = true;
});

// If the service cannot be reached, the page's own first call says so.
if (storedKey()) [me] = await Promise.all([get("/me"), loadDrafts()]).catch(() => [null]);

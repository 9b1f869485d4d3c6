// On every page: signing in and out, and downloads that carry the key.

import { send, storedKey, url } from "./lib/api.js";
import { $, download, fail, fill } from "./lib/dom.js";
import { clearErrors, showErrors } from "./lib/forms.js";
import { askToSignIn, keyWasRefused, me, signIn, signOut } from "./lib/session.js";

const form = $("#sign-in form");

function show() {
  $("#signed-in").hidden = !me;
  $("#open-sign-in").hidden = Boolean(me);
  fill("#own-lab", me?.lab);
  if (me) $("#key-refused").hidden = true;
}

form.addEventListener("submit", async (/** @type {Event} */ event) => {
  event.preventDefault();
  clearErrors(form);
  try {
    if (!(await signIn(form.elements.lab_key.value.trim()))) return location.reload();
    $("#sign-in").close();
    form.reset();
    show();
  } catch (problem) {
    showErrors(form, { errors: [{ field: "lab_key", message: /** @type {Error} */ (problem).message }] });
  }
});
$("#sign-in [data-close]").addEventListener("click", () => $("#sign-in").close());
$("#sign-out").addEventListener("click", signOut);

/** A link cannot send the key, so without this a draft would be missing from what it downloads. @param {string} address */
async function save(address) {
  const response = await send(address);
  const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1] ?? "deflectdb.json";
  const content = await response.blob();
  download(decodeURIComponent(name), content.type, content);
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  if (target.closest("[data-sign-in]")) return askToSignIn();
  const address = target.closest("main a")?.getAttribute("href");
  if (event.defaultPrevented || !storedKey() || !address) return;
  if (!new URL(address, location.href).href.startsWith(url("/")) || address.includes("/api/v1/docs")) return;
  event.preventDefault();
  save(address).catch(fail);
});

function sayRefused() {
  $("#key-refused").hidden = false;
  show();
}

addEventListener("keyrefused", sayRefused);
// Signed out in another tab: its drafts must not stay on show in this one.
addEventListener("storage", () => me && !storedKey() && location.reload());
if (keyWasRefused) sayRefused();
show();

// On every page: signing in and out, and downloads that carry the key.

import { send, storedKey, url } from "./lib/api.js";
import { showNews } from "./lib/asking.js";
import { $, download, fail, fill } from "./lib/dom.js";
import { clearErrors, read, showErrors } from "./lib/forms.js";
import { askToSignIn, keyWasRefused, me, signIn, signOut } from "./lib/session.js";

/** @type {HTMLDialogElement} */
const dialog = $("#sign-in");
/** @type {HTMLFormElement} */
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
    if (!(await signIn(read(form).lab_key?.trim() ?? ""))) return location.reload();
    dialog.close();
    form.reset();
    show();
  } catch (problem) {
    showErrors(form, { errors: [{ field: "lab_key", message: /** @type {Error} */ (problem).message }] });
  }
});
$("#sign-in [data-close]").addEventListener("click", () => dialog.close());
$("#sign-out").addEventListener("click", () => {
  signOut();
  show(); // the page stays if its user keeps unsaved work
});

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
// Signed out in another tab, or come back to with the Back button: the drafts on show may no longer be this user's.
addEventListener("storage", ({ key }) => me && (key ?? ":key").endsWith(":key") && location.reload());
addEventListener("pageshow", ({ persisted }) => persisted && (me || storedKey()) && location.reload());
if (keyWasRefused) sayRefused();
show();
showNews();

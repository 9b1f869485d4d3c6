// Asking before a step that matters, and telling of it on the page that follows.

import { $, h } from "./dom.js";

/**
 * Whether the user agrees. The focus starts on Cancel, so that a second Enter does no harm.
 * @param {{title: string, text: (string | false | null | undefined)[], action: string, danger?: boolean}} question
 * @returns {Promise<boolean>}
 */
export function confirmed({ title, text, action, danger }) {
  const buttons = h(
    "p",
    { class: "actions" },
    h("button", { value: "yes", class: danger ? "primary danger" : "primary" }, action),
    h("button", { autofocus: true }, "Cancel"),
  );
  const dialog = h(
    "dialog",
    { role: "alertdialog", "aria-labelledby": "question", "aria-describedby": "consequences" },
    h("h2", { id: "question" }, title),
    h(
      "div",
      { id: "consequences" },
      text.map((paragraph) => paragraph && h("p", {}, paragraph)),
    ),
    h("form", { method: "dialog" }, buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}

export const CANNOT_BE_TAKEN_BACK =
  "This cannot be wholly undone: what others download stays with them, a snapshot keeps what it froze, " +
  "and each later correction leaves the earlier version in the public history.";

let leaving = false;

/** @param {() => boolean} unsaved */
export const warnOnLeaving = (unsaved) =>
  addEventListener("beforeunload", (event) => !leaving && unsaved() && event.preventDefault());

/** Go to a page, which then shows these lines. @param {string} address @param {string[]} lines */
export function leaveFor(address, ...lines) {
  leaving = true;
  sessionStorage.setItem("news", JSON.stringify(lines));
  if (new URL(address, location.href).href === location.href) location.reload();
  else location.assign(address);
}

export function showNews() {
  /** @type {string[]} */
  const lines = JSON.parse(sessionStorage.getItem("news") ?? "[]");
  sessionStorage.removeItem("news");
  $("#news").replaceChildren(...lines.map((line) => h("p", {}, line)));
}

// A tab for each question, and one for the mixed table. They are links, so each can be opened apart or cited.

import { $ } from "../lib/dom.js";
import { question, withQuestion } from "./address.js";

const tabs = [...$("#questions").querySelectorAll("a")];

/** Which beams this tab is about, to stand in a caption. */
export const tabWords = () => tabs.find((tab) => tab.dataset.question === question())?.dataset.about ?? "";

export function showTabs() {
  for (const tab of tabs) {
    tab.href = withQuestion(tab.dataset.question ?? "");
    tab.ariaCurrent = tab.dataset.question === question() ? "true" : null;
  }
  $("#about-tab").textContent = tabWords();
}

/** @param {() => unknown} changed */
export function watchTabs(changed) {
  for (const tab of tabs) {
    tab.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      if (tab.ariaCurrent) return;
      history.pushState(null, "", tab.href);
      changed();
    });
  }
}

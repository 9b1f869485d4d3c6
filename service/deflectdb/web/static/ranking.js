import { get } from "./lib/api.js";
import { $, fail, fill, latest } from "./lib/dom.js";
import { clearErrors, showErrors } from "./lib/forms.js";
import { address, change, query } from "./ranking/address.js";
import { OWN, loaded, nameOf } from "./ranking/catalogue.js";
import { showCite, watchCite } from "./ranking/cite.js";
import { form, loadChoices, restoreFilters, watchFilters } from "./ranking/filters.js";
import { showLongTerm } from "./ranking/long-term.js";
import {
  clearOwnErrors,
  fitOwn,
  hasFormula,
  ownName,
  restoreOwn,
  showOwn,
  showOwnErrors,
  watchOwn,
} from "./ranking/own.js";
import { restorePicker, watchPicker } from "./ranking/picker.js";
import { showPoints } from "./ranking/points.js";
import { showPublished } from "./ranking/published.js";
import { findDrafts, showDrafts } from "./ranking/series.js";
import { showSkipped } from "./ranking/skipped.js";
import { MOST_ROWS, showTable } from "./ranking/table.js";
import { showExcluded, showInfluential, showVerdict } from "./ranking/verdict.js";

/** @type {HTMLInputElement[]} */
const weights = [...$("#weighing").querySelectorAll("input")];

/**
 * While figures are not yet those of the URL, they cannot be taken away.
 * @param {boolean} busy @param {string[]} selectors
 */
function setBusy(busy, ...selectors) {
  for (const part of selectors.map((selector) => $(selector))) {
    part.classList.toggle("stale", busy);
    part.inert = busy;
  }
}

const showRanking = latest(
  async (current) => {
    clearErrors(form);
    clearOwnErrors();
    setBusy(true, "#ranking", "#scatter", "#cite-series");
    showExcluded();
    showLongTerm.cancel();
    fill("#own-words", address().get("formula"));
    const [answer, drafts] = await Promise.all([
      get("/accuracy", [...query(), ["limit", MOST_ROWS]]),
      findDrafts(),
      loaded,
    ]);
    if (!current()) return;
    // A formula that fails leaves the catalogue's ranking standing.
    const failed = (problem) => (current() && showOwnErrors(problem), null);
    const fit = hasFormula() ? await fitOwn(answer.options ?? {}, true).catch(failed) : null;
    if (!current()) return;
    const ranking = fit?.ranking ?? /** @type {import("./ranking/rows.js").Ranking} */ (answer);
    const named = (/** @type {string | null} */ id) => (id === OWN ? ownName() : nameOf(id));
    showOwn(fit);
    showVerdict(ranking);
    showDrafts(drafts);
    showTable(ranking, fit);
    showInfluential(ranking, named);
    showSkipped(ranking, named);
    showLongTerm();
    $("#cite").hidden = !ranking.items.length;
    setBusy(false, "#ranking");
    await Promise.all([showPoints(ranking.items, fit), showCite()]);
    if (!current()) return;
    setBusy(false, "#scatter", "#cite-series");
    if (location.hash === "#points") $("#points").scrollIntoView();
  },
  (problem) => {
    for (const part of ["#verdict", "#drafts", "#result", "#ranking", "#influential", "#long-term", "#skipped"])
      fill(part);
    $("#points").hidden = $("#cite").hidden = true;
    showErrors(form, problem);
  },
);

function followUrl() {
  restoreFilters();
  restoreOwn();
  loaded.then(restorePicker, fail);
  for (const radio of weights) radio.checked = radio.value === (query().get("weight") ?? "specimen");
  if (hasFormula()) $("#yours").setAttribute("open", "");
  showRanking();
}

for (const radio of weights) {
  radio.addEventListener("change", () => {
    change(["weight"], radio.defaultChecked ? [] : [["weight", radio.value]]);
    showRanking();
  });
}
watchFilters(showRanking);
watchPicker(showRanking);
watchOwn(showRanking);
watchCite(() => {
  followUrl();
  loadChoices().catch(fail);
});
addEventListener("popstate", followUrl);

followUrl();
loadChoices().catch(fail);
loaded.then(showPublished).catch(fail);

import { get } from "./lib/api.js";
import { $, fail, fill, latest } from "./lib/dom.js";
import { clearErrors, showErrors } from "./lib/forms.js";
import { address, applies, change, query, question, route } from "./ranking/address.js";
import { loadAnswers, showAnswers, showCodes } from "./ranking/answers.js";
import { OWN, contenderName, loaded } from "./ranking/catalogue.js";
import { showCite, watchCite } from "./ranking/cite.js";
import { form, loadChoices, restoreFilters, watchFilters } from "./ranking/filters.js";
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
import { showTabs, watchTabs } from "./ranking/tabs.js";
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
    part.inert = busy && !part.ariaLive; // an inert region's news would not be read out
  }
}

const showRanking = latest(
  async (current) => {
    clearErrors(form);
    clearOwnErrors();
    setBusy(true, "#answers", "#verdict", "#ranking", "#codes", "#scatter", "#cite-series");
    showExcluded();
    showTabs();
    fill("#own-words", address().get("formula"));
    const [answer, answers, drafts] = await Promise.all([
      get(route(), [...query(), ["limit", MOST_ROWS]]),
      loadAnswers(),
      findDrafts(),
      loaded,
    ]);
    if (!current()) return;
    // A formula that fails leaves the catalogue's ranking standing.
    const failed = (problem) => (current() && showOwnErrors(problem), null);
    const fit = hasFormula() ? await fitOwn(answer.options ?? {}, true).catch(failed) : null;
    if (!current()) return;
    const ranking = fit?.ranking ?? /** @type {import("./ranking/rows.js").Ranking} */ (answer);
    const named = (/** @type {string | null} */ id) => (id === OWN ? ownName() : contenderName(id));
    const answerTo = (/** @type {string} */ asked) =>
      Array.isArray(answers) ? answers.find((one) => one.question === asked) : undefined;
    showAnswers(answers);
    showOwn(fit);
    showVerdict(ranking, answerTo("long-term"));
    showDrafts(drafts);
    showTable(ranking, fit);
    showInfluential(ranking, named);
    showCodes(answerTo(question()));
    showSkipped(ranking, named, answerTo(question()));
    $("#cite").hidden = !ranking.items.length;
    setBusy(false, "#answers", "#verdict", "#ranking", "#codes");
    await Promise.all([showPoints(ranking.items, fit), showCite()]);
    if (!current()) return;
    setBusy(false, "#scatter", "#cite-series");
    if (location.hash === "#points") $("#points").scrollIntoView();
  },
  (problem) => {
    for (const part of ["#answers", "#verdict", "#drafts", "#result", "#ranking", "#codes", "#influential", "#skipped"])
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
  $("#yours").hidden = !applies("formula");
  if (hasFormula()) $("#yours").setAttribute("open", "");
  showRanking();
}

for (const radio of weights) {
  radio.addEventListener("change", () => {
    change(["weight"], radio.defaultChecked ? [] : [["weight", radio.value]]);
    showRanking();
  });
}
watchTabs(followUrl);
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

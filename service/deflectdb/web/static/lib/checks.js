// A curve's checks, as a list with their remedies and as marks on its plot.

import { correctionWords } from "./corrections.js";
import { h } from "./dom.js";
import { explained } from "./guide.js";
import { pointStyle } from "./plot.js";
import { inWords } from "./wording.js";

/** A series for `plot`. */
export const checkMarks = (checks) =>
  checks.length
    ? [{ name: "anomaly", ...pointStyle(1), points: checks.map((one) => ({ x: one.deflection_mm, y: one.load_kn })) }]
    : [];

/** The warnings that the list of checks does not already show. */
export const besidesChecks = (warnings) =>
  warnings.filter((text) => !/(Check|Blocked by the check) [a-z-]+: /.test(text));

/**
 * `change` is given what to send as a PATCH of the record. Without it, the remedies are only named.
 * @param {Pick<Api.Schema<"StoredRecord">, "checks"> & Partial<Api.Schema<"StoredRecord">>} record
 * @param {((patch: object) => unknown) | false} [change]
 */
export function checkList({ checks, corrections, accepted_checks, file }, change) {
  const action = (label, patch) => h("button", { type: "button", click: () => change && change(patch) }, label);
  const accepted = accepted_checks ?? [];
  const state = (check) => (check.accepted ? "Accepted by the lab" : check.blocks ? "Not scored" : "Anomaly");
  const item = (check) =>
    h(
      "li",
      {},
      h("strong", {}, explained(state(check), "/guide/guides/checks"), ": "),
      inWords(check.message),
      h(
        "ul",
        {},
        check.remedies.map(({ label, corrections }) => h("li", {}, change ? action(label, { corrections }) : label)),
        change &&
          h(
            "li",
            {},
            check.accepted
              ? action("Take the acceptance back", { accepted_checks: accepted.filter((code) => code !== check.code) })
              : action("The readings are right: accept", { accepted_checks: [...accepted, check.code] }),
          ),
      ),
    );
  return [
    checks.length > 0 && h("ul", { class: "notice", "aria-label": "Checks" }, checks.map(item)),
    corrections &&
      h(
        "p",
        {},
        explained("Corrected", "/guide/start/glossary#correction"),
        `: ${correctionWords({ corrections, file })}. The readings themselves are kept as they were. `,
        change && action("Remove the corrections", { corrections: null }),
      ),
  ];
}

// A curve's checks, as a list with their remedies and as marks on its plot.

import { count, h } from "./dom.js";
import { pointStyle } from "./plot.js";
import { inWords } from "./wording.js";

/** A series for `plot`. */
export const checkMarks = (checks) =>
  checks.length
    ? [{ name: "check", ...pointStyle(1), points: checks.map((one) => ({ x: one.deflection_mm, y: one.load_kn })) }]
    : [];

/** The warnings that the list of checks does not already show. */
export const besidesChecks = (warnings) =>
  warnings.filter((text) => !/(Check|Blocked by the check) [a-z-]+: /.test(text));

function described({ ignore_gauges, ignore_readings, slips, add_load_kn, add_deflection_mm }) {
  const ignored = ignore_readings?.reduce((sum, span) => sum + span.last - span.first + 1, 0);
  return [
    ignore_gauges && `the gauge in column ${ignore_gauges.join(" and ")} is left out`,
    ignored && `${count(ignored, "reading is", "readings are")} left out`,
    slips && `${count(slips.length, "slip is", "slips are")} closed`,
    add_load_kn && `${add_load_kn} kN is added to each load`,
    add_deflection_mm && `${add_deflection_mm} mm is added to each deflection`,
  ]
    .filter(Boolean)
    .join("; ");
}

/**
 * `change` is given what to send as a PATCH of the record. Without it, the remedies are only named.
 * @param {Pick<Api.Schema<"StoredRecord">, "checks"> & Partial<Api.Schema<"StoredRecord">>} record
 * @param {((patch: object) => unknown) | false} [change]
 */
export function checkList({ checks, corrections, accepted_checks }, change) {
  const action = (label, patch) => h("button", { type: "button", click: () => change && change(patch) }, label);
  const accepted = accepted_checks ?? [];
  const state = (check) => (check.accepted ? "Accepted by the lab" : check.blocks ? "Not scored" : "Check");
  const item = (check) =>
    h(
      "li",
      {},
      h("strong", {}, `${state(check)}: `),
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
        `Corrected: ${described(corrections)}. The readings themselves are kept as they were. `,
        change && action("Remove the corrections", { corrections: null }),
      ),
  ];
}

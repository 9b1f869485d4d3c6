// The records that were left out, and the warnings.

import { count, fill, h } from "../lib/dom.js";
import { specimenPage } from "./address.js";

export function showSkipped({ skipped, skipped_counts: counts, warnings }, nameOf) {
  const named = (reason) => {
    const records = skipped.filter((one) => one.model === reason.model && one.reason === reason.reason);
    const specimens = [...new Map(records.map((one) => [one.specimen_id, one.specimen]))];
    const links = specimens
      .slice(0, 12)
      .map(([id, name], i) => [i > 0 && ", ", h("a", { href: specimenPage(id) }, name)]);
    return [links, specimens.length > 12 && " and more"];
  };
  const by = (one) => (one.model ? nameOf(one.model) : "every model");
  const item = (one) => h("li", {}, `${count(one.n_records, "record")}, by ${by(one)}. ${one.reason} `, named(one));
  fill(
    "#skipped",
    h("h2", {}, "What was skipped"),
    counts.length ? h("ul", {}, counts.map(item)) : h("p", {}, "Nothing."),
    warnings.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, count(warnings.length, "warning")),
        h(
          "ul",
          {},
          warnings.map((text) => h("li", {}, text)),
        ),
      ),
  );
}

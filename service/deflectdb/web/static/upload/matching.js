// Which specimen a file is of, by its name.

/** @param {string} name */
export const stem = (name) => name.replace(/\.[a-z][a-z0-9]{0,4}$/i, "");

/** Runs of letters and of digits, and whether each begins a word: `B01-a` is b, 1, a. @param {string} name */
function tokens(name) {
  const words =
    name
      .normalize("NFKC")
      .toLowerCase()
      .match(/(?:\d[.,](?=\d)|[\p{L}\p{M}\d])+/gu) ?? [];
  return words.flatMap((word) =>
    (word.match(/\d+(?:[.,]\d+)*|\D+/g) ?? []).map((run, i) => ({ run: run.replace(/^0+(?=\d)/, ""), begins: !i })),
  );
}

/**
 * The specimen whose name stands in the curve's as whole words, so that B1 gets neither B12 nor B1a. If several do, one
 * must hold the others, as B1-a does B1. Otherwise there is no answer, since a guess could be wrong.
 * @template {{name: string}} Named @param {string} name @param {Named[]} specimens
 */
export function matching(name, specimens) {
  const exact = specimens.find((one) => one.name === name) ?? specimens.find((one) => one.name === stem(name));
  if (exact) return exact;
  const given = tokens(stem(name).replace(/\d{4}-\d\d-\d\d|\s\(\d+\)$/g, " ")); // a date, or a copy's number
  const found = specimens.flatMap((specimen) => {
    const own = tokens(specimen.name);
    const standsAt = (/** @type {number} */ at) =>
      given[at].begins &&
      (given[at + own.length]?.begins ?? true) &&
      own.every(({ run }, i) => given[at + i]?.run === run);
    const from = own.length ? [...given.keys()].find(standsAt) : undefined;
    return from === undefined ? [] : [{ specimen, from, to: from + own.length }];
  });
  const widest = found.filter((one) => found.every(({ from, to }) => one.from <= from && one.to >= to));
  return widest.length === 1 ? widest[0].specimen : null;
}

// Compares and merges JSON values.

/** @typedef {{[name: string]: unknown}} Tree */

/** @type {(value: unknown) => value is Tree} */
const isBranch = (value) => typeof value === "object" && value !== null;

/** @type {(value: unknown) => value is Tree} */
const isObject = (value) => isBranch(value) && !Array.isArray(value);

/** @param {Tree[]} trees */
const namesIn = (...trees) => [...new Set(trees.flatMap((tree) => Object.keys(tree)))];

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) =>
  isBranch(a) && isBranch(b) ? namesIn(a, b).every((name) => same(a[name], b[name])) : (a ?? null) === (b ?? null);

/** Each stated value by its path. A list of plain values is one value. @returns {Map<string, unknown>} */
export function leaves(/** @type {unknown} */ value, path = "") {
  if (value == null || (Array.isArray(value) && !value.length)) return new Map();
  if (!isBranch(value) || (Array.isArray(value) && !value.some(isBranch))) return new Map([[path, value]]);
  return new Map(Object.entries(value).flatMap(([name, inner]) => [...leaves(inner, path ? `${path}.${name}` : name)]));
}

/** The merge patch (RFC 7396) that turns one into the other. @type {(before: Tree, after: Tree) => Tree} */
export function patchOf(before, after) {
  const changed = namesIn(before, after).filter((name) => !same(before[name], after[name]));
  return Object.fromEntries(
    changed.map((name) => {
      const [was, is] = [before[name], after[name]];
      return [name, isObject(was) && isObject(is) ? patchOf(was, is) : (is ?? null)];
    }),
  );
}

/** Both sides' changes to `base`. Where both changed one value, it is mine. @type {<T>(base: T, mine: T, theirs: T) => T} */
export function merged(base, mine, theirs) {
  if (same(base, mine)) return theirs;
  const alike = isBranch(base) && isBranch(mine) && isBranch(theirs);
  if (!alike || base.length !== mine.length || base.length !== theirs.length) return mine;
  const members = namesIn(base, mine, theirs).map((name) => [name, merged(base[name], mine[name], theirs[name])]);
  return Object.assign(Array.isArray(mine) ? [] : {}, Object.fromEntries(members));
}

// A member as the form and its link hold it: each control's value by its name, with the lists of rows set apart.

export const MOST_SPANS = 10;

/** @template [Value=string] @typedef {Record<string, Value>} Row */
/** @template [Value=string] @typedef {{fields: Row<Value>, bars: Row<Value>[]}} Part A span or a support. */
/**
 * Support i is at the left of span i. A load's `span` counts from 0, and is empty for every span.
 * @template [Value=string]
 * @typedef {{fields: Row<Value>, spans: Part<Value>[], supports: Part<Value>[], loads: Row<Value>[]}} Draft
 */

/** The rows named `list.0.…`, `list.1.…` and so on. @template Value @param {Row<Value>} named @param {string} list */
export function rowsOf(named, list) {
  /** @type {Row<Value>[]} */
  const rows = [];
  for (;;) {
    const prefix = `${list}.${rows.length}.`;
    const own = Object.entries(named).filter(([name]) => name.startsWith(prefix));
    if (!own.length) return rows;
    rows.push(Object.fromEntries(own.map(([name, value]) => [name.slice(prefix.length), value])));
  }
}

/** @template Value @param {Row<Value>} named @param {RegExp} pattern @returns {Row<Value>} */
export const without = (named, pattern) =>
  Object.fromEntries(Object.entries(named).filter(([name]) => !pattern.test(name)));

/** @template Value @param {Row<Value>} named @returns {Draft<Value>} */
export function draftOf(named) {
  /** @param {Row<Value>} [row] */
  const part = (row = {}) => ({ fields: without(row, /^bars\./), bars: rowsOf(row, "bars") });
  const [spans, supports] = [rowsOf(named, "spans"), rowsOf(named, "supports")];
  const count = Math.min(Math.max(spans.length, supports.length - 1, 1), MOST_SPANS);
  return {
    fields: without(named, /^(spans|supports|loads)\./),
    spans: Array.from({ length: count }, (_, index) => part(spans[index])),
    supports: Array.from({ length: count + 1 }, (_, index) => part(supports[index])),
    loads: rowsOf(named, "loads"),
  };
}

/** The reverse of draftOf. @param {Draft} draft @returns {Row} */
export function namesOf({ fields, spans, supports, loads }) {
  /** @type {(list: string, rows: Row[]) => Row} */
  const numbered = (list, rows) =>
    Object.fromEntries(
      rows.flatMap((row, index) => Object.entries(row).map(([name, value]) => [`${list}.${index}.${name}`, value])),
    );
  /** @param {Part[]} parts */
  const flat = (parts) => parts.map((part) => ({ ...part.fields, ...numbered("bars", part.bars) }));
  return {
    ...fields,
    ...numbered("spans", flat(spans)),
    ...numbered("supports", flat(supports)),
    ...numbered("loads", loads),
  };
}

/** @type {(draft: Draft<unknown>, span: number) => boolean} */
export const isOverhang = ({ supports }, span) =>
  supports.slice(span, span + 2).some((support) => support.fields.kind === "free");

/** @type {(draft: Draft<unknown>, support: number) => boolean} */
export const hogs = ({ supports }, support) =>
  supports[support].fields.kind === "fixed" || (support > 0 && support < supports.length - 1);

/** @template Value @param {Draft<Value>} draft */
export const layersOf = ({ spans, supports }) => [...spans, ...supports].flatMap((part) => part.bars);

/** Whether a layer is placed by its depth, and not by the cover. @param {Row<unknown>} layer */
export const atDepth = (layer) => layer.size === "area" || layer.face === "depth";

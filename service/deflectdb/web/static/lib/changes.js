// What differs between two versions of a series, a specimen or a record.

import { correctionWords } from "./corrections.js";
import { count } from "./dom.js";
import { leaves, same } from "./trees.js";
import { fieldWords } from "./wording.js";

// What is computed, what belongs to the object's parent, and what it holds.
const NOT_ITS_OWN =
  /(^|\.)id$|^(\w+_id|\w+ted_at|derived|checks|warnings|file(?!\.options\.)|specimens|records|series|lab|n_specimens|peak_load_kn|load_kn|days|deflection_mm)(\.|$)/;

/** @type {(path: string, value: unknown) => string} */
export function valueWords(path, value) {
  if (value == null) return ["corrections", "accepted_checks"].includes(path) ? "none" : "not stated";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (path === "readings_sha256") return `version ${String(value).slice(0, 6)}`;
  if (Array.isArray(value)) return value.length > 6 ? count(value.length, "value") : value.join(", ");
  return typeof value === "number" ? `${Number(value.toPrecision(8))} ${fieldWords(path).unit}`.trim() : String(value);
}

/** @type {(before: object, after: object) => {path: string, name: string, was: string, is: string}[]} */
export function changes(before, after) {
  const [old, now] = [before, after].map((version) => leaves({ ...version, corrections: correctionWords(version) }));
  return [...new Set([...old.keys(), ...now.keys()])]
    .filter((path) => !NOT_ITS_OWN.test(path) && !same(old.get(path), now.get(path)))
    .map((path) => ({
      path,
      name: path === "readings_sha256" ? "readings" : fieldWords(path.replace(/^file\.options\./, "")).name,
      was: valueWords(path, old.get(path)),
      is: valueWords(path, now.get(path)),
    }));
}

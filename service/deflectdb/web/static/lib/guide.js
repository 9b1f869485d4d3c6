// Links from a term to the manual.

import { ROOT } from "./api.js";
import { h, symbols } from "./dom.js";

/** @param {string} words @param {string} path written out whole, so that a test can follow it */
export const explained = (words, path) => h("a", { class: "term", href: ROOT + path }, symbols(words));

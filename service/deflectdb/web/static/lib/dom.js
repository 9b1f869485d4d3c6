// Builds elements. Strings always become text nodes, so a lab's text can never become markup.

import { url } from "./api.js";

/** @typedef {Node | string | number | boolean | null | undefined | Children} Child What is false or null is left out. */
/** @typedef {{[index: number]: Child, length: number}} Children */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes A function is a listener. */
/** @template Row @typedef {[heading: string, cell: (row: Row) => Child, kind?: string]} Column */

/**
 * An element that the page is known to have. For a special one, declare the variable's type.
 * @template {Element} [Found=HTMLElement] @param {string} selector
 */
export const $ = (selector) => /** @type {Found} */ (document.querySelector(selector));

/** @param {unknown[]} children */
const present = (children) => /** @type {Node[]} */ (children.flat(Infinity).filter((child) => child || child === 0));

/** @type {<Built extends Element>(element: Built, attributes: Attributes, children: Child[]) => Built} */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...present(children));
  return element;
}

/** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[Tag]} */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** @type {<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes?: Attributes, ...children: Child[]) => SVGElementTagNameMap[Tag]} */
export const s = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(target: string | Element, ...children: Child[]) => void} */
export const fill = (target, ...children) =>
  (typeof target === "string" ? $(target) : target).replaceChildren(...present(children));

export const fixed = (value, places = 2) => (value == null ? "–" : value.toFixed(places));
export const count = (number, one, many = `${one}s`) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
export const words = (name) => name.replaceAll("_", " ").replace("frp", "FRP");

export function figures(value, digits = 4) {
  if (value == null) return "–";
  const rounded = Number(value.toPrecision(digits));
  return rounded && (Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3)
    ? rounded.toExponential().replace("+", "")
    : String(rounded);
}

/** Our own labels, in which I_exp has a subscript. */
export const symbols = (text) => text.split(/_([a-z]+)/).map((part, index) => (index % 2 ? h("sub", {}, part) : part));

export const tag = (text) => h("span", { class: "tag" }, text);
export const notices = (texts) =>
  texts.length > 0 &&
  h(
    "ul",
    { class: "notice" },
    texts.map((text) => h("li", {}, text)),
  );

/** @template Row @param {string} label @param {Column<Row>[]} columns @param {Row[]} rows */
export function table(label, columns, rows) {
  const head = h(
    "tr",
    {},
    columns.map(([heading, , kind]) => h("th", { scope: "col", class: kind }, symbols(heading))),
  );
  const body = rows.map((row) =>
    h(
      "tr",
      {},
      columns.map(([, cell, kind]) => h("td", { class: kind }, cell(row))),
    ),
  );
  return h(
    "div",
    { class: "scroll", tabindex: 0, role: "group", "aria-label": label },
    h("table", {}, h("thead", {}, head), h("tbody", {}, body)),
  );
}

export function download(name, type, text) {
  const address = URL.createObjectURL(new Blob([text], { type }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 10000);
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const apiRequest = (text) => h("details", {}, h("summary", {}, "API request"), h("pre", {}, text));

/** Under a table: its CSV, and the request that gave it. @param {string} path @param {import("./api.js").Query} query */
export function source(path, query = {}) {
  const csv = new URL(url(path, query)).searchParams;
  csv.delete("limit");
  csv.set("format", "csv");
  return h(
    "div",
    { class: "source" },
    h("a", { href: url(path, csv) }, "CSV"),
    apiRequest(`curl ${quoted(url(path, query))}`),
  );
}

/** The same for a calculation, whose CSV is that of the table shown. It holds none of the labs' text. */
export function postedSource(path, bodies, shown) {
  const commands = bodies.map((body) => `curl ${quoted(url(path))} -d ${quoted(JSON.stringify(body))}`);
  const save = (event) => {
    event.preventDefault();
    const cells = (row) => [...row.cells].map((cell) => `"${cell.textContent.replaceAll('"', '""')}"`).join(",");
    download(
      `${path.split("/").pop()}.csv`,
      "text/csv",
      `\ufeff${[...shown.querySelectorAll("tr")].map(cells).join("\r\n")}\r\n`,
    );
  };
  return h(
    "div",
    { class: "source" },
    shown && h("a", { href: "#", click: save }, "CSV"),
    apiRequest(commands.join("\n\n")),
  );
}

/** @param {unknown} error */
export function fail(error) {
  $("#failure").textContent = /** @type {Error | null} */ (error)?.message ?? "";
  $("#failure").hidden = !error;
  if (error) $("#failure").scrollIntoView({ block: "nearest" });
}

/**
 * Runs a task so that a slow earlier run cannot overwrite a later one: it must check `current()` after each wait.
 * @param {(current: () => boolean) => unknown} task @param {(error: any) => void} onError
 */
export function latest(task, onError = fail) {
  let newest = 0;
  const run = async () => {
    const mine = ++newest;
    try {
      await task(() => mine === newest);
    } catch (error) {
      if (mine === newest) onError(error);
    }
  };
  return Object.assign(run, { cancel: () => newest++ });
}

export function debounced(task, delay = 250) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(task, delay);
  };
}

// Builds elements. Strings always become text nodes, so a lab's text can never become markup.

import { url } from "./api.js";

export const $ = (selector) => document.querySelector(selector);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
export const s = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const fill = (selector, ...children) => $(selector).replaceChildren(...present(children));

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

/** Each column is [heading, cell of a row, class]. */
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

/** Under a table: its CSV, and the request that gave it. */
export function source(path, query = {}) {
  const csv = new URLSearchParams(query);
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

export function fail(error) {
  $("#failure").textContent = error?.message ?? "";
  $("#failure").hidden = !error;
  if (error) $("#failure").scrollIntoView({ block: "nearest" });
}

/** Runs a task so that a slow earlier run cannot overwrite a later one: it must check `current()` after each wait. */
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

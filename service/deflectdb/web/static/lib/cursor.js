// A figure as one stop of the Tab key: the arrow keys walk over its points, and Enter follows one.

import { h, s } from "./dom.js";

/** @typedef {{x: number, y: number, words: string, href?: string}} Stop A point of a figure, in pixels. */

const HELP = "Arrow keys move between the points and between the series.";

/**
 * Where a key leads. A change of series keeps as near as it can to the same place.
 * @param {Stop[][]} rows
 * @param {[number, number]} from the series, and the point in it
 * @param {string} key
 * @returns {[number, number] | undefined}
 */
function moved(rows, [row, index], key) {
  const last = rows[row].length - 1;
  const stride = Math.ceil(rows[row].length / 10);
  const along = { ArrowLeft: -1, ArrowRight: 1, PageUp: -stride, PageDown: stride, Home: -last, End: last }[key];
  if (along !== undefined) return [row, Math.min(Math.max(index + along, 0), last)];
  const across = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (!across) return undefined;
  const next = (row + across + rows.length) % rows.length;
  const distances = rows[next].map((stop) => Math.abs(stop.x - rows[row][index].x));
  return [next, distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
}

/**
 * Gives the drawing its keys, and returns the element that says where the cursor is.
 * @param {SVGElement} svg
 * @param {Stop[][]} rows the points of each series; none is empty
 */
export function cursor(svg, rows) {
  const ring = s("circle", { r: 7, fill: "none", stroke: "currentColor", "stroke-width": 2 });
  const readout = h("p", { class: "readout", "aria-live": "polite" });
  /** @type {[number, number]} */
  let place = [0, 0];
  const show = (help = "") => {
    const stop = rows[place[0]][place[1]];
    ring.setAttribute("transform", `translate(${stop.x} ${stop.y})`);
    svg.append(ring);
    readout.textContent = [`${stop.words}.`, help, help && stop.href && "Enter opens it."].filter(Boolean).join(" ");
  };
  svg.setAttribute("tabindex", "0");
  svg.setAttribute("role", "application");
  svg.setAttribute("aria-roledescription", "plot");
  svg.addEventListener("focus", () => svg.matches(":focus-visible") && show(HELP));
  svg.addEventListener("blur", () => {
    ring.remove();
    readout.textContent = "";
  });
  svg.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target !== svg) return;
    const { href } = rows[place[0]][place[1]];
    if (event.key === "Enter" && href && ring.isConnected) return location.assign(href);
    const next = moved(rows, place, event.key);
    if (!next) return;
    event.preventDefault();
    place = next;
    show();
  });
  return readout;
}

// What the pointer and the keys do on the picture.

import { distance, minus, moved, nearest } from "./geometry.js";

/** @import {Point} from "./geometry.js" */
/** @import {View} from "./view.js" */
/** @import {Handle} from "./work.js" */
/**
 * @typedef {object} Actions
 * @property {(point: Point, on: Handle | null) => void} place a click, or Enter
 * @property {() => void} remove the point that is held
 * @property {() => void} moved the cursor has moved, or holds something else
 */

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A drag moves the point or mark that it starts on, or else the picture. @param {View} view @param {Actions} actions */
export function followPointer(view, actions) {
  const { canvas, work } = view;
  /** @type {{screen: Point, centre: Point, on: Handle | null, dragged: boolean} | null} */
  let press = null;
  const screen = (/** @type {PointerEvent} */ event) => ({ x: event.clientX, y: event.clientY });

  /** @param {PointerEvent} event @returns {Handle | null} */
  function handleUnder(event) {
    const reach = (event.pointerType === "touch" ? 16 : 7) / view.scale;
    const [point, mark] = [work.curve.points, work.state.marks].map((some) => nearest(some, view.under(event), reach));
    return point >= 0 ? { kind: "point", index: point } : mark >= 0 ? { kind: "mark", index: mark } : null;
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    press = { screen: screen(event), centre: view.centre, on: handleUnder(event), dragged: false };
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    view.cursor = view.under(event);
    if (press && distance(press.screen, screen(event)) > 4) press.dragged = true;
    if (press?.dragged && press.on) work.move((view.held = press.on), view.cursor, press);
    else if (press?.dragged) view.panTo(moved(press.centre, minus(screen(event), press.screen), -1 / view.scale));
    else view.draw();
    actions.moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    const ended = press;
    press = null;
    if (ended && !ended.dragged) actions.place((view.cursor = view.under(event)), ended.on);
  });
  canvas.addEventListener("pointercancel", () => (press = null));
  canvas.addEventListener("pointerleave", () => {
    view.cursor = null;
    view.draw();
  });
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return; // the wheel alone scrolls the page
    event.preventDefault();
    view.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, view.under(event));
  });
}

/** @param {View} view @param {Actions} actions */
export function followKeys(view, actions) {
  const { canvas, work } = view;
  const here = () => (view.held && work.placeOf(view.held)) ?? view.cursor ?? view.centre;

  /** @param {number[]} direction @param {number} pixels on the screen */
  function nudge([x, y], pixels) {
    const to = view.within(moved(here(), { x, y }, pixels / view.scale));
    if (view.held) work.move(view.held, to, view.held);
    view.show(to);
  }

  /** @param {number} step */
  function holdNext(step) {
    const count = work.curve.points.length;
    if (!count) return;
    const index = view.held?.kind === "point" ? view.held.index + step : Math.min(step, 0);
    view.held = { kind: "point", index: (index + count) % count };
    view.show(here());
  }

  function letGo() {
    view.held = null;
    view.draw();
  }

  const keys = {
    Enter: () => (view.held ? letGo() : actions.place(here(), null)),
    " ": () => keys.Enter(),
    Escape: letGo,
    Delete: actions.remove,
    Backspace: actions.remove,
    PageDown: () => holdNext(1),
    PageUp: () => holdNext(-1),
    "+": () => view.zoomBy(2),
    "=": () => view.zoomBy(2),
    "-": () => view.zoomBy(0.5),
    0: () => view.fit(),
  };
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) nudge(ARROWS[event.key], event.shiftKey ? 10 : 1);
    else if (event.key in keys) keys[event.key]();
    else return;
    event.preventDefault();
    actions.moved();
  });
  canvas.addEventListener("focus", () => canvas.matches(":focus-visible") && view.show(here()));
}

// Panning and zooming.

import { byId, minus, mix } from "../../report/web/drawing.js";
import { selectedNodes } from "./selection.js";
import { emit, selectedNode, state } from "./state.js";

/** @import { XY } from "../../report/web/drawing.js" */

/** The place in the middle of the canvas, and the font units to a pixel. */
export const view = { centre: [0, 0], unit: 1 };

const frame = () => byId("canvas").getBoundingClientRect();

export const leftEdge = () => view.centre[0] - (frame().width / 2) * view.unit;

export function viewBox() {
  const [width, height] = [frame().width * view.unit, frame().height * view.unit];
  return `${view.centre[0] - width / 2} ${-view.centre[1] - height / 2} ${width} ${height}`;
}

/** @type {(event: MouseEvent) => XY} */
export function placeOf({ clientX, clientY }) {
  const { left, top, width, height } = frame();
  return [view.centre[0] + (clientX - left - width / 2) * view.unit, view.centre[1] - (clientY - top - height / 2) * view.unit];
}

export function fit() {
  if (!state.glyph) return;
  const { em, advance, now } = state.glyph;
  const [low, high] = now.bounds ?? [[(advance - em) / 2, -0.15 * em], [(advance + em) / 2, 0.75 * em]];
  const [centre, size] = [mix(low, high, 0.5), minus(high, low)];
  const margin = 2.1 * state.font.comb.limit * em;
  Object.assign(view, { centre, unit: Math.max((size[0] + margin) / frame().width, (size[1] + margin) / frame().height) });
  emit("canvas");
}

/** @type {(factor: number, towards: XY) => void} */
function zoomAt(factor, towards) {
  const em = state.glyph?.em ?? 1000;
  const unit = Math.min(Math.max(view.unit / factor, em / 60000), em / 40);
  Object.assign(view, { centre: mix(towards, view.centre, unit / view.unit), unit });
}

/**
 * Zooms about the selection. If it has outgrown the canvas, its leading node stays in sight.
 * @type {(factor: number) => void}
 */
export function zoom(factor) {
  const places = selectedNodes().map(({ at }) => at);
  const [low, high] = [Math.min, Math.max].map((extreme) => [0, 1].map((axis) => extreme(...places.map((at) => at[axis]))));
  const middle = places.length ? mix(low, high, 0.5) : view.centre;
  zoomAt(factor, middle);
  if (!places.every(isInSight)) view.centre = middle;
  if (selectedNode()) reveal(selectedNode().at);
  emit("canvas");
}

/** @type {(at: XY) => boolean} */
function isInSight(at) {
  const [x, y] = minus(at, view.centre).map((offset) => Math.abs(offset) / view.unit + 20);
  return 2 * x <= frame().width && 2 * y <= frame().height;
}

/**
 * Pans to `at` if it is out of sight.
 * @type {(at: XY) => void}
 */
export function reveal(at) {
  if (!isInSight(at)) view.centre = at;
}

/**
 * Follows the pointer from `start` until it is let go.
 * @type {(start: PointerEvent, move: (event: PointerEvent) => void, end?: (isCancelled: boolean) => void) => void}
 */
export function track(start, move, end) {
  const [canvas, tracking] = [byId("canvas"), new AbortController()];
  /** @param {boolean} isCancelled */
  const finish = (isCancelled) => {
    tracking.abort();
    end?.(isCancelled);
  };
  const options = { signal: tracking.signal };
  canvas.setPointerCapture(start.pointerId);
  canvas.addEventListener("pointermove", move, options);
  canvas.addEventListener("pointerup", () => finish(false), options);
  canvas.addEventListener("pointercancel", () => finish(true), options);
  window.addEventListener("keydown", (event) => event.key === "Escape" && finish(true), options);
}

/** @type {(start: PointerEvent) => void} */
export function pan(start) {
  const grabbed = placeOf(start);
  track(start, (event) => {
    view.centre = minus(view.centre, minus(placeOf(event), grabbed));
    emit("canvas");
  });
}

// A pinch arrives as a wheel with Ctrl held.
byId("canvas").addEventListener("wheel", (event) => {
  event.preventDefault();
  if (event.ctrlKey || event.metaKey || event.altKey) zoomAt(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), placeOf(event));
  else view.centre = minus(view.centre, [-event.deltaX * view.unit, event.deltaY * view.unit]);
  emit("canvas");
}, { passive: false });
new ResizeObserver(() => emit("canvas")).observe(byId("canvas"));

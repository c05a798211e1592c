// The baseline, the x-height and the cap height: their lines, and snapping to them.

import { spell, svgElement } from "../../report/web/drawing.js";
import { state } from "./state.js";
import { leftEdge, view } from "./view.js";

/** How near a line catches a node, and the height of a label, in pixels. */
const PULL = 6;
const LABEL = 15;

/** @type {() => {name: string, y: number}[]} */
function heights() {
  const { xHeight, capHeight } = state.glyph.editing;
  return [{ name: "baseline", y: 0 }, { name: "x-height", y: xHeight }, { name: "cap height", y: capHeight }].filter(({ y }) => y !== null);
}

/**
 * The height that catches a node on its way from `start` to `y`, if any. None does while the node is
 * nearer to its start, so that an overshoot survives a sideways drag.
 * @type {(start: number, y: number) => number | undefined}
 */
export function snappedHeight(start, y) {
  const reach = Math.min(PULL * view.unit, Math.abs(y - start));
  const near = heights().filter((height) => Math.abs(height.y - y) <= reach);
  return near.sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))[0]?.y;
}

/** @type {(y: number, className: string) => SVGElement} */
export const heightLine = (y, className) => svgElement("path", { class: className, d: `M${-20 * state.glyph.em} ${y}H${20 * state.glyph.em}` });

/**
 * Between masters only the baseline is known.
 * @type {() => SVGElement[]}
 */
export function heightMarks() {
  const shown = heights().filter(({ y }) => !y || !state.instance);
  return shown.flatMap(({ name, y }, index) => {
    const isCrowded = Math.abs(shown[index + 1]?.y - y) < LABEL * view.unit;
    const transform = `translate(${spell([leftEdge(), y])}) scale(${view.unit} ${-view.unit})`;
    const words = y ? `${name} ${Number(y.toFixed(1))}` : name;
    return [heightLine(y, "metrics"), svgElement("text", { class: "height", x: 14, y: isCrowded ? 14 : -5, transform }, words)];
  });
}

// The glyph itself. Each tool adds its own marks on top.

import { byId, outlineGroup, pathOf, spell, svgElement, unpack } from "../../report/web/drawing.js";
import { heightMarks } from "./heights.js";
import { on, state } from "./state.js";
import { pan, view, viewBox } from "./view.js";

/**
 * @import { PackedContour, XY } from "../../report/web/drawing.js"
 * @import { Outline } from "./state.js"
 * @typedef {{marks: () => SVGElement[], press: (event: PointerEvent) => boolean}} Tool `press` says whether it took the press.
 */

/** @type {Record<string, Tool>} */
export const tools = {};
const activeTool = () => tools[state.instance ? "between" : state.tool];

/**
 * A circle that keeps its size on the screen.
 * @type {(at: XY, pixels: number, className: string) => SVGElement}
 */
export const dot = ([cx, cy], pixels, className) => svgElement("circle", { class: className, cx, cy, r: pixels * view.unit });

/** @type {(points: XY[], className: string) => SVGElement} */
export const polyline = (points, className) => svgElement("path", { class: className, d: points.length ? `M${points.map(spell).join("L")}` : "" });

/** @type {(at: XY, words: string) => SVGElement} */
export const label = (at, words) =>
  svgElement("text", { class: "label", x: 9, y: -9, transform: `translate(${spell(at)}) scale(${view.unit} ${-view.unit})` }, words);

/** @type {(contours: PackedContour[], className: string) => SVGElement} */
export function withComb(contours, className) {
  const scale = { ...state.font.comb, limit: (state.font.comb.limit * byId("combs").valueAsNumber) / 100 };
  return outlineGroup(unpack(contours), state.glyph.em, scale, className);
}

/**
 * The outline to show, its colour, and what to call it.
 * @type {() => [Outline, string, string]}
 */
function shown() {
  const { glyph, instance, dragged, isFlipped, tool } = state;
  if (dragged) return [dragged, "after", "Editing"];
  if (instance) return isFlipped && tool === "review" ? [instance.proposed, "after", `Between masters, after${state.node ? ": this join" : ""}`] : [instance.now, "before", "Between masters"];
  const proposed = tool === "review" && glyph.proposed;
  if (isFlipped && proposed) return [proposed, "after", state.node ? "After: this join" : "After"];
  if (isFlipped && glyph.original) return [glyph.original, "before", "Before: as it was opened"];
  if (proposed) return [glyph.now, "before", "Before · hold F for after"];
  return glyph.original ? [glyph.now, "after", "Changed · hold F for before"] : [glyph.now, tool === "review" ? "before" : "after", "As drawn"];
}

/** @type {(advance: number) => SVGElement} */
function sideBearings(advance) {
  const { em } = state.glyph;
  return svgElement("path", { class: "metrics", d: `M0 ${-em}V${2 * em}M${advance} ${-em}V${2 * em}` });
}

function draw() {
  const canvas = byId("canvas");
  canvas.setAttribute("viewBox", viewBox());
  if (!state.glyph) return canvas.replaceChildren();
  const [outline, tint, words] = shown();
  const { em, components, advance } = state.glyph;
  const parts = svgElement("path", { class: state.isBlack ? "ink" : "component", d: (outline.components ?? components).path, transform: `scale(${em})` });
  const black = () => svgElement("path", { class: "ink", d: unpack(outline.contours).filter(({ closed }) => closed).map(pathOf).join("") });
  const layers = state.isBlack ? [black()] : [sideBearings(outline.advance ?? advance), ...heightMarks(), withComb(outline.contours, tint), ...activeTool().marks()];
  canvas.replaceChildren(svgElement("g", { transform: "scale(1 -1)" }, parts, ...layers));
  canvas.classList.toggle("no-combs", !byId("combs").valueAsNumber);
  canvas.dataset.tool = state.isBlack ? "pan" : state.tool;
  Object.assign(byId("showing"), { className: tint, textContent: words });
}

on("canvas", draw);
on("glyph", draw);
byId("combs").addEventListener("input", draw);
byId("canvas").addEventListener("pointerdown", (event) => {
  if (event.button > 1 || !state.glyph) return;
  /** @type {HTMLElement} */ (document.activeElement).blur();
  const isPan = state.isBlack || event.button === 1;
  if (isPan || !activeTool().press(event)) pan(event);
});

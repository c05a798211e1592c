// A new contour, by clicks.

import { along, byId, counted, distance, element, extentOf, minus, mix, pathOf, svgElement, unpack } from "../../report/web/drawing.js";
import { aim, ask, coalesced, confirmThen, decide, tell } from "./api.js";
import { dot, label, polyline, tools, withComb } from "./canvas.js";
import { heightLine, snappedHeight } from "./heights.js";
import { emit, on, recalled, remember, state } from "./state.js";
import { placeOf, track, view } from "./view.js";

/** @import { PackedContour, XY } from "../../report/web/drawing.js" */

/** @type {Record<string, string>} */
const HINTS = {
  lines: "Click each corner.",
  quadratics: "Click a node, a handle, a node, and so on.",
  cubics: "Click a node, two handles, a node, and so on.",
  handles: "Click two handles a curve; if open, its ends too.",
  bspline: "Click four or more points around the shape.",
};
/** @type {Record<string, string>} */
const CLASSES = { G0: "a corner", G1: "smooth", C1: "smooth, with equal handles", G2: "continuous", C2: "continuous, with even speed" };

/** @type {XY[]} */
let clicks = recalled("clicks") ?? [];
/** Earlier and later clicks, and whether they were closed. @type {Record<"undo" | "redo", [XY[], boolean][]>} */
const history = { undo: [], redo: [] };
/** @type {{contours: PackedContour[], joins: {at: XY, class: string}[], polygons: XY[][], isClockwise?: boolean, isInkClockwise?: boolean}} */
let sketch = { contours: [], joins: [], polygons: [] };

const request = () => ({ kind: byId("pen-kind").value, clicks: [...clicks], closed: byId("closed").checked });
export const hasSketch = () => clicks.length > 0;

export const loadSketch = coalesced(async () => {
  remember("clicks", clicks);
  remember("pen", [byId("pen-kind").value, byId("closed").checked]);
  const { result, error } = await ask({ do: "sketch", glyph: state.glyph?.index, sketch: request() });
  if (error) return tell(error, true);
  sketch = result;
  const classes = Object.keys(CLASSES).map((name) => ({ name, count: sketch.joins.filter((join) => join.class === name).length }));
  byId("classes").replaceChildren(...classes.filter(({ count }) => count).map(({ name, count }) => element("li", "", element("b", "", name), ` ${counted(count, "join")}: ${CLASSES[name]}`)));
  byId("pen-hint").textContent = HINTS[byId("pen-kind").value];
  const role = sketch.isClockwise === sketch.isInkClockwise ? "adds ink" : "cuts a counter";
  byId("direction").textContent = sketch.isClockwise === null ? "Open: click the first point to close it." : `${sketch.isClockwise ? "Clockwise" : "Counter-clockwise"}: it ${role}.`;
  byId("pen-direction").hidden = !sketch.polygons.length;
  byId("pen-results").disabled = !sketch.polygons.length;
  await emit("canvas");
});

/** @type {(next: XY[], isClosed?: boolean) => Promise<unknown>} */
function setClicks(next, isClosed = byId("closed").checked) {
  Object.assign(history, { undo: [...history.undo, [clicks, byId("closed").checked]], redo: [] });
  [clicks, byId("closed").checked] = [next, isClosed];
  return loadSketch();
}

export const clearSketch = () => hasSketch() && setClicks([], false);
export const dropClick = () => hasSketch() && setClicks(clicks.slice(0, -1));

/**
 * Takes one click back or forth, and says whether there was one.
 * @type {(way: "undo" | "redo") => boolean}
 */
export function stepSketch(way) {
  if (!history[way].length) return false;
  history[way === "undo" ? "redo" : "undo"].push([clicks, byId("closed").checked]);
  [clicks, byId("closed").checked] = history[way].pop();
  loadSketch();
  return true;
}

/** @type {(contours: PackedContour[], name: string) => void} */
export function download(contours, name) {
  const { centre, size } = extentOf(unpack(contours)) ?? { centre: [0, 0], size: [0, 0] };
  const [width, height] = size.map((side) => 1.2 * side + 20);
  const path = svgElement("path", { d: unpack(contours).map(pathOf).join(""), transform: "scale(1 -1)", fill: "none", stroke: "black" });
  const svg = svgElement("svg", { viewBox: `${centre[0] - width / 2} ${-centre[1] - height / 2} ${width} ${height}` }, path);
  const href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  Object.assign(document.createElement("a"), { href, download: `${name}.svg` }).click();
}

export const saveSketch = () => sketch.polygons.length > 0 && download(sketch.contours, "contour");

/** @type {(isConfirmed: boolean, drawn?: object, isThere?: () => boolean) => Promise<unknown>} */
const add = (isConfirmed, drawn = request(), isThere = aim()) =>
  decide(() => (isThere() ? { do: "draw", glyph: state.glyph.index, sketch: drawn, is_confirmed: isConfirmed } : null), ({ question }) => {
    if (question) return confirmThen(question, "Add it anyway", () => add(true, drawn, isThere));
    Object.assign(history, { undo: [], redo: [] });
    [clicks, byId("closed").checked] = [[], false];
    return loadSketch();
  });

export const finishSketch = () => (state.font.canDraw ? add(false) : saveSketch());

/** @type {(polygon: XY[], t: number) => XY[]} */
const divided = (polygon, t) => polygon.slice(1).map((to, i) => mix(polygon[i], to, t));

/** De Casteljau's construction: each polygon's sides are divided at `t`, down to one point on the curve. */
function construction() {
  const position = byId("casteljau").valueAsNumber * sketch.polygons.length;
  if (!position) return [];
  const segment = Math.min(Math.floor(position), sketch.polygons.length - 1);
  const levels = [sketch.polygons[segment]];
  for (let last = levels[0]; last.length > 1; last = levels.at(-1)) levels.push(divided(last, position - segment));
  const drawn = levels.flatMap((level) => [polyline(level, "casteljau"), ...level.map((at) => dot(at, level.length > 1 ? 3 : 5, "casteljau"))]);
  return [...drawn, label(levels.at(-1)[0], `t = ${(position - segment).toFixed(2)}`)];
}

/** An arrowhead halfway along the first segment. */
function arrow() {
  let level = sketch.polygons[0];
  if (!level) return [];
  while (level.length > 2) level = divided(level, 0.5);
  const [tip, [x, y]] = [divided(level, 0.5)[0], minus(level[0], level[1])];
  const [left, right] = [-0.5, 0.5].map((turn) => along(tip, Math.atan2(y, x) + turn, 14 * view.unit));
  return [polyline([left, tip, right], "arrow")];
}

/** The clicks up to the last node are turned round, and so are those that lead from it back to the first. */
function reverse() {
  const [kind, last] = [byId("pen-kind").value, clicks.length - 1];
  const turned = kind === "handles" ? clicks.length - (clicks.length % 2) : clicks.length - (last % ({ quadratics: 2, cubics: 3 }[kind] ?? 1));
  return setClicks([...clicks.slice(0, turned).reverse(), ...clicks.slice(turned).reverse()]);
}

/** The height that has caught the click in hand. @type {number | undefined} */
let caught;

/**
 * Where a click lands: on whole units, and on a height that is near unless Ctrl is held.
 * @type {(event: PointerEvent) => XY}
 */
function landing(event) {
  const [x, y] = placeOf(event);
  caught = event.ctrlKey || event.metaKey ? undefined : snappedHeight(Infinity, y);
  return [Math.round(x), caught ?? Math.round(y)];
}

tools.pen = {
  marks: () => [
    ...(caught === undefined ? [] : [heightLine(caught, "snapped")]),
    polyline(clicks, "spoke"), withComb(sketch.contours, "sketch"), ...clicks.map((at) => dot(at, 4, "click")),
    ...arrow(), ...construction(), ...sketch.joins.map((join) => label(join.at, join.class)),
  ],
  press(start) {
    const near = clicks.findIndex((at) => distance(at, placeOf(start)) <= 8 * view.unit);
    const index = near < 0 ? clicks.length : near;
    setClicks(near < 0 ? [...clicks, landing(start)] : [...clicks]);
    let isDragged = false;
    /** @param {PointerEvent} event */
    const move = (event) => {
      isDragged ||= distance(placeOf(start), placeOf(event)) > 3 * view.unit;
      if (!isDragged) return;
      clicks[index] = landing(event);
      loadSketch();
    };
    track(start, move, (isCancelled) => {
      caught = undefined;
      emit("canvas");
      if (near !== 0 || isDragged || isCancelled || clicks.length < 3) return;
      byId("closed").checked = true;
      loadSketch();
    });
    return true;
  },
};

[byId("pen-kind").value, byId("closed").checked] = recalled("pen") ?? ["cubics", false];
for (const id of ["pen-kind", "closed"]) byId(id).addEventListener("input", loadSketch);
on("glyph", () => state.tool === "pen" && hasSketch() && loadSketch());
byId("reverse").addEventListener("click", reverse);
byId("casteljau").addEventListener("input", () => emit("canvas"));

// A new contour, by clicks.

import { byId, counted, distance, element, extentOf, mix, pathOf, svgElement, unpack } from "../../report/web/drawing.js";
import { ask, change, coalesced, tell } from "./api.js";
import { dot, label, polyline, tools, withComb } from "./canvas.js";
import { emit, recalled, remember, state } from "./state.js";
import { placeOf, track, view } from "./view.js";

/** @import { PackedContour, XY } from "../../report/web/drawing.js" */

/** @type {Record<string, string>} */
const HINTS = {
  lines: "Click each corner.",
  quadratics: "Click the first node, then a handle and a node for each curve.",
  cubics: "Click the first node, then two handles and a node for each curve.",
  handles: "Click two handles for each curve, and the nodes are solved between them. An open contour also needs its two ends.",
  bspline: "Click around the shape, and the curve follows inside. It needs four clicks, or three if closed.",
};
/** @type {Record<string, string>} */
const CLASSES = { G0: "a corner", G1: "smooth", C1: "smooth, with equal handles", G2: "continuous", C2: "continuous, with even speed" };

/** @type {XY[]} */
let clicks = recalled("clicks") ?? [];
/** Earlier and later lists of clicks. @type {{undo: XY[][], redo: XY[][]}} */
const history = { undo: [], redo: [] };
/** @type {{contours: PackedContour[], joins: {at: XY, class: string}[], polygons: XY[][]}} */
let sketch = { contours: [], joins: [], polygons: [] };

const request = () => ({ kind: byId("pen-kind").value, clicks, closed: byId("closed").checked });
export const hasSketch = () => clicks.length > 0;

export const loadSketch = coalesced(async () => {
  remember("clicks", clicks);
  remember("pen", [byId("pen-kind").value, byId("closed").checked]);
  const { result, error } = await ask({ do: "sketch", ...request() });
  if (error) return tell(error, true);
  sketch = result;
  const classes = Object.keys(CLASSES).map((name) => ({ name, count: sketch.joins.filter((join) => join.class === name).length }));
  byId("classes").replaceChildren(...classes.filter(({ count }) => count).map(({ name, count }) => element("li", "", element("b", "", name), ` ${counted(count, "join")}: ${CLASSES[name]}`)));
  byId("pen-hint").textContent = HINTS[byId("pen-kind").value];
  byId("pen-results").disabled = !sketch.polygons.length;
  await emit("canvas");
});

/** @type {(next: XY[]) => Promise<unknown>} */
function setClicks(next) {
  Object.assign(history, { undo: [...history.undo, clicks], redo: [] });
  clicks = next;
  return loadSketch();
}

export const clearSketch = () => hasSketch() && setClicks([]);
export const dropClick = () => hasSketch() && setClicks(clicks.slice(0, -1));

/**
 * Takes one click back or forth, and says whether there was one.
 * @type {(way: "undo" | "redo") => boolean}
 */
export function stepSketch(way) {
  if (!history[way].length) return false;
  history[way === "undo" ? "redo" : "undo"].push(clicks);
  clicks = history[way].pop();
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

export function finishSketch() {
  if (!state.font.canDraw) return saveSketch();
  return change(() => state.glyph && { do: "draw", glyph: state.glyph.index, sketch: request() }, () => {
    Object.assign(history, { undo: [], redo: [] });
    clicks = [];
    return loadSketch();
  });
}

/** De Casteljau's construction: each polygon's sides are divided at `t`, down to one point on the curve. */
function construction() {
  const position = byId("casteljau").valueAsNumber * sketch.polygons.length;
  if (!position) return [];
  const segment = Math.min(Math.floor(position), sketch.polygons.length - 1);
  const levels = [sketch.polygons[segment]];
  for (let last = levels[0]; last.length > 1; last = levels.at(-1)) levels.push(last.slice(1).map((to, i) => mix(last[i], to, position - segment)));
  const drawn = levels.flatMap((level) => [polyline(level, "casteljau"), ...level.map((at) => dot(at, level.length > 1 ? 3 : 5, "casteljau"))]);
  return [...drawn, label(levels.at(-1)[0], `t = ${(position - segment).toFixed(2)}`)];
}

tools.pen = {
  marks: () => [
    polyline(clicks, "spoke"), withComb(sketch.contours, "sketch"), ...clicks.map((at) => dot(at, 4, "click")),
    ...construction(), ...sketch.joins.map((join) => label(join.at, join.class)),
  ],
  press(start) {
    const near = clicks.findIndex((at) => distance(at, placeOf(start)) <= 8 * view.unit);
    const index = near < 0 ? clicks.length : near;
    setClicks(near < 0 ? [...clicks, placeOf(start).map(Math.round)] : [...clicks]);
    track(start, (event) => {
      clicks[index] = placeOf(event).map(Math.round);
      loadSketch();
    });
    return true;
  },
};

[byId("pen-kind").value, byId("closed").checked] = recalled("pen") ?? ["cubics", false];
for (const id of ["pen-kind", "closed"]) byId(id).addEventListener("input", loadSketch);
byId("casteljau").addEventListener("input", () => emit("canvas"));

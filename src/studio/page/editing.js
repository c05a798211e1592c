// Dragging a node, a handle, the tangent or the circle.

import { along, distance, minus, osculatingCircle, svgElement } from "../../report/web/drawing.js";
import { ask, change, coalesced, inTurn, tell } from "./api.js";
import { dot, polyline, tools } from "./canvas.js";
import { emit, isSameNode, selectedNode, state } from "./state.js";
import { placeOf, reveal, track, view } from "./view.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
 * @import { GlyphNode } from "./state.js"
 * @typedef {{move?: XY, turn?: number, radius?: (number | null)[], auto?: boolean, handle?: boolean, short?: boolean}} Edit
 * @typedef {{at: XY, node: GlyphNode, kind: string, edit: (from: XY, to: XY, isConstrained: boolean) => Edit}} Grip
 */

/** How near a press must be, and how far from its node the tangent's knob is at least, in pixels. */
const REACH = 9;
const KNOB = 70;

/** @type {(edit: Edit) => Record<string, unknown>} */
const placed = (edit) => ({ glyph: state.glyph.index, drawing: state.glyph.drawing, node: state.node, ...edit });

/**
 * Makes an edit at the selected node, on the grid.
 * @type {(edit: (node: GlyphNode) => Edit) => Promise<unknown>}
 */
export const commit = (edit) =>
  change(
    () => (selectedNode() && !state.instance ? { do: "edit", ...placed(edit(selectedNode())) } : null),
    ({ isChanged, shortfall, warnings }) => {
      const outcome = !isChanged ? `Nothing moved, so it is ${shortfall}. With Alt, the neighbours give way` : shortfall === "as asked" ? "Done as asked" : `On the grid it is ${shortfall}`;
      tell([outcome, ...warnings].map((words) => `${words[0].toUpperCase()}${words.slice(1)}.`).join(" "), !isChanged || warnings.length > 0);
    },
  );

/** @type {(by: number) => Promise<unknown>} */
export const stepNode = (by) =>
  inTurn(async () => {
    const nodes = state.glyph?.now.nodes ?? [];
    const next = nodes.at((nodes.findIndex(({ id }) => isSameNode(id, state.node)) + by) % nodes.length);
    state.node = next?.id ?? null;
    if (next) reveal(next.at);
    await emit("canvas");
  });

/** @type {(from: XY, to: XY, isConstrained: boolean) => XY} */
function offset(from, to, isConstrained) {
  const [x, y] = minus(to, from);
  return !isConstrained ? [x, y] : Math.abs(x) > Math.abs(y) ? [x, 0] : [0, y];
}

/** @type {(node: GlyphNode) => Grip} */
function tangentGrip(node) {
  const side = node.sides[1] ?? node.sides[0];
  const length = Math.max(KNOB * view.unit, (side.handle ? distance(side.handle, node.at) : 0) + 3 * REACH * view.unit);
  /** @type {Grip["edit"]} */
  const edit = (from, to, isConstrained) => {
    const [was, now] = [from, to].map((place) => Math.atan2(place[1] - node.at[1], place[0] - node.at[0]));
    const angle = side.angle + now - was;
    const turn = (isConstrained ? (Math.round(angle / (Math.PI / 12)) * Math.PI) / 12 : angle) - side.angle;
    return { turn: (Math.atan2(Math.sin(turn), Math.cos(turn)) * 180) / Math.PI };
  };
  return { at: along(node.at, side.angle, length), node, kind: "tangent", edit };
}

/**
 * The centre of the circle that the node follows. The circle's edge can be dragged too.
 * @type {(node: GlyphNode, side: import("./state.js").NodeSide, isEdge?: boolean) => Grip}
 */
function circleGrip(node, { angle, curvature }, isEdge = false) {
  const normal = angle + (Math.sign(curvature) * Math.PI) / 2;
  /** @param {XY} place */
  const radiusAt = (place) => {
    const [x, y] = minus(place, node.at);
    const height = Math.max(1e-3, x * Math.cos(normal) + y * Math.sin(normal));
    return isEdge ? (x * x + y * y) / (2 * height) : height;
  };
  /** @type {Grip["edit"]} */
  const edit = (from, to) => {
    const radius = Math.max(0.5, radiusAt(to) / radiusAt(from) / Math.abs(curvature));
    return { radius: node.sides.map((side) => (side?.handle ? radius : null)) };
  };
  return { at: along(node.at, normal, 1 / Math.abs(curvature)), node, kind: "radius", edit };
}

/** @type {(node: GlyphNode) => import("./state.js").NodeSide[]} */
const bentSides = (node) => node.sides.filter((side) => side?.handle && Math.abs(side.curvature) > 1e-6);

/** @type {(node: GlyphNode | undefined) => Grip[]} */
function knobs(node) {
  if (!node?.sides.every(Boolean)) return [];
  const turns = node.sides.every((side) => side.handle) ? [tangentGrip(node)] : [];
  return [...turns, ...bentSides(node).map((side) => circleGrip(node, side))];
}

/** @type {(place: XY) => Grip | undefined} */
function gripAt(place) {
  const points = state.glyph.now.nodes.flatMap((node) => {
    /** @type {(at: XY, handle?: boolean) => Grip} */
    const grip = (at, handle) => ({ at, node, kind: "point", edit: (...drag) => ({ move: offset(...drag), handle }) });
    return [grip(node.at), ...node.sides.flatMap((side, isOut) => (side?.handle ? [grip(side.handle, Boolean(isOut))] : []))];
  });
  const selected = selectedNode();
  const near = [...points, ...knobs(selected)].filter(({ at }) => distance(at, place) <= REACH * view.unit);
  const isOnEdge = (/** @type {Grip} */ { at }) => Math.abs(distance(at, place) - distance(at, selected.at)) <= (REACH / 2) * view.unit;
  const edges = selected ? bentSides(selected).map((side) => circleGrip(selected, side, true)) : [];
  return near.sort((a, b) => distance(a.at, place) - distance(b.at, place))[0] ?? edges.find(isOnEdge);
}

/** @type {(start: PointerEvent, grip: Grip) => void} */
function drag(start, grip) {
  const from = placeOf(start);
  /** What the pointer asks for, and the last request that had a solution. @type {(Edit | null)[]} */
  let [asked, solved] = [null, null];
  const follow = coalesced(async () => {
    const edit = asked;
    const { result, error } = await ask({ do: "drag", ...placed(edit) });
    if (result) [state.dragged, solved] = [result.outline, edit];
    const stop = error ?? result.stop;
    tell(stop ? `Stopped by ${stop}.${edit.short ? "" : " Alt frees the neighbours' curvature."}` : "", Boolean(stop));
    await emit("canvas");
  });
  /** @type {Promise<unknown>} */
  let following = Promise.resolve();
  /** @param {PointerEvent} event */
  const move = (event) => {
    if (!asked && distance(from, placeOf(event)) < 3 * view.unit) return;
    asked = { ...grip.edit(from, placeOf(event), event.shiftKey), short: event.altKey };
    following = follow();
  };
  // No reload is shown in the middle of a drag. If there was one, the server refuses the edit.
  const released = new Promise((done) => track(start, move, done));
  inTurn(async () => {
    const isCancelled = await released;
    await following;
    if (solved && !isCancelled) commit(() => solved);
    else state.dragged = null;
    await emit("canvas");
  });
}

tools.edit = {
  marks() {
    if (state.isFlipped) return [];
    const isRough = (/** @type {GlyphNode} */ { kind, isContinuous }) => kind === "kink" || (kind === "curve" && !isContinuous);
    const rings = (state.dragged ?? state.glyph.now).nodes.filter(isRough).map(({ at }) => dot(at, 9, "ring fixable"));
    const node = selectedNode();
    if (!node) return rings;
    const circles = bentSides(node).map(({ angle, curvature }) => osculatingCircle(node.at, angle, curvature));
    const grips = knobs(node).flatMap(({ at, kind }) => [polyline([node.at, at], "spoke"), dot(at, 5.5, `knob ${kind}`)]);
    const handles = node.sides.filter((side) => side?.handle).map(({ handle }) => dot(handle, 4, "selected handle"));
    return [...rings, svgElement("g", {}, ...circles), ...grips, ...handles, dot(node.at, 5.5, "selected node")];
  },
  press(event) {
    const grip = gripAt(placeOf(event));
    state.node = grip?.node.id ?? null;
    emit("canvas");
    if (grip) drag(event, grip);
    return Boolean(grip);
  },
};

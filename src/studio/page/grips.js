// What can be dragged: a node, a handle, the tangent or the circle. Each turns a drag into an edit.

import { along, distance, minus } from "../../report/web/drawing.js";
import { selection } from "./selection.js";
import { selectedNode, state } from "./state.js";
import { view } from "./view.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
 * @import { GlyphNode, NodeSide } from "./state.js"
 * @typedef {{move?: XY, turn?: number, radius?: (number | null)[], auto?: boolean, handle?: boolean, short?: boolean}} Edit
 * @typedef {{at: XY, node: GlyphNode, kind: "node" | "handle" | "tangent" | "radius", handle?: boolean,
 *   edit: (from: XY, to: XY, isConstrained: boolean) => Edit}} Grip
 */

/** How near a press must be, and how far from its node the tangent's knob is at least, in pixels. */
const REACH = 9;
const KNOB = 70;

/** @type {(from: XY, to: XY, isConstrained: boolean) => XY} */
function offset(from, to, isConstrained) {
  const [x, y] = minus(to, from);
  return !isConstrained ? [x, y] : Math.abs(x) > Math.abs(y) ? [x, 0] : [0, y];
}

/** @type {(node: GlyphNode) => Grip} */
function tangentGrip(node) {
  const isOut = Boolean(node.sides[1].handle);
  const side = node.sides[Number(isOut)];
  const length = Math.max(KNOB * view.unit, distance(side.handle, node.at) + 3 * REACH * view.unit);
  /** @type {Grip["edit"]} */
  const edit = (from, to, isConstrained) => {
    const [was, now] = [from, to].map((place) => Math.atan2(place[1] - node.at[1], place[0] - node.at[0]));
    const angle = side.angle + now - was;
    const turn = (isConstrained ? (Math.round(angle / (Math.PI / 12)) * Math.PI) / 12 : angle) - side.angle;
    return { turn: (Math.atan2(Math.sin(turn), Math.cos(turn)) * 180) / Math.PI };
  };
  return { at: along(node.at, side.angle, isOut ? length : -length), node, kind: "tangent", edit };
}

/**
 * The centre of the circle that the node follows. The circle's edge can be dragged too.
 * @type {(node: GlyphNode, side: NodeSide, isEdge?: boolean) => Grip}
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

/** @type {(node: GlyphNode) => NodeSide[]} */
export const bentSides = (node) => node.sides.filter((side) => side?.handle && Math.abs(side.curvature) > 1e-6);

/**
 * A line cannot turn at one end, and holds a smooth node's handle too.
 * @type {(node: GlyphNode) => boolean}
 */
export const canTurn = ({ sides, kind }) => sides.every((side) => !side || Boolean(side.handle)) || (kind === "corner" && sides.some((side) => side?.handle));

/** @type {(node: GlyphNode | undefined) => Grip[]} */
export function knobs(node) {
  if (!node?.sides.every(Boolean)) return [];
  const turns = canTurn(node) ? [tangentGrip(node)] : [];
  return [...turns, ...bentSides(node).map((side) => circleGrip(node, side))];
}

/** @type {(place: XY) => Grip | undefined} */
export function gripAt(place) {
  const points = state.glyph.now.nodes.flatMap((node) => {
    /** @type {(at: XY, handle?: boolean) => Grip} */
    const grip = (at, handle) => ({ at, node, handle, kind: handle === undefined ? "node" : "handle", edit: (...drag) => ({ move: offset(...drag), handle }) });
    return [grip(node.at), ...node.sides.flatMap((side, isOut) => (side?.handle ? [grip(side.handle, Boolean(isOut))] : []))];
  });
  const selected = selection().length === 1 ? selectedNode() : undefined;
  const near = [...points, ...knobs(selected)].filter(({ at }) => distance(at, place) <= REACH * view.unit);
  const isOnEdge = (/** @type {Grip} */ { at }) => Math.abs(distance(at, place) - distance(at, selected.at)) <= (REACH / 2) * view.unit;
  const edges = selected ? bentSides(selected).map((side) => circleGrip(selected, side, true)) : [];
  return near.sort((a, b) => distance(a.at, place) - distance(b.at, place))[0] ?? edges.find(isOnEdge);
}

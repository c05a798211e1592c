// The selected node's numbers, to read and to type.

import { byId } from "../../report/web/drawing.js";
import { tell } from "./api.js";
import { commit } from "./editing.js";
import { selection } from "./selection.js";
import { on, selectedNode, state } from "./state.js";

/**
 * @import { Edit } from "./grips.js"
 * @import { GlyphNode } from "./state.js"
 */

/** @type {Record<string, string>} */
const KINDS = {
  corner: "Corner", retracted: "A handle lies on this node", kink: "Kink", tangent: "A curve meets a line",
  flat: "Straight on both sides", inflection: "Inflection", curve: "The curvature jumps here",
};

/** @type {(node: GlyphNode, side: number) => number | null} */
const radiusOf = ({ sides }, side) => (Math.abs(sides[side]?.curvature) > 1e-6 ? 1 / Math.abs(sides[side].curvature) : null);
/** @type {(node: GlyphNode) => number} */
const angleOf = ({ sides }) => (((sides[1] ?? sides[0])?.angle ?? 0) * 180) / Math.PI;

/**
 * For each field, how to read it from a node, and the edit that gives a node that value.
 * @type {Record<string, [(node: GlyphNode) => number | null, (node: GlyphNode, value: number) => Edit]>}
 */
const FIELDS = {
  x: [({ at }) => at[0], ({ at }, x) => ({ move: [x - at[0], 0] })],
  y: [({ at }) => at[1], ({ at }, y) => ({ move: [0, y - at[1]] })],
  angle: [angleOf, (node, angle) => ({ turn: ((((angle - angleOf(node)) % 360) + 540) % 360) - 180 })],
  "radius-in": [(node) => radiusOf(node, 0), (node, radius) => ({ radius: [radius, radiusOf(node, 1)] })],
  "radius-out": [(node) => radiusOf(node, 1), (node, radius) => ({ radius: [radiusOf(node, 0), radius] })],
};

/** The field that holds a number not yet applied, and the nodes that it was typed for. @type {{id: string, nodes: number[][]} | null} */
let typed = null;

/** @type {(node: GlyphNode | undefined, count: number) => string} */
function heading(node, count) {
  if (state.instance) return "Choose a master to edit.";
  if (!node) return "Click a node, or press Tab.";
  return count > 1 ? `${count} nodes, which move together` : node.isContinuous ? "Continuous" : KINDS[node.kind];
}

function show() {
  const [node, count] = [state.instance ? undefined : selectedNode(), selection().length];
  byId("kind").textContent = heading(node, count);
  byId("harmonize").disabled = !node || count > 1 || node.kind === "corner";
  for (const [id, [read]] of Object.entries(FIELDS)) {
    const isPlace = id === "x" || id === "y";
    const isShown = node && (isPlace || count === 1);
    const value = isShown ? read(node) : null;
    const text = value === null ? "" : String(Number(value.toFixed(isPlace ? 3 : 1)));
    // A straight side may be a curve that is flat at its end, and that can be given a radius.
    const isFixed = id.startsWith("radius") && !node?.sides[Number(id === "radius-out")]?.handle;
    Object.assign(byId(id), { disabled: !isShown || isFixed, placeholder: isShown && value === null ? "straight" : "" });
    if (typed?.id !== id && byId(id).value !== text) byId(id).value = text;
  }
}

export function cancelTyping() {
  typed = null;
  show();
}

function apply() {
  if (!typed) return;
  const { id, nodes } = typed;
  const [value, isRadius] = [byId(id).valueAsNumber, id.startsWith("radius")];
  typed = null;
  if (isRadius ? value > 0 : Number.isFinite(value)) {
    commit((node) => FIELDS[id][1](node, value), nodes);
  } else {
    tell(isRadius ? "A radius must be a number above 0." : "That is not a number.", true);
    show();
  }
}

on("canvas", show);
on("glyph", show);
for (const id of Object.keys(FIELDS)) {
  byId(id).addEventListener("input", () => (typed = { id, nodes: selection() }));
  for (const event of ["change", "blur"]) byId(id).addEventListener(event, apply);
}

// The selected node's numbers, to read and to type.

import { byId } from "../../report/web/drawing.js";
import { tell } from "./api.js";
import { commit } from "./editing.js";
import { canTurn } from "./grips.js";
import { selectedHandle, selection } from "./selection.js";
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

/** @type {(node: GlyphNode, handle: boolean | undefined) => number[]} */
const placeOf = ({ at, sides }, handle) => sides[Number(handle)]?.handle ?? at;

/**
 * For each field, how to read it from a node or its `handle`, and the edit that gives it that value.
 * @type {Record<string, [(node: GlyphNode, handle?: boolean) => number | null, (node: GlyphNode, value: number, handle?: boolean) => Edit]>}
 */
const FIELDS = {
  x: [(node, handle) => placeOf(node, handle)[0], (node, x, handle) => ({ move: [x - placeOf(node, handle)[0], 0], handle })],
  y: [(node, handle) => placeOf(node, handle)[1], (node, y, handle) => ({ move: [0, y - placeOf(node, handle)[1]], handle })],
  angle: [angleOf, (node, angle) => ({ turn: ((((angle - angleOf(node)) % 360) + 540) % 360) - 180 })],
  "radius-in": [(node) => radiusOf(node, 0), (node, radius) => ({ radius: [radius, radiusOf(node, 1)] })],
  "radius-out": [(node) => radiusOf(node, 1), (node, radius) => ({ radius: [radiusOf(node, 0), radius] })],
};

/** The field that holds a number not yet applied, and the nodes that it was typed for. @type {{id: string, nodes: number[][], handle?: boolean} | null} */
let typed = null;

/** @type {(node: GlyphNode | undefined, count: number) => string} */
function heading(node, count) {
  if (state.instance) return "Choose a master to edit.";
  if (!node) return "Click a node, or press Tab.";
  if (selectedHandle() !== undefined) return `The ${selectedHandle() ? "outgoing" : "incoming"} handle`;
  return count > 1 ? `${count} nodes, which move together` : node.isContinuous ? "Continuous" : KINDS[node.kind];
}

function show() {
  const [node, count] = [state.instance ? undefined : selectedNode(), selection().length];
  byId("kind").textContent = heading(node, count);
  byId("harmonize").disabled = !node || count > 1 || ["corner", "flat"].includes(node.kind) || !node.sides.every(Boolean);
  for (const [id, [read]] of Object.entries(FIELDS)) {
    const isPlace = id === "x" || id === "y";
    const isShown = node && (isPlace || count === 1);
    const value = isShown ? read(node, selectedHandle()) : null;
    const text = value === null ? "" : String(Number(value.toFixed(isPlace ? 3 : 1)));
    // A straight side may be a curve that is flat at its end, and that can be given a radius.
    const isFixed = id === "angle" ? node && !canTurn(node) : !isPlace && !node?.sides[Number(id === "radius-out")]?.handle;
    const title = isShown && isFixed ? "A straight side has no handle to change. Move a node instead." : "";
    Object.assign(byId(id), { disabled: !isShown || isFixed, title, placeholder: isShown && value === null ? "straight" : "" });
    if (byId(id) !== document.activeElement && typed?.id !== id) byId(id).value = text;
  }
}

export function cancelTyping() {
  typed = null;
  show();
}

/**
 * A comma may be a decimal point. Before three digits it may as well part thousands, so that is no number.
 * @type {(text: string) => number}
 */
function numberIn(text) {
  const spelt = text.trim().replace("−", "-");
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(spelt) && !/[1-9]\d*,\d{3}$/.test(spelt) ? Number(spelt.replace(",", ".")) : NaN;
}

function apply() {
  if (!typed) {
    show();
    return;
  }
  const { id, nodes, handle } = typed;
  const [value, isRadius] = [numberIn(byId(id).value), id.startsWith("radius")];
  typed = null;
  if (isRadius ? value > 0 : Number.isFinite(value)) {
    commit((node) => FIELDS[id][1](node, value, handle), nodes);
  } else {
    tell(isRadius ? "A radius must be a number above 0." : "That is not a number. Type one such as 250 or 2.5.", true);
    show();
  }
}

on("canvas", show);
on("glyph", show);
for (const id of Object.keys(FIELDS)) {
  byId(id).addEventListener("input", () => (typed = { id, nodes: selection(), handle: selectedHandle() }));
  byId(id).addEventListener("blur", apply);
}

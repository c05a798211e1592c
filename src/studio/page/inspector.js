// The selected node's numbers, to read and to type.

import { byId } from "../../report/web/drawing.js";
import { commit } from "./editing.js";
import { on, selectedNode, state } from "./state.js";

/**
 * @import { Edit } from "./editing.js"
 * @import { GlyphNode } from "./state.js"
 */

/** @type {Record<string, string>} */
const KINDS = {
  corner: "A corner", retracted: "A handle lies on this node", kink: "A kink", tangent: "A curve meets a straight side",
  flat: "Straight on both sides", inflection: "The curve changes its direction of bend", curve: "The curvature jumps here",
};

/** @type {(node: GlyphNode, side: number) => number | null} */
const radiusOf = ({ sides }, side) => (Math.abs(sides[side]?.curvature) > 1e-6 ? 1 / Math.abs(sides[side].curvature) : null);
/** @type {(node: GlyphNode) => number} */
const angleOf = ({ sides }) => (((sides[1] ?? sides[0])?.angle ?? 0) * 180) / Math.PI;

/**
 * For each field, how to read it from a node, and the edit that gives a node that value.
 * @type {Record<string, [(node: GlyphNode) => number | null, (node: GlyphNode, value: number | null) => Edit]>}
 */
const FIELDS = {
  x: [({ at }) => at[0], ({ at }, x) => ({ move: [(x ?? at[0]) - at[0], 0] })],
  y: [({ at }) => at[1], ({ at }, y) => ({ move: [0, (y ?? at[1]) - at[1]] })],
  angle: [angleOf, (node, angle) => ({ turn: angle === null ? 0 : ((((angle - angleOf(node)) % 360) + 540) % 360) - 180 })],
  "radius-in": [(node) => radiusOf(node, 0), (node, radius) => ({ radius: [radius, radiusOf(node, 1)] })],
  "radius-out": [(node) => radiusOf(node, 1), (node, radius) => ({ radius: [radiusOf(node, 0), radius] })],
};

function show() {
  const node = state.instance ? undefined : selectedNode();
  byId("numbers").disabled = !node;
  byId("kind").textContent = state.instance ? "Choose a master to edit." : !node ? "Click a node, or press Tab." : node.isContinuous ? "Continuous" : KINDS[node.kind];
  for (const [id, [read]] of Object.entries(FIELDS)) {
    const value = node && read(node);
    if (document.activeElement !== byId(id)) byId(id).value = typeof value === "number" ? String(Number(value.toFixed(id.length > 1 ? 1 : 3))) : "";
  }
}

on("canvas", show);
on("glyph", show);
for (const [id, [, edit]] of Object.entries(FIELDS)) {
  byId(id).addEventListener("change", () => {
    const value = byId(id).value === "" ? null : byId(id).valueAsNumber;
    byId(id).blur();
    commit((node) => ({ ...edit(node, value), short: byId("short").checked }));
  });
}

// Which nodes are selected. The one in `state.node` leads: it is the last that was picked.

import { emit, isSameNode, state } from "./state.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
 * @import { GlyphNode } from "./state.js"
 */

/** It holds the very array that `state.node` is, so it lapses when another tool picks a node. @type {number[][]} */
let group = [];

/**
 * The leading node comes last.
 * @type {() => number[][]}
 */
export const selection = () => (!state.node ? [] : state.tool === "edit" && group.at(-1) === state.node ? group : [state.node]);

/** @type {(id: number[], among?: number[][]) => boolean} */
export const isSelected = (id, among = selection()) => among.some((other) => isSameNode(other, id));

/** @type {(ids?: number[][]) => GlyphNode[]} */
export const selectedNodes = (ids = selection()) => (state.dragged ?? state.glyph?.now)?.nodes.filter(({ id }) => isSelected(id, ids)) ?? [];

/** @type {(ids: number[][]) => Promise<unknown>} */
export function selectNodes(ids) {
  group = ids;
  state.node = ids.at(-1) ?? null;
  return emit("canvas");
}

/** @type {(a: XY, b: XY) => number[][]} */
export const nodesBetween = (a, b) =>
  state.glyph.now.nodes.filter(({ at }) => at.every((own, axis) => (own - a[axis]) * (own - b[axis]) <= 0)).map(({ id }) => id);

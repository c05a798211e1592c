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

/** The selected handle lapses in the same way. */
export const selectedHandle = () => (state.tool === "edit" && state.node && group[0] === state.node ? state.handle : undefined);

/** @type {(ids: number[][], handle?: boolean) => Promise<unknown>} */
export function selectNodes(ids, handle) {
  [group, state.handle] = [ids, handle];
  state.node = ids.at(-1) ?? null;
  return emit("canvas");
}

/** @type {(a: XY, b: XY) => number[][]} */
export const nodesBetween = (a, b) =>
  state.glyph.now.nodes.filter(({ at }) => at.every((own, axis) => (own - a[axis]) * (own - b[axis]) <= 0)).map(({ id }) => id);

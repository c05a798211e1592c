// The side bearings, which an edit changes though the width stays.

import { byId } from "../../report/web/drawing.js";
import { on, state } from "./state.js";

/** @import { Outline } from "./state.js" */

const SIDES = ["left", "right"];

/**
 * Left and right. An empty glyph has none.
 * @type {(outline: Outline) => number[]}
 */
export const bearings = ({ bounds }) => (bounds ? [bounds[0][0], state.glyph.advance - bounds[1][0]].map((value) => Number(value.toFixed(1))) : []);

/** @type {(before: number[], after: number[]) => string} */
export const bearingChanges = (before, after) =>
  after.flatMap((now, side) => (now === before[side] ? [] : [`The ${SIDES[side]} side bearing went from ${before[side]} to ${now}.`])).join(" ");

function show() {
  const outline = !state.instance && (state.dragged ?? state.glyph?.now);
  const now = outline ? bearings(outline) : [];
  const was = state.glyph?.original ? bearings(state.glyph.original) : now;
  const sides = now.map((own, side) => `${own} ${SIDES[side]}${own === (was[side] ?? own) ? "" : ` (was ${was[side]})`}`);
  byId("bearings").textContent = sides.length ? `Side bearings: ${sides.join(", ")}` : "";
}

on("canvas", show);
on("glyph", show);

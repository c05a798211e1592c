// The Edit tool: picking nodes, and sending what is done to them.

import { byId, counted, distance, osculatingCircle, svgElement } from "../../report/web/drawing.js";
import { aim, ask, changeNow, coalesced, inTurn, tell } from "./api.js";
import { bearingChanges, bearings } from "./bearings.js";
import { dot, polyline, tools } from "./canvas.js";
import { bentSides, gripAt, knobs } from "./grips.js";
import { heightLine, snappedHeight } from "./heights.js";
import { isSelected, nodesBetween, selectedHandle, selectedNodes, selection, selectNodes } from "./selection.js";
import { emit, isSameNode, on, recalled, remember, selectedNode, state } from "./state.js";
import { placeOf, reveal, track, view } from "./view.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
 * @import { Edit, Grip } from "./grips.js"
 * @import { GlyphNode } from "./state.js"
 * @typedef {{isChanged: boolean, stop: string | null, broken: number[][], isRaised: boolean, isLopsided: boolean, makesKink: boolean}} Outcome
 */

/** A press becomes a drag after this many pixels. */
const SLACK = 3;

/** What the drag in hand shows: its box, the height that has caught it, and the joins that gave way. @type {{box?: XY[], height?: number, broken?: number[][]}} */
let gesture = {};
/** The joins that the last edit broke. Some are too slight to be findings, and keep their ring only while the outline stays as it is. */
let lastBroken = { showing: "", ids: /** @type {number[][]} */ ([]) };
const showing = () => JSON.stringify(state.glyph.now.contours);

/** @type {(ids: number[][], edit: Edit) => Record<string, unknown>} */
const placed = (ids, edit) => ({
  glyph: state.glyph.index, drawing: state.glyph.drawing, node: ids.at(-1), others: ids.slice(0, -1),
  ...edit, exact: byId("exact").checked, short: Boolean(edit.short) || byId("short").checked,
});

/** @type {(value: number) => string} */
const figure = (value) => String(Number(value.toFixed(1)));
/** @type {(broken: number[][]) => string} */
const gaveWay = (broken) => (broken.length ? `${counted(broken.length, "join")} gave way.` : "");

/**
 * What `edit` has made of the nodes, as they now stand.
 * @type {(edit: Edit, nodes: GlyphNode[]) => string}
 */
function described(edit, nodes) {
  if (nodes.length !== 1) return `Moved ${counted(nodes.length, "node")}.`;
  const [node] = nodes;
  if (edit.auto || edit.radius) {
    const [inward, outward] = node.sides.map((side) => (Math.abs(side?.curvature) > 1e-6 ? Math.round(1 / Math.abs(side.curvature)) : "straight"));
    return `Radius ${inward} in, ${outward} out.`;
  }
  if (edit.turn !== undefined) return `Turned to ${figure((((node.sides[1] ?? node.sides[0])?.angle ?? 0) * 180) / Math.PI)}°.`;
  const handle = edit.handle !== undefined && node.sides[Number(edit.handle)]?.handle;
  return `Moved ${handle ? "the handle " : ""}to ${(handle || node.at).map(figure).join(", ")}.`;
}

/**
 * Makes an edit on the grid, at `ids` of the glyph and the master that are shown now.
 * @type {(edit: (node: GlyphNode) => Edit, ids?: number[][]) => Promise<unknown>}
 */
export function commit(edit, ids = selection()) {
  const isThere = aim();
  return inTurn(async () => ids.length > 0 && isThere() && commitNow(edit, ids));
}

/** @type {typeof commit} */
function commitNow(edit, ids) {
  let asked = /** @type {Edit} */ ({});
  const before = bearings(state.glyph.now);
  const request = () => {
    const [leader] = selectedNodes(ids.slice(-1));
    if (!leader || state.instance) return null;
    asked = edit(leader);
    if (ids.length === 1 || asked.move) return { do: "edit", ...placed(ids, asked) };
    tell("Select one node for that.");
    return null;
  };
  return changeNow(request, (/** @type {Outcome} */ { isChanged, stop, broken, isRaised, isLopsided, makesKink }) => {
    if (!isChanged) return tell(stop ?? (asked.auto && selectedNodes(ids)[0]?.isContinuous ? "It is continuous already." : "Nothing moved."));
    lastBroken = { showing: showing(), ids: broken };
    const aside = isRaised ? "The quadratics became cubics." : isLopsided ? "The contour is no longer symmetric." : "";
    const remark = makesKink ? "That makes a kink between masters." : gaveWay(broken) || (stop ? "" : aside);
    const sentences = [described(asked, selectedNodes(ids)), stop, remark, bearingChanges(before, bearings(state.glyph.now))];
    return tell(sentences.filter(Boolean).join(" "), makesKink || broken.length > 0);
  });
}

/** @type {(by: number) => Promise<unknown>} */
export function stepNode(by) {
  const nodes = state.glyph?.now.nodes ?? [];
  const position = nodes.findIndex(({ id }) => isSameNode(id, state.node));
  const next = nodes.at(position < 0 && by < 0 ? -1 : (position + by) % nodes.length);
  if (next) reveal(next.at);
  return selectNodes(next ? [next.id] : []);
}

export const selectAll = () => selectNodes(state.glyph?.now.nodes.map(({ id }) => id) ?? []);

export const switchMode = () => byId(byId("exact").checked ? "follow" : "exact").click();

/**
 * What the pointer asks of `grip`. A node is caught by a height, unless Ctrl is held.
 * @type {(grip: Grip, from: XY, event: PointerEvent) => Edit}
 */
function editOf(grip, from, event) {
  const edit = { ...grip.edit(from, placeOf(event), event.shiftKey), short: event.altKey };
  const snaps = grip.kind === "node" && byId("snap").checked && !event.ctrlKey && !event.metaKey;
  gesture.height = snaps ? snappedHeight(grip.at[1], grip.at[1] + edit.move[1]) : undefined;
  return gesture.height === undefined ? edit : { ...edit, move: [edit.move[0], gesture.height - grip.at[1]] };
}

/**
 * Drags `grip`, and with it the selection. If the pointer does not move, `clicked` is selected instead.
 * @type {(start: PointerEvent, grip: Grip, clicked: number[][]) => void}
 */
function drag(start, grip, clicked) {
  const [from, ids, isThere] = [placeOf(start), selection(), aim()];
  let isOnTarget = false;
  /** What the pointer asks for, and the last request that had a solution. @type {(Edit | null)[]} */
  let [asked, solved] = [null, null];
  /** @type {() => void} */
  let begin;
  // An edit that is still on its way comes first, since the drag starts from its result.
  const begun = new Promise((done) => (begin = () => done(null)));
  const follow = coalesced(async () => {
    await begun;
    if (!isOnTarget) return;
    const edit = asked;
    const { result, error } = await ask({ do: "drag", ...placed(ids, edit) });
    if (result) [state.dragged, gesture.broken, solved] = [result.outline, result.broken, edit];
    tell(error ?? result.stop ?? gaveWay(result.broken), !error && !result.stop && result.broken.length > 0);
    await emit("canvas");
  });
  /** @type {Promise<unknown>} */
  let following = Promise.resolve();
  /** @param {PointerEvent} event */
  const move = (event) => {
    if (!asked && distance(from, placeOf(event)) < SLACK * view.unit) return;
    asked = editOf(grip, from, event);
    following = follow();
  };
  const released = new Promise((done) =>
    track(start, move, (isCancelled) => {
      if (!asked && !isCancelled) selectNodes(clicked, grip.handle);
      done(isCancelled);
    }));
  // No reload is shown in the middle of a drag. If there was one, the server refuses the edit.
  inTurn(async () => {
    isOnTarget = isThere();
    begin();
    const isCancelled = await released;
    await following;
    if (isCancelled) tell("");
    gesture.height = undefined;
    if (solved && !isCancelled) await commitNow(() => solved, ids);
    else state.dragged = null;
    await emit("canvas");
  });
}

/** @type {(start: PointerEvent) => void} */
function marquee(start) {
  const [from, kept] = [placeOf(start), start.shiftKey ? selection() : []];
  /** @param {PointerEvent} event */
  const move = (event) => {
    const to = placeOf(event);
    gesture.box = [from, [to[0], from[1]], to, [from[0], to[1]], from];
    selectNodes([...kept, ...nodesBetween(from, to).filter((id) => !isSelected(id, kept))]);
  };
  selectNodes(kept);
  track(start, move, () => {
    gesture.box = undefined;
    emit("canvas");
  });
}

/** This master's findings that are still open, and the joins that gave way. */
function rings() {
  const broken = (state.dragged ? gesture.broken : lastBroken.showing === showing() && lastBroken.ids) || [];
  const open = state.glyph.findings.filter((finding) => finding.state !== "decided" && !finding.master).map(({ node }) => node);
  const isRough = (/** @type {GlyphNode} */ { id, isContinuous }) => isSelected(id, broken) || (!isContinuous && isSelected(id, open));
  return (state.dragged ?? state.glyph.now).nodes.filter(isRough).map(({ at }) => dot(at, 9, "ring fixable"));
}

/** @type {(node: GlyphNode) => SVGElement[]} */
function gripMarks(node) {
  const circles = bentSides(node).map(({ angle, curvature }) => osculatingCircle(node.at, angle, curvature));
  const grips = knobs(node).flatMap(({ at, kind }) => [polyline([node.at, at], "spoke"), dot(at, 5.5, `knob ${kind}`)]);
  const chosen = node.sides[Number(selectedHandle())];
  const handles = node.sides.filter((side) => side?.handle).map((side) => dot(side.handle, side === chosen ? 6 : 4, `${side === chosen ? "selected" : "knob"} handle`));
  return [svgElement("g", {}, ...circles), ...grips, ...handles];
}

tools.edit = {
  marks() {
    if (state.isFlipped) return [];
    const nodes = selectedNodes();
    return [
      ...(gesture.height === undefined ? [] : [heightLine(gesture.height, "snapped")]),
      ...rings(),
      ...(nodes.length === 1 && !gesture.box ? gripMarks(selectedNode()) : []),
      ...nodes.map(({ at }) => dot(at, 5.5, `${selectedHandle() === undefined ? "selected" : "knob"} node`)),
      ...(gesture.box ? [polyline(gesture.box, "marquee")] : []),
    ];
  },
  press(event) {
    const grip = gripAt(placeOf(event));
    if (!grip) {
      marquee(event);
      return true;
    }
    const { id } = grip.node;
    const [wasSelected, others] = [isSelected(id), selection().filter((other) => !isSameNode(other, id))];
    const isNode = grip.kind === "node";
    selectNodes(isNode && (wasSelected || event.shiftKey) ? [...others, id] : [id], grip.handle);
    drag(event, grip, !(isNode && event.shiftKey) ? [id] : wasSelected ? others : [...others, id]);
    return true;
  },
};

/** Only an exact edit of cubics has a short form. */
function showMode() {
  byId("short-form").hidden = !byId("exact").checked || Boolean(state.glyph?.editing.isQuadratic);
}

on("glyph", showMode);
byId(recalled("isExact") ? "exact" : "follow").checked = true;
for (const id of ["follow", "exact"]) {
  byId(id).addEventListener("change", () => {
    remember("isExact", byId("exact").checked);
    showMode();
  });
}

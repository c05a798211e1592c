// What the page shows. The font itself, and all that is done to it, is on the server.

/**
 * @import { CombScale, PackedContour, XY } from "../../report/web/drawing.js"
 * @typedef {{handle: XY | null, angle: number, curvature: number}} NodeSide
 * @typedef {{id: number[], at: XY, kind: string, isContinuous: boolean, sides: (NodeSide | null)[]}} GlyphNode
 * @typedef {{contours: PackedContour[], nodes?: GlyphNode[], kinks?: XY[], kinkedNodes?: number[][], advance?: number, components?: Shape,
 *   bounds?: XY[] | null}} Outline Its bounds are two corners, and take in its components.
 * @typedef {{path: string, advance: number}} Shape In ems.
 * @typedef {{node: number[], at: XY, rules: string[], message: string, state: string, reason: string | null, master: string | null,
 *   halfway: PackedContour[] | null}} Finding
 * @typedef {"excluded" | "kept" | "rejected"} Held Why nothing is proposed for a whole glyph.
 * @typedef {{index: number, name: string, now: PackedContour[], proposed: PackedContour[], moved: XY[], added: XY[], removed: XY[],
 *   shift: number}} Twin What accepting a glyph does to one that shares its outline.
 * @typedef {{name: string, location: [string, number][]}} Master
 * @typedef {{index: number, name: string, code: number | null, em: number, advance: number, drawing: number, masters: Master[],
 *   components: Shape, now: Outline, proposed: Outline | null, original: Outline | null, moves: XY[][], shift: number,
 *   isRaised: boolean, findings: Finding[], twins: number, drawnTwins: Twin[], added: XY[], removed: XY[], fixed: number,
 *   held: Held | null, hasProposal: boolean, hasDecisions: boolean, isAssembled: boolean, bases: [number, string][],
 *   editing: {xHeight: number | null, capHeight: number | null, isQuadratic: boolean}}} Glyph
 * @typedef {{name: string, output: string | null, rules: {id: string, reason: string}[], comb: CombScale, canDraw: boolean,
 *   text: string, command: string, whyNotTidied: string | null}} Font
 * @typedef {{revision: number, reloads: number, unsaved: number, undo: string | null, redo: string | null, conflicts: string[],
 *   trouble: string | null, continuous: string, findings: number, open: number, treatment: string, canUnsettle: boolean,
 *   hasLostSteps: boolean, rejected: number, quitWarnings: number}} Status
 * @typedef {"font" | "status" | "glyph" | "place" | "canvas"} Topic What has changed: anything on the server, its status, the glyph,
 *   the sliders, or only the picture.
 */

export const state = {
  /** @type {Font | null} */
  font: null,
  /** @type {Status | null} */
  status: null,
  /** @type {Glyph | null} */
  glyph: null,
  /** @type {string | null} */
  master: null,
  /** The master that has been chosen, while its turn has not come. @type {string | null} */
  nextMaster: null,
  /** Where the sliders are, by axis, if they have been moved. @type {Record<string, number> | null} */
  location: null,
  /** @type {"review" | "edit" | "pen"} */
  tool: "review",
  /** The node that is selected, as contour and ordinal. @type {number[] | null} */
  node: null,
  /** If one of that node's handles is selected instead, whether it is the outgoing one. @type {boolean | undefined} */
  handle: undefined,
  /** The outline under the pointer, during a drag. @type {Outline | null} */
  dragged: null,
  /** The glyph where the sliders are, away from any master. @type {{now: Outline, proposed: Outline} | null} */
  instance: null,
  isFlipped: false,
  isBlack: false,
};

/** @type {Record<Topic, (() => unknown)[]>} */
const listeners = { font: [], status: [], glyph: [], place: [], canvas: [] };

/** @type {(topic: Topic, listener: () => unknown) => void} */
export function on(topic, listener) {
  listeners[topic].push(listener);
}

/** @type {(topic: Topic) => Promise<unknown>} */
export const emit = (topic) => Promise.all(listeners[topic].map((listener) => listener()));

/** @type {(a: number[] | null, b: number[] | null) => boolean} */
export const isSameNode = (a, b) => Boolean(a && b) && a[0] === b[0] && a[1] === b[1];

/** @type {() => GlyphNode | undefined} */
export const selectedNode = () => (state.dragged ?? state.glyph?.now)?.nodes.find((node) => isSameNode(node.id, state.node));

/**
 * What this tab had under `key` before it was reloaded.
 * @type {(key: string) => any}
 */
export const recalled = (key) => JSON.parse(sessionStorage.getItem(location.pathname + key) ?? "null");

/** @type {(key: string, value: unknown) => void} */
export const remember = (key, value) => sessionStorage.setItem(location.pathname + key, JSON.stringify(value));

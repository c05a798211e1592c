// Every command, with its key. Buttons and the list of shortcuts come from the same table.

import { byId, element } from "../../report/web/drawing.js";
import { inTurn } from "./api.js";
import { save, travel } from "./disk.js";
import { commit, selectAll, stepNode, switchMode } from "./editing.js";
import { stepMaster } from "./family.js";
import { cancelTyping } from "./inspector.js";
import { loadGlyph, stepGlyph } from "./list.js";
import { clearSketch, dropClick, finishSketch, saveSketch } from "./pen.js";
import { decideAll, decideJoin, decideShown, stepJoin } from "./review.js";
import { selectedHandle } from "./selection.js";
import { emit, remember, state } from "./state.js";
import { fit, zoom } from "./view.js";

/** @typedef {{words: string, keys: string[], run?: (key: string) => unknown, button?: string}} Command One with nothing to run is only listed. */

/** @type {Record<string, number[]>} */
const ARROWS = { "←": [-1, 0], "→": [1, 0], "↑": [0, 1], "↓": [0, -1] };
/** @type {Record<string, string>} */
const NAMES = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", " ": "Space", Escape: "Esc", Delete: "Backspace", "=": "+" };
/** @type {Record<string, "isFlipped" | "isBlack">} */
const HELD = { KeyF: "isFlipped", Space: "isBlack" };

/** @type {(tool: typeof state.tool) => Promise<unknown>} */
export function useTool(tool) {
  state.tool = tool;
  remember("tool", tool);
  for (const name of ["review", "edit", "pen"]) {
    byId(`${name}-tool`).ariaPressed = String(name === tool);
    byId(`${name}-panel`).hidden = name !== tool;
  }
  return inTurn(loadGlyph);
}

/** @type {(key: string) => unknown} */
function nudge(key) {
  const move = ARROWS[key.at(-1)].map((step) => step * (key.includes("Shift") ? 10 : 1));
  const handle = selectedHandle();
  return commit(() => ({ move, handle, short: key.includes("Alt") }));
}

function deselect() {
  state.node = null;
  return inTurn(loadGlyph);
}

/** @type {Record<string, Command[]>} */
const COMMANDS = {
  anywhere: [
    { words: "Review", keys: ["R"], button: "review-tool", run: () => useTool("review") },
    { words: "Edit", keys: ["V"], button: "edit-tool", run: () => useTool("edit") },
    { words: "Pen", keys: ["P"], button: "pen-tool", run: () => useTool("pen") },
    { words: "Before or after", keys: ["hold F"] },
    { words: "Black shapes; drag to pan", keys: ["hold Space"] },
    { words: "Next glyph", keys: ["]", "PageDown"], run: () => stepGlyph(1) },
    { words: "Previous glyph", keys: ["[", "PageUp"], run: () => stepGlyph(-1) },
    { words: "Find a glyph", keys: ["/", "Ctrl+F"], run: () => byId("search").select() },
    { words: "Next or previous master", keys: ["M", "Shift+M"], run: (key) => stepMaster(key === "M" ? 1 : -1) },
    { words: "Zoom in; also Ctrl+scroll", keys: ["+", "Ctrl++"], run: () => zoom(1.4) },
    { words: "Zoom out", keys: ["-", "Ctrl+-"], run: () => zoom(1 / 1.4) },
    { words: "Fit the glyph", keys: ["0", "Ctrl+0"], button: "fit", run: fit },
    { words: "Undo", keys: ["Ctrl+Z"], button: "undo", run: () => travel("undo") },
    { words: "Redo", keys: ["Ctrl+Shift+Z", "Ctrl+Y"], button: "redo", run: () => travel("redo") },
    { words: "Save", keys: ["Ctrl+S"], button: "save", run: save },
    { words: "These shortcuts", keys: ["?"], button: "help", run: () => byId("shortcuts").showModal() },
  ],
  review: [
    { words: "Next or previous glyph", keys: ["↓", "↑"], run: (key) => stepGlyph(-ARROWS[key][1]) },
    { words: "Next or previous join", keys: ["→", "←"], run: (key) => stepJoin(ARROWS[key][0]) },
    { words: "Back to the whole glyph", keys: ["Esc"], run: deselect },
    { words: "Accept the join", keys: ["A"], button: "accept-join", run: () => decideJoin("accept") },
    { words: "Reject it, for now", keys: ["X"], button: "reject-join", run: () => decideJoin("reject") },
    { words: "Keep it as drawn, for good", keys: ["K"], button: "keep-join", run: () => decideJoin("keep") },
    { words: "Accept what is drawn: the join, or the glyph and its twins", keys: ["Enter"], button: "accept-glyph", run: () => decideShown("accept") },
    { words: "Reject that, for now", keys: ["Backspace"], button: "reject-glyph", run: () => decideShown("reject") },
    { words: "Keep that as drawn, for good", keys: ["Shift+K"], button: "keep-glyph", run: () => decideShown("keep") },
    { words: "Accept all that is listed", keys: ["Shift+Enter"], button: "accept-all", run: () => decideAll("accept") },
    { words: "Reject all that is listed", keys: ["Shift+Backspace"], button: "reject-all", run: () => decideAll("reject") },
  ],
  edit: [
    { words: "Next or previous node", keys: ["Tab", "Shift+Tab"], run: (key) => stepNode(key === "Tab" ? 1 : -1) },
    { words: "Add a node, or drop it", keys: ["Shift+click"] },
    { words: "Select all nodes", keys: ["Ctrl+A"], run: selectAll },
    { words: "Nudge the node or handle; by 10 with Shift", keys: Object.keys(ARROWS), run: nudge },
    { words: "Make the node continuous", keys: ["C"], button: "harmonize", run: () => commit(() => ({ auto: true })) },
    { words: "Follow or Exact", keys: ["E"], run: switchMode },
    { words: "Drag without snapping", keys: ["Ctrl+drag"] },
    { words: "Level, upright, or steps of 15°", keys: ["Shift+drag"] },
    { words: "Cancel the drag, or deselect", keys: ["Esc"], run: deselect },
  ],
  pen: [
    { words: "Add the contour", keys: ["Enter"], button: "finish", run: finishSketch },
    { words: "Save it as SVG", keys: ["Shift+Enter"], button: "export", run: saveSketch },
    { words: "Take back a click", keys: ["Backspace"], run: dropClick },
    { words: "Clear", keys: ["Esc"], button: "clear", run: clearSketch },
  ],
};

/** @type {(event: KeyboardEvent) => string} */
function nameOf({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  const isSign = key.length === 1 && key.toUpperCase() === key.toLowerCase();
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return [(ctrlKey || metaKey) && !altKey && "Ctrl", altKey && !isSign && "Alt", shiftKey && !isSign && "Shift", name].filter(Boolean).join("+");
}

/** @type {(flag: "isFlipped" | "isBlack", isHeld: boolean) => void} */
function hold(flag, isHeld) {
  if (state[flag] === isHeld) return;
  state[flag] = isHeld;
  emit("canvas");
}

window.addEventListener("keydown", (event) => {
  const [key, target] = [nameOf(event), /** @type {HTMLElement} */ (event.target)];
  if (document.querySelector("dialog[open]")) return;
  const isTyping = target.matches("input:not([type=range], [type=checkbox], [type=radio]), select");
  if (isTyping && key === "Esc") cancelTyping();
  // Leaving a field applies what was typed, so a save comes after it.
  if (isTyping && (key === "Esc" || key === "Ctrl+S" || (key === "Enter" && target.matches("input")))) target.blur();
  if (isTyping && key !== "Ctrl+S") return;
  // A control that has the focus keeps the keys that work it.
  if (target.matches("button, input") && (/^(Shift\+)?Tab$|^Enter$|^Space$/.test(key) || (target.matches("input") && ARROWS[key]))) return;
  if (HELD[event.code] && !key.startsWith("Ctrl")) {
    event.preventDefault();
    return hold(HELD[event.code], true);
  }
  const plain = state.tool === "edit" && ARROWS[key.at(-1)] && !key.startsWith("Ctrl") ? key.at(-1) : key;
  const command = [...COMMANDS[state.tool], ...COMMANDS.anywhere].find(({ keys }) => keys.includes(plain));
  if (!command?.run) return;
  event.preventDefault();
  command.run(key);
});
window.addEventListener("keyup", (event) => HELD[event.code] && hold(HELD[event.code], false));
window.addEventListener("blur", () => Object.values(HELD).forEach((flag) => hold(flag, false)));

// After a click, the keys go back to the canvas.
document.addEventListener("click", (event) => event.detail && /** @type {Element} */ (event.target).closest("button")?.blur());
document.addEventListener("change", ({ target }) => /** @type {HTMLElement} */ (target).matches("select, [type=checkbox], [type=radio]") && /** @type {HTMLElement} */ (target).blur());
document.addEventListener("pointerup", ({ target }) => /** @type {HTMLElement} */ (target).matches("[type=range]") && /** @type {HTMLElement} */ (target).blur());

const isMac = navigator.platform.startsWith("Mac");
/** @type {(key: string) => HTMLElement} */
const keyCap = (key) => element("kbd", "", isMac ? key.replace("Ctrl", "⌘").replace("Alt", "⌥") : key);
byId("snap-key").replaceWith(keyCap("Ctrl"));
for (const [group, commands] of Object.entries(COMMANDS)) {
  const rows = commands.map(({ words, keys }) => element("div", "", element("dt", "", words), element("dd", "", ...keys.map(keyCap))));
  byId("shortcut-list").append(element("section", "", element("h3", "", group), element("dl", "", ...rows)));
  for (const { button, run, keys, words } of commands.filter((command) => command.button)) {
    byId(button).addEventListener("click", () => run(keys[0]));
    byId(button).title = `${words} (${keyCap(keys[0]).textContent})`;
  }
}

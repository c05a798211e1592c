// Saving, undoing, and what has happened to the font's files.

import { byId, counted } from "../../report/web/drawing.js";
import { change, confirmThen, tell } from "./api.js";
import { open } from "./list.js";
import { hasSketch, stepSketch } from "./pen.js";
import { on, state } from "./state.js";

/** @type {number | null} */
let reloads = null;
/** @type {number | null} */
let quitWarnings = null;

/** @type {(replace: boolean) => Promise<unknown>} */
const write = (replace) =>
  change(() => ({ do: "save", replace }), ({ notes, question }) => {
    if (question) confirmThen(question, "Replace it", () => write(true));
    else tell([`Saved ${state.font.output ?? state.font.name}`, ...notes].join("; "), notes.length > 0);
  });

export const save = () => write(false);

function offerKeeps() {
  const question = `You have rejected changes in ${counted(state.status.rejected, "glyph")}. Rejections end when the studio quits. ` +
    "Saved as keeps, they hold for every command and for everyone who has the project. This saves your other work too.";
  confirmThen(question, "Save them as keeps", () => change(() => ({ do: "keep_rejections" }), () => void save()));
}
byId("rejected").addEventListener("click", offerKeeps);

/** @type {(way: "undo" | "redo") => unknown} */
export function travel(way) {
  if (state.tool === "pen" && stepSketch(way)) return null;
  return change(() => ({ do: way }), ({ words, glyphs }) => {
    tell(`${way === "undo" ? "Undone" : "Redone"}: ${words}`);
    const isElsewhere = glyphs.length > 0 && glyphs.length < 100 && !glyphs.includes(state.glyph?.index);
    return isElsewhere && open({ index: glyphs[0], name: null });
  });
}

on("status", () => {
  const { status, font } = state;
  byId("figures").textContent = `${status.continuous} continuous · ${counted(status.findings, "finding")} · ${counted(status.open, "glyph")} to review`;
  byId("unsaved").textContent = status.unsaved ? `${status.unsaved.toLocaleString("en")} unsaved` : "";
  byId("save").classList.toggle("primary", status.unsaved > 0);
  for (const way of /** @type {const} */ (["undo", "redo"])) Object.assign(byId(way), { disabled: !status[way] && state.tool !== "pen", title: status[way] ?? "" });
  document.title = `${status.unsaved ? "• " : ""}${font.name} · glyphfair studio`;
  Object.assign(byId("unreadable"), { hidden: !status.trouble, textContent: `Not reloaded: ${status.trouble}` });
  byId("lost-steps").hidden = !status.hasLostSteps;
  if (reloads !== null && reloads !== status.reloads) tell("Reloaded: another program saved the font.");
  reloads = status.reloads;
  Object.assign(byId("rejected"), { hidden: !status.rejected, textContent: `${status.rejected.toLocaleString("en")} rejected…` });
  if (quitWarnings !== null && quitWarnings !== status.quitWarnings && !document.querySelector("dialog[open]")) offerKeeps();
  quitWarnings = status.quitWarnings;
});

window.addEventListener("beforeunload", (event) => {
  if (byId("gone").hidden && (state.status?.unsaved || state.status?.conflicts.length || hasSketch())) event.preventDefault();
});

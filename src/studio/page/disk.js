// Saving, undoing, and what has happened to the font's files.

import { byId, counted, extentOf, outlineGroup, svgElement, unpack } from "../../report/web/drawing.js";
import { ask, change, tell } from "./api.js";
import { open } from "./list.js";
import { download, hasSketch, stepSketch } from "./pen.js";
import { on, state } from "./state.js";

/** @import { PackedContour } from "../../report/web/drawing.js" */

/** The conflict that is on show. @type {{name: string, reloads: number, mine: PackedContour[]} | null} */
let conflict = null;
/** @type {number | null} */
let reloads = null;

export const save = () =>
  change(() => ({ do: "save" }), ({ notes }) => tell([`Saved ${state.font.output ?? state.font.name}`, ...notes].join("; "), notes.length > 0));

/** @type {(way: "undo" | "redo") => unknown} */
export function travel(way) {
  if (state.tool === "pen" && stepSketch(way)) return null;
  return change(() => ({ do: way }), ({ words, glyphs }) => {
    tell(`${way === "undo" ? "Undone" : "Redone"}: ${words}`);
    const isElsewhere = !glyphs.includes(state.glyph?.index) && glyphs.length < 100;
    return isElsewhere && open({ index: glyphs[0], name: null });
  });
}

/** @type {(name: string) => Promise<void>} */
async function showConflict(name) {
  const { result } = await ask({ do: "conflict", name });
  if (!result) return;
  conflict = { name, reloads: state.status.reloads, mine: result.mine };
  const { centre, size } = extentOf(unpack([...result.mine, ...(result.theirs ?? [])])) ?? { centre: [0, 0], size: [0, 0] };
  const side = Math.max(...size) + 0.25 * result.em;
  for (const [version, tint] of [["mine", "after"], ["theirs", "before"]]) {
    const group = outlineGroup(unpack(result[version] ?? []), result.em, state.font.comb, tint);
    byId(version).setAttribute("viewBox", `${centre[0] - side / 2} ${-centre[1] - side / 2} ${side} ${side}`);
    byId(version).replaceChildren(svgElement("g", { transform: "scale(1 -1)" }, group));
  }
  byId("conflict-name").textContent = name;
  byId("keep-mine").disabled = !result.canKeepMine;
  byId("no-way-back").hidden = result.canKeepMine;
  if (!byId("conflict").open) byId("conflict").showModal();
}

on("status", async () => {
  const { status, font } = state;
  byId("figures").textContent = `${status.continuous} continuous · ${counted(status.findings, "finding")} left`;
  byId("unsaved").textContent = status.unsaved ? `${status.unsaved.toLocaleString("en")} unsaved` : "";
  byId("save").classList.toggle("primary", status.unsaved > 0);
  for (const way of /** @type {const} */ (["undo", "redo"])) Object.assign(byId(way), { disabled: !status[way] && state.tool !== "pen", title: status[way] ?? "" });
  document.title = `${status.unsaved ? "• " : ""}${font.name} · glyphfair studio`;
  Object.assign(byId("unreadable"), { hidden: !status.trouble, textContent: `The files have changed and cannot be read, so this is the last good state. ${status.trouble}` });
  if (reloads !== null && reloads !== status.reloads) tell("Another program saved the font, so it was read again.");
  reloads = status.reloads;
  if (!status.conflicts.length) {
    conflict = null;
    byId("conflict").close();
  } else if (conflict?.name !== status.conflicts[0] || conflict.reloads !== reloads || !byId("conflict").open) {
    await showConflict(status.conflicts[0]);
  }
});

for (const id of ["keep-mine", "take-theirs"]) {
  byId(id).addEventListener("click", () => change(() => conflict && { do: "resolve", name: conflict.name, keep_mine: id === "keep-mine" }));
}
byId("export-mine").addEventListener("click", () => download(conflict.mine, conflict.name));
byId("conflict").addEventListener("cancel", (event) => event.preventDefault());
window.addEventListener("beforeunload", (event) => {
  if (byId("gone").hidden && (state.status?.unsaved || state.status?.conflicts.length || hasSketch())) event.preventDefault();
});

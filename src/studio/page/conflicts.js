// Glyphs that were changed both here and on disk, and choosing a version.

import { byId, element, extentOf, pathOf, spell, svgElement, unpack } from "../../report/web/drawing.js";
import { ask, change, decide } from "./api.js";
import { download } from "./pen.js";
import { on, state } from "./state.js";

/**
 * @import { PackedContour } from "../../report/web/drawing.js"
 * @typedef {{name: string | null, mine: PackedContour[], theirs: PackedContour[]}} Clash One master's two versions.
 */

/** The conflict that is on show. @type {{name: string, reloads: number, masters: Clash[]} | null} */
let conflict = null;

/** @type {(contours: PackedContour[], className: string) => SVGElement} */
function version(contours, className) {
  const points = unpack(contours).flatMap(({ segments }) => segments.flatMap(({ cubic, handles }) => [cubic[0], ...handles]));
  const outline = svgElement("path", { class: "line", d: unpack(contours).map(pathOf).join("") });
  return svgElement("g", { class: className }, outline, svgElement("path", { class: "points", d: points.map((at) => `M${spell(at)}h0`).join("") }));
}

/** @type {(clash: Clash, em: number) => HTMLElement} */
function overlay({ name, mine, theirs }, em) {
  const { centre, size } = extentOf(unpack([...mine, ...theirs])) ?? { centre: [0, 0], size: [0, 0] };
  const side = Math.max(...size) + 0.1 * em;
  const both = svgElement("g", { transform: "scale(1 -1)" }, version(theirs, "theirs"), version(mine, "mine"));
  const svg = svgElement("svg", { viewBox: `${centre[0] - side / 2} ${-centre[1] - side / 2} ${side} ${side}` }, both);
  return element("figure", "", svg, element("figcaption", "", name ?? ""));
}

/** @type {(name: string) => Promise<void>} */
async function show(name) {
  const { result } = await ask({ do: "conflict", name });
  if (!result) return;
  conflict = { name, reloads: state.status.reloads, masters: result.masters };
  const masters = conflict.masters.map((master) => master.name).filter(Boolean);
  byId("conflict-name").textContent = masters.length ? `${name} in ${masters.length > 3 ? `${masters.length} masters` : masters.join(", ")}` : name;
  byId("versions").replaceChildren(...conflict.masters.map((master) => overlay(master, result.em)));
  byId("keep-mine").disabled = !result.canKeepMine;
  byId("no-way-back").hidden = result.canKeepMine;
  byId("for-all").checked = false;
  if (!byId("conflict").open) byId("conflict").showModal();
}

on("status", async () => {
  const { conflicts, reloads, canUnsettle } = state.status;
  const count = conflicts.length.toLocaleString("en");
  byId("conflict-count").textContent = conflicts.length > 1 ? `${count} glyphs to settle.` : "";
  byId("for-all-words").textContent = `The same for all ${count}`;
  byId("for-all-label").hidden = conflicts.length < 2;
  byId("unsettle").disabled = !canUnsettle;
  if (!conflicts.length) {
    conflict = null;
    byId("conflict").close();
  } else if (conflict?.name !== conflicts[0] || conflict.reloads !== reloads || !byId("conflict").open) {
    await show(conflicts[0]);
  }
});

for (const id of ["keep-mine", "take-theirs"]) {
  const request = () => conflict && { do: "resolve", name: byId("for-all").checked ? null : conflict.name, keep_mine: id === "keep-mine" };
  byId(id).addEventListener("click", () => decide(request));
}
const unsettle = () => change(() => (state.status.canUnsettle ? { do: "undo" } : null));
byId("unsettle").addEventListener("click", unsettle);
window.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => byId("conflict").open && key === "z" && (ctrlKey || metaKey) && unsettle());
byId("export-mine").addEventListener("click", () => {
  for (const { name, mine } of conflict.masters) download(mine, [conflict.name, name].filter(Boolean).join(" "));
});
byId("conflict").addEventListener("cancel", (event) => event.preventDefault());

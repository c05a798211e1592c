// Glyphs that were changed both here and on disk, and choosing a version.

import { along, byId, counted, distance, element, extentOf, minus, pathOf, spell, svgElement, unpack } from "../../report/web/drawing.js";
import { ask, change, decide } from "./api.js";
import { download } from "./pen.js";
import { on, state } from "./state.js";

/**
 * @import { Contour, PackedContour, XY } from "../../report/web/drawing.js"
 * @import { Shape } from "./state.js"
 * @typedef {{name: string, mine: PackedContour[] | null, theirs: PackedContour[] | null, isChangedHere: boolean,
 *   isChangedOnDisk: boolean, advance: number, anchors: XY[], components: Shape | null}} Difference One master's two versions.
 * @typedef {{subject: string, notes: string[]}} Summary
 * @typedef {Summary & {name: string, reloads: number, revision: number, em: number, canKeepMine: boolean, masters: Difference[],
 *   others: Summary[]}} Question
 */

/** The pixels that a picture is high: when it is alone, and when there are more masters. */
const [LARGE, SMALL] = [290, 220];

/** The one that is on show. @type {Question | null} */
let question = null;

/** @type {(contours: Contour[]) => XY[]} */
const pointsOf = (contours) => contours.flatMap(({ segments }) => segments.flatMap(({ cubic, handles }) => [cubic[0], ...handles, cubic[3]]));

/** @type {(className: string, points: XY[]) => SVGElement} */
const dots = (className, points) => svgElement("path", { class: className, d: points.map((at) => `M${spell(at)}h0`).join("") });

/**
 * Where a contour starts, and its number a little way on, which shows its direction.
 * @type {(contour: Contour, index: number, pixel: number) => SVGElement[]}
 */
function start({ segments }, index, pixel) {
  if (!segments.length) return [];
  const { cubic } = segments[0];
  const [dx, dy] = cubic.map((at) => minus(at, cubic[0])).find(([x, y]) => x || y) ?? [1, 0];
  const [x, y] = along(cubic[0], Math.atan2(dy, dx) + 0.6, 17 * pixel);
  const style = { transform: "scale(1 -1)", "font-size": 13 * pixel, "stroke-width": 3 * pixel };
  return [dots("start", [cubic[0]]), svgElement("text", { x, y: -y, ...style }, String(index + 1))];
}

/**
 * Each point that lies elsewhere in the other version, with its two places, if the two have the same points.
 * @type {(master: Difference) => XY[][]}
 */
function moves({ mine, theirs }) {
  const [own, other] = [mine, theirs].map((contours) => pointsOf(unpack(contours ?? [])));
  return own.length === other.length ? own.map((at, index) => [at, other[index]]).filter(([a, b]) => distance(a, b) > 0) : [];
}

/**
 * What one answer saves in one master, with the other's outline behind it.
 * @type {(master: Difference, side: "mine" | "theirs", pixels: number) => Element}
 */
function version(master, side, pixels) {
  const { mine, theirs, advance, anchors, components } = master;
  if (!master[side]) return element("p", side, side === "mine" ? "Yours does not have it." : "The file does not have it.");
  if (!theirs && question.canKeepMine) return element("p", side, "The file no longer has this master, so yours is dropped.");
  const [own, other] = (side === "mine" ? [mine, theirs] : [theirs, mine]).map((contours) => unpack(contours ?? []));
  const { centre, size } = extentOf([...own, ...other]) ?? { centre: [0, 0], size: [0, 0] };
  const [left, right] = [Math.min(0, centre[0] - size[0] / 2), Math.max(advance, centre[0] + size[0] / 2)];
  const span = Math.max(right - left, size[1]) + 0.12 * question.em;
  const [pixel, shared] = [span / pixels, new Set(pointsOf(other).map(spell))];
  const differing = other.length ? pointsOf(own).filter((at) => !shared.has(spell(at))) : [];
  const paths = {
    ways: moves(master).map((ends) => `M${ends.map(spell).join("L")}`).join(""),
    metrics: `M0 ${centre[1] - span}v${2 * span}M${advance} ${centre[1] - span}v${2 * span}M${left - span} 0H${right + span}`,
    body: own.filter(({ closed }) => closed).map(pathOf).join(""),
    other: other.map(pathOf).join(""),
    outline: own.map(pathOf).join(""),
  };
  const drawing = svgElement(
    "g",
    { transform: "scale(1 -1)" },
    svgElement("path", { class: "component", d: components?.path ?? "", transform: `scale(${question.em})` }),
    ...Object.entries(paths).map(([name, d]) => svgElement("path", { class: name, d })),
    dots("handles", pointsOf(own)),
    dots("anchors", anchors),
    ...[...new Map(differing.map((at) => [spell(at), at])).values()].map(([cx, cy]) => svgElement("circle", { class: "differing", cx, cy, r: 5 * pixel })),
    ...own.flatMap((contour, index) => start(contour, index, pixel)),
  );
  return svgElement("svg", { class: side, viewBox: `${(left + right - span) / 2} ${-centre[1] - span / 2} ${span} ${span}` }, drawing);
}

/** @type {(master: Difference, pixels: number) => Element[]} */
function row(master, pixels) {
  const where = [master.isChangedHere && "here", master.isChangedOnDisk && "on disk"].filter(Boolean).join(" and ");
  const farthest = moves(master).reduce((most, [a, b]) => Math.max(most, distance(a, b)), 0);
  const apart = farthest ? `Points lie up to ${counted(Number(farthest.toFixed(1)), "unit")} apart` : "";
  const label = element("div", "", element("b", "", master.name), element("small", "", where && `Changed ${where}`), element("small", "", apart));
  return [label, version(master, "mine", pixels), version(master, "theirs", pixels)];
}

/** @type {(name: string) => Promise<void>} */
async function show(name) {
  const { result } = await ask({ do: "conflict", name });
  if (!result) return;
  const { reloads } = state.status;
  byId("asked-anew").hidden = !question || question.reloads === reloads;
  question = { ...result, name, reloads };
  const { subject, notes, masters, others, canKeepMine } = question;
  const [pixels, count] = [masters.length > 1 ? SMALL : LARGE, (others.length + 1).toLocaleString("en")];
  byId("conflict-name").textContent = subject;
  byId("conflict-notes").textContent = notes.join(" ");
  byId("versions").style.setProperty("--side", `${pixels}px`);
  byId("versions").replaceChildren(...masters.flatMap((master) => row(master, pixels)));
  byId("keep-mine").disabled = !canKeepMine;
  byId("conflict-count").textContent = others.length ? `${count} glyphs to settle.` : "";
  byId("for-all-words").textContent = `The same for all ${count}`;
  byId("for-all-label").hidden = !others.length;
  byId("for-all").checked = false;
  byId("other-conflicts").hidden = true;
  if (!byId("conflict").open) byId("conflict").showModal();
}

on("status", async () => {
  const { conflicts, revision, canUnsettle } = state.status;
  byId("unsettle").disabled = !canUnsettle;
  if (!conflicts.length) {
    question = null;
    byId("conflict").close();
  } else if (question?.revision !== revision || !byId("conflict").open) {
    await show(conflicts[0]);
  }
});

byId("for-all").addEventListener("change", () => {
  const list = Object.assign(byId("other-conflicts"), { hidden: !byId("for-all").checked });
  list.replaceChildren();
  for (const { subject, notes } of question.others) list.append(element("li", "", `Also ${subject}. ${notes.join(" ")}`));
});
for (const id of ["keep-mine", "take-theirs"]) {
  byId(id).addEventListener("click", () => {
    // It answers what is on show now, though a new question may come before its turn does.
    const answer = { do: "resolve", name: byId("for-all").checked ? null : question.name, keep_mine: id === "keep-mine", asked_at: question.revision };
    decide(() => answer);
  });
}
const unsettle = () => change(() => (state.status.canUnsettle ? { do: "undo" } : null));
byId("unsettle").addEventListener("click", unsettle);
window.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => byId("conflict").open && key === "z" && (ctrlKey || metaKey) && unsettle());
byId("export-mine").addEventListener("click", () => {
  for (const { name, mine } of question.masters) if (mine) download(mine, [question.name, name].filter(Boolean).join(" "));
});
byId("conflict").addEventListener("cancel", (event) => event.preventDefault());

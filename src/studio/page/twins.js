// The glyphs that are decided together with the open one, each with what accepting does to it.

import { byId, counted, element, extentOf, pathOf, spell, svgElement, unpack } from "../../report/web/drawing.js";
import { inTurn } from "./api.js";
import { open } from "./list.js";
import { on, state } from "./state.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
 * @import { Twin } from "./state.js"
 */

/** @type {(className: string, points: XY[]) => SVGElement} */
const dots = (className, points) => svgElement("path", { class: className, d: points.map((at) => `M${spell(at)}h0`).join("") });

/** @type {(twin: Twin) => HTMLElement} */
function picture({ index, name, now, proposed, moved, added, removed, shift }) {
  const { centre, size } = extentOf(unpack(now)) ?? { centre: [0, 0], size: [1, 1] };
  const side = 1.2 * Math.max(...size);
  const shapes = Object.entries({ now, proposed }).map(([when, contours]) => svgElement("path", { class: `body ${when}`, d: unpack(contours).map(pathOf).join("") }));
  const drawing = svgElement("g", { transform: "scale(1 -1)" }, ...shapes, dots("changed", [...moved, ...added]), dots("gone", removed));
  const svg = svgElement("svg", { viewBox: `${centre[0] - side / 2} ${-centre[1] - side / 2} ${side} ${side}` }, drawing);
  const nodes = [added.length && `+${added.length}`, removed.length && `−${removed.length}`];
  const button = element("button", "", svg, element("span", "", name), element("small", "", [shift ? `moves ${shift}` : "stays", ...nodes].filter(Boolean).join(" ")));
  button.title = `${name}: moves ${counted(shift, "unit")} at most, adds ${counted(added.length, "node")} and removes ${removed.length}`;
  button.addEventListener("click", () => inTurn(() => open({ index, name })));
  return button;
}

on("glyph", () => {
  const { twins = 0, drawnTwins = [] } = state.glyph ?? {};
  const more = twins > drawnTwins.length ? ` The first ${drawnTwins.length} are drawn.` : "";
  byId("twins").hidden = !twins;
  byId("twin-words").textContent = `Decided with it: ${counted(twins, "glyph")} with the same curves. Dots mark what changes.${more}`;
  byId("twin-pictures").replaceChildren(...drawnTwins.map(picture));
});
on("canvas", () => byId("twins").classList.toggle("flipped", state.isFlipped));

// A line of the user's own text, before and after, at reading and display sizes.

import { byId, svgElement } from "../../report/web/drawing.js";
import { ask, coalesced, inTurn } from "./api.js";
import { open } from "./list.js";
import { on, recalled, remember, state } from "./state.js";

/**
 * @import { Shape } from "./state.js"
 * @typedef {{index: number, before: Shape, after: Shape} | null} Letter The font may lack a character.
 */

const SIZES = { display: 54, reading: 16 };
/** The revision, master and text that are shown. */
let shown = "";

/** @type {(letters: Letter[], when: "before" | "after", size: number) => SVGElement} */
function line(letters, when, size) {
  let pen = 0;
  const paths = letters.map((letter) => {
    const { path, advance } = letter?.[when] ?? { path: "", advance: 0.3 };
    const drawn = svgElement("path", { class: "ink", d: path, transform: `translate(${pen} 0) scale(1 -1)` });
    if (letter) drawn.addEventListener("click", () => inTurn(() => open({ index: letter.index, name: null })));
    pen += advance;
    return drawn;
  });
  return svgElement("svg", { viewBox: `-0.1 -0.88 ${pen + 0.3} 1.18`, width: (pen + 0.3) * size, height: 1.18 * size }, ...paths);
}

const load = coalesced(async () => {
  const [text, { master }] = [byId("text").value, state];
  const wanted = JSON.stringify([state.status.revision, master, text]);
  if (wanted === shown) return;
  shown = wanted;
  remember("text", text);
  const { result } = await ask({ do: "text", text, master });
  for (const when of /** @type {const} */ (["before", "after"])) {
    for (const [name, size] of Object.entries(SIZES)) byId(`${name}-${when}`).replaceChildren(line(result ?? [], when, size));
  }
});

byId("text").value = recalled("text") ?? "Hamburgefonstiv 0123";
byId("text").addEventListener("input", load);
// The line can follow in its own time.
on("glyph", () => void load());

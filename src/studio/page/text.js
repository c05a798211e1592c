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
/** The revision, place and text that are shown. */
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

const WHEN = /** @type {const} */ (["before", "after"]);

const load = coalesced(async () => {
  const [text, place] = [byId("text").value, { master: state.master, location: state.location }];
  const wanted = JSON.stringify([state.status.revision, place, text]);
  if (wanted === shown) return;
  shown = wanted;
  const { result } = await ask({ do: "text", text, place });
  for (const when of WHEN) {
    for (const [name, size] of Object.entries(SIZES)) byId(`${name}-${when}`).replaceChildren(line(result ?? [], when, size));
  }
});

// Before and after scroll together, and an ordinary wheel scrolls them sideways.
for (const name of Object.keys(SIZES)) {
  const [before, after] = WHEN.map((when) => byId(`${name}-${when}`));
  after.addEventListener("scroll", () => (before.scrollLeft = after.scrollLeft));
  for (const box of [before, after]) {
    box.addEventListener("wheel", (event) => {
      event.preventDefault();
      after.scrollLeft += event.deltaX + event.deltaY;
    }, { passive: false });
  }
}
byId("text").addEventListener("input", () => {
  remember("text", byId("text").value);
  load();
});
byId("text").value = recalled("text") ?? "";
on("font", () => {
  if (recalled("text") === null) byId("text").value ||= state.font.text;
});
// The line can follow in its own time.
for (const topic of /** @type {const} */ (["glyph", "place"])) on(topic, () => void load());

// The glyphs, worst first, and which one is open.

import { byId, codeName, counted, element, svgElement } from "../../report/web/drawing.js";
import { ask, coalesced, inTurn, tell } from "./api.js";
import { emit, on, recalled, remember, state } from "./state.js";
import { fit } from "./view.js";

/**
 * @import { Held, Shape } from "./state.js"
 * @typedef {{index: number, name: string, findings: number, isOpen: boolean, held: Held | null, isMalformed: boolean, isUnsaved: boolean, shape: Shape}} Entry
 */

const PAGE = 60;
let limit = PAGE;
/** @type {Entry[]} */
let entries = [];
/** The glyph that is open. @type {{index: number, name: string} | null} */
let current = recalled("glyph");

/** @type {(entry: Entry) => HTMLElement} */
function row({ index, name, findings, isOpen, held, isMalformed, isUnsaved, shape }) {
  const side = Math.max(1.15, shape.advance);
  const box = `${(shape.advance - side) / 2} ${-0.3 - side / 2} ${side} ${side}`;
  const picture = svgElement("svg", { viewBox: box }, svgElement("path", { class: "ink", d: shape.path, transform: "scale(1 -1)" }));
  const tally = element("small", findings || isMalformed ? "tally" : "", isMalformed ? "unreadable" : findings ? String(findings) : (held ?? (isOpen ? "changes" : "✓")));
  const button = element("button", isUnsaved ? "unsaved" : "", picture, element("span", "", name), tally);
  button.dataset.index = String(index);
  button.addEventListener("click", () => inTurn(() => open({ index, name })));
  return button;
}

function markCurrent() {
  for (const button of byId("glyphs").querySelectorAll("button")) button.ariaCurrent = String(button.dataset.index === String(current?.index));
}

/** What the list shows, which is all that a decision about the font reaches. */
export let filter = { search: "", rule: /** @type {string | null} */ (null) };

export const loadList = coalesced(async () => {
  const asked = { search: byId("search").value, rule: byId("rule").value || null };
  const { result } = await ask({ do: "list", ...asked, master: state.master, limit });
  if (!result) return;
  [entries, filter] = [result.glyphs, asked];
  const which = asked.search.trim() || asked.rule ? `${result.open.toLocaleString("en")} listed` : "all";
  [byId("accept-all").textContent, byId("reject-all").textContent] = [`Accept ${which}`, `Reject ${which}`];
  byId("list-verdicts").disabled = !result.open;
  byId("glyphs").replaceChildren(...entries.map(row));
  byId("listed").textContent = result.total ? `${counted(result.total, "glyph")}, worst first` : "No glyph matches";
  markCurrent();
});

export const loadGlyph = coalesced(async () => {
  if (!current) return;
  const node = state.tool === "review" ? state.node : null;
  const { result, error } = await ask({ do: "glyph", glyph: current.index, name: current.name, master: state.master, node });
  const isOther = result?.name !== state.glyph?.name;
  state.glyph = result ?? null;
  if (error) tell(error, true);
  else current = { index: result.index, name: result.name };
  remember("glyph", current);
  byId("name").textContent = current.name;
  byId("code").textContent = codeName(result?.code ?? null);
  markCurrent();
  if (isOther) fit();
  await emit("glyph");
});

/** @type {(glyph: {index: number, name: string | null}) => Promise<void>} */
export async function open({ index, name }) {
  current = { index, name };
  Object.assign(state, { node: null, instance: null });
  await loadGlyph();
  byId("glyphs").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

const position = () => entries.findIndex(({ index }) => index === current?.index);

/** @type {(by: number) => Promise<unknown>} */
export const stepGlyph = (by) => inTurn(async () => entries[position() + by] && open(entries[position() + by]));

/**
 * Notes the place in the list. What it gives opens the next glyph from there that is still to be reviewed.
 * @type {() => () => Promise<void>}
 */
export function bookmark() {
  const [own, ahead] = [current?.index, new Set(entries.slice(position() + 1).map(({ index }) => index))];
  return async () => {
    const waiting = entries.filter(({ index, isOpen }) => isOpen && index !== own);
    const next = waiting.find(({ index }) => ahead.has(index)) ?? waiting[0];
    if (next) await open(next);
  };
}

on("font", async () => {
  if (current) return Promise.all([loadGlyph(), loadList()]);
  await loadList();
  return entries[0] && open(entries[0]);
});

for (const id of ["search", "rule"]) {
  byId(id).addEventListener("input", () => {
    limit = PAGE;
    byId("glyphs").scrollTop = 0;
    loadList();
  });
}
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  byId("search").blur();
  inTurn(() => loadList().then(() => entries[0] && open(entries[0])));
});
byId("glyphs").addEventListener("scroll", () => {
  const { scrollTop, scrollHeight, clientHeight } = byId("glyphs");
  if (entries.length < limit || scrollTop + 2 * clientHeight < scrollHeight) return;
  limit += 2 * PAGE;
  loadList();
});

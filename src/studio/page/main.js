// Starts the page, and keeps it in step with the server.

import { byId } from "../../report/web/drawing.js";
import { ask, poll } from "./api.js";
import "./inspector.js";
import { useTool } from "./keys.js";
import { loadSketch } from "./pen.js";
import { on, recalled, state } from "./state.js";
import "./text.js";

const POLL_MILLISECONDS = 400;
let reloads = -1;

/** The configuration, too, may be another after a reload. */
async function loadFont() {
  const { result } = await ask({ do: "font" });
  if (!result) return;
  [state.font, reloads] = [result, state.status.reloads];
  const { name, output, rules, canDraw } = state.font;
  byId("font").textContent = output ? `${name} → ${output}` : name;
  const chosen = byId("rule").value;
  byId("rule").replaceChildren(new Option("All rules", ""), ...rules.map(({ id }) => new Option(id, id, false, id === chosen)));
  byId("finish").hidden = !canDraw;
  byId("svg-only").hidden = canDraw;
}

on("font", () => reloads !== state.status.reloads && loadFont());
await loadFont();
await poll();
useTool(recalled("tool") ?? "review");
loadSketch();
for (;;) {
  await new Promise((done) => setTimeout(done, POLL_MILLISECONDS));
  await poll();
}

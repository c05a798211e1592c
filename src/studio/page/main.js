// Starts the page, and keeps it in step with the server.

import { byId } from "../../report/web/drawing.js";
import { ask, poll } from "./api.js";
import "./conflicts.js";
import "./inspector.js";
import { useTool } from "./keys.js";
import { loadSketch } from "./pen.js";
import { showTreatment } from "./review.js";
import { on, recalled, state } from "./state.js";
import "./text.js";
import "./twins.js";

const POLL_MILLISECONDS = 400;
/** The reload and the treatment that the font was loaded for. */
let loaded = "";
const current = () => `${state.status.reloads} ${state.status.treatment}`;

/** The configuration, too, may be another after a reload, and the rules go with the treatment. */
async function loadFont() {
  const { result } = await ask({ do: "font" });
  if (!result) return;
  [state.font, loaded] = [result, current()];
  const { name, output, rules, canDraw } = state.font;
  byId("font").textContent = output ? `${name} → ${output}` : name;
  const chosen = byId("rule").value;
  byId("rule").replaceChildren(new Option("All rules", ""), ...rules.map(({ id }) => new Option(id, id, false, id === chosen)));
  byId("finish").hidden = !canDraw;
  byId("svg-only").hidden = canDraw;
}

on("status", () => loaded !== current() && loadFont().then(showTreatment));
await loadFont();
showTreatment();
await poll();
useTool(recalled("tool") ?? "review");
loadSketch();
for (;;) {
  await new Promise((done) => setTimeout(done, POLL_MILLISECONDS));
  await poll();
}

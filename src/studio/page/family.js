// Choosing a master, and sliding between them.

import { byId, counted, element } from "../../report/web/drawing.js";
import { ask, coalesced, inTurn, tell } from "./api.js";
import { loadGlyph, loadList } from "./list.js";
import { emit, on, recalled, remember, state } from "./state.js";

const sliders = () => [...byId("axes").querySelectorAll("input")];
/** The glyph and master that the sliders were set up for. */
let basis = "";

const slide = coalesced(async () => {
  const { index, drawing, masters } = state.glyph;
  const location = sliders().map((slider) => slider.valueAsNumber);
  for (const slider of sliders()) slider.nextElementSibling.textContent = String(Number(slider.valueAsNumber.toFixed(1)));
  const isAtMaster = masters[drawing].location.every(([, value], axis) => Math.abs(value - location[axis]) < 1e-6);
  const { result, error } = isAtMaster ? { result: null, error: "" } : await ask({ do: "instance", glyph: index, drawing, location });
  if (error) tell(error, true);
  state.instance = state.glyph?.index === index ? (result ?? null) : null;
  byId("kinks").textContent = !result ? "" : result.now.kinks.length ? `${counted(result.now.kinks.length, "kink")} here` : "No kinks here";
  await emit("canvas");
});

/** @type {(axis: [string, number], number: number) => HTMLElement} */
function axisRow([name, value], number) {
  const values = state.glyph.masters.map(({ location }) => location[number]?.[1] ?? value);
  const [min, max] = [Math.min(...values), Math.max(...values)].map(String);
  const slider = Object.assign(document.createElement("input"), { type: "range", min, max, step: "any", value: String(value) });
  slider.addEventListener("input", slide);
  return Object.assign(element("label", "", element("span", "", name), slider, element("output", "")), { hidden: min === max });
}

/** @type {(name: string) => Promise<unknown>} */
function choose(name) {
  [state.master, basis] = [name, ""];
  remember("master", name);
  return inTurn(() => Promise.all([loadGlyph(), loadList()]));
}

/** @type {(by: number) => unknown} */
export const stepMaster = (by) => state.glyph?.masters.length > 1 && choose(state.glyph.masters.at((state.glyph.drawing + by) % state.glyph.masters.length).name);

on("glyph", () => {
  const { masters = [], drawing = 0, index = -1 } = state.glyph ?? {};
  byId("family").hidden = masters.length < 2;
  if (masters.length < 2) return null;
  if (basis !== JSON.stringify([index, drawing, masters])) {
    basis = JSON.stringify([index, drawing, masters]);
    byId("master").replaceChildren(...masters.map(({ name }, number) => new Option(name, name, false, number === drawing)));
    byId("axes").replaceChildren(...masters[drawing].location.map(axisRow));
  }
  return slide();
});

state.master = recalled("master");
byId("master").addEventListener("change", () => choose(byId("master").value));
byId("to-master").addEventListener("click", () => choose(byId("master").value));

// Choosing a master, and sliding between them.

import { byId, counted, element } from "../../report/web/drawing.js";
import { ask, coalesced, inTurn, tell } from "./api.js";
import { loadGlyph, loadList } from "./list.js";
import { emit, on, recalled, remember, state } from "./state.js";

/** @import { Master } from "./state.js" */

/** The masters that the controls were set up for. */
let basis = "";

/** @type {(master: Master) => boolean} */
const isAt = ({ location }) => location.every(([axis, value]) => Math.abs(value - (state.location?.[axis] ?? value)) < 1e-6);

const slide = coalesced(async () => {
  const { index, drawing = 0, masters = [] } = state.glyph ?? {};
  const node = state.tool === "review" ? state.node : null;
  const isBetween = masters.length > 1 && !isAt(masters[drawing]);
  const { result, error } = isBetween ? await ask({ do: "instance", glyph: index, drawing, node, place: { master: state.master, location: state.location } }) : { result: null, error: "" };
  if (error) tell(error, true);
  state.instance = state.glyph?.index === index ? (result ?? null) : null;
  byId("kinks").textContent = !result ? "" : result.now.kinks.length ? `${counted(result.now.kinks.length, "kink")} here` : "No kinks here";
  await emit("canvas");
});

/** @type {(location: typeof state.location) => void} */
function moveTo(location) {
  state.location = location;
  remember("location", location);
}

/** @type {(axis: [string, number], number: number) => HTMLElement} */
function axisRow([name, own], number) {
  const values = state.glyph.masters.map(({ location }) => location[number]?.[1] ?? own);
  const [min, max] = [Math.min(...values), Math.max(...values)].map(String);
  const slider = Object.assign(document.createElement("input"), { type: "range", min, max, step: "any", value: String(state.location?.[name] ?? own) });
  const figure = element("output", "");
  const show = () => (figure.textContent = String(Number(slider.valueAsNumber.toFixed(1))));
  show();
  slider.addEventListener("input", () => {
    show();
    moveTo({ ...Object.fromEntries(state.glyph.masters[state.glyph.drawing].location), ...state.location, [name]: slider.valueAsNumber });
    slide();
    emit("place");
  });
  // Let go on a master, the slider chooses that one, so that it can be edited.
  slider.addEventListener("change", () => {
    const { masters, drawing } = state.glyph;
    const master = [masters[drawing], ...masters].find(isAt);
    if (master) choose(master.name);
  });
  return Object.assign(element("label", "", element("span", "", name), slider, figure), { hidden: min === max });
}

/** @type {(name: string) => Promise<unknown>} */
function choose(name) {
  state.nextMaster = name;
  // What was asked before this is meant for the master that was shown.
  return inTurn(() => {
    [state.master, basis] = [name, ""];
    if (state.nextMaster === name) state.nextMaster = null;
    moveTo(null);
    remember("master", name);
    return Promise.all([loadGlyph(), loadList()]);
  });
}

/** @type {(by: number) => unknown} */
export function stepMaster(by) {
  const { masters = [], drawing = 0 } = state.glyph ?? {};
  const next = masters.findIndex(({ name }) => name === state.nextMaster);
  return masters.length > 1 && choose(masters.at(((next < 0 ? drawing : next) + by) % masters.length).name);
}

on("glyph", () => {
  const { masters = [], drawing = 0 } = state.glyph ?? {};
  byId("family").hidden = masters.length < 2;
  // A Glyphs source lists each glyph's layers in any order, so "the first" is not one master.
  if (masters.length > 1 && state.master === null) {
    state.master = masters[drawing].name;
    loadList();
  }
  if (masters.length > 1 && basis !== JSON.stringify([drawing, masters])) {
    basis = JSON.stringify([drawing, masters]);
    byId("master").replaceChildren(...masters.map(({ name }, number) => new Option(name, name, false, number === drawing)));
    byId("axes").replaceChildren(...masters[drawing].location.map(axisRow));
  }
  return slide();
});

[state.master, state.location] = [recalled("master"), recalled("location")];
byId("master").addEventListener("change", () => choose(byId("master").value));
byId("to-master").addEventListener("click", () => choose(byId("master").value));

// The pictures of one glyph, as the controls ask for them.

import { byId, counted, element, outlineGroup, pathOf, svgElement, unpack } from "../../web/drawing.js";
import { blackShape, inkChanges } from "./changes.js";
import { facts, findingsBetween, glyphs, interpolate, look, nodeSigns, osculatingCircles, strokeGauge } from "./figure.js";

/**
 * @import { Contour, Framing } from "../../web/drawing.js"
 * @import { Finding, Glyph, Master } from "./figure.js"
 * @typedef {"before" | "after"} When
 * @typedef {{master: Master, other?: Master | null, share?: number}} Chosen
 * @typedef {{finding: Finding, isNews: boolean, ring: SVGElement, light: (isLit: boolean) => void}} Mark
 * @typedef {{figure: HTMLElement, svg: SVGElement, marks: Mark[], state?: When}} Pane
 * @typedef {["combs" | "ink", When[]][]} Layout What each pane draws, and of which states.
 */

export const hasAfter = Boolean(facts.groups) || glyphs.some((glyph) => glyph.masters.some((master) => master.after));
export const STATE_NAMES = { before: "Before", after: "After" };

/** @type {Record<string, Layout>} */
const LAYOUTS = {
  change: [["ink", ["before"]], ["ink", ["after"]], ["ink", ["before", "after"]], ["combs", ["before"]], ["combs", ["after"]]],
  both: [["combs", ["before"]], ["combs", ["after"]]],
  overlay: [["combs", ["before", "after"]]],
  before: [["combs", ["before"]]],
  after: [["combs", ["after"]]],
};

/**
 * What has changed only through a component has no combs of its own to compare.
 * @type {(group: number | null) => Layout}
 */
export function layoutOf(group) {
  const mode = hasAfter ? /** @type {HTMLInputElement} */ (document.querySelector("[name=mode]:checked")).value : "before";
  return LAYOUTS[mode].slice(0, group === facts.groups?.length - 1 ? 3 : undefined);
}

/** @type {(glyph: Glyph, select: string) => number} */
const masterIndex = (glyph, select) => glyph.masters.findIndex((master) => master.name === byId(select).value);

/** Whether each glyph still shows the master that has most to tell. */
const isMasterFree = () => !byId("family").dataset.chosen || !byId("master").value;

/**
 * The chosen master of a glyph and, if the slider is on its way to one, the second. Until a master is chosen,
 * masters that do not match are shown halfway, and a comparison shows the one that changed most.
 * @type {(glyph: Glyph) => Chosen}
 */
export function chosenMasters(glyph) {
  if (isMasterFree() && glyph.halfway) return { master: glyph.masters[glyph.halfway[0]], other: glyph.masters[glyph.halfway[1]], share: 0.5 };
  const [own, second] = [masterIndex(glyph, "master"), masterIndex(glyph, "towards")];
  const first = own < 0 || isMasterFree() ? (glyph.first ?? Math.max(0, own)) : own;
  const interpolates = glyph.pairs.some((pair) => first !== second && pair.includes(first) && pair.includes(second));
  const share = interpolates ? byId("blend").valueAsNumber / 100 : 0;
  if (share === 1) return { master: glyph.masters[second] };
  return { master: glyph.masters[first], other: share ? glyph.masters[second] : null, share };
}

/** @type {(chosen: Chosen, state: When, which: "contours" | "parts") => Contour[]} */
function contoursOf({ master, other, share }, state, which) {
  const own = unpack(master[state]?.[which] ?? []);
  return other?.[state] ? interpolate(own, unpack(other[state][which]), share) : own;
}

/** @type {(glyph: Glyph, ringSize: number, view: Framing, layers: SVGElement[]) => SVGElement} */
function framed(glyph, ringSize, view, layers) {
  const svg = svgElement("svg", { role: "group", "aria-label": glyph.name, "data-ring": ringSize }, svgElement("g", { transform: "scale(1 -1)" }, ...layers));
  look(svg, view);
  return svg;
}

/**
 * The black shape of one state, or the ink that differs between two.
 * @type {(glyph: Glyph, states: When[], view: Framing) => Pane}
 */
function inkPane(glyph, states, view) {
  const chosen = chosenMasters(glyph);
  const own = states.map((state) => contoursOf(chosen, state, "contours"));
  const shapes = states.map((state, number) => [...own[number], ...contoursOf(chosen, state, "parts")]);
  const [isOverlay, drawn] = [states.length > 1, chosen.master[states[0]]];
  const layers = isOverlay ? inkChanges(shapes[0], shapes[1], own) : blackShape(shapes[0], chosen.other ? undefined : drawn?.advance, glyph.em);
  const words = isOverlay
    ? ["Ink that ", element("b", "went", "went"), " and ", element("b", "came", "came")]
    : [element("b", "", STATE_NAMES[states[0]]), drawn ? "" : " · not in this version"];
  const svg = framed(glyph, 0, view, layers);
  return { figure: element("figure", `${states.at(-1)} ink`, svg, element("figcaption", "", ...words)), svg, marks: [] };
}

/**
 * The glyph with its comb in each of `states`, and the findings of the last.
 * @type {(glyph: Glyph, states: When[], view: Framing, ringSize: number) => Pane}
 */
function combPane(glyph, states, view, ringSize) {
  const chosen = chosenMasters(glyph);
  const { master, other, share } = chosen;
  const present = states.filter((state) => master[state]);
  const scale = { ...facts.comb, limit: (facts.comb.limit * byId("combs").valueAsNumber) / 100 };
  const groups = present.map((state) => outlineGroup(contoursOf(chosen, state, "contours"), glyph.em, scale, states.length > 1 ? `${state} overlaid` : state));
  const state = present.at(-1);
  const findings = !state ? [] : other ? findingsBetween(glyph, [master, other], state, share) : master[state].findings;
  const gauge = state === "after" && !other && master.stroke ? [strokeGauge(master.stroke, glyph.em)] : [];
  const signs = other ? [] : present.map((own) => nodeSigns(master[own].ownNodes, own, glyph.em));
  const parts = svgElement("path", { class: "parts", d: contoursOf(chosen, state, "parts").map(pathOf).join("") });
  const circles = svgElement("g", {});
  const tally = findings.length ? counted(findings.length, "finding") : "no findings";
  const status = !state ? "not in this version" : other ? `${Math.round(share * 100)}% of the way${findings.length ? ` · ${tally}` : ""}` : tally;
  const label = states.length > 1 ? "Before dashed, after solid" : STATE_NAMES[states[0]];
  const usual = hasAfter ? [element("b", "", label), ` · ${status}`] : [status];
  const caption = element("figcaption", "", ...usual);

  const marks = findings.map((finding, number) => {
    const isNews = !other && master[state].news.includes(number);
    const age = !facts.groups || other ? "" : isNews ? " news" : " old";
    const ring = svgElement("circle", { class: `ring${age}`, cx: finding[1], cy: finding[2], tabindex: 0, "aria-label": finding[5] });
    /** @type {(isLit: boolean) => void} */
    const light = (isLit) => {
      ring.classList.toggle("lit", isLit);
      circles.replaceChildren(...(isLit ? osculatingCircles(finding) : []));
      caption.replaceChildren(...(isLit ? [element("b", "", finding[5]), ` · ${facts.rules[finding[0]][0]}`] : usual));
    };
    lightsOnAttention(ring, light);
    return { finding, isNews, ring, light };
  });
  const svg = framed(glyph, ringSize, view, [parts, ...groups, ...gauge, ...signs, circles, ...marks.map((mark) => mark.ring)]);
  return { figure: element("figure", states.at(-1), svg, caption), svg, marks, state };
}

/** @type {(target: Element, light: (isLit: boolean) => void) => void} */
export function lightsOnAttention(target, light) {
  for (const event of ["pointerenter", "focus"]) target.addEventListener(event, () => light(true));
  for (const event of ["pointerleave", "blur"]) target.addEventListener(event, () => light(false));
}

/** @type {(glyph: Glyph, view: Framing, ringSize: number) => Pane[]} */
export const panes = (glyph, view, ringSize) =>
  layoutOf(glyph.group).map(([kind, states]) => (kind === "ink" ? inkPane(glyph, states, view) : combPane(glyph, states, view, ringSize)));

/** @type {(glyph: Glyph) => string} */
export function remarks(glyph) {
  const { master, other } = chosenMasters(glyph);
  if (other) return isMasterFree() ? `between ${master.name} and ${other.name}` : "";
  const shift = master.shift === null ? "" : master.shift ? `moved ${master.shift}‰ em` : "not moved";
  const isElsewhere = !byId("family").hidden && master.name !== byId("master").value;
  const others = facts.groups ? glyph.masters.filter((own) => own !== master && (own.shift || own.remarks.length)) : [];
  return [isElsewhere && master.name, shift, ...master.remarks, others.length && `also changed in ${others.map(({ name }) => name).join(", ")}`].filter(Boolean).join(" · ");
}

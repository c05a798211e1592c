// The page around the figures: the grid, its controls, and one glyph in detail.

import { byId, codeName, counted, element, minus, mix, outlineGroup, pathOf, svgElement, unpack } from "../../web/drawing.js";
import { facts, findingsBetween, framing, glyphs, interpolate, look, osculatingCircles, strokeGauge } from "./figure.js";

/**
 * @import { Framing, XY } from "../../web/drawing.js"
 * @import { Finding, Glyph, Master } from "./figure.js"
 * @typedef {"before" | "after"} When
 * @typedef {HTMLElement & {glyph: Glyph}} Card
 * @typedef {{finding: Finding, ring: SVGElement, light: (isLit: boolean) => void}} Mark
 * @typedef {{figure: HTMLElement, svg: SVGElement, marks: Mark[], state: When}} Pane
 */

const hasAfter = glyphs.some((glyph) => glyph.masters.some((master) => master.after));
let isMasterChosen = false;
const STATE_NAMES = { before: "Before", after: "After" };

/** @type {(event: Event) => Element} */
const targetOf = (event) => /** @type {Element} */ (event.target);
const mode = () => (hasAfter ? /** @type {HTMLInputElement} */ (document.querySelector("[name=mode]:checked")).value : "before");
/** @type {(glyph: Glyph, select: string) => number} */
const masterIndex = (glyph, select) => glyph.masters.findIndex((master) => master.name === byId(select).value);

/**
 * The chosen master of a glyph and, if the slider is on its way to one, the second.
 * Masters that do not match are shown halfway, until a master is chosen.
 * @type {(glyph: Glyph) => {master: Master, other?: Master | null, share?: number}}
 */
function chosenMasters(glyph) {
  if (glyph.halfway && !isMasterChosen) return { master: glyph.masters[glyph.halfway[0]], other: glyph.masters[glyph.halfway[1]], share: 0.5 };
  const [first, second] = [Math.max(0, masterIndex(glyph, "master")), masterIndex(glyph, "towards")];
  const interpolates = glyph.pairs.some((pair) => first !== second && pair.includes(first) && pair.includes(second));
  const share = interpolates ? byId("blend").valueAsNumber / 100 : 0;
  if (share === 1) return { master: glyph.masters[second] };
  return { master: glyph.masters[first], other: share ? glyph.masters[second] : null, share };
}

/**
 * One pane: the glyph in each of `states`, with the findings of the last.
 * @type {(glyph: Glyph, states: When[], view: Framing, ringSize: number) => Pane}
 */
function pane(glyph, states, view, ringSize) {
  const { master, other, share } = chosenMasters(glyph);
  const present = states.filter((state) => master[state]);
  const groups = present.map((state) => {
    const own = unpack(master[state].contours);
    const contours = other ? interpolate(own, unpack(other[state].contours), share) : own;
    const scale = { ...facts.comb, limit: (facts.comb.limit * byId("combs").valueAsNumber) / 100 };
    return outlineGroup(contours, glyph.em, scale, states.length > 1 ? `${state} overlaid` : state);
  });
  const state = present.at(-1);
  const findings = !state ? [] : other ? findingsBetween(glyph, [master, other], state, share) : master[state].findings;
  const gauge = state === "after" && !other && master.stroke ? [strokeGauge(master.stroke, glyph.em)] : [];
  const parts = other ? [] : [svgElement("path", { class: "parts", d: unpack(master.parts).map(pathOf).join("") })];
  const circles = svgElement("g", {});
  const svg = svgElement("svg", { role: "group", "aria-label": glyph.name, "data-ring": ringSize });
  const tally = findings.length ? counted(findings.length, "finding") : "no findings";
  const status = !state ? "not in this font" : other ? `${Math.round(share * 100)}% of the way${findings.length ? ` · ${tally}` : ""}` : tally;
  const label = states.length > 1 ? "Before dashed, after solid" : STATE_NAMES[states[0]];
  const usual = hasAfter ? [element("b", "", label), ` · ${status}`] : [status];
  const caption = element("figcaption", "", ...usual);

  const marks = findings.map((finding) => {
    const ring = svgElement("circle", { class: "ring", cx: finding[1], cy: finding[2], tabindex: 0, "aria-label": finding[5] });
    /** @type {(isLit: boolean) => void} */
    const light = (isLit) => {
      ring.classList.toggle("lit", isLit);
      circles.replaceChildren(...(isLit ? osculatingCircles(finding) : []));
      caption.replaceChildren(...(isLit ? [element("b", "", finding[5]), ` · ${facts.rules[finding[0]][0]}`] : usual));
    };
    lightsOnAttention(ring, light);
    return { finding, ring, light };
  });
  svg.append(svgElement("g", { transform: "scale(1 -1)" }, ...parts, ...groups, ...gauge, circles, ...marks.map((mark) => mark.ring)));
  look(svg, view);
  return { figure: element("figure", states.at(-1), svg, caption), svg, marks, state };
}

/** @type {(target: Element, light: (isLit: boolean) => void) => void} */
function lightsOnAttention(target, light) {
  for (const event of ["pointerenter", "focus"]) target.addEventListener(event, () => light(true));
  for (const event of ["pointerleave", "blur"]) target.addEventListener(event, () => light(false));
}

/** @type {(glyph: Glyph, view: Framing, ringSize: number) => Pane[]} */
function panes(glyph, view, ringSize) {
  /** @type {Record<string, When[][]>} */
  const layouts = { both: [["before"], ["after"]], overlay: [["before", "after"]], before: [["before"]], after: [["after"]] };
  return layouts[mode()].map((states) => pane(glyph, states, view, ringSize));
}

/** @type {(glyph: Glyph) => string} */
function remarks(glyph) {
  const { master, other } = chosenMasters(glyph);
  const shift = master.shift === null || other ? "" : master.shift ? `moved ${master.shift}‰ em` : "not moved";
  if (glyph.halfway && !isMasterChosen) return `between ${master.name} and ${other.name}`;
  const isElsewhere = !byId("family").hidden && masterIndex(glyph, "master") < 0;
  return [isElsewhere ? master.name : "", shift].filter(Boolean).join(" · ");
}

// The grid. Only the cards near the screen hold figures.

/** @type {Set<Card>} */
const near = new Set();
/** @type {Card[]} */
let listed = [];

/** @type {(card: Card) => void} */
function drawCard(card) {
  card.glyph.view ??= framing(card.glyph);
  const ringSize = 4.5 / byId("size").valueAsNumber;
  card.lastElementChild.replaceChildren(...panes(card.glyph, card.glyph.view, ringSize).map(({ figure }) => figure));
  card.firstChild.lastChild.textContent = remarks(card.glyph);
}

const watcher = new IntersectionObserver((entries) => {
  for (const entry of entries) {
    const target = /** @type {Card} */ (entry.target);
    if (entry.isIntersecting) {
      near.add(target);
      drawCard(target);
    } else if (near.delete(target)) {
      target.lastElementChild.replaceChildren();
    }
  }
}, { rootMargin: "500px" });

const cards = glyphs.map((glyph) => {
  const heading = element("button", "", element("strong", "", glyph.name), element("small", "", codeName(glyph.code)), element("small", ""));
  const card = Object.assign(element("article", "card", heading, element("div", "figures")), { glyph });
  card.addEventListener("click", () => showDetail(glyph));
  watcher.observe(card);
  return card;
});

function search() {
  const query = byId("search").value.trim();
  /** @type {(card: Card) => boolean} */
  const isExact = ({ glyph }) =>
    glyph.name === query || (query && codeName(glyph.code) === query.toUpperCase()) || ([...query].length === 1 && glyph.code === query.codePointAt(0));
  /** @type {(card: Card) => boolean} */
  const isAlike = (card) => !isExact(card) && card.glyph.name.toLowerCase().includes(query.toLowerCase());
  listed = [...cards.filter(isExact), ...cards.filter(isAlike)];
  byId("grid").replaceChildren(...listed);
  const all = counted(facts.total, "glyph");
  const scope = glyphs.length < facts.total ? `the worst ${glyphs.length.toLocaleString("en")} of ${all}` : all;
  byId("showing").textContent = query ? `${listed.length} found in ${scope}.` : `Showing ${scope} with curves, worst first.`;
}

function refresh() {
  byId("grid").style.setProperty("--size", `${byId("size").value}px`);
  byId("grid").style.setProperty("--panes", mode() === "both" ? "2" : "1");
  document.body.classList.toggle("no-combs", !byId("combs").valueAsNumber);
  document.body.classList.toggle("no-points", !byId("points").checked);
  byId("blended").textContent = `${byId("blend").value}%`;
  if (byId("detail").open) drawDetail();
  else near.forEach(drawCard);
}

// One glyph in detail.

/** @type {{glyph: Glyph | null, view: Framing | null, panes: Pane[]}} */
const detail = { glyph: null, view: null, panes: [] };

/** @type {(glyph: Glyph) => void} */
function showDetail(glyph) {
  Object.assign(detail, { glyph, view: framing(glyph) });
  if (!byId("detail").open) {
    byId("detail-tools").append(byId("tools"));
    byId("detail").showModal();
  }
  drawDetail();
}

function drawDetail() {
  const { master, other } = chosenMasters(detail.glyph);
  detail.panes = panes(detail.glyph, detail.view, 0.016);
  byId("detail-name").textContent = detail.glyph.name;
  byId("detail-facts").textContent = [codeName(detail.glyph.code), remarks(detail.glyph), !other && master.stroke?.words].filter(Boolean).join(" · ");
  byId("detail-figures").replaceChildren(...detail.panes.map(({ figure }) => figure));
  const lists = detail.panes.filter(({ state }) => state).flatMap(({ state, marks }) => {
    const title = hasAfter ? `${STATE_NAMES[state]}: ` : "";
    return [element("h3", state, title + counted(marks.length, "finding")), ...marks.map(findingButton)];
  });
  byId("detail-findings").replaceChildren(...lists);
}

/** @type {(mark: Mark) => HTMLElement} */
function findingButton({ finding: [rule, x, y, , , message], light }) {
  const button = element("button", "", message, element("small", "", `${facts.rules[rule][0]} at ${x},${y}`));
  button.title = facts.rules[rule][1];
  lightsOnAttention(button, light);
  button.addEventListener("click", () => moveView({ centre: [x, y], side: detail.glyph.em * 0.4 }));
  return button;
}

/** @type {(view: Framing) => void} */
function moveView(view) {
  detail.view = view;
  for (const { svg } of detail.panes) look(svg, view);
}

/** @type {(factor: number, towards?: XY) => void} */
function zoom(factor, towards = detail.view.centre) {
  const { centre, side } = detail.view;
  const newSide = Math.min(Math.max(side * factor, detail.glyph.em / 200), detail.glyph.em * 20);
  moveView({ centre: mix(towards, centre, newSide / side), side: newSide });
}

/** @type {(by: number) => void} */
function step(by) {
  const card = listed[listed.findIndex(({ glyph }) => glyph === detail.glyph) + by];
  if (card) showDetail(card.glyph);
}

/**
 * Where in the glyph a pointer is.
 * @type {(event: MouseEvent) => XY | undefined}
 */
function placeOf(event) {
  const matrix = targetOf(event).closest("svg")?.querySelector("g").getScreenCTM().inverse();
  const place = matrix && new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
  return place && [place.x, place.y];
}

function wireDetail() {
  /** @type {XY | undefined} */
  let grabbed;
  const figures = byId("detail-figures");
  figures.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(event.deltaY / 500), placeOf(event));
  }, { passive: false });
  figures.addEventListener("pointerdown", (event) => {
    grabbed = placeOf(event);
    targetOf(event).setPointerCapture(event.pointerId);
  });
  figures.addEventListener("pointermove", (event) => {
    const place = event.buttons && grabbed && placeOf(event);
    if (place) moveView({ ...detail.view, centre: minus(detail.view.centre, minus(place, grabbed)) });
  });
  /** @type {Record<string, () => void>} */
  const actions = {
    "zoom-in": () => zoom(0.7), "zoom-out": () => zoom(1 / 0.7), "zoom-fit": () => moveView(framing(detail.glyph)),
    previous: () => step(-1), next: () => step(1), close: () => byId("detail").close(),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  /** @type {Record<string, string>} */
  const keys = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", ArrowLeft: "previous", ArrowRight: "next" };
  byId("detail").addEventListener("keydown", (event) => {
    if (!targetOf(event).matches("input, select") && !event.ctrlKey && !event.metaKey) actions[keys[event.key]]?.();
  });
  byId("detail").addEventListener("close", () => {
    document.querySelector("main").before(byId("tools"));
    refresh();
  });
}

function writeHeading() {
  byId("title").textContent = facts.title;
  byId("subtitle").textContent = facts.subtitle;
  /** @type {(state: number) => string} */
  const share = (state) => {
    const [part, whole] = [facts.continuous[state], facts.joins[state]];
    return part >= whole ? "100%" : `${Math.min(99.9, (100 * part) / whole).toFixed(1)}%`;
  };
  /** @type {(value: (state: number) => string) => (Node | string)[]} */
  const change = (value) => (hasAfter ? [element("span", "before", value(0)), " → ", element("span", "after", value(1))] : [value(0)]);
  const largest = glyphs.flatMap((glyph) => glyph.masters).reduce((most, { shift }) => Math.max(most, shift ?? 0), 0);
  /** @type {[string, (Node | string)[]][]} */
  const figures = [
    ["Curve joins", [facts.joins[0].toLocaleString("en")]],
    ["Continuous", change(share)],
    ["Findings", change((state) => facts.findings[state].toLocaleString("en"))],
  ];
  if (hasAfter) figures.push([glyphs.length < facts.total ? "Largest shift shown" : "Largest shift", [`${largest}‰ em`]]);
  byId("figures").append(...figures.map(([name, value]) => element("div", "", element("dt", "", name), element("dd", "", ...value))));
}

function offerMasters() {
  const uses = new Map();
  for (const { name } of glyphs.flatMap((glyph) => glyph.masters)) uses.set(name, (uses.get(name) ?? 0) + 1);
  // Sparse masters go last, so that the slider starts between two that most glyphs have.
  const names = [...uses.keys()].sort((a, b) => Number(uses.get(b) > glyphs.length / 2) - Number(uses.get(a) > glyphs.length / 2));
  for (const id of ["master", "towards"]) byId(id).append(...names.map((name) => new Option(name, name)));
  byId("towards").selectedIndex = Math.min(1, names.length - 1);
  byId("family").hidden = names.length < 2;
}

writeHeading();
offerMasters();
wireDetail();
byId("modes").hidden = !hasAfter;
byId("family").addEventListener("input", () => (isMasterChosen = true));
byId("tools").addEventListener("input", (event) => (targetOf(event).id === "search" ? search() : refresh()));
search();
refresh();

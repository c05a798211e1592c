// The page around the figures: the grid, its controls, and one glyph in detail.

import { byId, codeName, counted, element, minus, mix } from "../../web/drawing.js";
import { newsList, newsOf } from "./changes.js";
import { facts, framing, glyphs, look } from "./figure.js";
import { chosenMasters, hasAfter, layoutOf, lightsOnAttention, panes, remarks, STATE_NAMES } from "./panes.js";

/**
 * @import { Framing, XY } from "../../web/drawing.js"
 * @import { Glyph } from "./figure.js"
 * @import { Mark, Pane } from "./panes.js"
 * @typedef {HTMLElement & {glyph: Glyph, figures: HTMLElement}} Card
 */

/** @type {(event: Event) => Element} */
const targetOf = (event) => /** @type {Element} */ (event.target);

// The grid. Only the cards near the screen hold figures.

/** @type {Set<Card>} */
const near = new Set();
/** @type {Card[]} */
let listed = [];

/** @type {(card: Card) => void} */
function drawCard(card) {
  card.glyph.view ??= framing(card.glyph);
  const ringSize = 4.5 / byId("size").valueAsNumber;
  card.figures.replaceChildren(...panes(card.glyph, card.glyph.view, ringSize).map(({ figure }) => figure));
  card.firstChild.lastChild.textContent = remarks(card.glyph);
}

const watcher = new IntersectionObserver((entries) => {
  for (const entry of entries) {
    const target = /** @type {Card} */ (entry.target);
    if (entry.isIntersecting) {
      near.add(target);
      drawCard(target);
    } else if (near.delete(target)) {
      target.figures.replaceChildren();
    }
  }
}, { rootMargin: "500px" });

const cards = glyphs.map((glyph) => {
  const heading = element("button", "", element("strong", "", glyph.name), element("small", "", codeName(glyph.code)), element("small", ""));
  const figures = element("div", "figures");
  const card = Object.assign(element("article", "card", heading, figures, ...(facts.groups ? [newsList(glyph)] : [])), { glyph, figures });
  card.addEventListener("click", () => showDetail(glyph));
  watcher.observe(card);
  return card;
});

/** The cards of each group have a grid of their own. */
const grids = (facts.groups ?? [""]).map((name) => ({ name, heading: element("h2", ""), grid: element("div", "cards") }));
byId("grid").append(...grids.flatMap(({ heading, grid }) => [heading, grid]));

/** @type {(query: string, name: string, code: number | null) => boolean} */
const isNamed = (query, name, code) => name === query || (query && codeName(code) === query.toUpperCase()) || ([...query].length === 1 && code === query.codePointAt(0));

/**
 * The glyphs that hold the outlines of the composite that `query` names.
 * @type {(query: string) => Set<string>}
 */
function basesOf(query) {
  const bases = new Set(facts.composites.find(([name, code]) => isNamed(query, name, code))?.[2]);
  for (const base of bases) facts.composites.find(([name]) => name === base)?.[2].forEach((inner) => bases.add(inner));
  return bases;
}

function search() {
  const query = byId("search").value.trim().normalize();
  const [bases, letter] = [basesOf(query), [...query].length === 1 ? query.normalize("NFD").codePointAt(0) : NaN];
  /** @type {((glyph: Glyph) => boolean)[]} */
  const tests = [
    ({ name, code }) => isNamed(query, name, code),
    ({ name, code }) => bases.has(name) || code === letter,
    ({ name }) => name.toLowerCase().includes(query.toLowerCase()),
  ];
  const found = [...new Set(tests.flatMap((test) => cards.filter(({ glyph }) => test(glyph))))];
  listed = grids.flatMap(({ name, heading, grid }, group) => {
    const own = found.filter(({ glyph }) => (glyph.group ?? 0) === group);
    Object.assign(heading, { hidden: !name || !own.length, textContent: `${name}: ${own.length.toLocaleString("en")}` });
    Object.assign(grid, { hidden: !own.length }).replaceChildren(...own);
    return own;
  });
  const all = counted(facts.total, "glyph");
  const scope = glyphs.length < facts.total ? `the ${facts.groups ? "first" : "worst"} ${glyphs.length.toLocaleString("en")} of ${all}` : all;
  const made = bases.size ? ` ${query} is made of ${[...bases].join(", ")}.` : "";
  const order = facts.groups ? ", with the largest change first" : " with curves, worst first";
  byId("showing").textContent = query ? `${listed.length} found in ${scope}.${made}` : `Showing ${scope}${order}.`;
}

function refresh() {
  grids.forEach(({ grid }, group) => {
    // Composites are many, and show nothing new, so they are smaller.
    grid.style.setProperty("--size", `${byId("size").valueAsNumber * (group === facts.groups?.length - 1 ? 0.8 : 1)}px`);
    grid.style.setProperty("--panes", String(layoutOf(group).length));
  });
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

/** @type {(pane: Pane) => boolean} */
const hasGained = ({ state, marks }) => state === "after" && marks.some(({ isNews }) => isNews);

function drawDetail() {
  const { master, other } = chosenMasters(detail.glyph);
  detail.panes = panes(detail.glyph, detail.view, 0.016);
  byId("detail-name").textContent = detail.glyph.name;
  byId("detail-facts").textContent = [codeName(detail.glyph.code), remarks(detail.glyph), !other && master.stroke?.words].filter(Boolean).join(" · ");
  byId("detail-figures").replaceChildren(...detail.panes.map(({ figure }) => figure));
  const lists = detail.panes.filter(({ state }) => state).sort((a, b) => Number(hasGained(b)) - Number(hasGained(a))).flatMap(({ state, marks }) => {
    const title = hasAfter ? `${STATE_NAMES[state]}: ` : "";
    return [element("h3", state, title + counted(marks.length, "finding")), ...[...marks].sort((a, b) => Number(b.isNews) - Number(a.isNews)).map((mark) => findingButton(mark, state))];
  });
  byId("detail-findings").replaceChildren(...lists);
}

/** @type {(mark: Mark, state: string) => HTMLElement} */
function findingButton({ finding: [rule, x, y, , , message], isNews, light }, state) {
  const news = isNews ? [element("b", "", state === "after" ? "Gained: " : "Lost: ")] : [];
  const button = element("button", "", ...news, message, element("small", "", `${facts.rules[rule][0]} at ${x},${y}`));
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
  /** @type {(when: "before" | "after") => string} */
  const news = (when) => glyphs.flatMap((glyph) => newsOf(glyph, when)).length.toLocaleString("en");
  /** @type {[string, (Node | string)[]][]} */
  const figures = facts.groups
    ? [["Glyphs", [facts.total.toLocaleString("en")]], ["Findings gained", [news("after")]], ["Findings lost", [news("before")]]]
    : [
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
  if (facts.groups) byId("master").prepend(new Option("Most changed", "", true, true));
  byId("family").hidden = names.length < 2;
}

writeHeading();
offerMasters();
wireDetail();
byId("modes").hidden = !hasAfter;
byId("change-mode").hidden = !facts.groups;
byId("change-mode").querySelector("input").checked = Boolean(facts.groups);
byId("review-legend").hidden = !facts.groups;
byId("kicker").textContent = facts.groups ? "Review" : "Curvature proof";
for (const id of ["tools", "legend", "figures"]) byId(id).hidden = !glyphs.length;
byId("family").addEventListener("input", () => (byId("family").dataset.chosen = "yes"));
byId("tools").addEventListener("input", (event) => (targetOf(event).id === "search" ? search() : refresh()));
search();
refresh();

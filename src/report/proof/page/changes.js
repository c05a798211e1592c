// What a comparison of two versions adds: black shapes, the ink that came and went, and the news among the findings.

import { element, pathOf, spell, svgElement } from "../../web/drawing.js";
import { facts } from "./figure.js";

/**
 * @import { Contour } from "../../web/drawing.js"
 * @import { Glyph } from "./figure.js"
 */

/** A card lists no more of the findings that were gained, or lost. */
const LISTED = 4;
let clips = 0;

/** @type {(contours: Contour[]) => string} */
const inkOf = (contours) => contours.filter(({ closed }) => closed).map(pathOf).join("");

/** @type {(contours: Contour[], advance: number | undefined, em: number) => SVGElement[]} */
export const blackShape = (contours, advance, em) => [
  svgElement("path", { class: "metrics", d: advance === undefined ? "" : `M0 ${-2 * em}V${3 * em}M${advance} ${-2 * em}V${3 * em}M0 0H${advance}` }),
  svgElement("path", { class: "black", d: inkOf(contours) }),
];

/**
 * The ink that went and came. A move of a unit or two is too thin to see, so dots mark the nodes that are elsewhere.
 * @type {(before: Contour[], after: Contour[], own: Contour[][]) => SVGElement[]}
 */
export function inkChanges(before, after, own) {
  const [went, came, id] = [inkOf(before), inkOf(after), `clip${(clips += 1)}`];
  const [old, now] = own.map((contours) => new Set(contours.flatMap(({ segments }) => segments.flatMap(({ cubic }) => [spell(cubic[0]), spell(cubic[3])]))));
  const moved = old.size ? [...now].filter((at) => !old.has(at)) : [];
  return [
    svgElement("clipPath", { id }, svgElement("path", { d: went })),
    svgElement("path", { class: "went", d: went }),
    svgElement("path", { class: "came", d: came }),
    svgElement("path", { class: "stayed", d: came, "clip-path": `url(#${id})` }),
    svgElement("path", { class: "moved", d: moved.map((at) => `M${at}h0`).join("") }),
  ];
}

/**
 * The findings that only this state has, in any master.
 * @type {(glyph: Glyph, when: "before" | "after") => string[]}
 */
export const newsOf = (glyph, when) =>
  glyph.masters.flatMap((master) =>
    (master[when]?.news ?? []).map((number) => {
      const [rule, x, y, , , message, towards] = master[when].findings[number];
      return `${facts.rules[rule][0]}${master.name && !towards ? ` in ${master.name}` : ""} at ${x},${y}: ${message}`;
    }));

/** @type {(glyph: Glyph) => HTMLElement} */
export function newsList(glyph) {
  const rows = /** @type {const} */ ([["after", "Gained"], ["before", "Lost"]]).flatMap(([when, label]) => {
    const news = newsOf(glyph, when);
    const lines = news.length > LISTED ? [...news.slice(0, LISTED - 1), `${news.length - LISTED + 1} more`] : news;
    return lines.map((line) => element("li", label.toLowerCase(), element("b", "", label), ` ${line}`));
  });
  return element("ul", "news", ...rows);
}

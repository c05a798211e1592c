// What the proof draws besides outlines and combs.

import { along, extentOf, minus, mix, osculatingCircle, spell, svgElement, unpack } from "../../web/drawing.js";

/**
 * @import { CombScale, Contour, Framing, PackedContour, XY } from "../../web/drawing.js"
 * @typedef {[number, number, number, XY, XY, string, number[]?]} Finding Its rule, x, y, each side's direction and curvature, and
 *   its message. Between masters, then the other master's number, and x and y there.
 * @typedef {{contours: PackedContour[], parts: PackedContour[], advance: number, findings: Finding[], news: number[], ownNodes: XY[]}} State
 *   `news` numbers the findings that the other state lacks, and `ownNodes` are the nodes that it lacks.
 * @typedef {{ends: XY[], words: string}} Stroke
 * @typedef {{name: string, remarks: string[], before: State | null, after: State | null, shift: number | null, stroke: Stroke | null}} Master
 * @typedef {{name: string, code: number | null, em: number, masters: Master[], pairs: number[][], halfway: XY | null, group: number | null,
 *   first: number | null, view?: Framing}} Glyph
 * @typedef {{title: string, subtitle: string, total: number, joins: XY, continuous: XY, findings: XY, rules: string[][], comb: CombScale,
 *   groups: string[] | null, composites: [string, number | null, string[]][]}} Facts Only a comparison of versions has groups.
 */

/** @type {{facts: Facts, glyphs: Glyph[]}} */
export const { facts, glyphs } = JSON.parse(document.getElementById("data").textContent);

/**
 * The contours a share `t` of the way from one master's to another's. Segments are paired by their numbers.
 * @type {(from: Contour[], to: Contour[], t: number) => Contour[]}
 */
export function interpolate(from, to, t) {
  return from.map(({ closed, segments }, contour) => ({
    closed,
    segments: segments.map(({ cubic, handles }, index) => {
      const other = to[contour]?.segments[index] ?? { cubic, handles };
      return {
        cubic: cubic.map((point, i) => mix(point, other.cubic[i], t)),
        handles: handles.map((point, i) => mix(point, other.handles[i] ?? point, t)),
      };
    }),
  }));
}

/**
 * The findings between two masters, each where its node is a share `t` of the way from the first.
 * @type {(glyph: Glyph, masters: Master[], when: "before" | "after", t: number) => Finding[]}
 */
export function findingsBetween(glyph, masters, when, t) {
  return masters.flatMap((master, side) => {
    const own = (master[when]?.findings ?? []).filter((finding) => glyph.masters[finding[6]?.[0]] === masters[1 - side]);
    return own.map(([rule, x, y, before, after, message, there]) => {
      const at = mix([x, y], there.slice(1), side ? 1 - t : t).map((value) => Number(value.toFixed(1)));
      return /** @type {Finding} */ ([rule, at[0], at[1], before, after, message]);
    });
  });
}

/**
 * A bar across the stroke whose thickness changed most.
 * @type {(stroke: Stroke, em: number) => SVGElement}
 */
export function strokeGauge({ ends, words }, em) {
  const [dx, dy] = minus(ends[1], ends[0]);
  const scale = (0.012 * em) / Math.hypot(dx, dy);
  /** @param {XY} end */
  const serif = (end) => `M${spell(minus(end, [-dy * scale, dx * scale]))}L${spell(minus(end, [dy * scale, -dx * scale]))}`;
  const d = `M${ends.map(spell).join("L")}${ends.map(serif).join("")}`;
  return svgElement("path", { class: "gauge", d }, svgElement("title", {}, words));
}

/**
 * A × on each node that goes, before, or a + on each that has come, after.
 * @type {(nodes: XY[], when: "before" | "after", em: number) => SVGElement}
 */
export function nodeSigns(nodes, when, em) {
  const angle = when === "before" ? Math.PI / 4 : 0;
  const arms = nodes.flatMap((at) => [angle, angle + Math.PI / 2].map((way) => [-1, 1].map((end) => spell(along(at, way, end * 0.016 * em)))));
  return svgElement("path", { class: when === "before" ? "removed" : "added", d: arms.map((ends) => `M${ends.join("L")}`).join("") });
}

/**
 * The square that holds every master of a glyph with its comb.
 * @type {(glyph: Glyph) => Framing}
 */
export function framing(glyph) {
  const states = glyph.masters.flatMap((master) => [master.before, master.after]).filter(Boolean);
  const contours = states.flatMap((state) => [...state.contours, ...state.parts]);
  const { centre, size } = extentOf(unpack(contours)) ?? { centre: [0, 0], size: [0, 0] };
  return { centre, side: Math.max(...size) + 1.8 * facts.comb.limit * glyph.em };
}

/**
 * Points `svg` at `view`. Rings keep their size on the screen.
 * @type {(svg: SVGElement, view: Framing) => void}
 */
export function look(svg, { centre, side }) {
  svg.setAttribute("viewBox", `${centre[0] - side / 2} ${-centre[1] - side / 2} ${side} ${side}`);
  const radius = side * Number(svg.dataset.ring);
  for (const ring of svg.querySelectorAll(".ring")) ring.setAttribute("r", String(radius));
}

/**
 * The circles that the two sides of a finding follow: the incoming solid, the outgoing dashed.
 * @type {(finding: Finding) => SVGElement[]}
 */
export const osculatingCircles = ([, x, y, before, after]) => [before, after].map(([angle, curvature]) => osculatingCircle([x, y], angle, curvature));

// Outlines and combs as SVG, for the proof page and the studio. Coordinates are the font's own, with y pointing up.

/**
 * @typedef {number[]} XY
 * @typedef {[number, XY, number[][]]} PackedContour Whether it is closed, its start, and each segment's further points.
 * @typedef {{cubic: XY[], handles: XY[]}} Segment Its points as a cubic, and the handles that the font stores.
 * @typedef {{closed: number, segments: Segment[]}} Contour
 * @typedef {{limit: number, halfRadius: number, taperRadius: number, tiny: number}} CombScale In ems.
 * @typedef {{foot: XY, tip: XY, heading: number}} Tooth
 * @typedef {{centre: XY, side: number}} Framing
 */

const TEETH_TO_AN_EM = 70;
/** A comb's edge looks like a polygon where the curve turns by more than this between two samples. */
const MAX_TURN = (5 * Math.PI) / 180;

/** @type {(name: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGGraphicsElement} */
export function svgElement(name, attributes, ...children) {
  const made = /** @type {SVGGraphicsElement} */ (document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/**
 * Strings among the children become text, never markup.
 * @type {(name: string, className: string, ...children: (Node | string)[]) => HTMLElement}
 */
export function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

/** @type {(id: string) => HTMLInputElement & HTMLSelectElement & HTMLDialogElement} */
export const byId = (id) => /** @type {never} */ (document.getElementById(id));
/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
/** @type {(code: number | null) => string} */
export const codeName = (code) => (code === null ? "" : `U+${code.toString(16).toUpperCase().padStart(4, "0")}`);
/** @type {(a: XY, b: XY, t: number) => XY} */
export const mix = (a, b, t) => [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
/** @type {(a: XY, b: XY) => XY} */
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
/** @type {(a: XY, b: XY) => number} */
export const distance = (a, b) => Math.hypot(...minus(a, b));
/** @type {(from: XY, angle: number, length: number) => XY} */
export const along = (from, angle, length) => [from[0] + Math.cos(angle) * length, from[1] + Math.sin(angle) * length];
/** @type {(point: XY) => string} */
export const spell = (point) => `${Number(point[0].toFixed(3))} ${Number(point[1].toFixed(3))}`;

/** @type {(contours: PackedContour[]) => Contour[]} */
export function unpack(contours) {
  return contours.map(([closed, start, packed]) => {
    let pen = start;
    const segments = packed.map((flat) => {
      const points = Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));
      const from = pen;
      pen = points.pop() ?? pen;
      const inner = points.length === 1 ? [mix(from, points[0], 2 / 3), mix(pen, points[0], 2 / 3)] : points;
      return { cubic: [from, inner[0] ?? from, inner[1] ?? pen, pen], handles: points };
    });
    return { closed, segments };
  });
}

/** @type {(contour: Contour) => string} */
export function pathOf({ closed, segments }) {
  const drawn = segments.map(({ cubic, handles }) => (handles.length ? `C${cubic.slice(1).map(spell).join(" ")}` : `L${spell(cubic[3])}`));
  return segments.length ? `M${spell(segments[0].cubic[0])}${drawn.join("")}${closed ? "Z" : ""}` : "";
}

/**
 * The comb's tooth at `t`, or nothing at a cusp.
 * @type {(cubic: XY[], t: number, em: number, scale: CombScale) => Tooth | null}
 */
function tooth([p0, p1, p2, p3], t, em, { limit, halfRadius, taperRadius }) {
  const [a, b, c] = [mix(p0, p1, t), mix(p1, p2, t), mix(p2, p3, t)];
  const [d, e] = [mix(a, b, t), mix(b, c, t)];
  const [velocity, bend] = [minus(e, d), minus(minus(c, b), minus(b, a))];
  const speed = Math.hypot(...velocity);
  if (speed < 1e-6) return null;
  const perEm = (em * (2 / 3) * (velocity[0] * bend[1] - velocity[1] * bend[0])) / speed ** 3;
  const length = (limit * em * Math.atan(perEm * halfRadius)) / (Math.PI / 2) / Math.hypot(1, perEm * taperRadius);
  const [foot, heading] = [mix(d, e, t), Math.atan2(velocity[1], velocity[0])];
  return { foot, heading, tip: along(foot, heading - Math.PI / 2, length) };
}

/**
 * The teeth that are drawn, and the closer ones that shape the comb's edge.
 * @type {(cubic: XY[], em: number, scale: CombScale) => {drawn: Tooth[], edge: Tooth[]}}
 */
function combOf(cubic, em, scale) {
  const length = [1, 2, 3].reduce((sum, i) => sum + distance(cubic[i], cubic[i - 1]), 0);
  const steps = 3 * Math.min(60, Math.max(3, Math.round((length / em) * TEETH_TO_AN_EM)));
  const even = Array.from({ length: steps + 1 }, (_, i) => tooth(cubic, i / steps, em, scale));
  const edge = even.flatMap((own, i) => {
    const turn = own && even[i + 1] ? Math.acos(Math.cos(even[i + 1].heading - own.heading)) : 0;
    const pieces = Math.max(1, Math.ceil(turn / MAX_TURN));
    return Array.from({ length: pieces }, (_, piece) => (piece ? tooth(cubic, (i + piece / pieces) / steps, em, scale) : own));
  });
  return { drawn: even.filter((own, i) => own && i % 3 === 0), edge: edge.filter(Boolean) };
}

/** @type {(contours: Contour[], em: number, scale: CombScale, className: string) => SVGElement} */
export function outlineGroup(contours, em, scale, className) {
  const paths = { body: "", fins: "", teeth: "", crest: "", faint: "", stems: "", outline: "", handles: "", nodes: "" };
  for (const contour of contours) {
    paths.outline += pathOf(contour);
    if (contour.closed) paths.body += pathOf(contour);
    for (const { cubic, handles } of contour.segments) {
      paths.nodes += `M${spell(cubic[0])}h0M${spell(cubic[3])}h0`;
      if (!handles.length) continue;
      paths.stems += `M${spell(cubic[0])}L${spell(handles[0])}M${spell(cubic[3])}L${spell(handles.at(-1))}`;
      paths.handles += handles.map((handle) => `M${spell(handle)}h0`).join("");
      const { drawn, edge } = combOf(cubic, em, scale);
      if (!edge.length) continue;
      const crest = `M${edge.map(({ tip }) => spell(tip)).join("L")}`;
      if (distance(cubic[0], cubic[3]) < scale.tiny * em && distance(cubic[0], cubic[1]) < scale.tiny * em) {
        paths.faint += crest;
        continue;
      }
      paths.crest += crest;
      paths.fins += `${crest}L${spell(cubic[3])}C${[2, 1, 0].map((i) => spell(cubic[i])).join(" ")}Z`;
      paths.teeth += drawn.map(({ foot, tip }) => `M${spell(foot)}L${spell(tip)}`).join("");
    }
  }
  return svgElement("g", { class: className }, ...Object.entries(paths).map(([name, d]) => svgElement("path", { class: name, d })));
}

/**
 * The circle that a curve follows at `at`. A straight side has one of no size.
 * @type {(at: XY, angle: number, curvature: number) => SVGElement}
 */
export function osculatingCircle(at, angle, curvature) {
  const radius = Math.abs(curvature) > 1e-6 ? 1 / curvature : 0;
  const [cx, cy] = along(at, angle + Math.PI / 2, radius);
  return svgElement("circle", { class: "osculating", cx, cy, r: Math.abs(radius) });
}

/**
 * The middle and the size of what `contours` draw, or nothing if they are empty.
 * @type {(contours: Contour[]) => {centre: XY, size: XY} | null}
 */
export function extentOf(contours) {
  const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
  for (const { cubic } of contours.flatMap((contour) => contour.segments)) {
    for (const point of [cubic[0], mix(cubic[1], cubic[2], 0.5), cubic[3]]) {
      for (const axis of [0, 1]) [low[axis], high[axis]] = [Math.min(low[axis], point[axis]), Math.max(high[axis], point[axis])];
    }
  }
  return low[0] <= high[0] ? { centre: mix(low, high, 0.5), size: minus(high, low) } : null;
}

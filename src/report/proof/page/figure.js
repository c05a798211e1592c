// Drawing one glyph as SVG. Coordinates are the font's own, with y pointing up.

const { facts, glyphs } = JSON.parse(document.getElementById("data").textContent);
const TEETH_TO_AN_EM = 70;
/** The reader's own factor on the one scale that all combs share. */
let combScale = 1;

function svgElement(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

const mix = (a, b, t) => [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const spell = (point) => `${point[0].toFixed(2)} ${point[1].toFixed(2)}`;

/** Each contour as segments: their points as a cubic, and the handles that the font stores. */
function unpack(contours) {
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

/** The contours a share `t` of the way from one master's to a compatible other's. */
function interpolate(from, to, t) {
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

/** The foot and the tip of the comb's tooth at `t`, or nothing at a cusp. */
function tooth([p0, p1, p2, p3], t, em) {
  const [a, b, c] = [mix(p0, p1, t), mix(p1, p2, t), mix(p2, p3, t)];
  const [d, e] = [mix(a, b, t), mix(b, c, t)];
  const [velocity, bend] = [minus(e, d), minus(minus(c, b), minus(b, a))];
  const speed = Math.hypot(...velocity);
  if (speed < 1e-6) return null;
  const curvature = ((2 / 3) * (velocity[0] * bend[1] - velocity[1] * bend[0])) / speed ** 3;
  const length = (combScale * facts.toothLimit * em * Math.atan(curvature * em * facts.halfToothRadius)) / (Math.PI / 2);
  const foot = mix(d, e, t);
  return { foot, tip: [foot[0] + (velocity[1] / speed) * length, foot[1] - (velocity[0] / speed) * length] };
}

function outlineGroup(contours, em, className) {
  const paths = { body: "", fins: "", teeth: "", crest: "", stems: "", outline: "", handles: "", nodes: "" };
  for (const { closed, segments } of contours.filter((contour) => contour.segments.length)) {
    const curves = segments.map(({ cubic }) => `C${cubic.slice(1).map(spell).join(" ")}`);
    const outline = `M${spell(segments[0].cubic[0])}${curves.join("")}${closed ? "Z" : ""}`;
    paths.outline += outline;
    if (closed) paths.body += outline;
    for (const { cubic, handles } of segments) {
      paths.nodes += `M${spell(cubic[0])}h0M${spell(cubic[3])}h0`;
      if (!handles.length) continue;
      paths.stems += `M${spell(cubic[0])}L${spell(handles[0])}M${spell(cubic[3])}L${spell(handles.at(-1))}`;
      paths.handles += handles.map((handle) => `M${spell(handle)}h0`).join("");
      const length = [1, 2, 3].reduce((sum, i) => sum + Math.hypot(...minus(cubic[i], cubic[i - 1])), 0);
      const steps = 3 * Math.min(60, Math.max(3, Math.round((length / em) * TEETH_TO_AN_EM)));
      const comb = Array.from({ length: steps + 1 }, (_, i) => tooth(cubic, i / steps, em)).filter(Boolean);
      if (!comb.length) continue;
      const crest = `M${comb.map(({ tip }) => spell(tip)).join("L")}`;
      paths.crest += crest;
      paths.fins += `${crest}L${spell(cubic[3])}C${[2, 1, 0].map((i) => spell(cubic[i])).join(" ")}Z`;
      paths.teeth += comb.map(({ foot, tip }, i) => (i % 3 ? "" : `M${spell(foot)}L${spell(tip)}`)).join("");
    }
  }
  const drawn = Object.entries(paths).map(([name, d]) => svgElement("path", { class: name, d }));
  return svgElement("g", { class: className }, ...drawn);
}

/** A bar across the stroke whose thickness changed most. */
function strokeGauge({ ends, words }, em) {
  const [dx, dy] = minus(ends[1], ends[0]);
  const scale = (0.012 * em) / Math.hypot(dx, dy);
  const serif = (end) => `M${spell(minus(end, [-dy * scale, dx * scale]))}L${spell(minus(end, [dy * scale, -dx * scale]))}`;
  const d = `M${ends.map(spell).join("L")}${ends.map(serif).join("")}`;
  return svgElement("path", { class: "gauge", d }, svgElement("title", {}, words));
}

/** The square, as centre and side, that holds every master of a glyph with its comb. */
function framing(glyph) {
  const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
  const states = glyph.masters.flatMap((master) => [master.before, master.after]).filter(Boolean);
  for (const { cubic } of states.flatMap((state) => unpack(state.contours)).flatMap((contour) => contour.segments)) {
    for (const point of [cubic[0], mix(cubic[1], cubic[2], 0.5), cubic[3]]) {
      for (const axis of [0, 1]) [low[axis], high[axis]] = [Math.min(low[axis], point[axis]), Math.max(high[axis], point[axis])];
    }
  }
  const margin = 1.8 * facts.toothLimit * glyph.em;
  return { centre: mix(low, high, 0.5), side: Math.max(...minus(high, low)) + margin };
}

/** Points `svg` at `view`. Rings keep their size on the screen. */
function look(svg, { centre, side }) {
  svg.setAttribute("viewBox", `${centre[0] - side / 2} ${-centre[1] - side / 2} ${side} ${side}`);
  const radius = side * Number(svg.dataset.ring);
  for (const ring of svg.querySelectorAll(".ring")) ring.setAttribute("r", radius);
}

/** The circles that the two sides of a finding follow: the incoming solid, the outgoing dashed. */
function osculatingCircles([, x, y, ...sides]) {
  return sides.slice(0, 2).map(([angle, curvature]) => {
    const radius = Math.abs(curvature) > 1e-6 ? 1 / curvature : 0;
    const [cx, cy] = [x - Math.sin(angle) * radius, y + Math.cos(angle) * radius];
    return svgElement("circle", { class: "osculating", cx, cy, r: Math.abs(radius) });
  });
}


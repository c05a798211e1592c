// What smoothing proposes for the open glyph, and deciding about it.

import { byId, counted, distance, element, osculatingCircle, pathOf, svgElement, unpack } from "../../report/web/drawing.js";
import { change, inTurn, tell } from "./api.js";
import { dot, polyline, tools } from "./canvas.js";
import { bookmark, loadGlyph } from "./list.js";
import { isSameNode, on, selectedNode, state } from "./state.js";
import { placeOf, reveal, view } from "./view.js";

/**
 * @import { Finding } from "./state.js"
 * @typedef {"accept" | "reject" | "keep"} Verdict
 */

/** @type {(finding: Finding | undefined) => Promise<unknown>} */
function select(finding) {
  state.node = finding?.node ?? null;
  if (finding) reveal(finding.at);
  return loadGlyph();
}

const undecided = () => state.glyph?.findings.filter((finding) => finding.state !== "decided") ?? [];

/** @type {(by: number) => Promise<unknown>} */
export const stepJoin = (by) =>
  inTurn(() => {
    const findings = undecided();
    const position = findings.findIndex(({ node }) => isSameNode(node, state.node));
    return select(position < 0 ? findings.at(by > 0 ? 0 : -1) : findings[position + by]);
  });

/** @type {(verdict: Verdict) => Promise<unknown>} */
export function decideJoin(verdict) {
  let position = 0;
  const request = () => {
    position = undecided().findIndex(({ node }) => isSameNode(node, state.node));
    if (position >= 0) return { do: "decide", verdict, scope: { join: { glyph: state.glyph.index, node: state.node } } };
    tell("choose a join first, with → or by clicking its ring", true);
    return null;
  };
  return change(request, () => select(undecided()[position] ?? undecided()[0]));
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export function decideGlyph(verdict) {
  let goOn = bookmark();
  const request = () => {
    goOn = bookmark();
    return state.glyph && { do: "decide", verdict, scope: { glyph: state.glyph.index } };
  };
  return change(request, () => goOn());
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export const decideAll = (verdict) => change(() => ({ do: "decide", verdict, scope: "all" }));

/** @type {(finding: Finding) => HTMLElement} */
function row(finding) {
  const outcome = { fixable: "smoothing fixes it", decided: "stays as drawn" }[finding.state] ?? `left${finding.reason ? `: ${finding.reason}` : ""}`;
  const facts = [finding.rule, finding.master && `in ${finding.master}`, outcome].filter(Boolean).join(" · ");
  const button = element("button", finding.state, element("span", "", finding.message), element("small", "", facts));
  button.title = state.font.rules.find(({ id }) => id === finding.rule)?.reason ?? "";
  button.ariaCurrent = String(isSameNode(finding.node, state.node));
  button.addEventListener("click", () => inTurn(() => select(isSameNode(finding.node, state.node) ? undefined : finding)));
  return button;
}

function summary() {
  const { proposed, shift, isRaised } = state.glyph;
  const [open, fixable] = [undecided().length, undecided().filter((finding) => finding.state === "fixable").length];
  if (!open) return "Nothing is left to review in this glyph.";
  if (!proposed) return state.node ? "Smoothing leaves this join. The Edit tool may still help." : `Smoothing leaves ${counted(open, "finding")}. The Edit tool may still help.`;
  const fixes = state.node ? "Fixing this join" : `Smoothing fixes ${fixable} of ${counted(open, "finding")}, and`;
  return `${fixes} moves the outline by up to ${counted(shift, "unit")}.${isRaised ? " Its quadratics become cubics." : ""}`;
}

on("glyph", () => {
  const { glyph } = state;
  byId("findings").replaceChildren(...(glyph?.findings.map(row) ?? []));
  byId("findings").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  byId("proposal").textContent = glyph ? summary() : "";
  const more = glyph?.twins > glyph?.twinNames.length ? ` and ${glyph.twins - glyph.twinNames.length} more` : "";
  byId("twins").textContent = glyph?.twins ? `The same contours are in ${glyph.twinNames.join(", ")}${more}, which go with it.` : "";
  byId("join-verdicts").disabled = !undecided().some(({ node }) => isSameNode(node, state.node));
  byId("glyph-verdicts").disabled = !undecided().length;
});

tools.review = {
  marks() {
    const { findings, proposed, moves } = state.glyph;
    if (state.isFlipped) return [];
    const ghost = svgElement("path", { class: "ghost", d: proposed ? unpack(proposed.contours).map(pathOf).join("") : "" });
    const rings = findings.map(({ at, node, state: own }) => dot(at, 9, `ring ${own}${isSameNode(node, state.node) ? " lit" : ""}`));
    const node = selectedNode();
    const circles = node?.sides.filter(Boolean).map(({ angle, curvature }) => osculatingCircle(node.at, angle, curvature)) ?? [];
    return [ghost, ...moves.flatMap((move) => [polyline(move, "move"), dot(move[1], 2.2, "moved")]), svgElement("g", {}, ...circles), ...rings];
  },
  press(event) {
    const finding = state.glyph.findings.find(({ at }) => distance(at, placeOf(event)) < 12 * view.unit);
    if (finding) inTurn(() => select(isSameNode(finding.node, state.node) ? undefined : finding));
    return Boolean(finding);
  },
};

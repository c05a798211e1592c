// What is proposed for the open glyph, and deciding about it.

import { along, byId, counted, distance, element, osculatingCircle, pathOf, svgElement, unpack } from "../../report/web/drawing.js";
import { change, decide, inTurn, tell } from "./api.js";
import { dot, label, polyline, tools } from "./canvas.js";
import { bookmark, filter, loadGlyph, open } from "./list.js";
import { isSameNode, on, selectedNode, state } from "./state.js";
import { placeOf, reveal, view } from "./view.js";

/**
 * @import { XY } from "../../report/web/drawing.js"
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
    tell("choose a join first: click its ring, or press →");
    return null;
  };
  return decide(request, () => select(undecided()[position] ?? undecided()[0]));
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export function decideGlyph(verdict) {
  let goOn = bookmark();
  const request = () => {
    goOn = bookmark();
    return state.glyph && { do: "decide", verdict, scope: { glyph: state.glyph.index } };
  };
  return decide(request, () => goOn());
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export const decideAll = (verdict) => decide(() => ({ do: "decide", verdict, scope: { listed: filter } }));

/** @type {(finding: Finding) => HTMLElement} */
function row(finding) {
  const outcome = { fixable: "will be fixed", decided: "stays as drawn" }[finding.state] ?? `not fixed${finding.reason ? `: ${finding.reason.split(": ").at(-1)}` : ""}`;
  const facts = [finding.rules.join(", "), finding.master && `in ${finding.master}`, outcome].filter(Boolean).join(" · ");
  const button = element("button", finding.state, element("span", "", finding.message), element("small", "", facts));
  button.title = state.font.rules.find(({ id }) => id === finding.rules[0])?.reason ?? "";
  button.ariaCurrent = String(isSameNode(finding.node, state.node));
  button.addEventListener("click", () => inTurn(() => select(isSameNode(finding.node, state.node) ? undefined : finding)));
  return button;
}

/** @type {(base: [number, string]) => HTMLElement} */
function baseButton([index, name]) {
  const button = element("button", "", name);
  button.addEventListener("click", () => inTurn(() => open({ index, name })));
  return button;
}

function summary() {
  const { proposed, shift, isRaised, held, isAssembled, fixed, added, removed } = state.glyph;
  const count = undecided().length;
  if (held) return { excluded: "Excluded from review.", kept: "Kept as drawn.", rejected: "Rejected until you quit." }[held];
  if (isAssembled) return "Decomposed on saving. Accept smooths it then.";
  if (!proposed) return !count ? "Nothing to review here." : `No fix for ${state.node ? "this join" : counted(count, "finding")}. Try the Edit tool.`;
  const effects = [
    count && `fixes ${fixed} of ${count}`, shift && `moves ${counted(shift, "unit")} at most`,
    added.length && `adds ${counted(added.length, "node")}`, removed.length && `removes ${counted(removed.length, "node")}`, isRaised && "makes cubics",
  ];
  return `${state.node ? "This one" : "Accept"} ${effects.filter(Boolean).join(", ") || "makes no visible change"}.`;
}

on("glyph", () => {
  const { glyph } = state;
  byId("findings").replaceChildren(...(glyph?.findings.map(row) ?? []));
  byId("findings").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  byId("proposal").textContent = glyph ? summary() : "";
  const more = glyph?.twins > glyph?.twinNames.length ? ` and ${glyph.twins - glyph.twinNames.length} more` : "";
  byId("twins").textContent = glyph?.twins ? `They share its outline, and are decided with it: ${glyph.twinNames.join(", ")}${more}` : "";
  byId("join-verdicts").disabled = !undecided().some(({ node }) => isSameNode(node, state.node));
  byId("glyph-verdicts").disabled = !undecided().length && !glyph?.hasProposal && !glyph?.isAssembled;
  const joinFix = state.node && glyph?.findings.some((finding) => finding.state === "fixable" && isSameNode(finding.node, state.node));
  byId("accept-join").disabled = !joinFix;
  byId("accept-glyph").disabled = !glyph?.hasProposal && !glyph?.isAssembled;
  byId("bases").replaceChildren(...(glyph?.bases.length ? ["Made of ", ...glyph.bases.map(baseButton)] : []));
});

/** @type {(at: XY, angle: number, className: string) => SVGElement} */
function cross(at, angle, className) {
  const arms = [angle, angle + Math.PI / 2].map((way) => polyline([-7, 7].map((pixels) => along(at, way, pixels * view.unit)), "cross"));
  return svgElement("g", { class: className }, ...arms);
}

tools.review = {
  marks() {
    const { findings, proposed, moves, added, removed } = state.glyph;
    if (state.isFlipped) return [];
    const ghost = svgElement("path", { class: "ghost", d: proposed ? unpack(proposed.contours).map(pathOf).join("") : "" });
    const rings = findings.map(({ at, node, state: own }) => dot(at, 9, `ring ${own}${isSameNode(node, state.node) ? " lit" : ""}`));
    const node = selectedNode();
    const circles = node?.sides.filter(Boolean).map(({ angle, curvature }) => osculatingCircle(node.at, angle, curvature)) ?? [];
    const arrows = moves.flatMap((move) => [polyline(move, "move"), dot(move[1], 2.2, "moved")]);
    const halfway = findings.find((own) => own.halfway && (!state.node || isSameNode(own.node, state.node)))?.halfway;
    const between = halfway ? [svgElement("path", { class: "halfway", d: unpack(halfway).map(pathOf).join("") }), label(halfway[0]?.[1] ?? [0, 0], "halfway")] : [];
    return [ghost, ...between, ...arrows, ...added.map((at) => cross(at, 0, "added")), ...removed.map((at) => cross(at, Math.PI / 4, "removed")), svgElement("g", {}, ...circles), ...rings];
  },
  press(event) {
    const finding = state.glyph.findings.find(({ at }) => distance(at, placeOf(event)) < 12 * view.unit);
    if (finding) inTurn(() => select(isSameNode(finding.node, state.node) ? undefined : finding));
    return Boolean(finding);
  },
};

// Between masters nothing can be edited, whatever the tool, and a kink's ring chooses its join.
tools.between = {
  marks() {
    const { kinks, kinkedNodes } = state.instance[state.isFlipped ? "proposed" : "now"];
    return kinks.flatMap((at, number) => [dot(at, 9, `ring kink${isSameNode(kinkedNodes[number], state.node) ? " lit" : ""}`), label(at, "kink")]);
  },
  press(event) {
    const { kinks, kinkedNodes } = state.instance.now;
    const node = kinkedNodes[kinks.findIndex((at) => distance(at, placeOf(event)) < 12 * view.unit)];
    if (!node) return false;
    state.node = isSameNode(node, state.node) ? null : node;
    inTurn(loadGlyph);
    return true;
  },
};

const switches = [...byId("treatments").querySelectorAll("button")];

export function showTreatment() {
  const { command, whyNotTidied } = state.font;
  for (const button of switches) button.ariaPressed = String(button.value === state.status.treatment);
  byId("tidied").disabled = Boolean(whyNotTidied);
  byId("command").textContent = `As glyphfair ${command}`;
  byId("not-tidied").textContent = whyNotTidied ? `No tidying: ${whyNotTidied}` : "";
}

for (const button of switches) {
  button.addEventListener("click", () => change(() => ({ do: "propose", treatment: button.value })));
}

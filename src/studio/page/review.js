// What is proposed for the open glyph, and deciding about it.

import { along, byId, counted, distance, element, osculatingCircle, pathOf, svgElement, unpack } from "../../report/web/drawing.js";
import { aim, change, decide, inTurn, tell } from "./api.js";
import { dot, label, polyline, tools } from "./canvas.js";
import { bookmark, filter, loadGlyph, open } from "./list.js";
import { emit, isSameNode, on, selectedNode, state } from "./state.js";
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

/**
 * The join is chosen at once, so that the next key is about it. Its fix is drawn in turn.
 * @type {(finding: Finding | undefined) => Promise<unknown>}
 */
function choose(finding) {
  state.node = finding?.node ?? null;
  if (finding) reveal(finding.at);
  emit("canvas");
  return inTurn(loadGlyph);
}

/** @type {(finding: Finding) => Promise<unknown>} */
const toggle = (finding) => choose(isSameNode(finding.node, state.node) ? undefined : finding);

/** @type {(by: number) => Promise<unknown>} */
export function stepJoin(by) {
  const findings = undecided();
  const position = findings.findIndex(({ node }) => isSameNode(node, state.node));
  return choose(position < 0 ? findings.at(by > 0 ? 0 : -1) : findings[position + by]);
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export function decideJoin(verdict) {
  const [chosen, isThere] = [state.node, aim()];
  let position = 0;
  const request = () => {
    if (!isThere()) return null;
    position = undecided().findIndex(({ node }) => isSameNode(node, chosen));
    if (position >= 0) return { do: "decide", verdict, scope: { join: { glyph: state.glyph.index, node: chosen } } };
    tell(chosen ? "there is nothing to decide at this node; Esc goes back to the whole glyph" : "choose a join first: click its ring, or press →");
    return null;
  };
  return decide(request, () => select(undecided()[position] ?? undecided()[0]));
}

/**
 * Decides about what is drawn: the join, if one is chosen, and otherwise the glyph with its twins.
 * @type {(verdict: Verdict) => Promise<unknown>}
 */
export function decideShown(verdict) {
  if (state.node) return decideJoin(verdict);
  const isThere = aim();
  let goOn = bookmark();
  const request = () => {
    goOn = bookmark();
    return isThere() ? { do: "decide", verdict, scope: { glyph: state.glyph.index } } : null;
  };
  return decide(request, () => goOn());
}

/** @type {(node: number[] | null) => Promise<unknown>} */
function takeBack(node) {
  const isThere = aim();
  return decide(() => (isThere() ? { do: "reopen", glyph: state.glyph.index, node } : null));
}

/** @type {(verdict: Verdict) => Promise<unknown>} */
export function decideAll(verdict) {
  const listed = filter;
  return decide(() => ({ do: "decide", verdict, scope: { listed } }));
}

/** @type {(finding: Finding) => HTMLElement} */
function row(finding) {
  const outcome = { fixable: "will be fixed", decided: "stays as drawn" }[finding.state] ?? `not fixed${finding.reason ? `: ${finding.reason.split(": ").at(-1)}` : ""}`;
  const facts = [finding.rules.join(", "), finding.master && `in ${finding.master}`, outcome].filter(Boolean).join(" · ");
  const button = element("button", finding.state, element("span", "", finding.message), element("small", "", facts));
  button.title = state.font.rules.find(({ id }) => id === finding.rules[0])?.reason ?? "";
  button.ariaCurrent = String(isSameNode(finding.node, state.node));
  button.addEventListener("click", () => toggle(finding));
  if (finding.state !== "decided" || state.glyph.held) return button;
  const back = element("button", "take-back", "Take back");
  back.addEventListener("click", () => takeBack(finding.node));
  return element("div", "row", button, back);
}

/** @type {(base: [number, string]) => HTMLElement} */
function baseButton([index, name]) {
  const button = element("button", "", name);
  button.addEventListener("click", () => inTurn(() => open({ index, name })));
  return button;
}

/** Another treatment may have the fix that this one lacks. */
function noFix() {
  const meant = undecided().filter(({ node }) => !state.node || isSameNode(node, state.node));
  const [subject, other] = [state.node ? "this join" : counted(meant.length, "finding"), meant.find(({ reason }) => reason?.startsWith("choose "))];
  if (!meant.length) return "Nothing to review at this node. Esc goes back to the whole glyph.";
  return other ? `This leaves ${subject}: ${other.reason}.` : `No fix for ${subject}. Try the Edit tool.`;
}

function summary() {
  const { proposed, shift, isRaised, held, isAssembled, fixed, added, removed } = state.glyph;
  const count = undecided().length;
  if (held) return { excluded: "Excluded from review.", kept: "Kept as drawn.", rejected: "Rejected until you quit." }[held];
  if (isAssembled) return "Decomposed on saving. Accept smooths it then.";
  if (!proposed) return count ? noFix() : "Nothing to review here.";
  const effects = [
    count && `fixes ${fixed} of ${count}`, shift && `moves ${counted(shift, "unit")} at most`,
    added.length && `adds ${counted(added.length, "node")}`, removed.length && `removes ${counted(removed.length, "node")}`, isRaised && "makes cubics",
  ];
  return `${state.node ? "This one" : "Accept"} ${effects.filter(Boolean).join(", ") || "makes no visible change"}${state.glyph.masters.length > 1 ? ", over all masters" : ""}.`;
}

on("glyph", () => {
  const { glyph } = state;
  byId("findings").replaceChildren(...(glyph?.findings.map(row) ?? []));
  byId("findings").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  byId("proposal").textContent = glyph ? summary() : "";
  byId("take-back").hidden = !glyph?.hasDecisions;
  byId("join-verdicts").disabled = !undecided().some(({ node }) => isSameNode(node, state.node));
  byId("glyph-verdicts").disabled = Boolean(state.node) || (!undecided().length && !glyph?.hasProposal && !glyph?.isAssembled);
  byId("whole-glyph").hidden = !state.node;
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
    const ringed = findings.filter(({ node, state: own }) => own !== "decided" || isSameNode(node, state.node));
    const rings = ringed.map(({ at, node, state: own }) => dot(at, 9, `ring ${own}${isSameNode(node, state.node) ? " lit" : ""}`));
    const node = selectedNode();
    const circles = node?.sides.filter(Boolean).map(({ angle, curvature }) => osculatingCircle(node.at, angle, curvature)) ?? [];
    const arrows = moves.flatMap((move) => [polyline(move, "move"), dot(move[1], 2.2, "moved")]);
    const halfway = findings.find((own) => own.halfway && (!state.node || isSameNode(own.node, state.node)))?.halfway;
    const between = halfway ? [svgElement("path", { class: "halfway", d: unpack(halfway).map(pathOf).join("") }), label(halfway[0]?.[1] ?? [0, 0], "halfway")] : [];
    return [ghost, ...between, ...arrows, ...added.map((at) => cross(at, 0, "added")), ...removed.map((at) => cross(at, Math.PI / 4, "removed")), svgElement("g", {}, ...circles), ...rings];
  },
  press(event) {
    const finding = undecided().find(({ at }) => distance(at, placeOf(event)) < 12 * view.unit);
    if (finding) toggle(finding);
    return Boolean(finding);
  },
};

// Between masters nothing can be edited, whatever the tool, and a kink's ring chooses its join.
tools.between = {
  marks() {
    const { kinks, kinkedNodes } = state.instance[state.isFlipped && state.tool === "review" ? "proposed" : "now"];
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

byId("take-back").addEventListener("click", () => takeBack(null));
byId("whole-glyph").addEventListener("click", () => choose(undefined));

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

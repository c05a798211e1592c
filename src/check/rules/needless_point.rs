use kurbo::CubicBez;

use super::glyph_context::{Answers, NEEDLESS_KINDS};
use super::{ContourContext, Flaw, Rule, RuleSet, Test};
use crate::geometry::{FittedCubic, Samples, total_turn};
use crate::outline::{Lattice, NodeList};

/// In thousandths of an em. How far one cubic may stray from the two that it would replace.
const SAME_CURVE: f64 = 1.0;
/// In ems. A node between longer curves that bend opposite ways gives the designer hold of an S.
/// Between shorter ones it is part of a wobble.
const WOBBLE: f64 = 0.05;
/// A rounded corner is shorter than this many ems, turns by over so many radians, and is so many times
/// as tight as the curve beside it. The node between the two gives the corner its size.
const CORNER: f64 = 0.03;
const CORNER_TURN: f64 = 0.6;
const TIGHTER: f64 = 6.0;
/// Nothing shows, so it ranks with a jump of five to four.
const SEVERITY: f64 = 0.2;

pub(super) const RULE: Rule = Rule {
    id: "needless-point",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A node doubles another, or the outline would be the same without it.",
    test: Test::Contour(test),
    describe: |_, flaw| KINDS[flaw.figure as usize].1.into(),
};

type IsNeedless = fn(&NodeList, usize, &ContourContext) -> bool;

/// The figure is the place of its kind here.
const KINDS: [(IsNeedless, &str); NEEDLESS_KINDS] = [
    (is_doubled, "the next node lies on this one"),
    (|list, node, _| list.is_inside_line(node), "the line is the same without this node"),
    (is_in_curve, "the curve is the same without this node"),
    (has_needless_handles, "the curve after the node is a straight line"),
];

fn answers<'a>(context: &ContourContext<'a>) -> Option<&'a Answers> {
    let new =
        |list: NodeList| Answers { is_needless: vec![Default::default(); list.nodes.len()], list };
    let known = context.glyph.needless(context.drawing, context.contour);
    known.get_or_init(|| node_list(context).map(new)).as_ref()
}

fn is_needless(context: &ContourContext, node: usize, kind: usize) -> bool {
    answers(context).is_some_and(|Answers { list, is_needless }| {
        *is_needless[node][kind].get_or_init(|| KINDS[kind].0(list, node, context))
    })
}

fn test(context: &ContourContext) -> Vec<(usize, Flaw)> {
    let nodes = answers(context).map(|it| it.list.nodes.len()).filter(|&nodes| nodes > 2);
    let flaw = |node: usize| {
        let kind = (0..KINDS.len()).find(|&kind| is_needless(context, node, kind))?;
        let is_everywhere = context.in_other_masters().all(|other| is_needless(&other, node, kind));
        is_everywhere.then(|| (node, Flaw { figure: kind as f64, ..SEVERITY.into() }))
    };
    (0..nodes.unwrap_or(0)).filter_map(flaw).collect()
}

/// Raising keeps the ordinals.
fn node_list(context: &ContourContext) -> Option<NodeList> {
    let stored = &context.glyph.glyph.drawings[context.drawing].contours[context.contour];
    NodeList::of(stored, context.marked).or_else(|| {
        let mut raised = stored.clone();
        raised.raise(Lattice::CONTINUOUS, context.marked);
        NodeList::of(&raised, context.marked)
    })
}

fn is_doubled(list: &NodeList, node: usize, context: &ContourContext) -> bool {
    let Some(next) = list.after(node) else { return false };
    // A charstring has to draw its last curve to its first node.
    let is_closing = next == 0 && !context.glyph.glyph.capabilities.has_new_points;
    !list.has_length(node)
        && !is_closing
        && ![node, next].iter().all(|&end| list.nodes[end].node.is_kept())
        && (0..list.segments()).any(|segment| list.has_length(segment))
}

/// A curve takes many quadratics, and a compiler chose their nodes.
fn is_at_quadratic(node: usize, context: &ContourContext) -> bool {
    context.chain.join_at(node).is_some_and(|join| context.chain.is_quadratic_at(join))
}

fn has_needless_handles(list: &NodeList, node: usize, context: &ContourContext) -> bool {
    list.has_needless_handles(node) && !is_at_quadratic(node, context)
}

fn is_in_curve(list: &NodeList, node: usize, context: &ContourContext) -> bool {
    let Some(sides) = list.sides(node).filter(|_| list.is_inside_curve(node)) else { return false };
    let curves = sides.map(|side| list.curve(side));
    let is_at_inflection = || {
        let [before, after] = curves.each_ref().map(total_turn);
        let is_long = |curve: &CubicBez| curve.p0.distance(curve.p3) > WOBBLE * context.em;
        before * after < 0.0 && curves.iter().all(is_long)
    };
    let ends_rounded_corner = || {
        let chords = curves.map(|curve| curve.p0.distance(curve.p3));
        let turns = curves.each_ref().map(|curve| total_turn(curve).abs());
        [(0, 1), (1, 0)].into_iter().any(|(corner, other)| {
            chords[corner] < CORNER * context.em
                && chords[corner] < chords[other]
                && turns[corner] > CORNER_TURN
                && turns[corner] * chords[other] > TIGHTER * turns[other] * chords[corner]
        })
    };
    let ends = || [list.ends(sides[0])[0], list.ends(sides[1])[1]];
    let tolerance = SAME_CURVE * context.unit();
    !is_at_quadratic(node, context)
        && !list.is_on_axis(node)
        && sides.iter().all(|&side| list.has_length(side))
        && !is_at_inflection()
        && !ends_rounded_corner()
        && {
            let samples = Samples::of(&curves, 0.0..2.0);
            let nearest = FittedCubic::nearest(&samples, ends());
            nearest.following(&samples, tolerance, context.em, false).is_some()
        }
}

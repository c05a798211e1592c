use super::{Flaw, JoinContext, Rule, RuleSet, Test, jump_severity, radii};
use crate::geometry::{curvatures_along, total_turn};
use crate::outline::{Form, Join, JoinId, JoinKind};
use crate::words::radius;

/// One radius is this many times those on both sides of it, for a lump or a flat spot.
const APART: f64 = 3.5;
/// And this many times the other side's, for a jump at an implied node.
const EXTREME: f64 = 6.0;
/// In thousandths of an em. How far the outline must stray from an even curve.
const VISIBLE: f64 = 2.5;
/// The same, for a pair of such jumps: more than rounding explains.
const PAST_ROUNDING: f64 = 0.6;
/// In radians. A tight bend that turns farther than this is a rounded corner, and meant: on its
/// own, and as one facet among others.
const ROUNDED_CORNER: f64 = 0.4;
const FACET: f64 = 1.0;
/// In ems. So is one that is tighter than this.
const CORNER_RADIUS: f64 = 0.02;
/// In ems. Facets are longer than this.
const FACET_LENGTH: f64 = 0.06;

pub(in crate::check) const RULE: Rule = Rule {
    id: "lump",
    set: RuleSet::Recommended,
    finds_kinks: false,
    reason: "An arc bends much more sharply in one spot than on either side, or much less, and looks faceted.",
    test: Test::Join(|context| context.join.kind.is_smooth().then(|| test(context)).flatten()),
    describe: |meeting, flaw| match flaw.figure {
        0.0 => format!("{} at an implied node, so the curve looks faceted", radii(meeting)),
        flat @ ..0.0 => {
            format!("a flat spot after the node, where the radius grows to {}", radius(flat))
        }
        peak => format!("a lump, where the radius drops to {}", radius(peak)),
    },
};

/// The figure is the curvature of a lump or, negated, of a flat spot.
fn test(context: &JoinContext) -> Option<Flaw> {
    spot(context).filter(|&(_, turn)| is_fault(context, turn)).map(|(flaw, _)| flaw)
}

/// Whether there is a finding at the join, and whether a spot there makes one of a facet nearby.
pub(in crate::check) fn signs(context: &JoinContext) -> [bool; 2] {
    let found = context.join.kind.is_smooth().then(|| spot(context)).flatten();
    found.map_or([false; 2], |(_, turn)| {
        [is_fault(context, turn), has_spot_nearby(context, ROUNDED_CORNER..FACET)]
    })
}

/// For a spot that turns by `turn`.
fn is_fault(context: &JoinContext, turn: f64) -> bool {
    turn < ROUNDED_CORNER || (turn < FACET && has_spot_nearby(context, 0.0..f64::INFINITY))
}

/// Only one whose turn is among `turns` counts.
fn has_spot_nearby(context: &JoinContext, turns: std::ops::Range<f64>) -> bool {
    let (chain, points) = (context.chain, context.points);
    chain.joins_around(context.id.join, 3).any(|join| {
        let measured = Join::measure(chain, join, points, context.marked, context.em);
        let other = JoinContext { join: &measured, id: JoinId { join, ..context.id }, ..*context };
        // The two ends of one tight segment are one spot.
        let apart = chain.node(join, points).distance(chain.node(context.id.join, points));
        measured.kind.is_smooth()
            && apart > FACET_LENGTH * context.em
            && spot(&other).is_some_and(|(_, turn)| turns.contains(&turn))
    })
}

/// A flaw, and how far the outline turns in it.
fn spot(context: &JoinContext) -> Option<(Flaw, f64)> {
    if context.lines() > 0 || context.join.kind == JoinKind::Inflection {
        return None;
    }
    let sides = [context.chain.before(context.id.join), context.id.join];
    let [start, end] = curvatures_along(&context.shape(sides[0])).map(f64::abs);
    let onward = curvatures_along::<9>(&context.shape(sides[1])).map(f64::abs);
    let (peak, sharpest) = (end.min(onward[0]), onward.into_iter().fold(0.0, f64::max));
    let ratio = peak / start.max(onward[8]);
    // Each kind of spot has radii that are far apart. Most joins have none, and are spared the rest.
    let signs @ [jumps, peaks, differs] =
        [is_extreme(context.join), ratio > APART, sharpest.max(end) > APART * sharpest.min(end)];
    if signs == [false; 3] {
        return None;
    }
    let [behind, middle] = sides.map(|segment| Profile::of(context, segment));
    let ahead = context.next().filter(|(next, join)| {
        join.kind.is_smooth() && context.chain.segments[*next].form != Form::Line
    });
    let jump = || {
        at_implied_node(context, &behind, &middle)
            .or_else(|| up_and_down(context, &behind, &middle, ahead?))
    };
    let within_segment = || between(context, &behind, &middle, &Profile::of(context, ahead?.0));
    (jumps.then(jump).flatten())
        .or_else(|| peaks.then(|| at_node(context, &behind, &middle, [peak, ratio]))?)
        .or_else(|| differs.then(within_segment)?)
}

fn is_extreme(join: &Join) -> bool {
    join.mismatch() >= 1.0 - 1.0 / EXTREME
}

/// Whether both sides of `join` bend the same way, and less than a rounded corner.
fn is_in_an_arc(join: &Join, em: f64) -> bool {
    join.kind == JoinKind::Curve
        && join.curvatures.iter().all(|k| k.abs() * CORNER_RADIUS * em < 1.0)
}

/// How one segment bends.
struct Profile {
    /// At equal steps of its parameter.
    curvatures: [f64; 9],
    turn: f64,
    length: f64,
}

impl Profile {
    fn of(context: &JoinContext, segment: usize) -> Self {
        let shape = context.shape(segment);
        let curvatures = curvatures_along(&shape);
        Self { curvatures, turn: total_turn(&shape), length: context.chord(segment) }
    }

    /// Whether it all bends the way of `turn`.
    fn bends_like(&self, turn: f64) -> bool {
        self.curvatures.iter().all(|curvature| curvature * turn > 0.0)
    }

    fn mean(&self) -> f64 {
        self.turn.abs() / self.length
    }

    fn sharpest(&self) -> f64 {
        self.curvatures.iter().fold(0.0, |most, curvature| curvature.abs().max(most))
    }

    fn flattest(&self) -> f64 {
        self.curvatures.iter().fold(f64::INFINITY, |least, curvature| curvature.abs().min(least))
    }
}

/// A stretch of `length` that turns by `turn` has its curvature `ratio` times off.
fn flaw(
    context: &JoinContext,
    figure: f64,
    ratio: f64,
    turn: f64,
    length: f64,
) -> Option<(Flaw, f64)> {
    let strays = turn * length / 8.0 * (1.0 - ratio.recip());
    let flaw = Flaw { figure, size: Some(length), ..ratio.ln().min(5.0).into() };
    (strays > VISIBLE * context.unit() && figure * CORNER_RADIUS * context.em < 1.0)
        .then_some((flaw, turn))
}

/// An extreme jump at an implied node.
fn at_implied_node(
    context: &JoinContext,
    before: &Profile,
    after: &Profile,
) -> Option<(Flaw, f64)> {
    // Where a curve leaves a straight or an inflection, its first piece hardly turns at all.
    let both_turn = before.turn.abs().min(after.turn.abs()) > 0.1;
    let gap = (context.join.curvatures[0] - context.join.curvatures[1]).abs()
        * before.length
        * after.length
        / 8.0;
    (context.is_implied()
        && both_turn
        && is_in_an_arc(context.join, context.em)
        && gap > 2.0 * VISIBLE * context.unit())
    .then(|| (jump_severity(context.join.mismatch()), 0.0))
}

/// A quadratic whose radius jumps far at one implied node, and back at the `next`. Together the two
/// jumps show in pieces too short for either to show alone.
fn up_and_down(
    context: &JoinContext,
    before: &Profile,
    middle: &Profile,
    (next, far): (usize, Join),
) -> Option<(Flaw, f64)> {
    let joins = [context.join, &far];
    let [first, second] = joins.map(|join| join.curvatures[1] - join.curvatures[0]);
    let gap =
        first.abs().min(second.abs()) * before.length.min(middle.length) * middle.length / 8.0;
    (context.is_implied()
        && context.chain.segments[next].start.stored().is_none()
        && is_extreme(&far)
        && joins.iter().all(|join| is_in_an_arc(join, context.em))
        && first * second < 0.0
        && gap > PAST_ROUNDING * context.unit())
    .then(|| (jump_severity(context.join.mismatch()), 0.0))
}

/// A lump at the node itself, between two segments that flatten away from it. Its `peak` curvature is
/// `ratio` times that at their far ends.
fn at_node(
    context: &JoinContext,
    before: &Profile,
    after: &Profile,
    [peak, ratio]: [f64; 2],
) -> Option<(Flaw, f64)> {
    let (turn, length) = (before.turn + after.turn, before.length + after.length);
    let is_lump =
        before.bends_like(turn) && after.bends_like(turn) && peak > 2.0 * turn.abs() / length;
    is_lump.then(|| flaw(context, peak, ratio, turn.abs(), length)).flatten()
}

/// A lump or a flat spot in `middle`, between two segments that bend the same way.
fn between(
    context: &JoinContext,
    before: &Profile,
    middle: &Profile,
    after: &Profile,
) -> Option<(Flaw, f64)> {
    if !(before.bends_like(after.turn)
        && after.bends_like(before.turn)
        && middle.turn * after.turn >= 0.0)
    {
        return None;
    }
    let (gentlest, sharpest) = (before.mean().min(after.mean()), before.mean().max(after.mean()));
    let beside = [before.curvatures[8], after.curvatures[0]].map(f64::abs);
    let (lump, flat) = (
        middle.sharpest() / sharpest.max(beside[0]).max(beside[1]),
        gentlest.min(beside[0]).min(beside[1]) / middle.sharpest(),
    );
    let shortest = before.length.min(after.length);
    if lump > APART {
        flaw(context, middle.sharpest(), lump, middle.turn.abs(), middle.length + shortest)
    } else if flat > APART && middle.length < 1.5 * shortest {
        flaw(context, -middle.flattest().max(1e-9), flat, gentlest * middle.length, middle.length)
    } else {
        None
    }
}

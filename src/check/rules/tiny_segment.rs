use kurbo::Vec2;

use super::{ContourContext, Flaw, JoinContext, Rule, RuleSet, STEP_PIECES, Test};
use crate::geometry::Meeting;
use crate::outline::{Form, HITCH, SMOOTH_SLOPE, within};
use crate::words::decimal;

/// In thousandths of an em. The longest segment that lies in line.
const TINY: f64 = 4.0;
/// sin 15°: a step leaves the outline's way by at least this share of its length.
const LEAVES: f64 = 0.26;
/// sin 30°: the same for a curl's handle, which is shorter, and so turned more by rounding.
const CURLS: f64 = 0.5;
/// In thousandths of an em. Between shorter segments than this, a short one is a detail.
const NEIGHBOUR: f64 = 16.0;
/// How many times longer its neighbours must be for a short segment to count as a slip. A step
/// needs half of that.
const DWARFED: f64 = 8.0;
/// tan 6°: how far the outline may turn from before the segment to after it.
const RUNS_ON: f64 = 0.105;

pub(super) const RULE: Rule = Rule {
    id: "tiny-segment",
    set: RuleSet::Recommended,
    finds_kinks: false,
    reason: "A step or a segment of a few units interrupts a stretch that otherwise runs on smoothly.",
    test: Test::Node(test),
    describe: |_, flaw| match decimal(flaw.figure.abs(), 1) {
        step if flaw.figure < 0.0 => format!("a step of {step} in a smooth stretch"),
        length => format!("a segment {length} long in a smooth stretch"),
    },
};

/// The figure is the segment's length or, negated, the height of its step.
fn test(context: &JoinContext) -> Option<Flaw> {
    let (chain, first, unit) = (context.chain, context.id.join, context.unit());
    let is_short = |segment: usize| within(context.chord(segment), HITCH * unit);
    let before = chain.before(first);
    if !is_short(first) || is_short(before) {
        return None;
    }
    // A hook may be drawn with several segments, as it is in quadratics.
    let mut following = std::iter::successors(chain.after(first), |&segment| chain.after(segment));
    let next = following.by_ref().take(STEP_PIECES).find(|&segment| !is_short(segment))?;
    let span = chain.node(next, context.points) - chain.node(first, context.points);
    let far = chain.segments[next].leaving(context.points);
    let across =
        Meeting { before: context.join.meeting.before, after: far }.past_retracted_handles();
    let ahead = (across.before.tangent.normalize() + across.after.tangent.normalize()).normalize();
    let (length, step) = (span.length(), ahead.cross(span).abs());
    let around = [before, next].map(|segment| context.chord(segment));
    let is_dwarfed =
        |times: f64| around[0].min(around[1]) >= (times * length).max(NEIGHBOUR * unit);

    let is_stray = || {
        chain.after(first) == Some(next)
            && !context.is_implied()
            && length <= TINY * unit
            && is_dwarfed(DWARFED)
            && across.slope() <= RUNS_ON
    };
    let is_step_or_hook = || {
        let is_in_curve =
            [before, next].iter().any(|&side| chain.segments[side].form != Form::Line);
        // A curl comes back into line, so only its handles show it.
        let pieces = std::iter::successors(Some(first), |&segment| chain.after(segment));
        let mut curves = pieces
            .take_while(|&segment| segment != next)
            .map(|segment| chain.segments[segment].curve(context.points));
        let is_curled = curves.any(|curve| {
            let arms = [curve.p1 - curve.p0, curve.p3 - curve.p2];
            let is_askew = |arm: &Vec2| ahead.cross(*arm).abs() >= unit.max(CURLS * arm.length());
            arms.iter().any(is_askew)
        });
        let leaves_its_way =
            step >= unit.max(LEAVES * length) || ahead.dot(span) < 0.0 || is_curled;
        is_in_curve
            && leaves_its_way
            && within(length, HITCH * unit)
            && is_dwarfed(DWARFED / 2.0)
            && across.slope() <= SMOOTH_SLOPE
    };
    (next != before && (is_stray() || is_step_or_hook()) && !is_needed_elsewhere(context)).then(
        || Flaw {
            figure: if step >= 0.5 { -step } else { length },
            size: Some((around[0] * around[1]).sqrt()),
            ..(0.25 + step / unit).into()
        },
    )
}

/// Whether another master gives the segment a real length, so that it is there to interpolate.
fn is_needed_elsewhere(context: &JoinContext) -> bool {
    let ordinal = context.chain.segments[context.id.join].ordinal;
    context.contour().iter().flat_map(ContourContext::in_other_masters).any(|other| {
        other
            .segment_at(ordinal)
            .is_some_and(|same| other.chord(same) > 2.0 * TINY * context.unit())
    })
}

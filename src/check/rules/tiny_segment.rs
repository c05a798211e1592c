use super::{Flaw, JoinContext, Rule, RuleSet, Test};
use crate::geometry::Meeting;
use crate::outline::Chain;
use crate::words::decimal;

/// In thousandths of an em.
const TINY: f64 = 4.0;
/// How many times longer its neighbours must be for a short segment to count as a slip.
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
    let length = context.chord(context.id.join);
    if length > TINY * context.unit() || context.is_implied() {
        return None;
    }
    let (next, far) = context.next()?;
    let around = [context.chord(context.chain.before(context.id.join)), context.chord(next)];
    let across = Meeting { before: context.join.meeting.before, after: far.meeting.after }
        .past_retracted_handles();
    if around[0].min(around[1]) < DWARFED * length.max(2.0 * context.unit())
        || across.slope() > RUNS_ON
    {
        return None;
    }
    if is_needed_elsewhere(context) {
        return None;
    }
    let ahead = (across.before.tangent.normalize() + across.after.tangent.normalize()).normalize();
    let step = ahead
        .cross(
            context.chain.node(next, context.points)
                - context.chain.node(context.id.join, context.points),
        )
        .abs();
    Some(Flaw {
        severity: 0.25 + step / context.unit(),
        figure: if step >= 0.5 { -step } else { length },
        size: Some((around[0] * around[1]).sqrt()),
    })
}

/// Whether another master gives the segment a real length, so that it is there to interpolate.
fn is_needed_elsewhere(context: &JoinContext) -> bool {
    let ordinal = context.chain.segments[context.id.join].ordinal;
    let Some(glyph) = context.glyph else { return false };
    glyph.partners()[context.id.drawing].iter().any(|&other| {
        let contour = &glyph.drawings[other].contours[context.id.contour];
        let same =
            Chain::new(contour).segments.into_iter().find(|segment| segment.ordinal == ordinal);
        same.is_some_and(|segment| {
            segment.shape(&contour.points).p3.to_vec2().length() > 2.0 * TINY * context.unit()
        })
    })
}

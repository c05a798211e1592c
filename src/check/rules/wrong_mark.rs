use super::{ContourContext, Flaw, Rule, RuleSet, Test, turn};
use crate::outline::{Join, JoinKind, SLIPPED_SLOPE};

/// In thousandths of an em. Rounding can put a node this far off the line through its handles.
const ROUNDING: f64 = 1.5;
/// There is nothing to measure, so it ranks with a jump of three to two.
const SEVERITY: f64 = 0.4;

pub(super) const RULE: Rule = Rule {
    id: "wrong-mark",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A node that looks smooth has no smooth mark, or a plain corner has one, so editors and smoothing treat it wrongly.",
    test: Test::Contour(test),
    describe: |meeting, flaw| match flaw.figure {
        0.0 => "looks smooth, but is not marked smooth".into(),
        _ => format!(
            "marked smooth, but is a corner that {}",
            turn(meeting.past_retracted_handles())
        ),
    },
};

/// The figure is 1 if the node has a mark, and 0 if it has none.
fn test(context: &ContourContext) -> Vec<(usize, Flaw)> {
    let at_fault = |join: usize| {
        let segment = &context.chain.segments[join];
        segment.start.stored()?;
        let is_wrong = if segment.marked {
            is_plain_corner(context, join)
        } else {
            looks_smooth(context, join)
        };
        is_wrong.then(|| {
            (segment.ordinal, Flaw { figure: u8::from(segment.marked).into(), ..SEVERITY.into() })
        })
    };
    context.chain.joins().filter(|_| context.marked).filter_map(at_fault).collect()
}

/// The same node in the other masters.
fn elsewhere(context: &ContourContext, join: usize) -> impl Iterator<Item = Join> {
    let ordinal = context.chain.segments[join].ordinal;
    context
        .in_other_masters()
        .filter_map(move |other| Some(other.measure(other.chain.join_at(ordinal)?)))
}

fn looks_smooth(context: &ContourContext, join: usize) -> bool {
    context.has_curve_at(join)
        && context.measure(join).looks_smooth
        && elsewhere(context, join).all(|other| other.looks_smooth)
}

/// Whether it turns too far to be a kink that could be repaired.
fn is_plain_corner(context: &ContourContext, join: usize) -> bool {
    let measured = context.measure(join);
    let has_direction =
        measured.meeting.past_retracted_handles().arms().iter().all(|arm| !arm.is_retracted());
    // Between very short handles, one unit is a large angle.
    let is_rounding =
        measured.kind == JoinKind::Kink && measured.meeting.offset() < ROUNDING * context.unit();
    let is_smooth_elsewhere = || {
        let votes =
            elsewhere(context, join).map(|other| if other.kind.is_smooth() { 1 } else { -1 });
        // This master counts against it, as it does when kinks are repaired.
        votes.sum::<isize>() > 1
    };
    has_direction
        && !measured.is_nearly_in_line()
        && !context.chain.is_hitch(join, context.points, context.unit())
        && (measured.meeting.slope() > SLIPPED_SLOPE || !(is_rounding || is_smooth_elsewhere()))
}

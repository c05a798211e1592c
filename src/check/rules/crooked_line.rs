use kurbo::{Line, Vec2};

use super::{ContourContext, Flaw, Rule, RuleSet, Test, axis_name};
use crate::guard::LEVELLING;
use crate::outline::{Form, HALF_UNIT, NEAR_AXIS_SLOPE, within};
use crate::words::decimal;

/// tan 0.6°: a line that leans more may be near level or upright by chance, as the side of a star is.
const PLAINLY: f64 = 0.0105;
/// In degrees. The outline turns by more than this in a notch.
const NOTCH: f64 = 110.0;
/// In ems. No stem is thicker.
const STEM: f64 = 0.25;

pub(super) const RULE: Rule = Rule {
    id: "crooked-line",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A line misses level or upright by a unit or two, which blurs its edge and hides it from hinting.",
    test: Test::Segment(test),
    describe: |meeting, flaw| {
        let axis = axis_name(meeting.after.tangent);
        format!("the line after the node misses {axis} by {}", decimal(flaw.figure, 1))
    },
};

/// The figure is how far its ends are from level or upright.
fn test(context: &ContourContext, segment: usize) -> Option<Flaw> {
    let line = line_of(context, segment)?;
    let (run, slip) = (line.p1 - line.p0, LEVELLING * context.unit());
    let across = if run.x.abs() > run.y.abs() { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) };
    let miss_of = |line: Line| (line.p1 - line.p0).dot(across).abs();
    let miss = miss_of(line);
    if miss < HALF_UNIT || !within(miss, slip) || miss > NEAR_AXIS_SLOPE * run.length() {
        return None;
    }
    let ordinal = context.chain.segments[segment].ordinal;
    let is_slanted_elsewhere = context.in_other_masters().any(|other| {
        let same = other.segment_at(ordinal).and_then(|same| line_of(&other, same));
        same.is_some_and(|same| !within(miss_of(same), slip))
    });
    let is_meant = is_slanted_elsewhere
        || (miss > PLAINLY * run.length() && !has_true_neighbour(context, segment))
        || is_ink_trap(context, segment)
        || leans_with_its_stem(context, line, across)
        || [0.1, 0.5, 0.9].into_iter().all(|t| context.is_buried_at(segment, t));
    (!is_meant).then(|| Flaw {
        figure: miss,
        size: Some(run.length()),
        ..(miss / context.unit()).into()
    })
}

pub(super) fn line_of(context: &ContourContext, segment: usize) -> Option<Line> {
    let segment = &context.chain.segments[segment];
    (segment.form == Form::Line)
        .then(|| Line::new(segment.start.at(context.points), segment.end.at(context.points)))
}

/// The joins at the ends of `segment`.
fn ends(context: &ContourContext, segment: usize) -> [Option<usize>; 2] {
    let chain = context.chain;
    [chain.joins().contains(&segment).then_some(segment), chain.after(segment)]
}

/// Whether the outline is level or upright where it meets either end of the line.
fn has_true_neighbour(context: &ContourContext, segment: usize) -> bool {
    let arms = |join| context.chain.meeting(join, context.points).past_retracted_handles().arms();
    ends(context, segment).into_iter().flatten().flat_map(arms).any(|arm| arm.holds() != [false; 2])
}

/// Whether it carries a stem on into the sharp notch where a curve joins that stem.
pub(super) fn is_ink_trap(context: &ContourContext, segment: usize) -> bool {
    let [Some(start), Some(end)] = ends(context, segment) else { return false };
    [(start, end), (end, start)].into_iter().any(|(stem, notch)| {
        context.measure(stem).is_nearly_in_line()
            && context.has_curve_at(notch)
            && context.measure(notch).meeting.turn().abs().to_degrees() > NOTCH
    })
}

/// Whether a line that faces it leans as much, or a little more: the same way in a slanted stem,
/// or the other way in a taper. `across` is the axis on which it misses.
fn leans_with_its_stem(context: &ContourContext, line: Line, across: Vec2) -> bool {
    let lean =
        |line: Line| ((line.p1 - line.p0).dot(across) / (line.p1 - line.p0).cross(across)).abs();
    facing_lines(context, line, across)
        .any(|other| (lean(line) * 2.0 / 3.0..2.0 * NEAR_AXIS_SLOPE).contains(&lean(other)))
}

/// The lines that run against `line` for over half its length, no farther `across` than a stem is thick.
pub(super) fn facing_lines(
    context: &ContourContext,
    line: Line,
    across: Vec2,
) -> impl Iterator<Item = Line> {
    let (run, em) = (line.p1 - line.p0, context.em);
    let faces = move |other: &Line| {
        let [from, to] = [other.p1, other.p0].map(|end| (end - line.p0).dot(run) / run.hypot2());
        let apart = (other.midpoint() - line.midpoint()).dot(across).abs();
        to.min(1.0) - from.max(0.0) > 0.5 && apart < STEM * em
    };
    context.all_segments().filter_map(|(contour, segment)| line_of(&contour, segment)).filter(faces)
}

use kurbo::{CubicBez, ParamCurve, Vec2};

use super::{ContourContext, Flaw, Rule, RuleSet, Test};
use crate::geometry::{Bulge, bulges, curvature_at, total_turn};
use crate::outline::Form;
use crate::words::{coordinates, decimal};

/// In ems. A curve that goes no farther than this past both its ends needs no node there.
pub(crate) const EXTREME_DEPTH: f64 = 0.002;
/// In ems. A curve that is shorter and tighter than this only rounds a corner.
const CORNER_LENGTH: f64 = 0.06;
const CORNER_RADIUS: f64 = 0.035;
/// In degrees. One that turns farther is a round end, and more than one cubic draws well.
const ROUND_END: f64 = 135.0;
/// tan 4° to tan 25°: how far an italic leans.
const ITALIC: std::ops::RangeInclusive<f64> = 0.07..=0.466;
/// tan 1.5°: two slants that differ by less are the same.
const SAME_SLANT: f64 = 0.026;

pub(super) const RULE: Rule = Rule {
    id: "missing-extreme",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A curve has no node at its leftmost, rightmost, highest or lowest place, where hinting and editing need one.",
    test: Test::Segment(test),
    describe: |_, flaw| {
        let place = flaw.place.unwrap_or_default();
        let place = coordinates((decimal(place.x, 1), decimal(place.y, 1)).into());
        format!(
            "no node at the extreme {place}, which lies {} past both ends of the curve",
            decimal(flaw.figure, 1)
        )
    },
};

/// The figure is the depth of the deepest bulge.
fn test(context: &ContourContext, segment: usize) -> Option<Flaw> {
    if context.chain.segments[segment].form == Form::Line {
        return None;
    }
    let (shape, least) =
        (context.chain.segments[segment].shape(context.points), EXTREME_DEPTH * context.em);
    let Bulge { t, depth, .. } = bulges(&shape)
        .filter(|bulge| {
            bulge.depth > least
                && !is_rounded_corner(context, &shape, bulge)
                && !is_beside_slanted_extreme(context, segment, bulge)
                && !context.is_buried_at(segment, bulge.t)
        })
        .max_by(|a, b| a.depth.total_cmp(&b.depth))?;
    Some(Flaw {
        severity: (depth / least).ln_1p() / 2.0,
        figure: depth,
        size: Some(shape.p3.to_vec2().length().max(depth)),
        place: Some(context.curve(segment).eval(t)),
        aim: None,
    })
}

fn is_rounded_corner(context: &ContourContext, shape: &CubicBez, bulge: &Bulge) -> bool {
    shape.p3.to_vec2().length() < CORNER_LENGTH * context.em
        && curvature_at(shape, bulge.t).abs() * CORNER_RADIUS * context.em > 1.0
        && total_turn(shape).abs().to_degrees() < ROUND_END
}

/// Whether the curve bulges sideways from a smooth node that leans as an italic does, and as another
/// side of the glyph does.
fn is_beside_slanted_extreme(context: &ContourContext, segment: usize, bulge: &Bulge) -> bool {
    let chain = context.chain;
    let is_from_start =
        context.chain.segments[segment].shape(context.points).p3.x * bulge.outward.x < 0.0;
    let join = if is_from_start {
        chain.joins().contains(&segment).then_some(segment)
    } else {
        chain.after(segment)
    };
    let Some(join) = join.map(|join| context.measure(join)) else { return false };
    let heading = join.meeting.before.tangent + join.meeting.after.tangent;
    let is_opposite = |other: Vec2| {
        other.y * heading.y < 0.0 && (slant(other) - slant(heading)).abs() <= SAME_SLANT
    };
    bulge.outward.y == 0.0
        && join.looks_smooth
        && ITALIC.contains(&slant(heading))
        && context.all_segments().any(|(contour, other)| {
            is_opposite(contour.chain.segments[other].leaving(contour.points).tangent)
        })
}

/// Positive if it leans to the right.
fn slant(direction: Vec2) -> f64 {
    direction.x / direction.y
}

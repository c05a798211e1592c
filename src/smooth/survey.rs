//! What there is to report of one master: its curve joins, and those that were left.

use super::draft::{Frame, Measured};
use super::outcome::{LeftJoin, Obstacle, Reason, Why};
use crate::outline::{JoinKind, Tally};

pub(super) fn tally(frame: &Frame, measured: &Measured, contour: usize) -> Tally {
    let (mut tally, lattice) = (Tally::default(), measured.lattices[contour]);
    let joins = &measured.joins[frame.outline.joins_of(contour)];
    for join in joins.iter().filter(|join| join.kind == JoinKind::Curve) {
        tally.count(frame.options.goal(join, lattice).is_some_and(|goal| goal.is_met(join)));
    }
    tally
}

/// Lists every join that is not continuous.
pub(super) fn list_left(
    frame: &Frame,
    measured: &Measured,
    drawing: usize,
    obstacle: impl Fn(usize) -> Obstacle,
    left: &mut Vec<LeftJoin>,
) {
    let outline = &frame.outline;
    for (contour, &lattice) in measured.lattices.iter().enumerate() {
        for index in outline.joins_of(contour) {
            let join = &measured.joins[index];
            let is_met = frame.options.goal(join, lattice).map(|goal| goal.is_met(join));
            let why: Why = match (is_met, join.kind) {
                (Some(true), _) => continue,
                (Some(false), _) if frame.exempt.contains(&index) => Reason::OnPurpose.into(),
                (Some(false), _) => obstacle(index).into(),
                (_, JoinKind::Inflection) => Reason::Inflection.into(),
                (_, JoinKind::Tangent) if !join.is_straight() => Reason::Line.into(),
                (_, JoinKind::Kink) => Reason::Kink.into(),
                _ if join.is_retracted_at_smooth_node(frame.marked) => {
                    Reason::RetractedHandle.into()
                }
                _ => continue,
            };
            let (at, join) =
                (outline.segments[index].start.at(&measured.points), outline.local(index));
            let point = outline.chains[contour].point_of(join);
            left.push(LeftJoin { drawing, contour, join, point, at, why });
        }
    }
}

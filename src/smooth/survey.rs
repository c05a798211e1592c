//! What there is to report of one master: its curve joins, and those that were left.

use super::draft::{Frame, Measured};
use super::outcome::{LeftJoin, Obstacle, Reason, Why};
use crate::outline::{Join, JoinKind, Tally};

pub(super) fn tally(frame: &Frame, measured: &Measured, contour: usize) -> Tally {
    let (mut tally, lattice) = (Tally::default(), measured.lattices[contour]);
    let joins = &measured.joins[frame.outline.joins_of(contour)];
    for join in joins.iter().filter(|join| join.kind == JoinKind::Curve) {
        tally.count(frame.options.goal(join, lattice).is_some_and(|goal| goal.is_met(join)));
    }
    tally
}

/// Lists every join of one master that is not continuous.
pub(super) fn list_left(
    frame: &Frame,
    measured: &Measured,
    drawing: usize,
    obstacle: impl Fn(usize) -> Obstacle,
    left: &mut Vec<LeftJoin>,
) {
    for (contour, &lattice) in measured.lattices.iter().enumerate() {
        for index in frame.outline.joins_of(contour).filter(|&join| frame.is_chosen(join)) {
            let join = &measured.joins[index];
            let is_met = frame.options.goal(join, lattice).map(|goal| goal.is_met(join));
            let why: Why = match (is_met, kink_at(frame, join)) {
                (Some(true), _) => continue,
                (Some(false), _) if frame.exempt.contains(&index) => Reason::OnPurpose.into(),
                (Some(false), None) => obstacle(index).into(),
                (Some(false), Some(reason)) => Why { reason, obstacle: Some(obstacle(index)) },
                (None, Some(reason)) => {
                    Why { reason, obstacle: (!join.is_nearly_in_line()).then_some(Obstacle::Mark) }
                }
                _ if join.kind == JoinKind::Inflection => Reason::Inflection.into(),
                _ if join.kind == JoinKind::Tangent && !join.is_straight() => Reason::Line.into(),
                _ => continue,
            };
            left.push(left_join(frame, measured, drawing, index, why));
        }
    }
}

pub(super) fn left_join(
    frame: &Frame,
    measured: &Measured,
    drawing: usize,
    index: usize,
    why: Why,
) -> LeftJoin {
    let outline = &frame.outline;
    let (contour, join) = (outline.contour_of(index), outline.local(index));
    let (point, at) = (
        outline.chains[contour].point_of(join),
        outline.segments[index].start.at(&measured.points),
    );
    LeftJoin {
        drawing,
        towards: None,
        contour,
        ordinal: outline.segments[index].ordinal,
        point,
        at,
        why,
    }
}

/// How many kinks and retracted handles a contour has, other than those that are there on purpose.
pub(super) fn count_kinks(frame: &Frame, measured: &Measured, contour: usize) -> usize {
    let is_kink = |join: &usize| {
        kink_at(frame, &measured.joins[*join]).is_some() && !frame.exempt.contains(join)
    };
    frame.outline.joins_of(contour).filter(is_kink).count()
}

fn kink_at(frame: &Frame, join: &Join) -> Option<Reason> {
    match join.kind {
        JoinKind::Kink => Some(Reason::Kink),
        _ => join.is_retracted_at_smooth_node(frame.marked).then_some(Reason::RetractedHandle),
    }
}

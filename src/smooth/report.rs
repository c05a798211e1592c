//! What there is to report of a part: its curve joins, its kinks, and the joins that were left.

use super::memo::Smoothed;
use super::objective::kinks_between;
use super::options::SmoothOptions;
use super::outcome::{LeftJoin, Obstacle, Reason, Why};
use super::solver::Solver;
use crate::guard::bump;
use crate::outline::{JoinKind, MasterId, Tally, WorkingDrawing};

pub(super) fn tally(drawing: &WorkingDrawing, options: &SmoothOptions, contour: usize) -> Tally {
    let (mut tally, lattice) = (Tally::default(), drawing.lattices[contour]);
    let joins = &drawing.now.joins[drawing.outline.joins_of(contour)];
    for join in joins.iter().filter(|join| join.kind == JoinKind::Curve) {
        tally.count(options.goal(join, lattice).is_some_and(|goal| goal.is_met(join)));
    }
    tally
}

/// The figures of the input.
pub(super) fn before(Solver { glyph, options, .. }: &Solver) -> Smoothed {
    let mut smoothed = Smoothed::default();
    for contour in 0..glyph.contours() {
        for master in glyph.masters() {
            let is_kink =
                |join: &usize| kink_at(master, *join).is_some() && !master.exempt.contains(join);
            smoothed.before += tally(master, options, contour);
            smoothed.bumps[0] += if options.fair { bump::in_contour(master, contour) } else { 0 };
            smoothed.kinks_before += master.outline.joins_of(contour).filter(is_kink).count();
        }
        smoothed.kinks_before +=
            kinks_between(glyph, &glyph.interpolation.neighbours, contour).count();
    }
    smoothed
}

/// Adds those of the result. For a contour that had to be left as it was, `standstill` says why.
pub(super) fn after(
    solver: &Solver,
    standstill: impl Fn(usize) -> Option<Obstacle>,
    smoothed: &mut Smoothed,
) {
    let Solver { glyph, options, failures, .. } = solver;
    let obstacle = |master: MasterId, join: usize| {
        standstill(glyph[master].outline.contour_of(join))
            .unwrap_or(failures.at(master, join).obstacle)
    };
    for master in glyph.master_ids() {
        let drawing = &glyph[master];
        for contour in 0..glyph.contours() {
            smoothed.after += tally(drawing, options, contour);
            smoothed.bumps[1] += if options.fair { bump::in_contour(drawing, contour) } else { 0 };
            for join in drawing.outline.joins_of(contour).filter(|&join| drawing.is_chosen(join)) {
                let why = why_left(drawing, options, join, obstacle(master, join));
                smoothed.left.extend(why.map(|why| left_join(drawing, master, join, why)));
            }
        }
    }
    for contour in 0..glyph.contours() {
        for ([master, towards], join) in
            kinks_between(glyph, &glyph.interpolation.neighbours, contour)
        {
            let met = glyph
                .joins_at(glyph[master].node_at(join))
                .map(|(master, join)| obstacle(master, join));
            let obstacle = met.reduce(Obstacle::or).filter(|_| options.repairs_kinks());
            let left = left_join(
                &glyph[master],
                master,
                join,
                Why { reason: Reason::InterpolationKink, obstacle },
            );
            smoothed.left.push(LeftJoin { towards: Some(towards.0), ..left });
        }
    }
}

/// `None` if `join` is continuous, or is a corner.
fn why_left(
    drawing: &WorkingDrawing,
    options: &SmoothOptions,
    join: usize,
    obstacle: Obstacle,
) -> Option<Why> {
    let measured = &drawing.now.joins[join];
    let is_met = options.goal_at(drawing, join, measured).map(|goal| goal.is_met(measured));
    Some(match (is_met, kink_at(drawing, join)) {
        (Some(true), _) => return None,
        (Some(false), _) if drawing.exempt.contains(&join) => Reason::OnPurpose.into(),
        (Some(false), None) => obstacle.into(),
        (Some(false), Some(reason)) => Why { reason, obstacle: Some(obstacle) },
        (None, Some(reason)) => Why {
            reason,
            obstacle: (!drawing.is_repairable(join, measured)).then_some(Obstacle::Mark),
        },
        _ if measured.kind == JoinKind::Inflection => Reason::Inflection.into(),
        _ if measured.kind == JoinKind::Tangent && !measured.is_straight() => Reason::Line.into(),
        _ => return None,
    })
}

fn left_join(drawing: &WorkingDrawing, master: MasterId, join: usize, why: Why) -> LeftJoin {
    let (outline, node) = (drawing.outline, drawing.node_at(join));
    LeftJoin {
        drawing: master.0,
        towards: None,
        contour: node.contour,
        ordinal: node.ordinal,
        point: outline.chains[node.contour].point_of(outline.local(join)),
        at: outline.segments[join].start.at(&drawing.now.points),
        why,
    }
}

fn kink_at(drawing: &WorkingDrawing, join: usize) -> Option<Reason> {
    let measured = &drawing.now.joins[join];
    match measured.kind {
        JoinKind::Kink => Some(Reason::Kink),
        _ => {
            measured.is_retracted_at_smooth_node(drawing.marked).then_some(Reason::RetractedHandle)
        }
    }
}

//! The nearest possible result of an edit that has no exact one.
//!
//! `find_controls` has up to three solutions, and they appear and vanish in pairs. So the request
//! is grown from nothing in small steps, each taking the solution nearest to the last. Where that
//! one ends, so does the edit. Then the grid is asked for less and less, and the result
//! nearest to the request is taken.

use std::fmt;

use kurbo::{Affine, Vec2};

use super::edited_join::{EditedJoin, Rigour};
use super::exact::{ONLY_ALONG, plan};
use super::no_solution::{Impasse, NoSolution};
use super::radius::Attempt;
use super::request::{Edit, Radius};
use super::solve::{Solved, solve};
use crate::geometry::mismatch;
use crate::outline::{ContourPoint, Form, Join, Lattice};
use crate::words::decimal;

/// A handle that leaps farther than this in one step, in ems, has changed to another solution.
const LEAP: f64 = 0.03;
/// The smallest step, as a share of the request.
const FINEST: f64 = 1.0 / 4096.0;
/// Enough to follow a handle across the em, and to find where a solution ends.
const MAX_STEPS: usize = 160;
/// Where the whole units at the end of the way have no solution, these shares of it are tried.
const RETREATS: [f64; 6] = [1.0, 0.9, 0.75, 0.5, 0.25, 0.1];

/// How far an edit's result is from what was asked. It prints as that, with any cause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// Of the node, or of the handle that was moved, in font units.
    pub distance: f64,
    /// Of the tangent, in degrees.
    pub turn: f64,
    /// Of the side whose radius is farther off, in percent.
    pub radius: f64,
    /// Why the edit stopped on its way, if more than rounding is to blame.
    pub cause: Option<NoSolution>,
}

impl Shortfall {
    /// The three errors as one number, each measured in its smallest visible amount.
    fn size(&self, em: f64) -> f64 {
        (self.distance / (0.001 * em)).hypot(self.turn / 0.5).hypot(self.radius / 5.0)
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [distance, turn, radius] =
            [self.distance, self.turn, self.radius].map(|it| decimal(it, 1));
        let units = if distance == 1.0 { "unit" } else { "units" };
        let figures = [
            (distance, format!("{distance} {units} short")),
            (turn, format!("the angle is {turn}° off")),
            (radius, format!("the radius is {radius}% off")),
        ];
        let shown = Vec::from_iter(figures.into_iter().filter(|it| it.0 > 0.0).map(|it| it.1));
        if shown.is_empty() {
            return formatter.write_str("as asked");
        }
        // A cause says why the edit stopped, and then only the main figure matters.
        match &self.cause {
            Some(cause) => write!(formatter, "{}: {cause}", shown[0]),
            None => formatter.write_str(&shown.join(", ")),
        }
    }
}

pub(super) fn settle(edited: EditedJoin, asked: &Edit) -> Attempt {
    let (edit, mut cause) = along_any_line(edited, asked);
    let is_traced =
        !edit.is_arc && edit.radius != Radius::Auto && !edited.chain.is_quadratic_at(edited.join);
    let mut way = vec![(1.0, edited.points.to_vec())];
    if is_traced {
        let stop;
        (way, stop) = trace(edited, &edit);
        cause = stop.or(cause);
    }
    let reached = way.last().map_or(0.0, |step| step.0);
    // Each result, with the share of the way that it aimed for.
    let mut found: Vec<(f64, Solved)> = Vec::new();
    for retreat in RETREATS.into_iter().filter(|_| reached > 0.0) {
        let guide = way
            .iter()
            .find(|step| step.0 >= reached * retreat)
            .map_or(edited.points, |step| &step.1);
        let part = part_of(edited, &edit, reached * retreat);
        let attempt = |rigour| match solve(EditedJoin { guide, rigour, ..edited }, &part) {
            Ok(solved) => Some((rigour, solved)),
            Err(failure) => {
                cause.get_or_insert(failure);
                None
            }
        };
        let solved =
            [Rigour::Exact, Rigour::Continuous, Rigour::Smooth].into_iter().find_map(attempt);
        let is_exact = solved.as_ref().is_some_and(|(rigour, _)| *rigour == Rigour::Exact);
        found.extend(solved.map(|(_, solved)| (retreat, solved)));
        if is_exact || edit.is_arc {
            break;
        }
    }
    // Not moving is a candidate too: every result on the grid may be farther from the request.
    if !found.is_empty() && !edit.is_arc && edited.lattice.is_coarse() {
        found.push((0.0, (edited.points.to_vec(), Vec::new())));
    }
    let measured = found
        .into_iter()
        .map(|(retreat, solved)| (shortfall(edited, asked, &solved.0), retreat, solved));
    let nearest = measured.min_by(|a, b| a.0.size(edited.em).total_cmp(&b.0.size(edited.em)));
    if let Some((_, retreat, solved)) = nearest {
        let is_rounding =
            |cause: &NoSolution| matches!(cause.impasse, Impasse::Grid | Impasse::Harm);
        let cause = cause.filter(|cause| retreat < 1.0 || !is_rounding(cause));
        return Ok((solved, cause));
    }
    Err(cause
        .unwrap_or_else(|| NoSolution::new(Impasse::Request, "nothing close to that can be done")))
}

/// A node beside one line can only slide along it, so that much of its move is kept.
fn along_any_line(edited: EditedJoin, edit: &Edit) -> (Edit, Option<NoSolution>) {
    let mut lines =
        (0..2).filter(|&side| edited.chain.segments[edited.segment(side)].form == Form::Line);
    let is_pinned =
        !edit.is_short && edit.handle.is_none() && edited.chain.joins().contains(&edited.join);
    let Some(side) = lines.next().filter(|_| is_pinned) else { return (*edit, None) };
    let along = edited.chain.meeting(edited.join, edited.points).arms()[side].tangent.normalize();
    let offset = along * edit.offset.dot(along);
    let cause = edited.failure(side, Impasse::Line, ONLY_ALONG);
    (Edit { offset, ..*edit }, ((offset - edit.offset).length() > 0.5).then_some(cause))
}

/// The exact solutions along the way, each with its share of `edit`, and what stopped them.
fn trace(edited: EditedJoin, edit: &Edit) -> (Vec<(f64, Vec<ContourPoint>)>, Option<NoSolution>) {
    let (mut way, mut step, mut stop) = (Vec::<(f64, Vec<ContourPoint>)>::new(), 0.25_f64, None);
    for _ in 0..MAX_STEPS {
        let (done, guide) = way.last().map_or((0.0, edited.points), |last| (last.0, &last.1));
        if done >= 1.0 {
            return (way, None);
        } else if step < FINEST {
            break;
        }
        let share = (done + step).min(1.0);
        let leaps = |points: &[ContourPoint]| {
            guide.iter().zip(points).any(|(old, new)| old.at.distance(new.at) > LEAP * edited.em)
        };
        // Even the smallest move of a handle makes a rough join continuous, so the first step may
        // leap.
        let may_leap = way.is_empty() && edit.handle.is_some() && step <= FINEST;
        match plan(
            EditedJoin { guide, lattice: Lattice::CONTINUOUS, ..edited },
            &part_of(edited, edit, share),
        ) {
            Ok(plan) if may_leap || !leaps(&plan.points) => {
                way.push((share, plan.points));
                step *= 2.0;
            }
            failed => {
                let distant =
                    || NoSolution::new(Impasse::Distant, "going on would make the handles jump");
                (stop, step) = (Some(failed.err().unwrap_or_else(distant)), step / 2.0);
            }
        }
    }
    (way, stop)
}

/// `share` of the way from how the node is to how `edit` wants it.
fn part_of(edited: EditedJoin, edit: &Edit, share: f64) -> Edit {
    let radius =
        match edit.radius {
            Radius::Given(radii) if share < 1.0 => {
                let present = edited.chain.meeting(edited.join, edited.points).curvatures();
                Radius::Given([0, 1].map(|side| {
                    (present[side].abs() * (1.0 - share) + share / radii[side]).recip()
                }))
            }
            radius => radius,
        };
    Edit { offset: edit.offset * share, turn: edit.turn * share, radius, ..*edit }
}

pub(super) fn shortfall(edited: EditedJoin, asked: &Edit, new: &[ContourPoint]) -> Shortfall {
    let [was, now] = [edited.points, new].map(|points| edited.chain.meeting(edited.join, points));
    let moved: Vec2 = match asked.handle {
        Some(side) => {
            let handle =
                edited.chain.segments[edited.segment(side as usize)].handles[1 - side as usize];
            new[handle].at - edited.points[handle].at
        }
        None => edited.chain.node(edited.join, new) - edited.chain.node(edited.join, edited.points),
    };
    let is_curved = |side: &usize| {
        edited.chain.segments[edited.segment(*side)].form != Form::Line && !asked.is_arc
    };
    let turned = |side: usize| {
        let (wanted, got) = (
            (Affine::rotate(asked.turn.to_radians()) * was.arms()[side].tangent.to_point())
                .to_vec2(),
            now.arms()[side].tangent,
        );
        wanted.cross(got).atan2(wanted.dot(got)).abs().to_degrees()
    };
    let bent = |side: usize| {
        let wanted = match asked.radius {
            Radius::Given(radii) => radii[side].recip(),
            Radius::Keep if asked.handle.is_none() => was.curvatures()[side],
            _ => now.curvatures()[1 - side],
        };
        100.0
            * mismatch(
                [wanted, now.curvatures()[side]]
                    .map(|curvature| curvature.abs().max(Join::flat_curvature(edited.em))),
            )
    };
    let is_free =
        asked.handle.is_some() && !edited.measure(edited.join, edited.points).kind.is_smooth();
    Shortfall {
        distance: (moved - asked.offset).length(),
        turn: (0..2)
            .filter(is_curved)
            .filter(|_| asked.handle.is_none())
            .map(turned)
            .fold(0.0, f64::max),
        radius: (0..2).filter(is_curved).filter(|_| !is_free).map(bent).fold(0.0, f64::max),
        cause: None,
    }
}

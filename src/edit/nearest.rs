//! The nearest that can be had to a request.
//!
//! `find_controls` has up to three solutions, and they appear and vanish in pairs. So the request
//! is grown from nothing in small steps, each taking the solution nearest to the last. Where that
//! one ends, so does the edit. Then the grid is asked for less and less, and the result
//! nearest to the request is taken.

use std::fmt;

use kurbo::{Affine, Vec2};

use super::exact::plan;
use super::no_solution::{Impasse, NoSolution};
use super::request::{Edit, Radius};
use super::site::{Rigour, Site};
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
    /// Its three figures as one, each in multiples of what can just be seen.
    fn size(&self, em: f64) -> f64 {
        (self.distance / (0.001 * em)).hypot(self.turn / 0.5).hypot(self.radius / 5.0)
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let figures = [
            (
                self.distance,
                if decimal(self.distance, 1) == 1.0 { " unit in place" } else { " units in place" },
            ),
            (self.turn, "° in direction"),
            (self.radius, "% in radius"),
        ];
        let shown = figures.map(|(value, what)| {
            (decimal(value, 1) > 0.0).then(|| format!("{}{what}", decimal(value, 1)))
        });
        match shown.into_iter().flatten().collect::<Vec<_>>().join(", ") {
            all if all.is_empty() => formatter.write_str("as asked"),
            all => write!(formatter, "off by {all}"),
        }?;
        self.cause.iter().try_for_each(|cause| write!(formatter, "; stopped by {cause}"))
    }
}

pub(super) fn settle(site: Site, asked: &Edit) -> Result<(Solved, Shortfall), NoSolution> {
    let (edit, mut cause) = along_any_line(site, asked);
    let is_followed =
        !edit.is_arc && edit.radius != Radius::Auto && !site.chain.is_quadratic_at(site.join);
    let mut way = vec![(1.0, site.points.to_vec())];
    if is_followed {
        let stop;
        (way, stop) = follow(site, &edit);
        cause = stop.or(cause);
    }
    let reached = way.last().map_or(0.0, |step| step.0);
    // Each result, with the share of the way that it aimed for.
    let mut found: Vec<(f64, Solved)> = Vec::new();
    for retreat in RETREATS.into_iter().filter(|_| reached > 0.0) {
        let guide =
            way.iter().find(|step| step.0 >= reached * retreat).map_or(site.points, |step| &step.1);
        let part = part_of(site, &edit, reached * retreat);
        let attempt = |rigour| match solve(Site { guide, rigour, ..site }, &part) {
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
    // What the grid allows can be farther from the request than the node already is.
    if !found.is_empty() && !edit.is_arc && site.lattice.is_coarse() {
        found.push((0.0, (site.points.to_vec(), Vec::new())));
    }
    let measured = found
        .into_iter()
        .map(|(retreat, solved)| (shortfall(site, asked, &solved.0), retreat, solved));
    let nearest = measured.min_by(|a, b| a.0.size(site.em).total_cmp(&b.0.size(site.em)));
    if let Some((shortfall, retreat, solved)) = nearest {
        let is_rounding =
            |cause: &NoSolution| matches!(cause.impasse, Impasse::Grid | Impasse::Harm);
        let cause = cause.filter(|cause| retreat < 1.0 || !is_rounding(cause));
        return Ok((solved, Shortfall { cause, ..shortfall }));
    }
    Err(cause.unwrap_or_else(|| NoSolution::new(Impasse::Request, "nothing near it can be done")))
}

/// A node beside one line can only slide along it, so that much of its move is kept.
fn along_any_line(site: Site, edit: &Edit) -> (Edit, Option<NoSolution>) {
    let mut lines =
        (0..2).filter(|&side| site.chain.segments[site.segment(side)].form == Form::Line);
    let is_pinned =
        !edit.is_short && edit.handle.is_none() && site.chain.joins().contains(&site.join);
    let Some(side) = lines.next().filter(|_| is_pinned) else { return (*edit, None) };
    let along = site.chain.meeting(site.join, site.points).arms()[side].tangent.normalize();
    let offset = along * edit.offset.dot(along);
    let cause =
        site.failure(side, Impasse::Line, "it is a line, so the node can only slide along it");
    (Edit { offset, ..*edit }, ((offset - edit.offset).length() > 0.5).then_some(cause))
}

/// The exact solutions along the way, each with its share of `edit`, and what stopped them.
fn follow(site: Site, edit: &Edit) -> (Vec<(f64, Vec<ContourPoint>)>, Option<NoSolution>) {
    let (mut way, mut step, mut stop) = (Vec::<(f64, Vec<ContourPoint>)>::new(), 0.25_f64, None);
    for _ in 0..MAX_STEPS {
        let (done, guide) = way.last().map_or((0.0, site.points), |last| (last.0, &last.1));
        if done >= 1.0 {
            return (way, None);
        } else if step < FINEST {
            break;
        }
        let share = (done + step).min(1.0);
        let leaps = |points: &[ContourPoint]| {
            guide.iter().zip(points).any(|(old, new)| old.at.distance(new.at) > LEAP * site.em)
        };
        // The least move of a handle makes a rough join continuous, which may be a long way.
        let may_leap = way.is_empty() && edit.handle.is_some() && step <= FINEST;
        match plan(
            Site { guide, lattice: Lattice::CONTINUOUS, ..site },
            &part_of(site, edit, share),
        ) {
            Ok(plan) if may_leap || !leaps(&plan.points) => {
                way.push((share, plan.points));
                step *= 2.0;
            }
            failed => {
                let distant = || {
                    NoSolution::new(
                        Impasse::Distant,
                        "the end of this shape: beyond it, the handles would leap to another",
                    )
                };
                (stop, step) = (Some(failed.err().unwrap_or_else(distant)), step / 2.0);
            }
        }
    }
    (way, stop)
}

/// `share` of the way from how the node is to how `edit` wants it.
fn part_of(site: Site, edit: &Edit, share: f64) -> Edit {
    let radius =
        match edit.radius {
            Radius::Given(radii) if share < 1.0 => {
                let present = site.chain.meeting(site.join, site.points).curvatures();
                Radius::Given([0, 1].map(|side| {
                    (present[side].abs() * (1.0 - share) + share / radii[side]).recip()
                }))
            }
            radius => radius,
        };
    Edit { offset: edit.offset * share, turn: edit.turn * share, radius, ..*edit }
}

fn shortfall(site: Site, asked: &Edit, new: &[ContourPoint]) -> Shortfall {
    let [was, now] = [site.points, new].map(|points| site.chain.meeting(site.join, points));
    let moved: Vec2 = match asked.handle {
        Some(side) => {
            let handle =
                site.chain.segments[site.segment(side as usize)].handles[1 - side as usize];
            new[handle].at - site.points[handle].at
        }
        None => site.chain.node(site.join, new) - site.chain.node(site.join, site.points),
    };
    let is_curved =
        |side: &usize| site.chain.segments[site.segment(*side)].form != Form::Line && !asked.is_arc;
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
                    .map(|curvature| curvature.abs().max(Join::flat_curvature(site.em))),
            )
    };
    let is_free = asked.handle.is_some() && !site.measure(site.join, site.points).kind.is_smooth();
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

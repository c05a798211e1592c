//! The nearest radius that a node can take, where it cannot take the one that was asked for.
//!
//! A solver that is asked for too much may end anywhere. So it is asked for less, until the limit is found.

use super::edited_join::EditedJoin;
use super::no_solution::{Impasse, NoSolution};
use super::request::{Edit, Radius};
use super::solve::Solved;
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Form, Join};

/// So many halvings find the limit of a tenfold change to within 4%.
const HALVINGS: usize = 6;

/// A result, and what stopped it short.
pub(super) type Attempt = Result<(Solved, Option<NoSolution>), NoSolution>;

/// What `attempt` makes of `edit` or, if that only asks for a radius, of as much of it as works.
pub(super) fn nearest(
    edited: EditedJoin,
    edit: &Edit,
    attempt: impl Fn(&Edit) -> Attempt,
) -> Attempt {
    let first = attempt(edit);
    let is_alone = edit.turn == 0.0 && edit.offset.length() == 0.0;
    let is_alone = is_alone && edited.chain.joins().contains(&edited.join);
    let (Radius::Given(radii), true) = (edit.radius, is_alone) else { return first };
    let (solved, cause) = match first.clone() {
        Err(failure) if matches!(failure.impasse, Impasse::Grid | Impasse::Harm) => {
            ((edited.points.to_vec(), Vec::new()), Some(failure))
        }
        other => other?,
    };
    // Radii are compared by their ratio, so all is reckoned in logarithms of curvatures.
    let log = |curvature: f64| curvature.max(Join::flat_curvature(edited.em)).ln();
    let was = edited.chain.meeting(edited.join, edited.points).curvatures();
    let (from, to) = (was.map(|it| log(it.abs())), radii.map(|radius| log(radius.recip())));
    let misses = |points: &[ContourPoint], wanted: [f64; 2]| {
        let now = edited.chain.meeting(edited.join, points).curvatures();
        [0, 1].map(|side| match edited.chain.segments[edited.segment(side)].form {
            Form::Line => 0.0,
            // A side that has come to bend the other way has gone past flat.
            _ if was[side] * now[side] < 0.0 && from[side] > log(0.0) => {
                wanted[side] + log(now[side].abs()) - 2.0 * log(0.0)
            }
            _ => (log(now[side].abs()) - wanted[side]).abs(),
        })
    };
    let is_reached = |points: &[ContourPoint], wanted| {
        misses(points, wanted).iter().all(|&miss| miss <= -(1.0 - DEFAULT_TOLERANCE).ln())
    };
    if is_reached(&solved.0, to) {
        return first;
    }
    let (mut found, mut shares) = (vec![(edited.points.to_vec(), Vec::new()), solved], [0.0, 1.0]);
    for _ in 0..HALVINGS {
        let share = f64::midpoint(shares[0], shares[1]);
        let wanted = [0, 1].map(|side| from[side] + (to[side] - from[side]) * share);
        let part = Edit { radius: Radius::Given(wanted.map(|it| (-it).exp())), ..*edit };
        let solved = attempt(&part).ok().map(|(solved, _)| solved);
        let works = solved.as_ref().is_some_and(|solved| is_reached(&solved.0, wanted));
        shares[usize::from(!works)] = share;
        found.extend(solved);
    }
    let size = |solved: &Solved| misses(&solved.0, to).iter().map(|it| it * it).sum::<f64>();
    let best = found.into_iter().min_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_default();
    let way = if to[0] + to[1] > from[0] + from[1] { "more sharply" } else { "any less" };
    let limit = || NoSolution::new(Impasse::Radius, format!("the curves here cannot bend {way}"));
    let cause = (!is_reached(&best.0, to)).then(|| cause.unwrap_or_else(limit));
    Ok((best, cause))
}

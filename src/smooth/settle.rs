//! The promise that a second run changes nothing.
//!
//! A pass depends only on the outline that it finds, so the last one, which changes nothing, is
//! what a second run would do. It differs in one way: it also keeps the limits since the input, of
//! which a second run knows nothing. If that refused a fix, one more pass is made without them. If
//! this changes a contour, all starts again, and that contour's first pass leaves more room.

use super::budget::Budget;
use super::outcome::Obstacle;
use super::pass;
use super::solver::Solver;
use crate::outline::ContourPoint;

/// A part that has to start again more often than this is left as it was, to bound the work.
const MAX_RESTARTS: usize = 24;

/// Smooths the solver's glyph, whose drawings have the points of `input`. If that cannot be made
/// final, leaves it as it was, and says why. `restarts` says how often each contour has started again.
pub(super) fn settle(
    solver: &mut Solver,
    input: &[Vec<ContourPoint>],
    mut restarts: Vec<usize>,
) -> Result<(), Obstacle> {
    loop {
        let budgets = |is_first: bool| {
            let restarts = &restarts;
            move |contour: usize, budget: Budget| budget.after(restarts[contour], is_first)
        };
        // A first pass that had to leave room is not what a second run would do.
        let mut may_change =
            pass::run(solver, budgets(true)) || restarts.iter().any(|&count| count > 0);
        while may_change {
            may_change = pass::run(solver, budgets(false));
        }
        let Some((contour, refusal)) = solver.guard.refused_for_history else { return Ok(()) };
        solver.forget_history();
        if !pass::run(solver, budgets(false)) {
            return Ok(());
        }
        for (drawing, points) in solver.glyph.drawings.iter_mut().zip(input) {
            drawing.set_trial_to(points);
            drawing.commit();
        }
        solver.choose_lattices();
        solver.forget_history();
        solver.work.restarts += 1;
        restarts[contour] += 1;
        if restarts[contour] >= Budget::STARTS || restarts.iter().sum::<usize>() > MAX_RESTARTS {
            return Err(refusal.breach.into());
        }
    }
}

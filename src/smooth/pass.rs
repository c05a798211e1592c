//! One pass over a glyph: each objective in turn, with the one loop that changes anything.

use super::budget::Budget;
use super::goal::Goal;
use super::objective::{self, Objective};
use super::queue::{Failures, Queue};
use super::report;
use super::solver::Solver;
use crate::outline::{Orientation, Tally, Track};

/// Takes spans from the queue until none is left, and commits each proposal that lowers the score.
/// Notes in `has_changed` which contours that changes.
fn improve(
    solver: &mut Solver,
    objective: &dyn Objective,
    contour: usize,
    has_changed: &mut [bool],
) {
    let mut queue = Queue::new(solver, contour);
    while let Some(span) = queue.next(|| objective.spans(solver, contour)) {
        let before = objective.score(solver, span);
        if before == 0 {
            continue;
        }
        // What this leaves on trial is rounded as it will be stored, and the guard has accepted it.
        let smaller = objective.propose(solver, span);
        if !solver.glyph.masters().iter().any(|master| master.has_trial())
            || objective.score(solver, span) >= before
        {
            solver.glyph.clear_trials();
            queue.split(smaller);
            continue;
        }
        for master in solver.glyph.masters() {
            for &segment in &master.changed.segments {
                has_changed[master.outline.contour_of(segment)] = true;
            }
        }
        let is_opened = objective.is_gain() && solver.budgets[contour].open();
        queue.wake(solver, objective.retries_neighbours(), is_opened);
        solver.guard.commit(&mut solver.glyph);
    }
}

/// Says whether anything changed. `adjust` takes a contour, and the budget that its outline calls for.
pub(super) fn run(solver: &mut Solver, adjust: impl Fn(usize, Budget) -> Budget) -> bool {
    let (stages, count) = (objective::stages(solver.options), solver.glyph.contours());
    let Some(mut contours) = begin(solver, &stages) else { return false };
    let budgets =
        Vec::from_iter((0..count).map(|contour| adjust(contour, budget(solver, contour))));
    loop {
        solver.budgets.clone_from(&budgets);
        let is_rounded = round_deltas(solver, &contours);
        let mut has_gained = vec![false; count];
        for stage in &stages {
            for &contour in &contours {
                stage
                    .iter()
                    .for_each(|objective| improve(solver, &**objective, contour, &mut has_gained));
            }
        }
        // Rounding is no gain in itself, so a contour that gained nothing must go without.
        let is_wasted = |contour: &usize| is_rounded[*contour] && !has_gained[*contour];
        if !contours.iter().any(is_wasted) {
            return has_gained.contains(&true);
        }
        contours.retain(|contour| !is_wasted(contour));
        undo(solver);
    }
}

/// Makes the deltas of `contours` whole, so that their points are free to move, and locks the points
/// that the remaining fractions are inferred from. Says which contours that changed.
fn round_deltas(solver: &mut Solver, contours: &[usize]) -> Vec<bool> {
    let count = solver.glyph.contours();
    let Some(deltas) = solver.deltas else { return vec![false; count] };
    deltas.lock_fractions(&mut solver.glyph, |contour| !contours.contains(&contour));
    loop {
        let mut is_rounded = vec![false; count];
        for objective in solver.glyph.master_ids().map(objective::WholeDeltas) {
            contours
                .iter()
                .for_each(|&contour| improve(solver, &objective, contour, &mut is_rounded));
        }
        // A fraction that is left is inferred from points that may have been rounded meanwhile.
        if !deltas.lock_fractions(&mut solver.glyph, |_| true) {
            return is_rounded;
        }
        undo(solver);
    }
}

/// Goes back to the start of the pass.
fn undo(solver: &mut Solver) {
    for drawing in &mut solver.glyph.drawings {
        drawing.set_trial_to(&drawing.start.clone());
    }
    solver.guard.commit(&mut solver.glyph);
}

/// Measures anew all that a second run would, and returns the contours with work to do, if any.
fn begin(solver: &mut Solver, stages: &[Vec<Box<dyn Objective>>]) -> Option<Vec<usize>> {
    solver.choose_lattices();
    if solver.options.repairs_kinks() {
        solver.glyph.compare_marks();
    }
    let Solver { glyph, options, .. } = solver;
    for drawing in &mut glyph.drawings {
        drawing.begin_pass();
        drawing.locked.clear();
        let is_kinked =
            |&join: &usize| options.unmet_goal(drawing, join).is_some_and(Goal::is_repair);
        let joins = 0..if options.repairs_kinks() { drawing.now.joins.len() } else { 0 };
        drawing.kinked = joins.filter(is_kinked).collect();
    }
    solver.guard.begin_pass();
    let has_work = |&contour: &usize| {
        stages.iter().flatten().any(|objective| objective.has_work(solver, contour))
    };
    let mut contours = Vec::from_iter((0..solver.glyph.contours()).filter(has_work));
    if contours.is_empty() {
        return None;
    }
    let glyph = &mut solver.glyph;
    // Smallest first. Counters come again in other letters more often than outer contours do, so
    // the outer ones are those to adapt.
    contours.sort_by_cached_key(|&contour| {
        let curves = &glyph.drawings[0].now.curves[glyph.drawings[0].outline.segments_of(contour)];
        curves.iter().map(|curve| curve.p0.distance_squared(curve.p3)).sum::<f64>() as u64
    });
    // The other contours only ever follow these, and keep the stored orientation.
    let mut orientations = vec![Orientation::STORED; glyph.contours()];
    for &contour in &contours {
        let masters = glyph.masters().iter();
        let tracks: Vec<Track> =
            masters.map(|master| master.outline.track(contour, &master.now.points)).collect();
        orientations[contour] = Orientation::of(&tracks);
    }
    glyph.drawings.iter_mut().for_each(|drawing| drawing.orientations.clone_from(&orientations));
    solver.failures = Failures::new(glyph);
    solver.work.passes += 1;
    Some(contours)
}

fn budget(solver: &Solver, contour: usize) -> Budget {
    let (mut tally, mut kinks) = (Tally::default(), 0);
    for master in solver.glyph.masters() {
        tally += report::tally(master, solver.options, contour);
        kinks += master
            .kinked
            .iter()
            .filter(|&&join| master.outline.contour_of(join) == contour)
            .count();
    }
    let budget = Budget::new(tally, kinks);
    if solver.options.bounds_total_shift { budget.sharing_shift() } else { budget }
}

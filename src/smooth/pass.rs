//! One pass over a glyph: each objective in turn, with the one loop that changes anything.

use super::budget::Budget;
use super::goal::Goal;
use super::objective::{self, Objective};
use super::queue::Queue;
use super::report;
use super::solver::Solver;
use crate::outline::{Orientation, Tally, Track, WorkingDrawing};
use crate::settle::Share;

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

/// Says whether anything changed. `shares` are those of the part's contours.
pub(super) fn run(solver: &mut Solver, shares: &[Share]) -> bool {
    let (stages, count) = (objective::stages(solver.options), solver.glyph.contours());
    let mut contours = contours_with_work(solver, &stages);
    contours.retain(|&contour| shares[contour].fault().is_none());
    if contours.is_empty() {
        return false;
    }
    begin(solver, &mut contours, shares);
    let budgets =
        Vec::from_iter((0..count).map(|contour| budget(solver, contour, shares[contour])));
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

/// Whether a further pass would try anything.
pub(super) fn has_work(solver: &mut Solver) -> bool {
    solver.glyph.drawings.iter_mut().for_each(WorkingDrawing::begin_pass);
    !contours_with_work(solver, &objective::stages(solver.options)).is_empty()
}

fn contours_with_work(solver: &mut Solver, stages: &[Vec<Box<dyn Objective>>]) -> Vec<usize> {
    let Solver { glyph, options, .. } = solver;
    if options.repairs_kinks() {
        glyph.compare_marks();
        for drawing in &mut glyph.drawings {
            let is_kinked =
                |&join: &usize| options.unmet_goal(drawing, join).is_some_and(Goal::is_repair);
            drawing.kinked = (0..drawing.now.joins.len()).filter(is_kinked).collect();
        }
    }
    let has_work = |&contour: &usize| {
        stages.iter().flatten().any(|objective| objective.has_work(solver, contour))
    };
    (0..solver.glyph.contours()).filter(has_work).collect()
}

/// Puts `contours` in order, orients them, and locks those that are to be left.
fn begin(solver: &mut Solver, contours: &mut [usize], shares: &[Share]) {
    let glyph = &mut solver.glyph;
    // Smallest first. Counters come again in other letters more often than outer contours do, so
    // the outer ones are those to adapt.
    contours.sort_by_cached_key(|&contour| {
        let curves = &glyph.drawings[0].now.curves[glyph.drawings[0].outline.segments_of(contour)];
        curves.iter().map(|curve| curve.p0.distance_squared(curve.p3)).sum::<f64>() as u64
    });
    // The other contours only ever follow these, and keep the stored orientation.
    let mut orientations = vec![Orientation::STORED; glyph.contours()];
    for &contour in &*contours {
        let masters = glyph.masters().iter();
        let tracks: Vec<Track> =
            masters.map(|master| master.outline.track(contour, &master.now.points)).collect();
        orientations[contour] = Orientation::of(&tracks);
    }
    for drawing in &mut glyph.drawings {
        drawing.orientations.clone_from(&orientations);
        for contour in (0..shares.len()).filter(|&contour| shares[contour].fault().is_some()) {
            drawing.locked.resize(drawing.now.points.len(), false);
            drawing.locked[drawing.outline.points_of(contour)].fill(true);
        }
    }
    solver.work.passes += 1;
}

fn budget(solver: &Solver, contour: usize, share: Share) -> Budget {
    let (mut tally, mut kinks) = (Tally::default(), 0);
    for master in solver.glyph.masters() {
        tally += report::tally(master, solver.options, contour);
        kinks += master
            .kinked
            .iter()
            .filter(|&&join| master.outline.contour_of(join) == contour)
            .count();
    }
    let outline = solver.glyph.drawings[0].outline;
    let has_quadratics = outline.joins_of(contour).any(|join| outline.is_quadratic_at(join));
    Budget::new(tally, kinks, has_quadratics, share)
}

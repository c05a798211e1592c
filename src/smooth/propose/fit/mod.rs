//! The least-change fit, which also serves `handles`, every quadratic, fairing, and the repair of kinks.
//!
//! It frees the points in a window of segments, and tries other windows and prices until the join
//! can be fixed without undoing its neighbours.

mod attempts;
mod conditions;
mod demands;
mod steering;
mod trend;
mod unknowns;
mod window;

use super::{Scope, Search};
use crate::fit::Fit;
use crate::guard::{Harm, Purpose};
use crate::outline::Form;
use crate::smooth::goal::Goal;
use crate::smooth::outcome::Obstacle;
use crate::smooth::solver::Solver;
use attempts::Attempt;
use trend::Trend;
use window::Window;

/// The placements of one fit all move the outline about as far. Once this many have gone too far,
/// the rest will too, and those are the dearest verdicts to reach.
const PATIENCE: usize = 3;
const STEERABLE: [Harm; 12] = [
    Harm::Tension,
    Harm::Terminal,
    Harm::Balance,
    Harm::Seam,
    Harm::Anchor,
    Harm::Bump,
    Harm::Finding,
    Harm::Symmetry,
    Harm::Stroke,
    Harm::Detail,
    Harm::Extent,
    Harm::Inflection,
];

pub(in crate::smooth) fn propose(search: &mut Search) -> bool {
    let (task, purpose) = (search.task, search.intent.purpose);
    let is_quadratic = search.drawing().outline.is_quadratic_at(task.join);
    let around =
        |search: &Search, reach: [usize; 2]| Window::around(search.drawing(), task.join, reach);
    let try_attempt = |search: &mut Search, attempt: Attempt, ahead: usize| {
        let window = around(search, [attempt.reach, attempt.reach + ahead]);
        // Asking the other masters only once they have objected saves time, and fixes 0.4% of a family.
        try_window(search, &window, attempt)
            || (search.heed_partners() && try_window(search, &window, attempt))
    };
    let ladder: &[Attempt] = match task.scope {
        Scope::Stretch { joins } => return try_attempt(search, attempts::STRETCH, joins),
        Scope::Run { segments, is_thorough } => return fair(search, segments, is_thorough),
        Scope::Brief => return try_attempt(search, attempts::BRIEF, 0),
        Scope::Thorough if purpose == Purpose::Repair && task.goal == Goal::Any => {
            &attempts::IN_STEP
        }
        Scope::Thorough if is_quadratic => &attempts::QUADRATIC,
        Scope::Thorough => &attempts::CUBIC,
    };
    // A fit for a landmark's sake is a bonus, and gets only the attempt that does most for it.
    if purpose == Purpose::JumpAtLandmark {
        return try_attempt(search, ladder[1], 0);
    }
    let can_steer = |search: &Search| {
        (!is_quadratic || purpose == Purpose::Repair)
            && STEERABLE.iter().any(|&harm| search.has_met(harm))
    };
    ladder.iter().any(|&attempt| try_attempt(search, attempt, 0))
        || (can_steer(search) && {
            let mut window = around(search, [attempts::STEERED.reach; 2]);
            if search.has_met(Harm::Stroke) {
                free_far_edge(search, &around(search, [1, 1]).shaped, &mut window);
            }
            try_window(search, &window, attempts::STEERED)
                || (task.goal.is_repair() && {
                    window.free_kinks(search.drawing());
                    window.kinks.len() > 1 && try_window(search, &window, attempts::STEERED)
                })
        })
}

fn fair(search: &mut Search, segments: usize, is_thorough: bool) -> bool {
    let mut window = Window::around(search.drawing(), search.task.join, [0, segments]);
    let [bold, careful] = attempts::FAIR;
    if !is_thorough {
        return try_window(search, &window, careful);
    }
    // A fit that removes no bump has found the design. One that was refused may do with less.
    try_window(search, &window, bold)
        || (search.place.is_some() && {
            search.heed_partners();
            if search.has_met(Harm::Stroke) {
                free_far_edge(search, &window.shaped.clone(), &mut window);
            }
            try_window(search, &window, careful)
        })
}

fn try_window(search: &mut Search, window: &Window, attempt: Attempt) -> bool {
    let (drawing, join, purpose) = (search.drawing(), search.task.join, search.intent.purpose);
    let is_repair = purpose == Purpose::Repair;
    let (prices, breadth) = (
        attempt.prices(drawing.em, is_repair),
        attempt.breadth(drawing.outline.is_quadratic_at(join), is_repair),
    );
    let has_added_bump = search.has_met(Harm::Bump) || search.has_met(Harm::Finding);
    let steadiness = attempt.steadiness.or(has_added_bump.then_some(attempts::NO_NEW_BUMP));
    let trend =
        steadiness.map_or_else(Trend::default, |steadiness| Trend::of(drawing, window, steadiness));
    Fit::with(drawing.now.points.len(), drawing.lattice(join), prices, |fit| {
        let drawing = search.drawing();
        unknowns::add_unknowns(&mut fit.freedom, search, window);
        let weighed = |&segment: &usize| {
            (drawing.oriented(segment), steering::weight(search, segment, prices.unit))
        };
        fit.stay_near(window.shaped.iter().map(weighed), &drawing.now.points, &drawing.start);
        let mut demands = Vec::with_capacity(8);
        window.joins.iter().for_each(|&join| {
            demands::add(fit, search, attempt, (window, &trend), join, &mut demands)
        });
        window.shaped.iter().for_each(|&segment| demands::add_along(fit, drawing, &trend, segment));
        steering::steer(fit, search, window);
        search.solver.work.solves += 1;
        if fit.solve().is_none() {
            search.note(Harm::Neighbour.into());
            return false;
        }
        // A kink shows more than any jump, and is worth every try.
        let mut patience = if is_repair { usize::MAX } else { PATIENCE };
        for moves in fit.placements(breadth) {
            let Err(obstacle) = search.offer(moves) else { return true };
            patience -= usize::from(obstacle.is_too_far() || purpose == Purpose::Fairing);
            if patience == 0 || (purpose == Purpose::Fairing && obstacle == Obstacle::Grid) {
                break;
            }
        }
        false
    })
}

/// Frees the far edge of the thinnest stroke at the `near` segments, so that both edges can move together. That fixes
/// 0.4% of the joins of a font with hairlines.
fn free_far_edge(search: &mut Search, near: &[usize], window: &mut Window) {
    let (Solver { glyph, guard, .. }, master, join) =
        (&mut *search.solver, search.task.master, search.task.join);
    let (drawing, Some(strokes)) = (&glyph[master], &guard.totals(glyph, master).strokes) else {
        return;
    };
    let can_follow = |&(_, segment): &(f64, usize)| {
        !near.contains(&segment)
            && (drawing.outline.segments[segment].form != Form::Line
                || drawing
                    .outline
                    .ends(segment)
                    .iter()
                    .flatten()
                    .any(|end| drawing.kinked.contains(end)))
            && drawing.lattice(segment) == drawing.lattice(join)
    };
    let edges = strokes
        .across(near)
        .flat_map(|gauge| gauge.segments().map(|segment| (gauge.thickness(), segment)));
    if let Some((_, thinnest)) = edges.filter(can_follow).min_by(|a, b| a.0.total_cmp(&b.0)) {
        window.free_segments(drawing, thinnest, [1, 1]);
        window.free_loose_images(drawing);
    }
}

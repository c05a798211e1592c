//! The least-change method, which also serves `handles`, every quadratic, and the repair of kinks.
//!
//! It frees the points in a window of segments, and tries other windows and prices until the join
//! can be fixed without undoing its neighbours.

use super::attempts::{self, Attempt};
use super::goal::Goal;
use super::posing::Posing;
use super::proposals::Proposals;
use super::task::Scope;
use super::window::Window;
use crate::fit::Fit;
use crate::guard::Harm;
use crate::outline::Form;

/// The placements of one fit all move the outline about as far. Once this many have gone too far,
/// the rest will too, and those are the dearest verdicts to reach.
const PATIENCE: usize = 3;

pub(super) fn propose(proposals: &mut Proposals) {
    let (task, join) = (proposals.task, proposals.task.join);
    let is_quadratic = proposals.draft.outline().is_quadratic_at(join);
    let around = |proposals: &Proposals, attempt: Attempt| {
        Window::around(proposals.draft, join, [attempt.reach; 2])
    };
    let [ladder @ .., last] = match task.scope {
        Scope::Stretch { joins } => {
            let reach = attempts::STRETCH.reach;
            return try_window(
                proposals,
                &Window::around(proposals.draft, join, [reach, joins + reach]),
                attempts::STRETCH,
            );
        }
        Scope::Brief => {
            return try_window(proposals, &around(proposals, attempts::BRIEF), attempts::BRIEF);
        }
        Scope::Thorough if is_quadratic => attempts::QUADRATIC,
        Scope::Thorough if task.goal == Goal::InStep => attempts::IN_STEP,
        Scope::Thorough => attempts::CUBIC,
    };
    // A fit for a landmark's sake is a bonus, and gets only the attempts that do most for it.
    let is_leaning = !task.blends.is_empty();
    let chosen: &[usize] = match (is_leaning, is_quadratic) {
        (false, _) => &[0, 1, 2],
        (true, true) => &[1],
        (true, false) => &[0, 2],
    };
    for attempt in chosen.iter().map(|&number| ladder[number]) {
        try_window(proposals, &around(proposals, attempt), attempt);
        if !proposals.accepted.is_empty() {
            return;
        }
    }
    // What steering can avoid is worth a last, thorough try.
    let steered = [Harm::Stroke, Harm::Detail, Harm::Extent, Harm::Inflection];
    let steered = if is_quadratic && !task.goal.is_repair() { &steered[..1] } else { &steered };
    if !is_leaning && steered.iter().any(|&harm| proposals.has_met(harm)) {
        let mut window = around(proposals, last);
        if proposals.has_met(Harm::Stroke) {
            free_far_edges(proposals, &mut window);
        }
        try_window(proposals, &window, last);
    }
}

fn try_window(proposals: &mut Proposals, window: &Window, attempt: Attempt) {
    let (task, is_met) = (proposals.task, Harm::ALL.map(|harm| proposals.has_met(harm)));
    let (draft, is_repair) = (&*proposals.draft, task.goal.is_repair());
    let (points, lattice) = (draft.now.points.len(), draft.lattice(task.join));
    let breadth = attempt.breadth(draft.outline().is_quadratic_at(task.join), is_repair);
    Fit::with(points, lattice, attempt.prices(draft.frame.em, is_repair), |fit| {
        Posing { draft: proposals.draft, task, window, attempt, is_met }.pose(fit, proposals.guard);
        if fit.solve().is_none() {
            return proposals.note(Harm::Neighbour.into());
        }
        // A kink shows more than any jump, and is worth every try.
        let mut patience = if is_repair { usize::MAX } else { PATIENCE };
        for moves in fit.placements(breadth) {
            let verdict = proposals.offer(moves);
            patience -= usize::from(verdict.is_err_and(|obstacle| obstacle.is_too_far()));
            if proposals.has_enough() || patience == 0 {
                break;
            }
        }
    });
}

/// Frees the far edge of the stroke at the join, so that both edges can move together.
fn free_far_edges(proposals: &Proposals, window: &mut Window) {
    let (draft, join) = (&*proposals.draft, proposals.task.join);
    let Some(strokes) = &proposals.guard.totals.strokes else { return };
    let (outline, near) = (draft.outline(), Window::around(draft, join, [1, 1]).shaped);
    let can_follow = |&(_, segment): &(f64, usize)| {
        !near.contains(&segment)
            && outline.segments[segment].form != Form::Line
            && draft.lattice(segment) == draft.lattice(join)
    };
    let edges =
        strokes.across(&near).flat_map(|gauge| gauge.segments().map(|s| (gauge.thickness(), s)));
    if let Some((_, thinnest)) = edges.filter(can_follow).min_by(|a, b| a.0.total_cmp(&b.0)) {
        window.free_segments(draft, thinnest, [1, 1]);
    }
}

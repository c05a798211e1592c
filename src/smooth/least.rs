//! The least-change method, which also serves `handles`, every quadratic, and the repair of kinks.
//!
//! It frees the points near one join, and widens that window until the join can be fixed without
//! undoing its neighbours.

use super::goal::Goal;
use super::posing::{Attempt, Posing};
use super::proposals::Proposals;
use super::window::Window;
use crate::harm::Harm;
use crate::outline::Form;

/// The first ones move the outline least, and the last ones try hardest. They price a point's own
/// movement differently, since some jumps need a long slide and others only a nudge.
const CUBIC_ATTEMPTS: [Attempt; 3] = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 6, unit: 0.25, point: 0.01 },
    Attempt { reach: 2, fixes_neighbours: true, tries: 12, unit: 0.5, point: 0.04 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 24, unit: 2.0, point: 0.002 },
];
/// An off-curve point of a quadratic shapes several joins, so a whole stretch is best solved at
/// once. Where the grid forbids that, a narrow window has fewer neighbours for rounding to spoil.
const QUADRATIC_ATTEMPTS: [Attempt; 3] = [
    Attempt { reach: 3, fixes_neighbours: true, tries: 8, unit: 0.6, point: 0.01 },
    Attempt { reach: 1, fixes_neighbours: false, tries: 24, unit: 1.5, point: 0.04 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 32, unit: 2.0, point: 0.02 },
];
/// Bringing a node into step with other masters takes long slides.
const IN_STEP_ATTEMPTS: [Attempt; 3] = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 24, unit: 0.5, point: 0.001 },
    Attempt { reach: 1, fixes_neighbours: false, tries: 48, unit: 0.9, point: 0.001 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 96, unit: 1.5, point: 0.001 },
];
/// The placements of one fit all move the outline about as far. Once this many have gone too far,
/// the rest will too, and those are the dearest verdicts to reach.
const PATIENCE: usize = 4;

pub(super) fn propose(proposals: &mut Proposals) {
    let join = proposals.task.join;
    let attempts = match proposals.task.goal {
        _ if proposals.draft.outline().is_quadratic_at(join) => QUADRATIC_ATTEMPTS,
        Goal::InStep => IN_STEP_ATTEMPTS,
        _ => CUBIC_ATTEMPTS,
    };
    // A fit for a landmark's sake is a bonus, and gets only the first and the last attempt.
    let is_leaning = !proposals.task.blends.is_empty();
    for attempt in attempts.into_iter().step_by(1 + usize::from(is_leaning)) {
        if try_window(proposals, &Window::around(proposals.draft, join, attempt.reach), attempt) {
            return;
        }
    }
    // What steering can avoid is worth a last, thorough try.
    let steered = [Harm::Stroke, Harm::Detail, Harm::Extent, Harm::Inflection];
    if !is_leaning && steered.iter().any(|&harm| proposals.has_met(harm)) {
        let point = if proposals.task.goal == Goal::InStep { attempts[2].point } else { 0.04 };
        let attempt = Attempt { tries: 48, unit: 1.0, point, ..attempts[2] };
        let mut window = Window::around(proposals.draft, join, attempt.reach);
        if proposals.has_met(Harm::Stroke) {
            free_far_edges(proposals, &mut window);
        }
        try_window(proposals, &window, attempt);
    }
}

/// Says whether any proposal has been accepted.
fn try_window(proposals: &mut Proposals, window: &Window, attempt: Attempt) -> bool {
    let (task, is_met) = (proposals.task, Harm::ALL.map(|harm| proposals.has_met(harm)));
    let posing = Posing { draft: proposals.draft, task, window, attempt, is_met };
    let mut placements = posing.solve(proposals.guard).peekable();
    if placements.peek().is_none() {
        proposals.note(Harm::Neighbour.into());
    }
    // A kink shows more than any jump, and is worth every try.
    let mut patience = if task.goal.is_repair() { usize::MAX } else { PATIENCE };
    for moves in placements {
        patience -= usize::from(
            proposals
                .offer(moves)
                .is_err_and(|obstacle| obstacle.is_too_far() || obstacle == Harm::Spike.into()),
        );
        if proposals.has_enough() || patience == 0 {
            break;
        }
    }
    !proposals.accepted.is_empty()
}

/// Frees the far edge of the stroke at the join, so that both edges can move together.
fn free_far_edges(proposals: &Proposals, window: &mut Window) {
    let (draft, join) = (&*proposals.draft, proposals.task.join);
    let Some(strokes) = &proposals.guard.totals.strokes else { return };
    let (outline, near) = (draft.outline(), Window::around(draft, join, 1).shaped);
    let can_follow = |&(_, segment): &(f64, usize)| {
        !near.contains(&segment)
            && outline.segments[segment].form != Form::Line
            && draft.lattice(segment) == draft.lattice(join)
    };
    let edges =
        strokes.across(&near).flat_map(|gauge| gauge.segments().map(|s| (gauge.thickness(), s)));
    if let Some((_, thinnest)) = edges.filter(can_follow).min_by(|a, b| a.0.total_cmp(&b.0)) {
        window.free_stretch(draft, thinnest, [1, 1]);
    }
}

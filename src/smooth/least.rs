//! The least-change solver, behind the `least` and `handles` methods and every quadratic.
//!
//! It frees the points near one join, and widens that window until the join can be fixed without
//! undoing its neighbours.

use super::goal::Goal;
use super::propose::Sink;
use super::work::{Proposal, Work};
use super::{Method, Reason};
use crate::fit::{Demand, Fit, Freedom, Measure};
use crate::outline::{DEFAULT_TOLERANCE, Form, Join, JoinKind};

/// One try at a join.
#[derive(Clone, Copy)]
struct Window {
    /// The segments on each side whose points are free.
    reach: usize,
    /// Whether rough neighbours are solved along with it, so that they share the movement.
    is_generous: bool,
    /// How many lattice points are tried.
    width: usize,
    /// The movement, in thousandths of an em, worth paying to meet a demand well.
    unit: f64,
}

const fn window(reach: usize, is_generous: bool, width: usize, unit: f64) -> Window {
    Window { reach, is_generous, width, unit }
}

/// The first ones move the outline least, and the last ones try hardest.
const CUBIC_WINDOWS: [Window; 3] =
    [window(1, true, 6, 0.25), window(2, true, 12, 0.5), window(2, false, 24, 2.0)];
/// A quadratic has one off-curve point for a cubic's two, so it needs more segments.
const QUADRATIC_WINDOWS: [Window; 3] =
    [window(2, true, 8, 0.3), window(2, false, 24, 1.5), window(3, false, 32, 3.0)];

/// No window changes a segment farther than this from its join.
pub(super) const REACH: usize = 4;
/// How much of its curvature a rough neighbour may lose for the cost of one unit of movement.
const BEND_SPREAD: f64 = 0.8;
/// How far a tangent may turn, in radians, for the cost of one unit of movement.
const HEADING_SPREAD: f64 = 0.04;

pub(super) fn propose(work: &mut Work, join: usize, goal: Goal, sink: &mut Sink) {
    let chain = work.chain;
    for window in if chain.is_quadratic_at(join) { QUADRATIC_WINDOWS } else { CUBIC_WINDOWS } {
        // An implied node moves with the points beside it, and so reshapes one more segment.
        let has_implied =
            chain.around(join, window.reach).any(|i| chain.segments[i].form == Form::Quadratic);
        let reach = window.reach + usize::from(has_implied);
        let freedom = freedom(work, join, window, reach);
        let unit = window.unit * work.setting.em / 1000.0;
        let mut fit =
            Fit::new(chain, &work.points, &freedom, chain.around(join, reach), work.lattice, unit);
        for index in chain.joins_around(join, reach) {
            let is_inner = || chain.around(join, window.reach).skip(1).any(|inner| inner == index);
            let goal = match index == join {
                true => Some(goal),
                false => neighbour_goal(work, index, window.is_generous && is_inner()),
            };
            demand(&mut fit, work, index, goal);
        }
        let mut placements = fit.solve(&mut work.trial, window.width).peekable();
        if placements.peek().is_none() {
            sink.refuse(Reason::Harm);
        }
        if placements.any(|moves| sink.offer(work, Proposal { moves, reach })) || sink.has_any() {
            return;
        }
    }
}

/// The window's free points. `reach` is how far moving them reshapes the contour.
fn freedom(work: &Work, target: usize, window: Window, reach: usize) -> Freedom {
    let (chain, options) = (work.chain, work.setting.options);
    let moves_nodes = chain.is_quadratic_at(target) || options.method != Method::Handles;
    let slides = |join: usize| {
        let measured = &work.joins[join];
        moves_nodes
            && measured.kind != JoinKind::Tangent
            && options.goal(measured, work.lattice).is_some()
            && !work.is_anchored(join)
    };
    let mut freedom = Freedom::of(chain, chain.around(target, window.reach), slides);
    for join in chain.joins_around(target, reach) {
        freedom.respect(chain, join, &work.joins[join]);
        if work.rough.contains(&join) {
            freedom.pin(chain, join);
        }
    }
    freedom.keep_to(work.lattice, &work.points);
    freedom
}

/// What a neighbour must keep or, in a generous window, may as well get.
fn neighbour_goal(work: &Work, join: usize, is_generous: bool) -> Option<Goal> {
    let measured = &work.joins[join];
    let goal = work.setting.options.goal(measured, work.lattice);
    let usual = Goal::Equal(DEFAULT_TOLERANCE);
    match goal {
        _ if measured.is_level() => Some(Goal::Level),
        Some(own @ Goal::Equal(tolerance)) if usual.is_met(measured) => {
            Some(if own.is_met(measured) && tolerance < DEFAULT_TOLERANCE { own } else { usual })
        }
        Some(own @ Goal::Equal(_)) if own.is_met(measured) => goal,
        Some(Goal::Equal(_)) if is_generous && !work.rough.contains(&join) => goal,
        _ => None,
    }
}

fn demand(fit: &mut Fit, work: &Work, join: usize, goal: Option<Goal>) {
    let measured = &work.joins[join];
    let (chain, is_coarse) = (work.chain, work.lattice.is_coarse());
    let arms = measured.meeting.arms();
    let is_line = [chain.before(join), join].map(|i| chain.segments[i].form == Form::Line);
    match goal {
        Some(goal @ Goal::Equal(tolerance)) if !is_coarse && !goal.is_met(measured) => {
            fit.demand(Demand::exactly(join, Measure::Ratio, 0.0, tolerance.max(0.01)));
        }
        Some(Goal::Equal(tolerance)) => {
            let demand = Demand::continuous(join, measured, tolerance);
            fit.demand(Demand { spread: demand.spread.max(0.002), ..demand });
        }
        Some(Goal::Level) => {
            let flat = Join::flat_curvature(work.setting.em);
            for side in (0..2).filter(|&side| !is_line[side]) {
                // Asking for no height is nearly linear; asking for no curvature lengthens handles for ever.
                let (unit, per_curvature) =
                    (arms[side].bend.length().max(1.0), 1.5 * arms[side].tangent.hypot2());
                let present = if measured.is_level() { measured.curvatures[side] } else { 0.0 };
                let [present, limit] =
                    [present, flat].map(|curvature| curvature * per_curvature / unit);
                fit.demand(Demand::within(join, Measure::Height { side, unit }, present, limit));
            }
        }
        // A smooth neighbour goes on bending as it does, or it would become another kind of join.
        None if measured.kind.is_smooth() => {
            for side in (0..2).filter(|&side| !is_line[side]) {
                fit.demand(Demand::same_bend(join, measured, side, work.setting.em, BEND_SPREAD));
            }
        }
        None => {}
    }
    if chain.segments[join].start.stored().is_none() {
        return;
    }
    if measured.kind.is_smooth() && measured.meeting.holds() == [false; 2] {
        fit.demand(Demand::no_kink(join, measured));
    }
    // Handles change length, and turn only as far as the lattice or a quadratic forces them to.
    let spread = if is_coarse || chain.is_quadratic_at(join) { HEADING_SPREAD } else { 1e-3 };
    for side in (0..2).filter(|&side| !is_line[side] && arms[side].holds() == [false; 2]) {
        fit.demand(Demand::soft(join, Measure::Heading { side, from: arms[side].tangent }, spread));
    }
}

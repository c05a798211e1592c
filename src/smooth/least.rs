//! The least-change method, which also serves `handles` and every quadratic.
//!
//! It frees the points near one join, and widens that window until the join can be fixed without
//! undoing its neighbours. Once a stroke or an extent has stood in the way, it steers round that.

use kurbo::{ParamCurve, ParamCurveExtrema};

use super::draft::Draft;
use super::goal::Goal;
use super::proposals::Proposals;
use super::window::Window;
use crate::fit::{Demand, Fit, Measure, Placements, Prices, Sample};
use crate::geometry::velocity;
use crate::harm::extent::SIDES;
use crate::harm::stroke::Gauge;
use crate::harm::{Harm, detail};
use crate::outline::{DEFAULT_TOLERANCE, Form, Join};

/// One try at a join.
#[derive(Clone, Copy)]
struct Attempt {
    /// The segments on each side whose points are free.
    reach: usize,
    /// Whether rough neighbours are solved along with it, so that they share the movement.
    fixes_neighbours: bool,
    /// How many lattice points are tried.
    tries: usize,
    /// The movement, in thousandths of an em, worth paying to meet a demand well.
    unit: f64,
    /// See [`Prices::point`].
    point: f64,
}

/// The first ones move the outline least, and the last ones try hardest. They price a point's own
/// movement differently, since some jumps need a long slide and others only a nudge.
const CUBIC_ATTEMPTS: [Attempt; 3] = [
    Attempt { reach: 1, fixes_neighbours: true, tries: 6, unit: 0.25, point: 0.01 },
    Attempt { reach: 2, fixes_neighbours: true, tries: 12, unit: 0.5, point: 0.04 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 24, unit: 2.0, point: 0.002 },
];
/// A quadratic has one off-curve point for a cubic's two, so it needs more segments.
const QUADRATIC_ATTEMPTS: [Attempt; 3] = [
    Attempt { reach: 2, fixes_neighbours: true, tries: 8, unit: 0.3, point: 0.01 },
    Attempt { reach: 2, fixes_neighbours: false, tries: 24, unit: 1.5, point: 0.04 },
    Attempt { reach: 3, fixes_neighbours: false, tries: 32, unit: 3.0, point: 0.002 },
];

/// How much of its curvature a rough neighbour may lose for the cost of one unit of movement.
const BEND_SPREAD: f64 = 0.8;
/// The same at a corner, once a proposal has bent a segment the other way there.
const CORNER_BEND_SPREAD: f64 = 0.5;
/// How far a tangent may turn, in radians, for the cost of one unit of movement.
const HEADING_SPREAD: f64 = 0.04;
/// The part of its allowance that a stroke may use for that cost.
const STROKE_SPREAD: f64 = 1.0;
/// The same for a small segment.
const DETAIL_SPREAD: f64 = 0.6;
/// How far an extent may move, in units, for that cost.
const EXTENT_SPREAD: f64 = 0.25;

pub(super) fn propose(proposals: &mut Proposals) {
    let sides = proposals.draft.outline().sides(proposals.task.join);
    let is_quadratic = sides.iter().any(|side| side.form == Form::Quadratic);
    let attempts = if is_quadratic { QUADRATIC_ATTEMPTS } else { CUBIC_ATTEMPTS };
    let join = proposals.task.join;
    for attempt in attempts {
        if try_window(proposals, &Window::around(proposals.draft, join, attempt.reach), attempt) {
            return;
        }
    }
    // What steering can avoid is worth a last, thorough try.
    if [Harm::Stroke, Harm::Detail, Harm::Extent, Harm::Inflection]
        .iter()
        .any(|&harm| proposals.has_met(harm))
    {
        let attempt = Attempt { tries: 48, unit: 1.0, point: 0.04, ..attempts[2] };
        let mut window = Window::around(proposals.draft, join, attempt.reach);
        if proposals.has_met(Harm::Stroke) {
            free_far_edges(proposals, &mut window);
        }
        try_window(proposals, &window, attempt);
    }
}

/// Says whether any proposal has been accepted.
fn try_window(proposals: &mut Proposals, window: &Window, attempt: Attempt) -> bool {
    let mut placements = solve(proposals, window, attempt).peekable();
    if placements.peek().is_none() {
        proposals.note(Harm::Neighbour.into());
    }
    for moves in placements {
        if proposals.offer(moves).is_ok() && proposals.has_enough() {
            break;
        }
    }
    !proposals.accepted.is_empty()
}

fn solve(proposals: &mut Proposals, window: &Window, attempt: Attempt) -> Placements {
    let (task, has_met) = (proposals.task, Harm::ALL.map(|harm| proposals.has_met(harm)));
    let (draft, guard) = (&*proposals.draft, &mut *proposals.guard);
    let freedom = window.freedom(draft, task.join);
    let unit = attempt.unit * draft.frame.em / 1000.0;
    let mut fit = Fit::new(
        &draft.now.points,
        &freedom,
        draft.lattice(task.join),
        Prices { unit, point: attempt.point },
    );
    let weighed = |&index: &usize| {
        let allowed =
            task.allowance.stroke * detail::allowed_drift(&draft.curves[index], draft.frame.em);
        let steered = if has_met[Harm::Detail as usize] {
            (unit / (DETAIL_SPREAD * allowed)).powi(2)
        } else {
            0.0
        };
        (draft.oriented(index), 1.0 + steered)
    };
    fit.stay_near(window.shaped.iter().map(weighed), &draft.drawn);
    for &join in &window.joins {
        let goal = match join == task.join {
            true => Some(task.goal),
            false => neighbour_goal(
                draft,
                join,
                attempt.fixes_neighbours && window.surrounds(draft, join),
            ),
        };
        let (sides, measured) = draft.oriented_join(join);
        let mut demands = demands(draft, join, &measured, goal);
        if has_met[Harm::Inflection as usize] && !measured.kind.is_smooth() {
            let is_bent = |&side: &usize| measured.meeting.curvatures()[side] != 0.0;
            let keep =
                |side| Demand::same_bend(&measured, side, draft.frame.em, CORNER_BEND_SPREAD);
            demands.extend((0..2).filter(is_bent).map(keep));
        }
        fit.demand(sides, demands);
    }
    if has_met[Harm::Extent as usize] {
        let contour = draft.outline().contour_of(task.join);
        keep_extents(&mut fit, draft, window, contour, guard.extents(contour).levels);
    }
    let totals = &mut guard.totals;
    if let Some(strokes) = totals.strokes.as_mut().filter(|_| has_met[Harm::Stroke as usize]) {
        window
            .shaped
            .iter()
            .for_each(|&segment| strokes.set_own(&totals.reference, segment, |_| f64::INFINITY));
        for gauge in strokes.across(&window.shaped) {
            if let Some(allowed) = task.allowance.at(gauge, strokes.limit) {
                keep_stroke(&mut fit, draft, gauge, allowed);
            }
        }
    }
    fit.solve(attempt.tries)
}

fn keep_stroke(fit: &mut Fit, draft: &Draft, gauge: &Gauge, allowance: f64) {
    let Some(edges) = gauge.read(draft.outline(), &draft.curves) else { return };
    let samples = [(edges[0], -1.0), (edges[1], 1.0)].map(|(edge, sign)| {
        // An edge that slides along itself stays where it is on the gauge.
        let normal = velocity(&draft.curves[edge.segment], edge.crossing.t).turn_90();
        let direction = normal * (sign / normal.dot(gauge.ray.direction));
        Sample { segment: draft.outline().segments[edge.segment], t: edge.crossing.t, direction }
    });
    fit.steer(&samples, -gauge.change(edges), STROKE_SPREAD * allowance);
}

/// Holds the outermost points of `contour` that lie between two nodes at their `levels`.
fn keep_extents(fit: &mut Fit, draft: &Draft, window: &Window, contour: usize, levels: [f64; 4]) {
    for &index in window.shaped.iter().filter(|&&s| draft.outline().contour_of(s) == contour) {
        let (segment, curve) = (draft.outline().segments[index], &draft.curves[index]);
        for t in curve.extrema() {
            for (direction, level) in SIDES.into_iter().zip(levels) {
                let short = level - curve.eval(t).to_vec2().dot(direction);
                if short <= 0.5 {
                    fit.steer(&[Sample { segment, t, direction }], short, EXTENT_SPREAD);
                }
            }
        }
    }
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

/// What a neighbour must keep or, if it `is_fixed_too`, may as well get.
fn neighbour_goal(draft: &Draft, join: usize, is_fixed_too: bool) -> Option<Goal> {
    let measured = &draft.now.joins[join];
    let goal = draft.frame.options.goal(measured, draft.lattice(join));
    let usual = Goal::Equal(DEFAULT_TOLERANCE);
    match goal {
        _ if measured.is_unmarked_and_continuous(draft.frame.em) => Some(usual),
        _ if measured.is_straight() => Some(Goal::Straight),
        Some(own @ Goal::Equal(tolerance)) if usual.is_met(measured) => {
            Some(if own.is_met(measured) && tolerance < DEFAULT_TOLERANCE { own } else { usual })
        }
        Some(own @ Goal::Equal(_)) if own.is_met(measured) => goal,
        Some(Goal::Equal(_)) if is_fixed_too && !draft.frame.exempt.contains(&join) => goal,
        _ => None,
    }
}

/// What a fit must do at `join`, which is `measured` in its contour's own direction.
fn demands(draft: &Draft, join: usize, measured: &Join, goal: Option<Goal>) -> Vec<Demand> {
    let (sides, em) = (draft.oriented_join(join).0, draft.frame.em);
    let (is_coarse, arms) = (draft.lattice(join).is_coarse(), measured.meeting.arms());
    let curved = || (0..2).filter(|&side| sides[side].form != Form::Line);
    let mut demands = Vec::with_capacity(6);
    match goal {
        Some(goal @ Goal::Equal(tolerance)) if !is_coarse && !goal.is_met(measured) => {
            demands.push(Demand::exactly(Measure::Ratio, 0.0, tolerance.max(0.01)));
        }
        Some(Goal::Equal(tolerance)) => {
            let demand = Demand::continuous(measured, tolerance);
            demands.push(Demand { spread: demand.spread.max(0.002), ..demand });
        }
        Some(Goal::Straight) => {
            demands.extend(curved().map(|side| Demand::straight(measured, side, em)))
        }
        // A smooth neighbour goes on bending as it does, or it would become another kind of join.
        None if measured.kind.is_smooth() => {
            demands.extend(curved().map(|side| Demand::same_bend(measured, side, em, BEND_SPREAD)));
        }
        None => {}
    }
    if sides[1].start.stored().is_none() {
        return demands;
    }
    if measured.looks_smooth && measured.meeting.holds() == [false; 2] {
        demands.push(Demand::no_kink(measured));
    }
    // Handles change length, and turn only as far as the lattice or a quadratic forces them to.
    let is_quadratic = sides.iter().any(|side| side.form == Form::Quadratic);
    let spread = if is_coarse || is_quadratic { HEADING_SPREAD } else { 1e-3 };
    for side in curved().filter(|&side| arms[side].holds() == [false; 2]) {
        demands.push(Demand::soft(Measure::Heading { side, from: arms[side].tangent }, spread));
    }
    demands
}

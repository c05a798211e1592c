//! Poses one least-change fit: what may move, what that costs, and what must hold.
//!
//! Once a harm has stopped a proposal, the fit is also steered away from that harm.

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, Rect};

use super::attempts::Attempt;
use super::demands::{add_demands, condition, neighbour_goal};
use super::draft::Draft;
use super::goal::Goal;
use super::guard::Guard;
use super::task::Task;
use super::window::Window;
use crate::fit::{Demand, Fit, Measure, Sample};
use crate::geometry::{including, velocity};
use crate::guard::extent::SIDES;
use crate::guard::stroke::Gauge;
use crate::guard::{Harm, detail, halfway_kink};
use crate::outline::DEFAULT_TOLERANCE;

/// Once a proposal has bent a segment the other way at a corner, how much of its curvature the
/// segment may lose there for the cost of one unit of movement.
const CORNER_BEND_SPREAD: f64 = 0.5;
/// The part of its allowance that a stroke may use for that cost.
const STROKE_SPREAD: f64 = 1.0;
/// The same for a small segment.
const DETAIL_SPREAD: f64 = 0.6;
/// How far an extent may move, in units, for that cost.
const EXTENT_SPREAD: f64 = 0.25;

pub(super) struct Posing<'p, 'a> {
    pub draft: &'p Draft<'a>,
    pub task: Task<'p>,
    pub window: &'p Window,
    pub attempt: Attempt,
    /// For each harm, whether it has stopped a proposal.
    pub is_met: [bool; Harm::ALL.len()],
}

impl Posing<'_, '_> {
    pub fn pose(&self, fit: &mut Fit, guard: &mut Guard) {
        let Self { draft, task, window, attempt, is_met } = *self;
        window.add_unknowns(&mut fit.freedom, draft, task.join, task.goal);
        let unit = attempt.prices(draft.frame.em, task.goal.is_repair()).unit;
        let weight = |segment: usize| match is_met[Harm::Detail as usize] {
            true => {
                let allowed = task.allowance.stroke
                    * detail::allowed_drift(&draft.curves[segment], draft.frame.em);
                1.0 + (unit / (DETAIL_SPREAD * allowed)).powi(2)
            }
            false => 1.0,
        };
        fit.stay_near(
            window.shaped.iter().map(|&s| (draft.oriented(s), weight(s))),
            &draft.now.points,
            &draft.drawn,
        );
        let mut demands = Vec::with_capacity(8);
        window
            .joins
            .iter()
            .for_each(|&(join, is_inner)| self.demand(fit, join, is_inner, &mut demands));
        let contour = draft.outline().contour_of(task.join);
        for &segment in window.shaped.iter().filter(|&&s| draft.outline().contour_of(s) == contour)
        {
            if bulges(&draft.curves[segment]) {
                keep_extents(fit, draft, segment, guard.extents(contour).levels);
            }
        }
        let totals = &mut guard.totals;
        if let Some(strokes) = totals.strokes.as_mut().filter(|_| is_met[Harm::Stroke as usize]) {
            for &segment in &window.shaped {
                strokes.survey(&totals.reference, segment);
            }
            for gauge in strokes.across(&window.shaped) {
                if let Some(allowed) = task.allowance.at(gauge, strokes.limit) {
                    keep_stroke(fit, draft, gauge, allowed);
                }
            }
        }
    }

    /// A join `is_inner` if both its sides are free. `demands` is scratch space.
    fn demand(&self, fit: &mut Fit, join: usize, is_inner: bool, demands: &mut Vec<Demand>) {
        let Self { draft, task, attempt, is_met, .. } = *self;
        let goal = match join == task.join && task.goal != Goal::InStep {
            true => Some(task.goal),
            false => neighbour_goal(draft, join, attempt.fixes_neighbours && is_inner),
        };
        let (oriented, em) = (draft.oriented_join(join), draft.frame.em);
        add_demands(demands, draft, join, &oriented, goal, task.goal.is_repair());
        let (sides, measured) = oriented;
        // While its tangent is free to turn, a kinked node is cheapest to make continuous as well.
        let [before, after] = measured.curvatures;
        if join == task.join
            && task.goal == Goal::Aligned
            && attempt.fixes_neighbours
            && before * after > 0.0
            && measured.flat == [false; 2]
        {
            demands.push(Demand::continuous(&measured, DEFAULT_TOLERANCE));
        }
        if is_met[Harm::Inflection as usize] && !measured.kind.is_smooth() {
            let is_bent = |&side: &usize| measured.meeting.curvatures()[side] != 0.0;
            let keep = |side| Demand::same_bend(&measured, side, em, CORNER_BEND_SPREAD);
            demands.extend((0..2).filter(is_bent).map(keep));
        }
        for bound in task.bounds.iter().filter(|bound| bound.join == join) {
            let other = if draft.orientation(join).is_reversed {
                bound.other.reversed()
            } else {
                bound.other
            };
            demands.push(Demand::no_halfway_kink(
                other,
                halfway_kink::allowed_offset(bound.excused, em),
            ));
        }
        for blend in task.blends.iter().filter(|blend| blend.join == join) {
            let [before, after] = blend.curvatures(draft.now.joins[join].meeting);
            let (rest, ratio) = if draft.orientation(join).is_reversed {
                (blend.rest.reversed(), after / before)
            } else {
                (blend.rest, before / after)
            };
            demands.push(Demand::within(
                Measure::BlendedRatio { weight: blend.weight, rest },
                ratio.abs().ln(),
                DEFAULT_TOLERANCE,
            ));
        }
        let is_required = join == task.join && !task.is_shared();
        fit.demand(
            &sides,
            &draft.now.points,
            demands,
            condition(draft, join, goal, is_required, task.goal.is_repair()),
        );
        demands.clear();
    }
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

/// Whether `curve` may reach beyond both its ends, in x or in y.
fn bulges(curve: &CubicBez) -> bool {
    let ends = including(Rect::from_origin_size(curve.p0, (0.0, 0.0)), curve.p3);
    including(including(ends, curve.p1), curve.p2).area() > ends.area() + 1e-6
}

/// Holds the outermost points of a contour at their `levels`, where they lie within `segment`.
fn keep_extents(fit: &mut Fit, draft: &Draft, segment: usize, levels: [f64; 4]) {
    let (curve, segment) = (&draft.curves[segment], draft.outline().segments[segment]);
    for t in curve.extrema() {
        for (direction, level) in SIDES.into_iter().zip(levels) {
            let short = level - curve.eval(t).to_vec2().dot(direction);
            if short <= 0.5 {
                fit.steer(&[Sample { segment, t, direction }], short, EXTENT_SPREAD);
            }
        }
    }
}

//! One least-change problem, from its costs and demands to points on the lattice.
//!
//! With x the unknown movements, it minimises
//!
//! ```text
//!   Σ (movement along the normal / unit)²  +  point · |x / unit|²  +  Σ (miss / spread)²
//! ```
//!
//! over samples of the outline and over the demands. The first two are quadratic in x, and the
//! misses are not, so Gauss–Newton iterates to the exact optimum (Nocedal and Wright, "Numerical
//! Optimization", chapter 10). On a coarse lattice, the quadratic model about that optimum is then
//! searched for the lattice points nearest to it. Cubics and quadratics are alike here, since the
//! unknowns are stored points.
//!
//! Where a curvature is zero or a handle has no length, a demand has no gradient. The equations then
//! hold a NaN, and the fit gives no result.
//!
//! All is computed from differences of points, so a shifted copy of a problem gets the same answer.

use std::array::from_fn;
use std::ops::Range;

use kurbo::Vec2;

use super::beam;
use super::demand::{Aim, Demand};
use super::freedom::{Coordinate, Freedom};
use super::matrix::{Matrix, dot};
use super::placements::Placements;
use super::shaping::{Influence, Shaping};
use crate::geometry::{Arm, Meeting, velocity};
use crate::outline::{ContourPoint, Form, Lattice, Segment};

/// Where along each segment its movement is measured. Four samples pin down a cubic.
const SAMPLES: [f64; 4] = [0.1, 0.37, 0.63, 0.9];
/// Most problems settle in three steps. One that takes more than this has no solution nearby,
/// though one with limits gets three times as many.
const MAX_STEPS: usize = 12;
/// A small fix within limits gets this many steps, and then each must cut the worst miss to this
/// share of the least so far. Those that stall have limits that rule each other out.
const STEPS_TO_SETTLE: usize = 4;
const PROGRESS: f64 = 0.9;
/// Curvature goes with a handle's inverse square, so a step that corrects a larger miss overshoots.
const LONGEST_STEP: f64 = 0.7;

/// How exactly the optimum is sought.
struct Accuracy {
    /// How many times more a firm demand weighs than its spread alone would make it.
    firmness: f64,
    /// The miss, in a demand's own terms, from which one more step is enough.
    settled: f64,
}

/// Rounding blurs the optimum anyway, and a soft one leaves the outline nearer to where it was.
const ON_A_GRID: Accuracy = Accuracy { firmness: 30.0, settled: 0.25 };
/// As firm as can be while the equations keep half their digits.
const OFF_THE_GRID: Accuracy = Accuracy { firmness: 1e8, settled: 1e-6 };

/// What movement costs.
#[derive(Clone, Copy)]
pub(crate) struct Prices {
    /// Moving the outline this far costs as much as missing a demand by its spread.
    pub unit: f64,
    /// The cost of moving a point, relative to moving the outline as far. With less, points slide a
    /// long way along the outline, where the model is poor; with more, the outline moves farther.
    pub point: f64,
    /// Whether rounding may give up some of a demand's room to move the outline less. That suits a
    /// small fix. After a large one, the pull back would be stronger than any demand.
    pub may_give_way: bool,
    /// The most that rounding may add to the cost. Only the best placement may be dearer.
    pub dearest: f64,
}

/// A point of the outline, and the direction in which its movement is counted.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub segment: Segment,
    pub t: f64,
    pub direction: Vec2,
}

/// A join that has demands on it.
struct Subject {
    meeting: Meeting,
    /// Its parts of [`Fit::levers`] and [`Fit::demands`].
    levers: Range<usize>,
    demands: Range<usize>,
}

pub(crate) struct Fit<'a> {
    points: &'a [ContourPoint],
    freedom: &'a Freedom,
    lattice: Lattice,
    prices: Prices,
    /// The movement's cost is xᵀ·cost·x + 2·slope·x.
    cost: Matrix,
    slope: Vec<f64>,
    subjects: Vec<Subject>,
    demands: Vec<Demand>,
    /// Unknowns, each with how it moves the five vectors of `Measure::linearize`.
    levers: Vec<(usize, [Vec2; 5])>,
    /// How the unknowns shape each segment that has been asked about.
    shaping: Shaping<'a>,
    /// Scratch space for one equation's unknowns and their factors.
    row: Vec<(usize, f64)>,
}

impl<'a> Fit<'a> {
    pub fn new(
        points: &'a [ContourPoint],
        freedom: &'a Freedom,
        lattice: Lattice,
        prices: Prices,
    ) -> Self {
        let unit = prices.unit;
        Self {
            points,
            freedom,
            lattice,
            prices,
            cost: Matrix::diagonal(freedom.count, prices.point / (unit * unit)),
            slope: vec![0.0; freedom.count],
            subjects: Vec::with_capacity(12),
            demands: Vec::with_capacity(24),
            levers: Vec::with_capacity(64),
            shaping: Shaping::new(freedom),
            row: Vec::with_capacity(16),
        }
    }

    /// Counts the movement of `segments`, which must be all that the unknowns shape, from where
    /// `drawn` has them. Each comes with a weight, which is usually 1.
    pub fn stay_near(
        &mut self,
        segments: impl Iterator<Item = (Segment, f64)>,
        drawn: &[ContourPoint],
    ) {
        let per_unit = (self.prices.unit * self.prices.unit).recip();
        for first in self.firsts() {
            let moved = self.points[first.point].at - drawn[first.point].at;
            self.slope[first.unknown] += self.prices.point * per_unit * moved.dot(first.along);
        }
        let mut rows: Vec<(usize, [f64; SAMPLES.len()])> = Vec::with_capacity(12);
        for (segment, weight) in segments {
            let own = self.shaping.of(&segment);
            if own.is_empty() {
                continue;
            }
            let (was, now) = (segment.shape(drawn), segment.shape(self.points));
            let start = segment.start.at(self.points) - segment.start.at(drawn);
            let moved = [
                start,
                start + (now.p1 - was.p1),
                start + (now.p2 - was.p2),
                start + (now.p3 - was.p3),
            ];
            // Along the mean of the two normals, sliding round a circle is no movement.
            let normals = SAMPLES.map(|t| {
                let normal = (velocity(&was, t) + velocity(&now, t)).turn_90();
                normal
                    * (weight * per_unit / (normal.hypot2().max(1e-12) * SAMPLES.len() as f64))
                        .sqrt()
            });
            let across = |controls: &[Vec2; 4]| {
                from_fn(|sample| evaluate(controls, SAMPLES[sample]).dot(normals[sample]))
            };
            let present = across(&moved);
            rows.clear();
            rows.extend(own.iter().map(|(unknown, controls)| (*unknown, across(controls))));
            self.cost.add_squares(&rows);
            for (unknown, factors) in &rows {
                self.slope[*unknown] += dot(&present, factors);
            }
        }
    }

    /// Prefers the `samples`' movements to add up to `wanted`, give or take `spread`.
    pub fn steer(&mut self, samples: &[Sample], wanted: f64, spread: f64) {
        self.row.clear();
        for Sample { segment, t, direction } in samples {
            for (unknown, controls) in self.shaping.of(segment) {
                let factor = evaluate(controls, *t).dot(*direction);
                let place = self.row.iter().rposition(|term| term.0 <= *unknown);
                match place.filter(|&place| self.row[place].0 == *unknown) {
                    Some(same) => self.row[same].1 += factor,
                    None => {
                        self.row.insert(place.map_or(0, |before| before + 1), (*unknown, factor))
                    }
                }
            }
        }
        let weight = (spread * spread).recip();
        self.cost.add_square(&self.row, weight);
        for &(unknown, factor) in &self.row {
            self.slope[unknown] -= weight * wanted * factor;
        }
    }

    /// Makes `demands` of the join between two segments.
    pub fn demand(
        &mut self,
        [before, after]: [Segment; 2],
        demands: impl IntoIterator<Item = Demand>,
    ) {
        let (first_lever, first_demand) = (self.levers.len(), self.demands.len());
        let [mut a, mut b] = self.shaping.of_both([&before, &after]);
        // Both lists ascend, so they merge like a zip fastener.
        while let Some(unknown) = a.first().into_iter().chain(b.first()).map(|own| own.0).min() {
            let take = |list: &mut &[Influence]| match list.split_first() {
                Some((&(own, controls), rest)) if own == unknown => {
                    *list = rest;
                    controls
                }
                _ => [Vec2::ZERO; 4],
            };
            let (a, b) = (take(&mut a), take(&mut b));
            let arm = |segment: Segment, whole: Vec2, tangent: Vec2, bend: Vec2| match segment.form
            {
                Form::Line => [whole, Vec2::ZERO],
                _ => [tangent, bend],
            };
            let [u, u_bend] = arm(before, a[3] - a[0], a[3] - a[2], a[1] - a[2]);
            let [v, v_bend] = arm(after, b[3] - b[0], b[1] - b[0], b[2] - b[1]);
            self.levers.push((unknown, [u, u_bend, v, v_bend, b[0]]));
        }
        if self.levers.len() > first_lever {
            self.demands.extend(demands);
            self.subjects.push(Subject {
                meeting: before.meeting(&after, self.points),
                levers: first_lever..self.levers.len(),
                demands: first_demand..self.demands.len(),
            });
        }
    }

    /// Up to `tries` placements on the lattice, most promising first. Each still needs judging.
    pub fn solve(mut self, tries: usize) -> Placements {
        let mut system = self.cost.clone();
        let found = self.optimum(&mut system).and_then(|best| self.round(&mut system, best, tries));
        Placements::new(self.freedom, self.points, self.lattice, found.unwrap_or_default())
    }

    /// The first coordinate of each unknown. The rest are its images.
    fn firsts(&self) -> impl Iterator<Item = Coordinate> + use<'a> {
        self.freedom.coordinates.chunk_by(|a, b| a.unknown == b.unknown).map(|same| same[0])
    }

    /// The exact solution. `system` is scratch space.
    fn optimum(&mut self, system: &mut Matrix) -> Option<Vec<f64>> {
        let is_coarse = self.lattice.is_coarse();
        let Accuracy { firmness, settled } = if is_coarse { ON_A_GRID } else { OFF_THE_GRID };
        let has_limits = self.demands.iter().any(|demand| matches!(demand.aim, Aim::Within(_)));
        // A large fix within limits zigzags to its solution.
        let may_stall = is_coarse && has_limits && self.prices.may_give_way;
        let steps = MAX_STEPS * if has_limits { 3 } else { 1 };
        let mut movement = vec![0.0; self.freedom.count];
        let (mut last, mut caution, mut least_miss) = (Vec::new(), 1.0, f64::INFINITY);
        for taken in 0..steps {
            let (step, worst) = self.step(system, &movement, Some(firmness))?;
            // Steps can swing to and fro across a limit, which holds only on one side.
            if has_limits && dot(&step, &last) < 0.0 {
                caution *= 0.6;
            }
            let damping = (LONGEST_STEP / worst).min(1.0) * caution;
            movement.iter_mut().zip(&step).for_each(|(total, step)| *total += step * damping);
            // A limit that a step has just passed is only noticed by the next one.
            let least = if !is_coarse {
                1e-3
            } else if has_limits {
                0.2
            } else {
                f64::INFINITY
            };
            if worst < settled && step.iter().all(|step| step.abs() < least) {
                break;
            }
            // The steps that are left, with rounding, cannot correct such a miss.
            let is_hopeless = worst > LONGEST_STEP * (steps - taken) as f64 + 2.0;
            if is_hopeless
                || (may_stall && taken >= STEPS_TO_SETTLE && worst > PROGRESS * least_miss)
            {
                return None;
            }
            (last, least_miss) = (step, worst.min(least_miss));
        }
        movement.iter().all(|distance| distance.is_finite()).then_some(movement)
    }

    /// Movements near `optimum` that end on the lattice, one after the other.
    fn round(&mut self, system: &mut Matrix, optimum: Vec<f64>, tries: usize) -> Option<Vec<f64>> {
        if !self.lattice.is_coarse() {
            return Some(optimum);
        }
        let (mut centre, _) = self.step(system, &optimum, None)?;
        // How far each unknown now lies past its nearest lattice point.
        let past = |first: Coordinate| {
            let value = self.points[first.point].at.to_vec2().dot(first.along);
            value - self.lattice.snap(value)
        };
        let past: Vec<f64> = self.firsts().map(past).collect();
        (0..centre.len()).for_each(|unknown| centre[unknown] += optimum[unknown] + past[unknown]);
        let mut found = beam::nearest(system, &centre, self.lattice, tries, self.prices.dearest);
        found.iter_mut().zip(past.iter().cycle()).for_each(|(value, past)| *value -= past);
        Some(found)
    }

    /// The Gauss–Newton step from `movement`, and the worst miss of a firm demand there. `system`
    /// is left with the Cholesky factor of the quadratic model.
    ///
    /// With a `firmness`, firm demands weigh that much more and pull to their aims. Without, every
    /// demand pulls to its centre, which leaves the most room for rounding.
    fn step(
        &mut self,
        system: &mut Matrix,
        movement: &[f64],
        firmness: Option<f64>,
    ) -> Option<(Vec<f64>, f64)> {
        system.copy_from(&self.cost);
        let mut downhill = self.cost.times(movement);
        downhill.iter_mut().zip(&self.slope).for_each(|(sum, slope)| *sum = -(*sum + slope));
        let is_held = firmness.is_none() && !self.prices.may_give_way;
        if is_held {
            downhill.fill(0.0);
        }
        let mut worst = 0.0_f64;
        for subject in &self.subjects {
            let levers = &self.levers[subject.levers.clone()];
            let (meeting, node) = moved(subject.meeting, levers, movement);
            for demand in &self.demands[subject.demands.clone()] {
                let (value, gradient) = demand.measure.linearize(meeting, node);
                let (scale, spread) = (demand.measure.scale(), demand.spread);
                let (weight, miss) = match (firmness, demand.aim) {
                    (None, Aim::Soft) if is_held => (spread.powi(-2), 0.0),
                    (_, Aim::Soft) | (None, Aim::At(_)) => (spread.powi(-2), value - demand.centre),
                    (Some(firmness), Aim::At(aim)) => (firmness * spread.powi(-2), value - aim),
                    (Some(_), Aim::Within(limit)) if value.abs() <= limit => continue,
                    (Some(firmness), Aim::Within(limit)) => {
                        (firmness * spread.powi(-2), value - limit.copysign(value))
                    }
                    // Rounding may use the room that is left.
                    (None, Aim::Within(limit)) => {
                        ((spread + (limit - value.abs()).max(0.0)).powi(-2), 0.0)
                    }
                };
                if firmness.is_some() && !matches!(demand.aim, Aim::Soft) {
                    worst = worst.max((miss / scale).abs());
                }
                self.row.clear();
                self.row.extend(levers.iter().filter_map(|(unknown, lever)| {
                    let slope: f64 = gradient.iter().zip(lever).map(|(g, by)| g.dot(*by)).sum();
                    (slope != 0.0).then_some((*unknown, slope))
                }));
                system.add_square(&self.row, weight);
                for &(unknown, slope) in &self.row {
                    downhill[unknown] -= weight * miss * slope;
                }
            }
        }
        system.factor()?;
        system.solve(&mut downhill);
        Some((downhill, worst))
    }
}

/// A join after `movement`, and how far its node has moved.
fn moved(meeting: Meeting, levers: &[(usize, [Vec2; 5])], movement: &[f64]) -> (Meeting, Vec2) {
    let Meeting { before, after } = meeting;
    let mut sum = [before.tangent, before.bend, after.tangent, after.bend, Vec2::ZERO];
    for (unknown, lever) in levers {
        (0..5).for_each(|vector| sum[vector] += lever[vector] * movement[*unknown]);
    }
    let (before, after) =
        (Arm { tangent: sum[0], bend: sum[1] }, Arm { tangent: sum[2], bend: sum[3] });
    (Meeting { before, after }, sum[4])
}

/// The cubic with these `controls`, at `t`.
#[inline(always)]
fn evaluate([a, b, c, d]: &[Vec2; 4], t: f64) -> Vec2 {
    let s = 1.0 - t;
    *a * (s * s * s) + *b * (3.0 * s * s * t) + *c * (3.0 * s * t * t) + *d * (t * t * t)
}

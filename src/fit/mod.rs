//! The least visible change of some stored points that meets demands on their joins.
//!
//! The cost is the outline's squared movement along its normal, with a small penalty on the
//! points' own movement. Gauss–Newton finds the exact optimum; on a coarse lattice, a beam search
//! of the same quadratic model then finds the lattice points nearest to it. Cubic and quadratic
//! segments are alike here, since the unknowns are stored points.

mod beam;
mod demand;
mod freedom;
mod matrix;

use kurbo::{ParamCurve, ParamCurveDeriv, Point, Vec2};

pub(crate) use demand::{Demand, Measure};
pub(crate) use freedom::Freedom;

use crate::outline::{Chain, Lattice, Moves, StoredPoint};
use matrix::Matrix;

/// The cost of moving a point, relative to moving the outline as far. It keeps points from sliding
/// a long way along the outline for a gain that nobody can see.
const POINT_PENALTY: f64 = 0.004;
/// Where along each segment its movement is measured.
const SAMPLES: [f64; 4] = [0.1, 0.37, 0.63, 0.9];
const MAX_STEPS: usize = 12;

/// One unknown: a coordinate of a stored point.
#[derive(Clone, Copy, Debug)]
struct Unknown {
    point: usize,
    axis: usize,
}

/// A problem on one stretch of a contour.
pub(crate) struct Fit<'a> {
    chain: &'a Chain,
    lattice: Lattice,
    unknowns: Vec<Unknown>,
    /// The present value of each unknown, from which movement is counted.
    origin: Vec<f64>,
    cost: Matrix,
    /// Each demand, with its range of `levers`.
    demands: Vec<(Demand, std::ops::Range<usize>)>,
    /// Unknowns, each with how much it moves the five vectors of [`Measure::linearize`].
    levers: Vec<(usize, [f64; 5])>,
}

impl<'a> Fit<'a> {
    /// `segments` must include all that the free points shape. Moving the outline by `unit` costs
    /// as much as missing a demand by its spread.
    pub fn new(
        chain: &'a Chain,
        points: &[StoredPoint],
        freedom: &Freedom,
        segments: impl Iterator<Item = usize>,
        lattice: Lattice,
        unit: f64,
    ) -> Self {
        let unknowns: Vec<_> =
            freedom.coordinates().map(|(point, axis)| Unknown { point, axis }).collect();
        let origin =
            unknowns.iter().map(|u| component(points[u.point].at.to_vec2(), u.axis)).collect();
        let mut cost = Matrix::diagonal(unknowns.len(), POINT_PENALTY / (unit * unit));
        let (mut shaping, mut row) = (Vec::with_capacity(8), Vec::with_capacity(8));
        for segment in segments.map(|index| &chain.segments[index]) {
            shaping.clear();
            let own = unknowns.iter().enumerate().filter(|(_, u)| segment.uses(u.point));
            shaping.extend(own.map(|(index, u)| (index, u.axis, segment.weights(u.point))));
            let velocity = segment.curve(points).deriv();
            for t in SAMPLES.into_iter().filter(|_| !shaping.is_empty()) {
                let normal = velocity.eval(t).to_vec2().turn_90();
                let s = 1.0 - t;
                let basis = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
                row.clear();
                row.extend(shaping.iter().map(|(index, axis, weights)| {
                    let follows: f64 = basis.iter().zip(weights).map(|(b, w)| b * w).sum();
                    (*index, follows * component(normal, *axis))
                }));
                let scale = normal.hypot2().max(1e-12) * SAMPLES.len() as f64 * unit * unit;
                cost.add_square(&row, scale.recip());
            }
        }
        let (demands, levers) = (Vec::with_capacity(24), Vec::with_capacity(64));
        Self { chain, lattice, unknowns, origin, cost, demands, levers }
    }

    pub fn demand(&mut self, demand: Demand) {
        if let Some((_, range)) = self.demands.last().filter(|(last, _)| last.join == demand.join) {
            self.demands.push((demand, range.clone()));
            return;
        }
        let first = self.levers.len();
        let before = &self.chain.segments[self.chain.before(demand.join)];
        let after = &self.chain.segments[demand.join];
        for (index, unknown) in self.unknowns.iter().enumerate() {
            if before.uses(unknown.point) || after.uses(unknown.point) {
                let (a, b) = (before.weights(unknown.point), after.weights(unknown.point));
                self.levers
                    .push((index, [a[3] - a[2], a[1] - a[2], b[1] - b[0], b[2] - b[1], b[0]]));
            }
        }
        self.demands.push((demand, first..self.levers.len()));
    }

    /// Up to `width` placements on the lattice, most promising first; each still needs verifying.
    /// `points` is scratch space, and is left as it was.
    pub fn solve(
        &self,
        points: &mut [StoredPoint],
        width: usize,
    ) -> impl Iterator<Item = Moves> + use<> {
        let values =
            self.optimum(points).and_then(|optimum| self.placements(points, &optimum, width));
        self.write(points, &vec![0.0; self.unknowns.len()]);
        let present: Vec<(Unknown, Point)> =
            self.unknowns.iter().map(|&u| (u, points[u.point].at)).collect();
        let (values, count) = (values.unwrap_or_default(), present.len());
        (0..values.len() / count.max(1)).map(move |placement| {
            let mut moves: Vec<(usize, Point)> = Vec::with_capacity(count);
            for (&(unknown, at), &value) in present.iter().zip(&values[placement * count..]) {
                let at = moves.pop_if(|last| last.0 == unknown.point).map_or(at, |last| last.1);
                moves.push((unknown.point, with_component(at, unknown.axis, value)));
            }
            Moves(moves)
        })
    }

    /// The exact solution, as movements from the origin.
    fn optimum(&self, points: &mut [StoredPoint]) -> Option<Vec<f64>> {
        // A coarse lattice blurs the solution anyway, so it needs less precision.
        let (firmness, settled) = if self.lattice.is_coarse() { (30.0, 0.25) } else { (1e8, 1e-6) };
        let mut movement = vec![0.0; self.unknowns.len()];
        for _ in 0..MAX_STEPS {
            let (mut model, mut step, worst) = self.model(points, &movement, Some(firmness));
            model.factor()?;
            model.solve(&mut step);
            // Curvature goes with a handle's inverse square, so a long step overshoots.
            let damping = (0.7 / worst).min(1.0);
            movement.iter_mut().zip(&step).for_each(|(total, step)| *total += step * damping);
            self.write(points, &movement);
            if worst < settled && (self.lattice.is_coarse() || step.iter().all(|s| s.abs() < 1e-3))
            {
                break;
            }
        }
        movement.iter().all(|distance| distance.is_finite()).then_some(movement)
    }

    /// The coordinates of each placement, one after the other.
    fn placements(
        &self,
        points: &[StoredPoint],
        optimum: &[f64],
        width: usize,
    ) -> Option<Vec<f64>> {
        let exact = self.origin.iter().zip(optimum);
        if !self.lattice.is_coarse() {
            let stays = self.lattice.step().max(2e-7) / 2.0;
            let place = |(old, by): (&f64, &f64)| {
                if by.abs() < stays { *old } else { self.lattice.snap(old + by) }
            };
            return Some(exact.map(place).collect());
        }
        let (mut model, mut centre, _) = self.model(points, optimum, None);
        model.factor()?;
        model.solve(&mut centre);
        centre.iter_mut().zip(exact).for_each(|(centre, (old, by))| *centre += old + by);
        Some(beam::nearest(&model, &centre, self.lattice, width))
    }

    /// The normal equations about `points`, and the worst miss of a firm demand, in its own terms.
    ///
    /// With a `firmness`, firm demands weigh that much more and pull to their aims. Without, every
    /// demand pulls to its centre, which leaves the most room for rounding.
    fn model(
        &self,
        points: &[StoredPoint],
        movement: &[f64],
        firmness: Option<f64>,
    ) -> (Matrix, Vec<f64>, f64) {
        let mut matrix = self.cost.clone();
        let mut downhill = self.cost.times(movement);
        downhill.iter_mut().for_each(|slope| *slope = -*slope);
        let (mut row, mut worst) = (Vec::with_capacity(12), 0.0_f64);
        for (demand, levers) in self.demands.iter().filter(|(_, levers)| !levers.is_empty()) {
            let meeting = self.chain.meeting(demand.join, points);
            let (value, gradient) =
                demand.measure.linearize(meeting, self.chain.node(demand.join, points));
            let (weight, miss) = match (firmness, demand.aim) {
                (Some(firmness), Some(aim)) => {
                    worst = worst.max(((value - aim) / demand.measure.scale()).abs());
                    (firmness, value - aim)
                }
                _ => (1.0, value - demand.centre),
            };
            let weight = weight / (demand.spread * demand.spread);
            row.clear();
            row.extend(self.levers[levers.clone()].iter().filter_map(|(index, lever)| {
                let axis = self.unknowns[*index].axis;
                let slope: f64 =
                    gradient.iter().zip(lever).map(|(g, by)| component(*g, axis) * by).sum();
                (slope != 0.0).then_some((*index, slope))
            }));
            matrix.add_square(&row, weight);
            row.iter().for_each(|&(index, slope)| downhill[index] -= weight * miss * slope);
        }
        (matrix, downhill, worst)
    }

    fn write(&self, points: &mut [StoredPoint], movement: &[f64]) {
        for ((unknown, old), by) in self.unknowns.iter().zip(&self.origin).zip(movement) {
            let at = &mut points[unknown.point].at;
            *at = with_component(*at, unknown.axis, old + by);
        }
    }
}

fn component(vector: Vec2, axis: usize) -> f64 {
    if axis == 0 { vector.x } else { vector.y }
}

fn with_component(point: Point, axis: usize, value: f64) -> Point {
    if axis == 0 { Point::new(value, point.y) } else { Point::new(point.x, value) }
}

//! What moving the unknowns costs, before any demand on a join. All of it is quadratic in them.

use std::array::from_fn;

use kurbo::{CubicBez, Vec2};

use super::freedom::{Drive, Freedom};
use super::system::{Equations, System};
use crate::geometry::velocity;
use crate::outline::{ContourPoint, Form, Segment};

/// Where along each segment its movement is measured. Four samples pin down a cubic.
const SAMPLES: [f64; 4] = [0.1, 0.37, 0.63, 0.9];
type Sampled = [f64; SAMPLES.len()];
/// How many times as far a quadratic counts as moved when it tilts, and when it bows. A run of them
/// then gives way as a whole, instead of rippling.
const TILT: f64 = 1.5;
const BOW: f64 = 3.0;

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
}

impl Prices {
    /// What the square of a point's movement costs.
    pub(super) fn inertia(self) -> f64 {
        self.point * self.unit.powi(-2)
    }
}

/// A point of the outline, and the direction in which its movement is counted.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub segment: Segment,
    pub t: f64,
    pub direction: Vec2,
}

pub(super) struct Cost {
    pub prices: Prices,
    pub system: System,
    /// Scratch space.
    equation: Equations<1>,
    samples: Equations<{ SAMPLES.len() }>,
}

impl Cost {
    pub fn new(prices: Prices) -> Self {
        let (equation, samples) = (Equations::default(), Equations::default());
        Self { prices, system: System::default(), equation, samples }
    }

    /// Starts again, with only the distance of the free `points` from where `drawn` has them.
    pub fn reset(&mut self, freedom: &Freedom, points: &[ContourPoint], drawn: &[ContourPoint]) {
        let back =
            |&(point, along): &(usize, Vec2)| (drawn[point].at - points[point].at).dot(along);
        self.system.reset(self.prices.inertia(), freedom.unknowns.iter().map(back));
    }

    /// Adds the movement of `segment` along its normal, times `weight`.
    #[inline]
    pub fn add_segment(
        &mut self,
        freedom: &Freedom,
        (segment, weight): (Segment, f64),
        points: &[ContourPoint],
        drawn: &[ContourPoint],
    ) {
        let per_unit = self.prices.unit.powi(-2);
        // Along the mean of the old and the new normal, sliding round a circle is no movement.
        let (origin, mut sum) = (points[segment.start.0].at, [Vec2::ZERO; 4]);
        for (point, weights) in segment.stencil() {
            let both = (drawn[point].at - origin) + (points[point].at - origin);
            sum = from_fn(|control| sum[control] + both * weights[control]);
        }
        let sum = CubicBez::new(
            sum[0].to_point(),
            sum[1].to_point(),
            sum[2].to_point(),
            sum[3].to_point(),
        );
        let ahead: [Vec2; SAMPLES.len()] = from_fn(|sample| velocity(&sum, SAMPLES[sample]));
        let scales: Sampled = from_fn(|sample| (ahead[sample].hypot2() + 1e-12).sqrt().recip());
        let normal_x: Sampled = from_fn(|sample| -ahead[sample].y * scales[sample]);
        let normal_y: Sampled = from_fn(|sample| ahead[sample].x * scales[sample]);
        let mut wanted = [0.0; SAMPLES.len()];
        for (point, &weights) in segment.stencil() {
            let share: Sampled = from_fn(|sample| evaluate(weights, SAMPLES[sample]));
            let by_x: Sampled = from_fn(|sample| share[sample] * normal_x[sample]);
            let by_y: Sampled = from_fn(|sample| share[sample] * normal_y[sample]);
            let [by_x, by_y] = match segment.form {
                Form::Quadratic => [stiffened(by_x), stiffened(by_y)],
                _ => [by_x, by_y],
            };
            let back = drawn[point].at - points[point].at;
            wanted =
                from_fn(|sample| wanted[sample] + by_x[sample] * back.x + by_y[sample] * back.y);
            if let Some(Drive { unknowns: [x, y], signs }) = freedom.drive(point) {
                self.samples.add(x, from_fn(|sample| by_x[sample] * signs.x));
                self.samples.add(y, from_fn(|sample| by_y[sample] * signs.y));
            }
        }
        self.system.take(&mut self.samples, wanted, weight * per_unit / SAMPLES.len() as f64);
    }

    /// Adds how far the sum of the `samples`' movements is from `wanted`, in steps of `spread`.
    pub fn steer(&mut self, freedom: &Freedom, samples: &[Sample], wanted: f64, spread: f64) {
        for Sample { segment, t, direction } in samples {
            for (point, &weights) in segment.stencil() {
                if let Some(drive) = freedom.drive(point) {
                    let by = *direction * evaluate(weights, *t);
                    self.equation.add(drive.unknowns[0], [by.x * drive.signs.x]);
                    self.equation.add(drive.unknowns[1], [by.y * drive.signs.y]);
                }
            }
        }
        self.system.take(&mut self.equation, [wanted], spread.powi(-2));
    }
}

/// The cubic with these `controls`, at `t`.
#[inline(always)]
fn evaluate([a, b, c, d]: [f64; 4], t: f64) -> f64 {
    let s = 1.0 - t;
    a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
}

/// A segment's movement, with its tilt and its bow magnified.
#[inline(always)]
fn stiffened([a, b, c, d]: Sampled) -> Sampled {
    let (mean, bowed) = (((a + d) + (b + c)) / 4.0, ((a + d) - (b + c)) / 4.0 * (BOW - TILT));
    let tilted = |value: f64| mean + TILT * (value - mean);
    [tilted(a) + bowed, tilted(b) - bowed, tilted(c) - bowed, tilted(d) + bowed]
}

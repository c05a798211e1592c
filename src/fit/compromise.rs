//! A fit that always has an answer: where its limits rule each other out, the cheapest give way.
//!
//! A miss costs its square up to a point, and only its size from there on (Huber's loss). So a limit
//! holds until keeping it costs more than its price, a few limits take all of the miss, and the answer
//! moves steadily with the problem. Each Gauss–Newton step is searched along, so that the cost falls.

use std::ops::RangeInclusive;

use kurbo::Vec2;

use super::demand::Measure;
use super::freedom::Freedom;
use super::subject::Subject;
use super::system::{Equations, System};
use crate::geometry::AXES;
use crate::outline::{ContourPoint, Lattice, Moves, Segment};

const MAX_STEPS: usize = 60;
/// A step shorter than this, in font units, is the last.
const SETTLED: f64 = 1e-5;
/// The most that a step is lengthened, and how often it is halved.
const LONGEST: f64 = 8.0;
const HALVINGS: usize = 12;

/// Where a measure should be, and what it costs to be elsewhere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    measure: Measure,
    range: [f64; 2],
    /// A miss costs its square times `stiffness`, until it is as large as `give`.
    stiffness: f64,
    give: f64,
}

impl Limit {
    /// A preference for `value`. Missing it by `spread` costs 1.
    pub fn near(measure: Measure, value: f64, spread: f64) -> Self {
        Self { measure, range: [value; 2], stiffness: spread.powi(-2), give: 2.0 * spread }
    }

    /// `measure` stays in `range`, give or take `give`, unless a miss of 1 would save over `price`.
    pub fn firm(measure: Measure, range: RangeInclusive<f64>, give: f64, price: f64) -> Self {
        Self { measure, range: range.into_inner().into(), stiffness: price / (2.0 * give), give }
    }

    fn miss(&self, value: f64) -> f64 {
        value - value.max(self.range[0]).min(self.range[1])
    }

    fn cost(&self, value: f64) -> f64 {
        let miss = self.miss(value).abs();
        let square = miss.min(self.give);
        self.stiffness * square * (2.0 * miss - square)
    }

    /// Half the slope of the cost.
    fn pull(&self, value: f64) -> f64 {
        self.stiffness * self.miss(value).max(-self.give).min(self.give)
    }
}

/// The limits on some free points.
pub(crate) struct Compromise<'a> {
    points: &'a [ContourPoint],
    freedom: Freedom,
    subjects: Vec<(Subject, Vec<Limit>)>,
    /// What the square of a point's movement costs.
    inertia: f64,
}

impl<'a> Compromise<'a> {
    /// `free` says which of `points` may move. Moving one by `unit` costs 1.
    pub fn new(points: &'a [ContourPoint], unit: f64, free: impl FnOnce(&mut Freedom)) -> Self {
        let mut freedom = Freedom::default();
        freedom.reset(points.len());
        free(&mut freedom);
        Self { points, freedom, subjects: Vec::new(), inertia: unit.powi(-2) }
    }

    /// Limits the join between two segments.
    pub fn limit_join(&mut self, sides: &[Segment; 2], limits: Vec<Limit>) {
        self.add(Subject::join(sides, self.points, &self.freedom), limits);
    }

    /// Limits two `places` on `segment`, as though they were the sides of a join.
    pub fn limit_along(&mut self, segment: &Segment, places: [f64; 2], limits: Vec<Limit>) {
        self.add(Subject::within(segment, places, self.points, &self.freedom), limits);
    }

    /// The node where `segment` starts moves `by` so much. See [`Limit::firm`].
    pub fn limit_movement(&mut self, segment: &Segment, by: Vec2, give: f64, price: f64) {
        let limits = [(AXES[0], by.x), (AXES[1], by.y)]
            .map(|(along, by)| Limit::firm(Measure::Movement { along }, by..=by, give, price));
        self.add(Subject::movement(segment, &self.freedom), limits.into());
    }

    fn add(&mut self, subject: Subject, mut limits: Vec<Limit>) {
        // A handle with no length has no direction or curvature to limit.
        limits.retain(|limit| {
            let (value, gradient) = limit.measure.linearize(subject.meeting());
            limit.cost(value).is_finite() && gradient.iter().all(|slope| slope.is_finite())
        });
        if subject.last_unknowns()[1].is_some() {
            self.subjects.push((subject, limits));
        }
    }

    /// The cheapest places that can be reached from where the points are.
    pub fn solve(&self) -> Moves {
        let size = self.freedom.unknowns.len();
        let (mut values, mut step, mut system) = (vec![0.0; size], Vec::new(), System::default());
        let (mut cost, mut linear) = (self.cost(&values), Vec::new());
        for _ in 0..MAX_STEPS {
            if self.linearize(&values, &mut system, &mut linear).is_none() {
                break;
            }
            system.solve(&mut step);
            if step.iter().all(|step| step.abs() < SETTLED) {
                break;
            }
            let best = self.best_share(&values, &step, &linear);
            let cheaper = (0..HALVINGS).find_map(|halvings| {
                let share = best / f64::from(1 << halvings);
                let next = Vec::from_iter(values.iter().zip(&step).map(|(at, by)| at + by * share));
                Some((self.cost(&next), next)).filter(|next| next.0 < cost)
            });
            let Some(cheaper) = cheaper else { break };
            (cost, values) = cheaper;
        }
        self.freedom.moves(&values, Lattice::CONTINUOUS)
    }

    fn cost(&self, values: &[f64]) -> f64 {
        let mut cost = self.inertia * values.iter().map(|value| value * value).sum::<f64>();
        for (subject, limits) in &self.subjects {
            let meeting = subject.moved(values);
            cost += limits.iter().map(|it| it.cost(it.measure.linearize(meeting).0)).sum::<f64>();
        }
        cost
    }

    /// Makes `system` the factored cost of a step from `values`, and lists each limit's value and
    /// gradient there.
    fn linearize(
        &self,
        values: &[f64],
        system: &mut System,
        linear: &mut Vec<(f64, [Vec2; 4])>,
    ) -> Option<()> {
        system.reset(self.inertia, values.iter().map(|value| -value));
        linear.clear();
        let mut equation = Equations::default();
        for (subject, limits) in &self.subjects {
            let meeting = subject.moved(values);
            for limit in limits {
                let (value, gradient) = limit.measure.linearize(meeting);
                let miss = limit.miss(value);
                if miss != 0.0 || limit.range[0] == limit.range[1] {
                    subject.write(gradient, meeting, &mut equation);
                    let weight = limit.stiffness * (limit.give / miss.abs()).min(1.0);
                    system.take(&mut equation, [-miss], weight);
                }
                linear.push((value, gradient));
            }
        }
        system.factor()
    }

    /// The share of `step` that would cost least if the measures were linear. It stops just past a
    /// limit that is in the way, so that the next step knows of it.
    fn best_share(&self, values: &[f64], step: &[f64], linear: &[(f64, [Vec2; 4])]) -> f64 {
        let limits = self.subjects.iter().flat_map(|(subject, limits)| {
            let moved = subject.moved(step);
            limits.iter().map(move |limit| (subject, moved, limit))
        });
        let lines = limits.zip(linear).map(|((subject, moved, limit), &(value, gradient))| {
            (limit, value, subject.change(gradient, moved))
        });
        let lines = Vec::from_iter(lines);
        let slope = |share: f64| {
            let own: f64 = values.iter().zip(step).map(|(at, by)| (at + by * share) * by).sum();
            let pulls = lines.iter().map(|(limit, value, by)| limit.pull(value + by * share) * by);
            self.inertia * own + pulls.sum::<f64>()
        };
        let (mut low, mut high) = (0.0, LONGEST);
        for _ in 0..24 {
            let middle = (low + high) / 2.0;
            *(if slope(middle) < 0.0 { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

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
//! hold a NaN, and the fit gives no result. Only a compromise passes over such a demand.
//!
//! All is computed from differences of points, so a shifted copy of a problem gets the same answer.

use std::cell::Cell;
use std::ops::Range;

use kurbo::Vec2;

use super::beam::{Beam, Breadth, State};
use super::condition::Condition;
use super::cost::{Cost, Prices, Sample};
use super::demand::{Aim, Demand, Measure};
use super::freedom::Freedom;
use super::subject::Subject;
use super::system::{Equations, System, dot};
use crate::geometry::AXES;
use crate::outline::{ContourPoint, Lattice, Moves, Segment};

/// Most problems settle in three steps. One that takes more than this has no solution nearby,
/// though one with limits gets three times as many.
const MAX_STEPS: usize = 12;
/// A small fix within limits gets this many steps, and then each must cut the worst miss to this
/// share of the least so far. Those that stall have limits that rule each other out.
const STEPS_TO_SETTLE: usize = 4;
const PROGRESS: f64 = 0.9;
/// Curvature goes with a handle's inverse square, so a step that corrects a larger miss overshoots.
const LONGEST_STEP: f64 = 0.7;
/// No miss of a wish costs more than this.
const DEAREST_WISH: f64 = 15.0;

/// Rounds the tip of |x|, so that it has a gradient at zero.
const ROUNDED_TIP: f64 = 0.003;

/// How exactly the optimum is sought.
struct Accuracy {
    /// How many times more a firm demand weighs than its spread alone would make it.
    firmness: f64,
    /// The miss, in a demand's own terms, from which one more step is enough.
    settled: f64,
}

/// Rounding blurs the optimum anyway, and a soft one leaves the outline nearer to where it was.
const ON_A_GRID: Accuracy = Accuracy { firmness: 30.0, settled: 0.3 };
/// As firm as can be while the equations keep half their digits.
const OFF_THE_GRID: Accuracy = Accuracy { firmness: 1e8, settled: 1e-6 };

/// A join, with what is asked of it.
pub(super) struct Asked {
    pub subject: Subject,
    condition: Condition,
    /// Its part of [`Fit::demands`].
    pub demands: Range<usize>,
}

/// A part of a condition, which can be tested once the search has placed some unknown.
#[derive(Clone, Copy)]
struct Test {
    asked: usize,
    is_of_tangents: bool,
    /// The next for that unknown.
    next: Option<usize>,
}

pub(crate) struct Fit {
    pub freedom: Freedom,
    lattice: Lattice,
    pub(super) cost: Cost,
    /// That and the demands, about the latest solution.
    model: System,
    pub(super) asked: Vec<Asked>,
    pub(super) demands: Vec<Demand>,
    tests: Vec<Test>,
    /// For each unknown, the first of its tests.
    first_tests: Vec<Option<usize>>,
    /// How far each unknown now lies past its nearest lattice point.
    past: Vec<f32>,
    pub(super) optimum: Vec<f64>,
    /// The latest step, and the one before it.
    pub(super) steps: [Vec<f64>; 2],
    /// Scratch space.
    equation: Equations<1>,
    beam: Beam,
}

thread_local! {
    /// A large font takes a million fits, so each thread keeps the memory of its last one.
    static SPARE: Cell<Option<Box<Fit>>> = const { Cell::new(None) };
}

impl Fit {
    /// Gives `work` a fit among so many `points`, all held. It frees some, and then calls in turn
    /// [`Self::stay_near`], any that steer or demand, [`Self::solve`] and [`Self::placements`]. Or
    /// it only demands, and settles for a [`Self::compromise`].
    pub fn with<T>(
        points: usize,
        lattice: Lattice,
        prices: Prices,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut fit = SPARE.take().unwrap_or_else(|| Self::empty(lattice, prices));
        (fit.lattice, fit.cost.prices) = (lattice, prices);
        fit.freedom.reset(points);
        fit.asked.clear();
        fit.demands.clear();
        fit.tests.clear();
        let result = work(&mut fit);
        SPARE.set(Some(fit));
        result
    }

    #[cold]
    fn empty(lattice: Lattice, prices: Prices) -> Box<Self> {
        Box::new(Self {
            freedom: Freedom::default(),
            lattice,
            cost: Cost::new(prices),
            model: System::default(),
            asked: Vec::new(),
            demands: Vec::new(),
            tests: Vec::new(),
            first_tests: Vec::new(),
            past: Vec::new(),
            optimum: Vec::new(),
            steps: Default::default(),
            equation: Equations::default(),
            beam: Beam::default(),
        })
    }

    /// Counts the movement of `segments`, which must be all that the unknowns shape, from where
    /// `drawn` has them. Each comes with a weight, which is usually 1.
    pub fn stay_near(
        &mut self,
        segments: impl Iterator<Item = (Segment, f64)>,
        points: &[ContourPoint],
        drawn: &[ContourPoint],
    ) {
        self.cost.reset(&self.freedom, points, drawn);
        self.past.clear();
        self.past.extend(self.freedom.unknowns.iter().map(|&(point, along)| {
            let value = points[point].at.to_vec2().dot(along);
            (value - self.lattice.reached(value, 0.0)) as f32
        }));
        self.first_tests.clear();
        self.first_tests.resize(self.past.len(), None);
        segments.for_each(|(segment, weight)| {
            self.cost.add_segment(&self.freedom, (segment, weight), points, drawn)
        });
    }

    /// Prefers the `samples`' movements to add up to `wanted`, give or take `spread`.
    pub fn steer(&mut self, samples: &[Sample], wanted: f64, spread: f64) {
        self.cost.steer(&self.freedom, samples, wanted, spread);
    }

    /// Makes `demands` of the join between two segments. On a lattice it must also meet `condition`.
    pub fn demand(
        &mut self,
        sides: &[Segment; 2],
        points: &[ContourPoint],
        demands: &[Demand],
        condition: Condition,
    ) {
        self.ask(Subject::join(sides, points, &self.freedom), demands, condition);
    }

    /// Makes `demands` of two `places` on `segment`, as though they were the sides of a join.
    pub fn demand_along(
        &mut self,
        segment: &Segment,
        points: &[ContourPoint],
        places: [f64; 2],
        demands: &[Demand],
    ) {
        self.ask(Subject::within(segment, places, points, &self.freedom), demands, Condition::NONE);
    }

    /// Demands that the node where `segment` starts move `by` so much. `demand` asks that of one axis.
    pub fn demand_movement(
        &mut self,
        segment: &Segment,
        by: Vec2,
        demand: impl Fn(Measure, f64) -> Demand,
    ) {
        let demands = AXES.map(|along| demand(Measure::Movement { along }, by.dot(along)));
        self.ask(Subject::movement(segment, &self.freedom), &demands, Condition::NONE);
    }

    fn ask(&mut self, subject: Subject, demands: &[Demand], condition: Condition) {
        let [last_of_tangents, Some(last)] = subject.last_unknowns() else { return };
        let first = self.demands.len();
        for demand in demands {
            // A heading is as good as linear, so it need not be worked out again at each step.
            if let (Measure::Heading { .. }, Aim::Soft) = (demand.measure, demand.aim) {
                let meeting = subject.meeting();
                let (value, gradient) = demand.measure.linearize(meeting);
                subject.write(gradient, meeting, &mut self.equation);
                self.cost.system.take(
                    &mut self.equation,
                    [demand.centre - value],
                    demand.spread.powi(-2),
                );
            } else if let Aim::Priced { .. } = demand.aim {
                // A handle with no length has no direction or curvature, and there must be an answer.
                let (value, gradient) = demand.measure.linearize(subject.meeting());
                let is_defined = value.is_finite() && gradient.iter().all(|it| it.is_finite());
                self.demands.extend(is_defined.then_some(demand));
            } else {
                self.demands.push(*demand);
            }
        }
        let levels = [
            last_of_tangents.filter(|_| condition.slope.is_some()),
            Some(last).filter(|_| condition.minds_curvatures()),
        ];
        for (level, is_of_tangents) in levels.into_iter().zip([true, false]).rev() {
            if let Some(level) = level {
                let next = self.first_tests[level].replace(self.tests.len());
                self.tests.push(Test { asked: self.asked.len(), is_of_tangents, next });
            }
        }
        self.asked.push(Asked { subject, condition, demands: first..self.demands.len() });
    }

    /// Finds the exact solution, if there is one nearby.
    pub fn solve(&mut self) -> Option<()> {
        let is_coarse = self.lattice.is_coarse();
        let Accuracy { firmness, settled } = if is_coarse { ON_A_GRID } else { OFF_THE_GRID };
        let has_limits = self.demands.iter().any(|demand| matches!(demand.aim, Aim::Within(_)));
        let is_sparse = self.demands.iter().any(|demand| matches!(demand.aim, Aim::Sparse { .. }));
        // A large fix within limits zigzags to its solution.
        let may_stall = is_coarse && has_limits && self.cost.prices.may_give_way;
        let (steps, size) = (MAX_STEPS * if has_limits { 3 } else { 1 }, self.cost.system.size());
        (size > 0).then_some(())?;
        let (mut caution, mut least_miss) = (1.0, f64::INFINITY);
        self.optimum.clear();
        self.optimum.resize(size, 0.0);
        self.steps[0].clear();
        for taken in 0..steps {
            let worst = self.find_step(firmness)?;
            let [step, last] = &self.steps;
            // Steps can swing to and fro across a limit, which holds only on one side.
            if has_limits && dot(step, last) < 0.0 {
                caution *= 0.6;
            }
            let damping = (LONGEST_STEP / worst).min(1.0) * caution;
            self.optimum.iter_mut().zip(step).for_each(|(total, step)| *total += step * damping);
            // A limit that a step has just passed is only noticed by the next one.
            let least = if !is_coarse {
                1e-3
            } else if has_limits {
                0.2
            } else if is_sparse {
                1.0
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
            least_miss = worst.min(least_miss);
        }
        self.optimum.iter().all(|distance| distance.is_finite()).then_some(())?;
        if is_coarse {
            self.linearize(None)?;
        }
        Some(())
    }

    /// Places on the lattice near the solution, most promising first. Each still needs judging.
    pub fn placements(&mut self, breadth: Breadth) -> impl Iterator<Item = Moves> {
        let Self {
            freedom, lattice, model, asked, tests, first_tests, past, optimum, beam, ..
        } = self;
        let (freedom, lattice) = (&*freedom, *lattice);
        let (asked, tests) = (&*asked, &*tests);
        let test = move |unknown: usize| {
            first_tests[unknown].map(|first| {
                move |state: &State| {
                    let (mut cost, mut next) = (0.0, Some(first));
                    while let Some(test) =
                        next.filter(|_| cost < f32::INFINITY).map(|number| tests[number])
                    {
                        let Asked { subject, condition, .. } = &asked[test.asked];
                        cost += match test.is_of_tangents {
                            true => condition.cost_of_tangents(subject.moved(state)),
                            false => condition.cost_of_curvatures(subject.moved(state)),
                        };
                        next = test.next;
                    }
                    cost
                }
            })
        };
        let exact = (!lattice.is_coarse()).then(|| freedom.moves(optimum, lattice));
        let rounded = exact
            .is_none()
            .then(|| beam.search(model, (lattice.step() as f32, past), breadth, test));
        exact
            .into_iter()
            .chain(rounded.into_iter().flatten().map(move |state| freedom.moves(state, lattice)))
    }

    /// Finds the Gauss–Newton step from the latest solution, and returns the worst miss there.
    #[inline]
    pub(super) fn find_step(&mut self, firmness: f64) -> Option<f64> {
        let worst = self.linearize(Some(firmness))?;
        self.steps.swap(0, 1);
        self.model.solve(&mut self.steps[0]);
        self.steps[0].iter_mut().zip(&self.optimum).for_each(|(step, from)| *step -= from);
        Some(worst)
    }

    /// Makes the model the factored cost about the latest solution, and returns the worst miss of a
    /// firm demand there.
    ///
    /// With a `firmness`, firm demands weigh that much more and pull to their aims. Without, every
    /// demand pulls to its centre, which leaves the most room for rounding.
    fn linearize(&mut self, firmness: Option<f64>) -> Option<f64> {
        self.model.copy_from(&self.cost.system);
        let is_held = firmness.is_none() && !self.cost.prices.may_give_way;
        if is_held {
            self.model.centre_on(&self.optimum);
        }
        let mut worst = 0.0_f64;
        for Asked { subject, demands, .. } in &self.asked {
            let meeting = subject.moved(&self.optimum);
            for demand in &self.demands[demands.clone()] {
                let (value, gradient) = demand.measure.linearize(meeting);
                let (scale, spread) = (demand.measure.scale(), demand.spread);
                let (weight, miss) = match (firmness, demand.aim) {
                    (_, Aim::Wished) => {
                        let miss = value - demand.centre;
                        ((spread * spread + miss * miss / DEAREST_WISH).recip(), miss)
                    }
                    // Least squares, weighted again at each step (Björck, "Numerical Methods for Least
                    // Squares Problems", 4.5.2).
                    (_, Aim::Sparse { way }) => {
                        let size = (value * value + ROUNDED_TIP).sqrt();
                        (0.5 * spread.powi(-2) / size, value - way * size)
                    }
                    (_, Aim::Priced { range: [least, most], give }) => {
                        let miss = demand.misses(value)[0];
                        if miss == 0.0 && least < most {
                            continue;
                        }
                        (spread.powi(-2) * (give / miss.abs()).min(1.0), miss)
                    }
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
                if !matches!(demand.aim, Aim::Soft | Aim::Wished | Aim::Sparse { .. }) {
                    worst = worst.max((miss / scale).abs());
                }
                let so_far = subject.write(gradient, meeting, &mut self.equation);
                self.model.take(&mut self.equation, [so_far - miss], weight);
            }
        }
        self.model.factor().map(|()| worst)
    }
}

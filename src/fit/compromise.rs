//! The steps of a fit that must have an answer: where its demands rule each other out, the cheapest give way.
//!
//! Their prices span many powers of ten, so a damped step would overshoot some. Each is searched along
//! instead, which is slower, and makes the cost fall and the answer move steadily with the problem.

use super::demand::Demand;
use super::problem::Fit;
use super::subject::Subject;
use super::system::dot;
use crate::outline::{Lattice, Moves};

const MAX_STEPS: usize = 60;
/// A step shorter than this, in font units, is the last.
const SETTLED: f64 = 1e-5;
/// The most that a step is lengthened, and how often it is halved.
const LONGEST: f64 = 8.0;
const HALVINGS: usize = 12;

impl Fit {
    /// The cheapest places, on no lattice, that can be reached from where the points are. It counts
    /// their own movement and [priced](Demand::priced) demands, and needs no other call.
    pub fn compromise(&mut self) -> Moves {
        let size = self.freedom.unknowns.len();
        self.optimum = vec![0.0; size];
        self.cost.system.reset(self.cost.prices.inertia(), self.optimum.iter().copied());
        let mut cost = self.cost_at(&self.optimum);
        for _ in 0..MAX_STEPS {
            if self.find_step(1.0).is_none() || self.steps[0].iter().all(|by| by.abs() < SETTLED) {
                break;
            }
            let best = self.best_share();
            let cheaper = (0..HALVINGS).find_map(|halvings| {
                let share = best / f64::from(1 << halvings);
                let next = self.optimum.iter().zip(&self.steps[0]).map(|(at, by)| at + by * share);
                let next = Vec::from_iter(next);
                Some((self.cost_at(&next), next)).filter(|next| next.0 < cost)
            });
            let Some(cheaper) = cheaper else { break };
            (cost, self.optimum) = cheaper;
        }
        self.freedom.moves(&self.optimum, Lattice::CONTINUOUS)
    }

    fn each_demand(&self) -> impl Iterator<Item = (&Subject, &Demand)> {
        self.asked.iter().flat_map(|asked| {
            self.demands[asked.demands.clone()].iter().map(move |demand| (&asked.subject, demand))
        })
    }

    fn cost_at(&self, values: &[f64]) -> f64 {
        let misses = self.each_demand().map(|(subject, demand)| {
            demand.cost(demand.measure.linearize(subject.moved(values)).0)
        });
        self.cost.prices.inertia() * dot(values, values) + misses.sum::<f64>()
    }

    /// The share of the step that would cost least if the measures were linear. It stops just past a
    /// limit that is in the way, so that the next step knows of it.
    fn best_share(&self) -> f64 {
        let (from, step) = (&self.optimum[..], &self.steps[0][..self.optimum.len()]);
        let lines = Vec::from_iter(self.each_demand().map(|(subject, demand)| {
            let (value, gradient) = demand.measure.linearize(subject.moved(from));
            (demand, value, subject.change(gradient, subject.moved(step)))
        }));
        let slope = |share: f64| {
            let pulls =
                lines.iter().map(|(demand, value, by)| demand.pull(value + by * share) * by);
            let own = dot(from, step) + share * dot(step, step);
            self.cost.prices.inertia() * own + pulls.sum::<f64>()
        };
        let (mut low, mut high) = (0.0, LONGEST);
        for _ in 0..24 {
            let middle = (low + high) / 2.0;
            *(if slope(middle) < 0.0 { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

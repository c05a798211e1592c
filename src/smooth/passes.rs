//! Passes over one contour in all its masters, until nothing more can be fixed.

use super::work::{Proposal, Work};
use super::{Reason, least};
use crate::outline::Storage;

/// How many proposals a master offers when its first would put a kink between masters.
const ALTERNATIVES: usize = 48;
/// How many combinations of them are tried before the masters are taken one at a time.
const COMBINATIONS: usize = 2000;

/// What is known of a join since its surroundings last changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Untried,
    Done,
    Left(Reason),
}

/// One master's proposals for the join being solved.
struct Choice {
    master: usize,
    join: usize,
    proposals: Vec<Proposal>,
}

pub(super) struct Passes<'a> {
    pub works: Vec<Work<'a>>,
    /// For each master, the others that it interpolates with.
    partners: &'a [Vec<usize>],
    pub states: Vec<Vec<State>>,
    /// No proposal for this contour changes a segment farther than this from its join.
    reach: usize,
}

impl<'a> Passes<'a> {
    pub fn new(works: Vec<Work<'a>>, partners: &'a [Vec<usize>]) -> Self {
        let states = works.iter().map(|work| vec![State::Untried; work.chain.len()]).collect();
        let only_slides =
            |work: &Work| work.setting.options.only_slides() && !work.chain.has_quadratics();
        let reach = if works.iter().all(only_slides) { 1 } else { least::REACH };
        Self { works, partners, states, reach }
    }

    /// Ends when every join has been tried in its final surroundings, as a second run would try it.
    pub fn run(&mut self, storage: Storage, limit: f64) {
        self.forget_all();
        loop {
            let mut is_new_lattice = false;
            for work in &mut self.works {
                let lattice = storage.lattice(work.setting.options.grid, &work.points);
                is_new_lattice |= std::mem::replace(&mut work.lattice, lattice) != lattice;
                work.limit = limit;
            }
            if is_new_lattice {
                self.forget_all();
            }
            let (mut has_changed, mut affects_all) = (false, false);
            for master in 0..self.works.len() {
                for join in self.untried(master) {
                    if self.states[master][join] == State::Untried {
                        for (master, join, proposal) in self.solve(master, join) {
                            affects_all |= self.works[master].commit(join, &proposal);
                            self.forget_around(master, join);
                            has_changed = true;
                        }
                    }
                }
            }
            if !has_changed {
                return;
            }
            if affects_all {
                self.forget_all();
            }
        }
    }

    /// A master's untried joins. Those with short handles come first: they have the fewest
    /// solutions, and a neighbour that is fixed before them takes some away.
    fn untried(&mut self, master: usize) -> Vec<usize> {
        let (work, states) = (&self.works[master], &mut self.states[master]);
        let mut rough = Vec::new();
        for join in work.chain.joins() {
            if states[join] == State::Untried && work.unmet_goal(join).is_some() {
                let arms = work.joins[join].meeting.arms();
                let length = arms[0].tangent.hypot2().min(arms[1].tangent.hypot2());
                rough.push((length.to_bits(), join));
            } else if states[join] == State::Untried {
                states[join] = State::Done;
            }
        }
        rough.sort_unstable();
        rough.into_iter().map(|(_, join)| join).collect()
    }

    fn forget_all(&mut self) {
        self.states.iter_mut().for_each(|states| states.fill(State::Untried));
    }

    fn forget_around(&mut self, master: usize, join: usize) {
        let chain = self.works[master].chain;
        for (work, states) in self.works.iter().zip(&mut self.states) {
            // Lines of no length can put the same place at other joins in other masters.
            let skew = if self.works.len() > 1 {
                2 * chain.ordinals - chain.len() - work.chain.len()
            } else {
                0
            };
            let reach = 2 * self.reach + skew;
            let join = work.chain.join_at(chain.segments[join].ordinal).unwrap_or(work.chain.len());
            for near in work.chain.joins_around(join, reach) {
                states[near] = State::Untried;
            }
        }
    }

    /// Solves one join together in all masters where it is rough, and returns what to commit.
    fn solve(&mut self, leader: usize, join: usize) -> Vec<(usize, usize, Proposal)> {
        if self.works[leader].unmet_goal(join).is_none() {
            self.states[leader][join] = State::Done;
            return Vec::new();
        }
        let ordinal = self.works[leader].chain.segments[join].ordinal;
        let mut choices = Vec::new();
        for wanted in [1, ALTERNATIVES] {
            choices = self.choices(ordinal, wanted);
            if let Some(chosen) = self.combine(&choices, &mut { COMBINATIONS }) {
                return chosen;
            }
        }
        let alone = |choice| self.combine(std::slice::from_ref(choice), &mut { COMBINATIONS });
        choices.iter().find_map(alone).unwrap_or_default()
    }

    fn choices(&mut self, ordinal: usize, wanted: usize) -> Vec<Choice> {
        let mut choices = Vec::new();
        for (master, work) in self.works.iter_mut().enumerate() {
            let Some(join) = work.chain.join_at(ordinal) else { continue };
            let Some(goal) = work.unmet_goal(join) else { continue };
            let found = work.proposals(join, goal, wanted);
            if work.chain.segments[join].ordinal == ordinal {
                // With proposals to hand, only a kink between masters can leave it unfixed.
                self.states[master][join] =
                    State::Left(*found.as_ref().err().unwrap_or(&Reason::Harm));
            }
            choices.extend(found.map(|proposals| Choice { master, join, proposals }));
        }
        choices
    }

    /// One proposal from each choice, such that no kink appears between any two masters.
    fn combine(
        &mut self,
        choices: &[Choice],
        budget: &mut usize,
    ) -> Option<Vec<(usize, usize, Proposal)>> {
        let Some((&Choice { master, join, ref proposals }, rest)) = choices.split_first() else {
            return Some(Vec::new());
        };
        for proposal in proposals {
            *budget = budget.checked_sub(1)?;
            proposal.moves.apply(&mut self.works[master].trial);
            let mut decided = self.partners[master]
                .iter()
                .filter(|&&other| rest.iter().all(|c| c.master != other));
            let kinks = decided.any(|&other| {
                self.works[master].kinks_towards(&self.works[other], join, self.reach)
            });
            let chosen = if kinks { None } else { self.combine(rest, budget) };
            let work = &mut self.works[master];
            proposal.moves.undo(&mut work.trial, &work.points);
            if let Some(mut chosen) = chosen {
                chosen.push((master, join, proposal.clone()));
                return Some(chosen);
            }
        }
        None
    }
}

//! One round over a glyph's kinks and rough joins, each solved in all masters together.

use super::budget::Budget;
use super::draft::Frame;
use super::family::{Choice, Family, Pairs};
use super::goal::Goal;
use super::guard::Fix;
use super::in_step::{self, HalfwayKink};
use super::leaning;
use super::methods::Sweep;
use super::options::{Kinks, Method};
use super::outcome::Obstacle;
use super::progress::Progress;
use super::stretches::{self, Link};
use super::task::{Scope, Task};
use crate::guard::Harm;
use crate::guard::halfway_kink::Bound;
use crate::outline::{DEFAULT_TOLERANCE, Form, NodeId};

/// How many fixes a master offers when its first would put a kink between masters.
const ALTERNATIVES: usize = 48;

/// What kept a round from fixing more.
#[derive(Default)]
pub(super) struct Obstacles {
    /// For each join of each master.
    pub joins: Vec<Vec<Obstacle>>,
    /// For each node with a kink between masters.
    pub halfway: Vec<(NodeId, Obstacle)>,
}

pub(super) struct Round<'a> {
    pub family: Family<'a>,
    frames: &'a [Frame<'a>],
    pairs: &'a Pairs,
    /// Of each contour.
    budgets: Vec<Budget>,
    has_changed: bool,
    /// Whether joins on a grid are for now only brought within the default tolerance.
    is_lenient: bool,
    progress: Progress,
    unrepaired: Vec<(NodeId, Obstacle)>,
}

impl<'a> Round<'a> {
    pub fn new(
        family: Family<'a>,
        frames: &'a [Frame<'a>],
        pairs: &'a Pairs,
        budgets: Vec<Budget>,
    ) -> Self {
        let progress = Progress::new(&family);
        Self {
            family,
            frames,
            pairs,
            budgets,
            has_changed: false,
            is_lenient: false,
            progress,
            unrepaired: Vec::new(),
        }
    }

    /// Tries every kink and then every rough join of `contours`, in that order. Says whether
    /// anything changed.
    pub fn run(&mut self, contours: &[usize]) -> bool {
        let options = self.frames[0].options;
        for &contour in contours.iter().filter(|_| options.kinks == Kinks::Fix) {
            while self.pass(contour, Sweep::Repair) {}
            self.repair_between_masters(contour);
        }
        // A join that is held to a tight tolerance cannot give way to a neighbour that is still rough.
        if options.tolerance / 100.0 < DEFAULT_TOLERANCE {
            self.is_lenient = true;
            self.sweep(contours);
            self.is_lenient = false;
        }
        self.sweep(contours);
        contours.iter().for_each(|&contour| self.lean(contour));
        self.has_changed
    }

    fn sweep(&mut self, contours: &[usize]) {
        for &contour in contours {
            let segments = &self.frames[0].outline.chains[contour].segments;
            let [has_quadratics, has_cubics] = [Form::Quadratic, Form::Cubic]
                .map(|form| segments.iter().any(|own| own.form == form));
            if has_quadratics {
                self.fit_stretches(contour);
            }
            for &sweep in Sweep::all_of(self.frames[0].options.method) {
                self.progress.retry(&self.family, contour, |_| true);
                let is_skipped =
                    sweep == Sweep::SlideFirst && (self.budgets[contour].is_tight || !has_cubics);
                while !is_skipped && self.pass(contour, sweep) {}
            }
        }
    }

    /// Gives each stretch of quadratics one fit. That fixes most joins for a fraction of what a window
    /// around each would cost.
    fn fit_stretches(&mut self, contour: usize) {
        if !self.budgets[contour].is_thorough || self.frames[0].chosen.is_some() {
            return;
        }
        let joins = stretches::joins_in_order(&self.family.drafts[0], contour);
        for stretch in stretches::of(&joins) {
            let masters = 0..self.family.partners.len();
            let choices =
                Vec::from_iter(masters.filter_map(|master| self.stretch_choice(master, stretch)));
            let fixes = self
                .family
                .agree(&choices)
                .or_else(|| choices.chunks(1).find_map(|choice| self.family.agree(choice)));
            self.family.refusal = None;
            self.commit(contour, fixes.unwrap_or_default());
        }
    }

    /// A fix for as much of `stretch` as is rough in `master`.
    fn stretch_choice(&mut self, master: usize, stretch: &[Link]) -> Option<Choice> {
        let is_rough = |link: &Link| {
            let join = self.family.join_of(master, link.node);
            join.is_some_and(|join| self.goal(master, join, Sweep::Fit).is_some())
        };
        let (first, last) =
            (stretch.iter().position(is_rough)?, stretch.iter().rposition(is_rough)?);
        self.choice(master, stretch[first].node, Sweep::Stretch { joins: last + 1 - first }, 1, &[])
    }

    /// What `sweep` is to do for a join, if anything.
    fn goal(&self, master: usize, join: usize, sweep: Sweep) -> Option<Goal> {
        let draft = &self.family.drafts[master];
        let goal = draft.unmet_goal(join).filter(|&goal| sweep.takes(goal))?;
        if !self.is_lenient {
            return Some(goal);
        }
        let lenient = goal.second_best().filter(|_| draft.lattice(join).is_coarse());
        lenient.filter(|goal| !goal.is_met(&draft.now.joins[join]))
    }

    pub fn obstacles(&self) -> Obstacles {
        Obstacles { joins: self.progress.obstacles(), halfway: self.unrepaired.clone() }
    }

    fn lean(&mut self, contour: usize) {
        let mut tried = Vec::new();
        while self.family.has_followers() {
            let (orientation, count) = (
                self.family.drafts[0].orientations[contour],
                self.frames[0].outline.chains[contour].ordinals,
            );
            let rough =
                leaning::find(self.frames, |master| &self.family.drafts[master].now, contour)
                    .into_iter();
            let Some(node) = rough
                .filter(|node| !tried.contains(node))
                .min_by_key(|node| orientation.join_rank(node.ordinal, count))
            else {
                return;
            };
            tried.push(node);
            let fixes =
                leaning::fixes(&mut self.family, node, &[], self.budgets[contour].allowance);
            self.commit(contour, fixes.unwrap_or_default());
        }
    }

    fn repair_between_masters(&mut self, contour: usize) {
        let (outline, orientation) =
            (self.family.drafts[0].outline(), self.family.drafts[0].orientations[contour]);
        loop {
            let mut kinks = in_step::find(
                self.frames,
                |master| &self.family.drafts[master].now,
                &self.pairs.blends,
                contour,
            );
            kinks.retain(|kink| {
                self.frames[kink.pair.0].is_wanted(kink.join)
                    && self.unrepaired.iter().all(|left| left.0 != kink.node)
            });
            let rank = |kink: &&HalfwayKink| {
                orientation.join_rank(kink.node.ordinal, outline.chains[contour].ordinals)
            };
            let Some(&HalfwayKink { node, .. }) = kinks.iter().min_by_key(rank) else { return };
            let kinked: Vec<_> =
                kinks.iter().filter(|kink| kink.node == node).map(|kink| kink.pair).collect();
            let allowance = self.budgets[contour].allowance;
            match in_step::repair(
                &mut self.family,
                node,
                &kinked,
                &self.pairs.neighbours,
                allowance,
            ) {
                Ok(fixes) => self.commit(contour, fixes),
                Err(obstacle) => self.unrepaired.push((node, obstacle)),
            }
        }
    }

    /// Tries a contour's untried joins, and says whether anything changed.
    fn pass(&mut self, contour: usize, sweep: Sweep) -> bool {
        let mut has_changed = false;
        for leader in 0..self.frames.len() {
            for join in self.untried(leader, contour, sweep) {
                if !self.progress.joins[leader][join].is_tried {
                    let node = self.family.node_at(leader, join);
                    let fixes = self.solve(node, sweep);
                    if let Some(obstacle) = self.family.refusal.take() {
                        self.progress.note_between(&self.family, node, obstacle);
                    }
                    has_changed |= !fixes.is_empty();
                    self.commit(contour, fixes);
                }
            }
        }
        has_changed
    }

    /// A master's untried rough joins. Those with short handles come first: they have the fewest
    /// solutions, and a neighbour that is fixed before them takes some away.
    fn untried(&self, master: usize, contour: usize, sweep: Sweep) -> Vec<usize> {
        let draft = &self.family.drafts[master];
        let (outline, orientation) = (draft.outline(), draft.orientations[contour]);
        let is_due = |&join: &usize| {
            !self.progress.joins[master][join].is_tried && self.goal(master, join, sweep).is_some()
        };
        let mut joins: Vec<usize> = outline.joins_of(contour).filter(is_due).collect();
        joins.sort_unstable_by_key(|&join| {
            let [before, after] =
                draft.now.joins[join].meeting.arms().map(|arm| arm.tangent.hypot2());
            let rank = orientation
                .join_rank(outline.segments[join].ordinal, outline.chains[contour].ordinals);
            // Whole squares, so that noise in a fraction does not decide.
            ((before.min(after) + 0.37) as u64, rank)
        });
        joins
    }

    /// Makes `fixes` permanent. The joins that they touched are worth another try.
    fn commit(&mut self, contour: usize, fixes: Vec<(usize, Fix)>) {
        for (master, fix) in fixes {
            let family = &mut self.family;
            family.guards[master].commit(&mut family.drafts[master], &fix);
            fix.joins.iter().for_each(|&join| self.progress.note_change(family, master, join));
            self.has_changed = true;
            if self.budgets[contour].open() {
                let is_limit = |obstacle| {
                    matches!(obstacle, Obstacle::Harm(Harm::Detail | Harm::Ripple | Harm::Stroke))
                };
                self.progress.retry(&self.family, contour, is_limit);
                self.unrepaired
                    .retain(|&(node, obstacle)| node.contour != contour || !is_limit(obstacle));
            }
        }
    }

    /// Solves one join together in all masters where it is rough, and returns what to commit.
    fn solve(&mut self, node: NodeId, sweep: Sweep) -> Vec<(usize, Fix)> {
        if self.frames.len() == 1 {
            let choice = self.choice(0, node, sweep, 1, &[]);
            return Vec::from_iter(choice.and_then(|mut choice| Some((0, choice.fixes.pop()?))));
        }
        let mut masters: Vec<usize> = (0..self.family.partners.len()).collect();
        let (mut choices, has_followers) = (Vec::new(), self.family.has_followers());
        // Leaning aims at what the other masters need, so where it fails, more guesses hardly help.
        let leans = has_followers
            && self.frames[0].options.method != Method::Nodes
            && sweep != Sweep::Repair;
        for wanted in [1, ALTERNATIVES].into_iter().take(if leans { 1 } else { 2 }) {
            let choice = |&master: &usize| self.choice(master, node, sweep, wanted, &[]);
            choices = masters.iter().filter_map(choice).collect();
            // Masters that are each within the tolerance may blend to a join that is not.
            let mut chosen = self.family.agree_ambitiously(&choices);
            if chosen.is_none() && leans {
                let allowance = self.budgets[node.contour].allowance;
                chosen = leaning::fixes(&mut self.family, node, &choices, allowance);
            }
            if let Some(chosen) =
                chosen.or_else(|| has_followers.then(|| self.family.agree(&choices)).flatten())
            {
                return chosen;
            }
            masters = choices.iter().map(|choice| choice.master).collect();
        }
        let alone = choices.chunks(1).find_map(|choice| self.family.agree(choice));
        // A slide cannot be steered, but a fit can aim to stay in step with the other masters.
        let steered = |master: usize| {
            let bounds = self.family.bounds(master, self.family.join_of(master, node)?);
            let bounds: Vec<Bound> = bounds.into_iter().map(|(_, bound)| bound).collect();
            let choice = self.choice(master, node, sweep, 1, &bounds)?;
            self.family.agree(&[choice])
        };
        let can_steer = !leans && !matches!(sweep, Sweep::Slide | Sweep::SlideFirst);
        alone
            .or_else(|| masters.into_iter().filter(|_| can_steer).find_map(steered))
            .unwrap_or_default()
    }

    fn choice(
        &mut self,
        master: usize,
        node: NodeId,
        sweep: Sweep,
        wanted: usize,
        bounds: &[Bound],
    ) -> Option<Choice> {
        let join = self.family.join_of(master, node)?;
        let goal = self.goal(master, join, sweep)?;
        let (draft, progress) =
            (&mut self.family.drafts[master], &mut self.progress.joins[master][join]);
        let Budget { allowance, is_thorough, .. } = self.budgets[node.contour];
        let is_rationed = draft.outline().is_quadratic_at(join)
            && !goal.is_repair()
            && draft.frame.chosen.is_none();
        let scope = match sweep {
            Sweep::Stretch { joins } => Scope::Stretch { joins },
            // What every attempt has failed at, a neighbour's fix seldom makes easier.
            _ if is_rationed
                && (!is_thorough || (progress.is_searched && bounds.is_empty() && wanted == 1)) =>
            {
                Scope::Brief
            }
            _ => Scope::Thorough,
        };

        let task =
            Task { obstacle: progress.obstacle, bounds, scope, ..Task::new(join, goal, allowance) };
        let found = sweep.fixes(draft, &mut self.family.guards[master], task, wanted);
        progress.is_searched |= found.is_err()
            && scope == Scope::Thorough
            && is_rationed
            && sweep != Sweep::SlideFirst
            && !self.is_lenient;
        if draft.outline().segments[join].ordinal == node.ordinal {
            // With fixes to hand, only a kink between masters can leave it rough.
            let obstacle = found.as_ref().err().copied().unwrap_or(Harm::HalfwayKink.into());
            (progress.is_tried, progress.obstacle) = (true, progress.obstacle.or(obstacle));
        }
        Some(Choice { master, join, goal, allowance, fixes: found.ok()? })
    }
}

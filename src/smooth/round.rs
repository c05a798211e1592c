//! One round over a glyph's rough joins, each solved in all masters together.

use super::budget::Budget;
use super::draft::Draft;
use super::guard::{Fix, Guard, Task};
use super::methods::Sweep;
use super::outcome::Obstacle;
use crate::harm::{Harm, halfway_kink};

/// How many fixes a master offers when its first would put a kink between masters.
const ALTERNATIVES: usize = 48;
/// How many combinations of them are tried before the masters are taken one at a time.
const COMBINATIONS: usize = 2000;
/// What is known of a join.
#[derive(Clone, Copy)]
struct Progress {
    /// Whether it has been tried in this sweep, since its surroundings last changed.
    is_tried: bool,
    obstacle: Obstacle,
}

/// One master's fixes for the join being solved.
struct Choice {
    master: usize,
    fixes: Vec<Fix>,
}

pub(super) struct Round<'a> {
    pub drafts: Vec<Draft<'a>>,
    pub guards: Vec<Guard<'a>>,
    /// For each master, the others that it interpolates with.
    partners: &'a [Vec<usize>],
    /// Of each contour.
    budgets: Vec<Budget>,
    has_changed: bool,
    /// For each join of each master.
    progress: Vec<Vec<Progress>>,
}

impl<'a> Round<'a> {
    pub fn new(
        drafts: Vec<Draft<'a>>,
        guards: Vec<Guard<'a>>,
        partners: &'a [Vec<usize>],
        budgets: Vec<Budget>,
    ) -> Self {
        let untried = Progress { is_tried: false, obstacle: Obstacle::Grid };
        let progress = drafts.iter().map(|draft| vec![untried; draft.now.joins.len()]).collect();
        Self { drafts, guards, partners, budgets, has_changed: false, progress }
    }

    /// Tries every rough join of `contours`, in that order. Says whether anything changed.
    pub fn run(&mut self, contours: &[usize]) -> bool {
        for &contour in contours {
            for &sweep in Sweep::all_of(self.drafts[0].frame.options.method) {
                self.retry(contour, |_| true);
                let is_skipped = sweep == Sweep::SlideFirst && self.budgets[contour].is_tight;
                while !is_skipped && self.pass(contour, sweep) {}
            }
        }
        self.has_changed
    }

    /// For each join of each master, what kept it from being fixed.
    pub fn obstacles(&self) -> Vec<Vec<Obstacle>> {
        self.progress.iter().map(|joins| joins.iter().map(|join| join.obstacle).collect()).collect()
    }

    /// Tries a contour's untried joins, and says whether anything changed.
    fn pass(&mut self, contour: usize, sweep: Sweep) -> bool {
        let mut has_changed = false;
        for leader in 0..self.drafts.len() {
            for join in self.untried(leader, contour) {
                if self.progress[leader][join].is_tried
                    || self.drafts[leader].unmet_goal(join).is_none()
                {
                    continue;
                }
                let ordinal = self.drafts[leader].outline().segments[join].ordinal;
                for (master, fix) in self.solve(contour, ordinal, sweep) {
                    self.commit(master, &fix);
                    if self.budgets[contour].open() {
                        self.retry(contour, |obstacle| {
                            matches!(obstacle, Obstacle::Harm(Harm::Detail | Harm::Stroke))
                        });
                    }
                    (has_changed, self.has_changed) = (true, true);
                }
            }
        }
        has_changed
    }

    /// A master's untried rough joins. Those with short handles come first: they have the fewest
    /// solutions, and a neighbour that is fixed before them takes some away.
    fn untried(&self, master: usize, contour: usize) -> Vec<usize> {
        let draft = &self.drafts[master];
        let (outline, orientation) = (draft.outline(), draft.orientations[contour]);
        let is_due = |&join: &usize| {
            !self.progress[master][join].is_tried && draft.unmet_goal(join).is_some()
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

    /// Has those joins of `contour` tried again whose obstacle `may_be_gone`.
    fn retry(&mut self, contour: usize, may_be_gone: impl Fn(Obstacle) -> bool) {
        for (draft, progress) in self.drafts.iter().zip(&mut self.progress) {
            for join in &mut progress[draft.outline().segments_of(contour)] {
                join.is_tried &= !may_be_gone(join.obstacle);
            }
        }
    }

    /// Makes a fix permanent. The joins that it touched are worth another try, in every master.
    fn commit(&mut self, master: usize, fix: &Fix) {
        self.guards[master].commit(&mut self.drafts[master], fix);
        let own = self.drafts[master].outline();
        for (other, (draft, progress)) in self.drafts.iter().zip(&mut self.progress).enumerate() {
            for &join in &fix.joins {
                let same =
                    draft.outline().join_at(own.contour_of(join), own.segments[join].ordinal);
                if let Some(same) = same.filter(|&same| {
                    other == master || progress[same].obstacle == Harm::HalfwayKink.into()
                }) {
                    progress[same].is_tried = false;
                }
            }
        }
    }

    /// Solves one join together in all masters where it is rough, and returns what to commit.
    fn solve(&mut self, contour: usize, ordinal: usize, sweep: Sweep) -> Vec<(usize, Fix)> {
        let mut masters: Vec<usize> = (0..self.drafts.len()).collect();
        let mut choices = Vec::new();
        for wanted in [1, ALTERNATIVES] {
            let choice = |&master: &usize| self.choice(master, contour, ordinal, sweep, wanted);
            choices = masters.iter().filter_map(choice).collect();
            if let Some(chosen) = self.combine(&choices, &mut Vec::new(), &mut { COMBINATIONS }) {
                return chosen;
            }
            masters = choices.iter().map(|choice| choice.master).collect();
        }
        let alone = |choice| {
            self.combine(std::slice::from_ref(choice), &mut Vec::new(), &mut { COMBINATIONS })
        };
        choices.iter().find_map(alone).unwrap_or_default()
    }

    fn choice(
        &mut self,
        master: usize,
        contour: usize,
        ordinal: usize,
        sweep: Sweep,
        wanted: usize,
    ) -> Option<Choice> {
        let draft = &mut self.drafts[master];
        let join = draft.outline().join_at(contour, ordinal)?;
        let allowance = self.budgets[contour].allowance;
        let task = Task {
            join,
            goal: draft.unmet_goal(join)?,
            allowance,
            obstacle: self.progress[master][join].obstacle,
        };
        let found = sweep.fixes(draft, &mut self.guards[master], task, wanted);
        if draft.outline().segments[join].ordinal == ordinal {
            // With fixes to hand, only a kink between masters can leave it rough.
            let obstacle = found.as_ref().err().copied().unwrap_or(Harm::HalfwayKink.into());
            let progress = &mut self.progress[master][join];
            *progress = Progress { is_tried: true, obstacle: progress.obstacle.or(obstacle) };
        }
        Some(Choice { master, fixes: found.ok()? })
    }

    /// One fix from each of `choices` to add to those `chosen`, which are on trial, such that no
    /// kink appears between any two masters.
    fn combine<'c>(
        &mut self,
        choices: &'c [Choice],
        chosen: &mut Vec<(usize, &'c Fix)>,
        budget: &mut usize,
    ) -> Option<Vec<(usize, Fix)>> {
        let Some((&Choice { master, ref fixes }, rest)) = choices.split_first() else {
            return Some(chosen.iter().map(|&(master, fix)| (master, fix.clone())).collect());
        };
        for fix in fixes {
            *budget = budget.checked_sub(1)?;
            fix.moves.apply(&mut self.drafts[master].trial);
            let is_decided = |other: &&usize| rest.iter().all(|choice| choice.master != **other);
            let kinks = self.partners[master].iter().filter(is_decided).any(|&other| {
                let theirs = chosen.iter().find(|chosen| chosen.0 == other);
                self.makes_kink([master, other], fix)
                    || theirs.is_some_and(|(_, fix)| self.makes_kink([other, master], fix))
            });
            chosen.push((master, fix));
            let all = if kinks { None } else { self.combine(rest, chosen, budget) };
            chosen.pop();
            let draft = &mut self.drafts[master];
            fix.moves.undo(&mut draft.trial, &draft.now.points);
            if all.is_some() {
                return all;
            }
        }
        None
    }

    /// Whether two masters' trials put a kink between them, at a join of the first one's `fix`.
    fn makes_kink(&self, masters: [usize; 2], fix: &Fix) -> bool {
        let drafts = masters.map(|master| &self.drafts[master]);
        let outline = drafts[0].outline();
        fix.joins.iter().any(|&join| {
            let contour = outline.contour_of(join);
            let old = drafts.map(|draft| draft.outline().track(contour, &draft.now.points));
            let new = drafts.map(|draft| draft.outline().track(contour, &draft.trial));
            halfway_kink::is_made(old, new, outline.local(join), drafts[0].frame.em)
        })
    }
}

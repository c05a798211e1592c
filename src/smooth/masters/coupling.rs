//! One change in several masters, with no kink between any two.
//!
//! The masters are searched one after another, each against those before it. That takes a search a
//! master, however many there are.

use crate::guard::{Harm, Intent, Purpose};
use crate::outline::{MasterId, Moves};
use crate::smooth::goal::Goal;
use crate::smooth::outcome::Obstacle;
use crate::smooth::propose::{Scope, Search, Task, fit, round};
use crate::smooth::solver::Solver;

type Proposer<'p> = &'p dyn Fn(&mut Search) -> bool;

/// Leaves on trial a change that does as many of `tasks` as it can. Says whether that is none
/// because of a harm.
pub(in crate::smooth) fn solve(
    solver: &mut Solver,
    tasks: &[Task],
    intent: Intent,
    propose: Proposer,
) -> bool {
    let is_idle = |solver: &Solver| !tasks.iter().any(|task| solver.glyph[task.master].has_trial());
    let open = |solver: &Solver| {
        let is_open = |task: &Task| !solver.failures.at(task.master, task.join).is_final;
        Vec::from_iter(tasks.iter().copied().filter(is_open))
    };
    let has_met_harm = stage(solver, &open(solver), intent, propose);
    // The master that goes first takes no heed of the others, and may leave them no solution.
    let reversed = Vec::from_iter(open(solver).into_iter().rev());
    if is_idle(solver) && reversed.len() > 1 && !reversed[0].is_stretch() {
        solver.glyph.clear_trials();
        stage(solver, &reversed, intent, propose);
    }
    has_met_harm && is_idle(solver)
}

/// The same, even for tasks that have failed for good. The masters are taken in their order.
pub(in crate::smooth) fn stage(
    solver: &mut Solver,
    tasks: &[Task],
    intent: Intent,
    propose: Proposer,
) -> bool {
    let mut stage = Stage { solver, tasks, intent, propose, has_met_harm: false };
    let order = stage.order();
    if let [master] = order[..] {
        if !stage.search(master, &[]) {
            stage.solver.glyph.clear_trials();
        }
        return stage.has_met_harm;
    }
    let mut pending =
        Vec::from_iter(stage.solver.glyph.master_ids().map(|master| order.contains(&master)));
    for &master in &order {
        pending[master.0] = false;
        stage.search(master, &pending);
        stage.withdraw_fractions(master);
    }
    // A master has counted on later ones, which may have stayed. It may still have a fix beside them.
    let mut is_redone = pending;
    while let Some((master, obstacle)) = stage.fault() {
        stage.solver.glyph[master].clear_trial();
        match std::mem::replace(&mut is_redone[master.0], true) {
            false => drop(stage.search(master, &[])),
            true => stage.note(master, obstacle),
        }
    }
    stage.has_met_harm
}

struct Stage<'s, 'a> {
    solver: &'s mut Solver<'a>,
    tasks: &'s [Task<'s>],
    intent: Intent<'s>,
    propose: Proposer<'s>,
    has_met_harm: bool,
}

impl Stage<'_, '_> {
    /// The masters with a task, and those whose deltas may have to be rounded for them.
    fn order(&self) -> smallvec::SmallVec<[MasterId; 4]> {
        let with_task = self.tasks.iter().map(|task| task.master);
        let Some(deltas) = self.solver.deltas.filter(|_| !self.tasks.is_empty()) else {
            return with_task.collect();
        };
        let rounded =
            self.solver.glyph.master_ids().filter(|&master| deltas.may_get_fractions(master));
        with_task.filter(|&master| !deltas.may_get_fractions(master)).chain(rounded).collect()
    }

    /// Says whether `master` now has its task done.
    fn search(&mut self, master: MasterId, pending: &[bool]) -> bool {
        let (glyph, task) =
            (&self.solver.glyph, self.tasks.iter().find(|task| task.master == master));
        let rounding = self
            .solver
            .deltas
            .map_or_else(Moves::default, |deltas| deltas.rounding_after_bases(glyph, master));
        let needs_rounding = !rounding.0.is_empty();
        self.intent.is_rounded |= needs_rounding;
        let intent = Intent { pending, ..self.intent };
        if let Some(&task) = task {
            let mut search = Search::new(self.solver, task, intent, rounding.clone());
            if (self.propose)(&mut search) {
                return true;
            }
            self.has_met_harm |= search.place.is_some();
            let (obstacle, has_met_character) = (search.reason(), search.has_met_character());
            self.solver.failures.0[master.0][task.join].has_met_character |= has_met_character;
            self.note(master, obstacle);
        }
        let join = task.map(|task| task.join).or(self.solver.glyph[master].join_at(intent.node));
        if let Some(join) = join.filter(|_| needs_rounding) {
            let task = Task { scope: Scope::Brief, ..Task::new(master, join, Goal::Any) };
            let mut search = Search::new(self.solver, task, intent, rounding);
            // With dozens of masters along one axis, the fit saves 3% of the joins.
            _ = round::propose(&mut search) || fit::propose(&mut search);
        }
        false
    }

    /// A master whose trial cannot stand with the others.
    fn fault(&mut self) -> Option<(MasterId, Obstacle)> {
        while self.solver.glyph.master_ids().any(|master| self.withdraw_fractions(master)) {}
        let Solver { glyph, guard, .. } = &mut *self.solver;
        let (master, refusal) = guard.judge_together(glyph, &self.intent).err()?;
        Some((master, refusal.breach.into()))
    }

    /// If the deltas of `master` could not be made whole, withdraws all the trials that they count from.
    fn withdraw_fractions(&mut self, master: MasterId) -> bool {
        let Some(deltas) = self
            .solver
            .deltas
            .filter(|deltas| deltas.is_left_fractional(&self.solver.glyph, master))
        else {
            return false;
        };
        for (base, is_base) in self.solver.glyph.master_ids().zip(deltas.with_all_bases(master)) {
            if is_base && self.solver.glyph[base].has_trial() {
                self.solver.glyph[base].clear_trial();
                self.note(base, Obstacle::Deltas);
            }
        }
        true
    }

    fn note(&mut self, master: MasterId, obstacle: Obstacle) {
        if let Some(task) =
            self.tasks.iter().find(|task| task.master == master && !task.is_stretch())
        {
            let failure = self.solver.failures.note(master, task.join, obstacle);
            failure.is_final = obstacle != Harm::HalfwayKink.into();
            failure.is_searched |= self.intent.purpose == Purpose::Jump;
        }
    }
}

/// What is on trial in each drawing, kept while something else is tried.
#[derive(Default)]
pub(in crate::smooth) struct Trials(Vec<Moves>);

impl Trials {
    pub fn take(solver: &mut Solver) -> Self {
        let trials = Self(
            solver.glyph.drawings.iter().map(|drawing| drawing.changed.moves.clone()).collect(),
        );
        solver.glyph.clear_trials();
        trials
    }

    pub fn restore(self, solver: &mut Solver) {
        solver
            .glyph
            .drawings
            .iter_mut()
            .zip(self.0)
            .for_each(|(drawing, moves)| drawing.set_trial(moves));
    }
}

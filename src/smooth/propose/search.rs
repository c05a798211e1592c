//! The search for one master's part of a change: it takes each proposal to the guard, and keeps
//! what the refusals have taught.

use super::{Scope, Task};
use crate::geometry::{mismatch, whole_key};
use crate::guard::halfway_kink::{self, Bound};
use crate::guard::{Character, Harm, Intent, Purpose, Refusal, bump};
use crate::outline::{DEFAULT_TOLERANCE, MasterId, Moves, WorkingDrawing, within};
use crate::smooth::goal::Goal;
use crate::smooth::outcome::Obstacle;
use crate::smooth::solver::Solver;

/// No fit changes a join farther than this from its own, but for images and far edges.
pub(in crate::smooth) const REACH: usize = 4;

pub(in crate::smooth) struct Search<'s, 'a> {
    pub(super) solver: &'s mut Solver<'a>,
    pub task: Task<'s>,
    pub intent: Intent<'s>,
    /// What stopped the proposal that came nearest to being accepted.
    pub obstacle: Obstacle,
    /// Where the guard last found fault.
    pub place: Option<usize>,
    /// What other masters ask of the joins nearby, the strictest at each join first.
    pub bounds: Vec<Bound>,
    /// The moves that make deltas whole. Every proposal starts from them.
    pub(super) rounding: Moves,
    pub(super) rounded: Option<Box<WorkingDrawing<'a>>>,
    /// For each harm, whether it has stopped a proposal.
    pub(super) is_met: [bool; Harm::ALL.len()],
    /// The masters that a proposal has made a kink towards.
    opponents: Vec<MasterId>,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        solver: &'s mut Solver<'a>,
        task: Task<'s>,
        intent: Intent<'s>,
        rounding: Moves,
    ) -> Self {
        let rounded =
            (!rounding.0.is_empty()).then(|| Box::new(solver.glyph[task.master].moved(&rounding)));
        let mut is_met = [false; Harm::ALL.len()];
        let failure = solver.failures.at(task.master, task.join);
        if let Obstacle::Harm(harm) = failure.obstacle {
            is_met[harm as usize] = true;
        }
        for harm in Harm::OF_CHARACTER {
            let kept_from = if harm == Harm::Balance { Character::Balance } else { Character::All };
            is_met[harm as usize] = failure.has_met_character && intent.keeps >= kept_from;
        }
        // Quadratics slide far to meet the lattice, and would be refused for these most of all.
        if intent.purpose == Purpose::Jump
            && solver.glyph[task.master].outline.is_quadratic_at(task.join)
        {
            is_met[Harm::Detail as usize] = true;
            is_met[Harm::Tension as usize] |= intent.keeps == Character::All;
        }
        let (obstacle, place, bounds, opponents) = (Obstacle::Grid, None, Vec::new(), Vec::new());
        Self { solver, task, intent, obstacle, place, bounds, rounding, rounded, is_met, opponents }
    }

    /// What proposals start from.
    pub fn drawing(&self) -> &WorkingDrawing<'a> {
        self.rounded.as_deref().unwrap_or(&self.solver.glyph[self.task.master])
    }

    /// Leaves `moves` on trial if they are accepted.
    pub fn offer(&mut self, mut moves: Moves) -> Result<(), Obstacle> {
        self.drawing().mirror(&mut moves);
        self.set_trial(moves);
        self.judge().inspect_err(|&obstacle| {
            self.solver.glyph[self.task.master].clear_trial();
            self.solver.work.refusals += 1;
            self.note(obstacle);
        })
    }

    /// Whether the master can do with no move of its own.
    pub fn stay(&mut self) -> bool {
        self.rounded.is_none() || self.offer(Moves::default()).is_ok()
    }

    /// Whether `moves` harm `join` itself.
    pub(super) fn harms(&mut self, moves: Moves, join: usize) -> bool {
        self.set_trial(moves);
        let Solver { glyph, guard, .. } = &mut *self.solver;
        let is_harmed = guard.is_harmed(&glyph[self.task.master], join);
        glyph[self.task.master].clear_trial();
        is_harmed
    }

    pub(super) fn note(&mut self, obstacle: Obstacle) {
        self.obstacle = self.obstacle.or(obstacle);
        if let Obstacle::Harm(harm) = obstacle {
            self.is_met[harm as usize] = true;
        }
    }

    pub(super) fn has_met(&self, harm: Harm) -> bool {
        self.is_met[harm as usize]
    }

    pub fn has_met_character(&self) -> bool {
        Harm::OF_CHARACTER.iter().any(|&harm| self.has_met(harm))
    }

    /// What to tell the user, once nothing was accepted.
    pub fn reason(&self) -> Obstacle {
        let (drawing, join) = (self.drawing(), self.task.join);
        let mut points = drawing.outline.sides(join).into_iter().flat_map(|side| side.handles);
        match self.obstacle {
            _ if points.any(|point| drawing.is_locked(point)) => Obstacle::Deltas,
            Obstacle::Grid if !drawing.lattice(join).is_coarse() => Harm::Neighbour.into(),
            obstacle => obstacle,
        }
    }

    /// What the other masters, with what they have on trial, ask of the joins nearby.
    pub fn partners_bounds(&self, includes_pending: bool) -> Vec<Bound> {
        let (glyph, Task { master, join, .. }) = (&self.solver.glyph, self.task);
        let (drawing, mut bounds) = (&glyph[master], Vec::new());
        let joins = drawing.outline.joins_around(join, REACH);
        for join in joins.filter(|&join| drawing.now.joins[join].is_nearly_in_line()) {
            let partners = glyph.interpolation.partners[master.0].iter();
            for &partner in
                partners.filter(|&&other| includes_pending || !self.intent.is_pending(other))
            {
                let Some(theirs) = glyph[partner].join_at(drawing.node_at(join)) else { continue };
                let (was, other) =
                    (&glyph[partner].now.joins[theirs], glyph[partner].trial.joins[theirs].meeting);
                let halfway = drawing.now.joins[join].meeting.halfway(was.meeting);
                // Two tangents along the same axis stay so, and no kink can come between them.
                if halfway_kink::is_guarded(
                    &drawing.now.joins[join],
                    was,
                    self.intent.purpose == Purpose::Repair,
                ) && halfway.holds() == [false; 2]
                {
                    bounds.push(Bound { join, partner, other, existing: halfway.offset() });
                }
            }
        }
        bounds
    }

    /// Holds proposals to `bounds` from here on.
    pub fn set_bounds(&mut self, mut bounds: Vec<Bound>) {
        let drawing = self.drawing();
        bounds.sort_by_cached_key(|bound| {
            let offset = drawing.now.joins[bound.join].meeting.halfway(bound.other).offset();
            let slack = halfway_kink::allowed_offset(bound.existing, drawing.em) - offset;
            (bound.join, !self.opponents.contains(&bound.partner), whole_key(slack * 1e3))
        });
        self.bounds = bounds;
    }

    /// Takes the other masters into account, once they have stood in the way. Says whether that is new.
    pub(super) fn heed_partners(&mut self) -> bool {
        let is_new = self.bounds.is_empty() && !self.opponents.is_empty();
        let bounds =
            if is_new { self.partners_bounds(false) } else { std::mem::take(&mut self.bounds) };
        self.set_bounds(bounds);
        is_new && !self.bounds.is_empty()
    }

    fn set_trial(&mut self, mut moves: Moves) {
        for &(point, at) in &self.rounding.0 {
            if !moves.contains(point) {
                moves.0.push((point, at));
            }
        }
        self.solver.glyph[self.task.master].set_trial(moves);
    }

    fn judge(&mut self) -> Result<(), Obstacle> {
        if !self.meets_task() {
            return Err(Obstacle::Grid);
        }
        let (Solver { glyph, guard, .. }, Task { master, join, .. }) =
            (&mut *self.solver, self.task);
        let drawing = &glyph[master];
        let segments = drawing.outline.segments.len();
        let is_broken = |bound: &&Bound| {
            (bound.join == join || drawing.changed.joins.contains(&bound.join))
                && bound.is_broken_by(drawing.trial.joins[bound.join].meeting, drawing.em)
        };
        let verdict = match self.bounds.iter().find(is_broken) {
            Some(bound) => Err(bound.refusal()),
            None => guard.judge(glyph, master, &self.intent),
        };
        verdict.map_err(|Refusal { breach, place, partner }| {
            // A landmark has more segments than a master in which a line has no length.
            self.place = Some(place).filter(|&place| place < segments);
            self.opponents.extend(partner.filter(|partner| !self.opponents.contains(partner)));
            breach.into()
        })
    }

    fn meets_task(&self) -> bool {
        let (task, drawing) = (self.task, &self.solver.glyph[self.task.master]);
        let gains = |&join: &usize| {
            let [was, is] = [&drawing.now, &drawing.trial].map(|state| {
                self.solver.guard.limits.continuity(&state.joins[join], drawing.lattice(join))
            });
            is > was
        };
        let is_met = match task.scope {
            Scope::Run { .. } => bump::is_removed(drawing),
            Scope::Stretch { .. } if task.goal != Goal::Any => {
                drawing.changed.joins.iter().any(gains)
            }
            _ => task.goal.is_met(&drawing.trial.joins[task.join]),
        };
        is_met
            && task.blends.iter().all(|blend| {
                within(
                    mismatch(blend.curvatures(drawing.trial.joins[blend.join].meeting)),
                    DEFAULT_TOLERANCE,
                )
            })
    }
}

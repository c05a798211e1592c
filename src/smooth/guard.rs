//! The one judge of every proposal. It sees coordinates as they will be stored.

use kurbo::{CubicBez, Point};
use smallvec::SmallVec;

use super::budget::Allowance;
use super::draft::Draft;
use super::goal::Goal;
use super::outcome::Obstacle;
use super::task::{Blend, Task};
use super::totals::Totals;
use crate::geometry::{may_shift_past, mismatch, shifts_past};
use crate::guard::extent::Extents;
use crate::guard::halfway_kink::Bound;
use crate::guard::{Harm, Reference, corner, extreme, inflection, kink, spike, travel};
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, Moves, Outline};

/// Moves that the guard has accepted, with all that they change.
#[derive(Clone, Debug)]
pub(super) struct Fix {
    pub moves: Moves,
    segments: SmallVec<[usize; 6]>,
    pub joins: SmallVec<[usize; 6]>,
}

pub(super) struct Guard<'a> {
    /// Since this round began.
    pub totals: Totals<'a>,
    /// Since the run began, from the second round on.
    run_totals: Option<Totals<'a>>,
    /// Why a proposal was refused that only the earlier rounds stood against.
    pub conflict: Option<(usize, Obstacle)>,
    /// Of each contour, once a proposal has needed them.
    extents: Vec<Option<Extents>>,
    /// The draft's curves, with the proposal under trial applied.
    curves: Vec<CubicBez>,
    /// What that proposal changes, in ascending order.
    segments: Vec<usize>,
    joins: Vec<usize>,
}

impl<'a> Guard<'a> {
    pub fn new(draft: &Draft<'a>, run_totals: Option<Totals<'a>>) -> Self {
        Self {
            totals: Totals::since(draft.curves.clone(), draft.frame),
            run_totals,
            conflict: None,
            extents: vec![None; draft.outline().chains.len()],
            curves: draft.curves.clone(),
            segments: Vec::with_capacity(16),
            joins: Vec::with_capacity(16),
        }
    }

    pub fn into_run_totals(self) -> Totals<'a> {
        self.run_totals.unwrap_or(self.totals)
    }

    /// Accepts `moves` if they do their task, and no harm in this master.
    pub fn judge(&mut self, draft: &mut Draft, task: Task, moves: Moves) -> Result<Fix, Obstacle> {
        self.with_trial(draft, moves, |guard, draft, moves| guard.judge_trial(draft, task, moves))
    }

    /// Accepts `moves` if they do no harm in a draft that only follows the masters. `task` is theirs.
    pub fn judge_following(
        &mut self,
        draft: &mut Draft,
        task: Task,
        moves: Moves,
    ) -> Result<Fix, Obstacle> {
        self.with_trial(draft, moves, |guard, draft, moves| {
            guard.judge_harms(draft, task, moves, None)
        })
    }

    fn with_trial(
        &mut self,
        draft: &mut Draft,
        moves: Moves,
        judge: impl FnOnce(&mut Self, &Draft, &Moves) -> Result<(), Obstacle>,
    ) -> Result<Fix, Obstacle> {
        moves.apply(&mut draft.trial);
        let verdict = judge(self, draft, &moves);
        moves.undo(&mut draft.trial, &draft.now.points);
        verdict.map(|()| Fix {
            moves,
            segments: SmallVec::from_slice(&self.segments),
            joins: SmallVec::from_slice(&self.joins),
        })
    }

    pub fn commit(&mut self, draft: &mut Draft, fix: &Fix) {
        draft.commit(&fix.moves, &fix.segments, &fix.joins);
        for &segment in &fix.segments {
            let (old, new) = (self.curves[segment], draft.curves[segment]);
            if let Some(extents) = &mut self.extents[draft.outline().contour_of(segment)] {
                extents.replace(&old, &new);
            }
            self.curves[segment] = new;
        }
        for totals in std::iter::once(&mut self.totals).chain(&mut self.run_totals) {
            totals.record(&self.curves, &fix.segments);
        }
    }

    pub fn extents(&mut self, contour: usize) -> Extents {
        extents_in(&mut self.extents, &self.totals, contour)
    }

    fn judge_trial(&mut self, draft: &Draft, task: Task, moves: &Moves) -> Result<(), Obstacle> {
        if task.is_shared() {
            return self.judge_harms(draft, task, moves, None);
        }
        let target = draft.frame.measure(task.join, &draft.trial);
        if !task.goal.is_met(&target) {
            return Err(Obstacle::Grid);
        }
        let is_gain = merits(draft, task.join, &target)
            > merits(draft, task.join, &draft.now.joins[task.join]);
        refuse_if(!is_gain && !task.goal.is_repair() && !task.is_leaning, Harm::Neighbour)?;
        self.judge_harms(draft, task, moves, Some(target))
    }

    /// `target` is the task's join as it would be, if this draft is to do that task.
    fn judge_harms(
        &mut self,
        draft: &Draft,
        task: Task,
        moves: &Moves,
        target: Option<Join>,
    ) -> Result<(), Obstacle> {
        let outline = draft.outline();
        let moved = || moves.0.iter().map(|moved| moved.0);
        self.list_changed(outline, moves);
        let mut is_gain = !task.is_shared();
        for &join in &self.joins {
            let new = target
                .filter(|_| join == task.join)
                .unwrap_or_else(|| draft.frame.measure(join, &draft.trial));
            let is_repaired = task.goal.is_repair() && draft.with_images(task.join).contains(&join);
            judge_join(draft, join, &new, is_repaired)?;
            is_gain = is_gain || (draft.unmet_goal(join).is_some_and(|goal| goal.is_met(&new)));
        }
        if !is_gain {
            return Err(Obstacle::Grid);
        }
        refuse_if(moved().any(|point| draft.is_fixed(point)), Harm::Corner)?;
        let breaks = |point| draft.symmetry.is_broken(point, &draft.now.points, &draft.trial);
        refuse_if(moved().any(breaks), Harm::Symmetry)?;
        let is_rough = |blend: &Blend| {
            let [before, after] = outline.sides(blend.join);
            mismatch(blend.curvatures(before.meeting(after, &draft.trial)))
                > DEFAULT_TOLERANCE + 1e-9
        };
        refuse_if(task.blends.iter().any(is_rough), Harm::Neighbour)?;
        let is_broken = |bound: &Bound| {
            let [before, after] = outline.sides(bound.join);
            bound.is_broken_by(before.meeting(after, &draft.trial), draft.frame.em)
        };
        if task.bounds.iter().any(is_broken) {
            return Err(if task.goal == Goal::InStep {
                Obstacle::Grid
            } else {
                Harm::HalfwayKink.into()
            });
        }

        for &segment in &self.segments {
            self.curves[segment] = outline.segments[segment].curve(&draft.trial);
        }
        let verdict = self.judge_curves(draft, task, moves);
        self.segments.iter().for_each(|&segment| self.curves[segment] = draft.curves[segment]);
        verdict
    }

    /// Lists the segments and the joins that `moves` change.
    fn list_changed(&mut self, outline: &Outline, moves: &Moves) {
        self.segments.clear();
        self.joins.clear();
        for &(point, _) in &moves.0 {
            outline.each_shaped_by(point, |segment| insert(&mut self.segments, segment));
        }
        for &segment in &self.segments {
            outline
                .ends(segment)
                .into_iter()
                .flatten()
                .for_each(|join| insert(&mut self.joins, join));
        }
    }

    fn judge_curves(&mut self, draft: &Draft, task: Task, moves: &Moves) -> Result<(), Obstacle> {
        let (outline, em) = (draft.outline(), draft.frame.em);
        let (old, new, changed) = (&draft.curves, &self.curves, &self.segments);
        refuse_if(
            changed.iter().any(|&s| inflection::is_added(&old[s], &new[s], em)),
            Harm::Inflection,
        )?;
        let by_contour =
            || changed.chunk_by(|&a, &b| outline.contour_of(a) == outline.contour_of(b));
        for own in by_contour() {
            let extents = extents_in(&mut self.extents, &self.totals, outline.contour_of(own[0]));
            refuse_if(extents.are_moved(own.iter().map(|&s| (&old[s], &new[s]))), Harm::Extent)?;
        }
        // With no limit on the shift, the user has asked for the fix at any price.
        if draft.frame.options.max_shift.is_some() {
            refuse_if(
                !task.goal.is_repair()
                    && draft.frame.weights.is_empty()
                    && !task.is_leaning
                    && moves.0.iter().any(|&(point, at)| travels_far(draft, point, at)),
                Harm::Travel,
            )?;
            let has_spike = |&s: &usize| {
                let [before, after] = outline.neighbours(s);
                spike::is_made([&old[before], &old[s], &old[after]], &new[s], em)
            };
            refuse_if(changed.iter().any(has_spike), Harm::Spike)?;
        }
        let limit = self.totals.shift_limit;
        for own in
            by_contour().filter(|own| own.iter().any(|&s| may_shift_past(&old[s], &new[s], limit)))
        {
            let [old, new] = [old, new]
                .map(|curves| SmallVec::<[_; 6]>::from_iter(own.iter().map(|&s| curves[s])));
            if shifts_past(&old, &new, limit) {
                return Err(Obstacle::Shift);
            }
        }
        self.totals.judge(new, changed, task.allowance)?;
        let Some(run_totals) = &mut self.run_totals else { return Ok(()) };
        run_totals
            .judge(new, changed, Allowance::WHOLE)
            .inspect_err(|&obstacle| self.conflict = Some((task.join, obstacle)))
    }
}

/// No fix is accepted without a contour's extents, so they are first needed while it is as it was.
fn extents_in(known: &mut [Option<Extents>], totals: &Totals, contour: usize) -> Extents {
    let Reference { outline, boxes, .. } = &totals.reference;
    let own = outline.segments_of(contour).map(|segment| boxes.get(segment));
    *known[contour].get_or_insert_with(|| Extents::of(own))
}

/// Whether `point` would go farther, to `at`, than any rough join near it is worth.
fn travels_far(draft: &Draft, point: usize, at: Point) -> bool {
    let (outline, em) = (draft.outline(), draft.frame.em);
    let distance = at.distance(draft.now.points[point].at);
    let is_worth_it = |join: usize| {
        let sides = [&draft.curves[outline.before(join).unwrap_or(join)], &draft.curves[join]];
        draft.unmet_goal(join).is_some()
            && distance <= travel::allowed(&draft.now.joins[join], sides)
    };
    distance > travel::ALWAYS_ALLOWED * em
        && outline
            .owner(point)
            .is_some_and(|own| !outline.joins_around(own, travel::REACH).any(is_worth_it))
}

pub(super) fn judge_join(
    draft: &Draft,
    join: usize,
    new: &Join,
    is_repaired: bool,
) -> Result<(), Harm> {
    let (old, node) = (&draft.now.joins[join], draft.outline().segments[join].start);
    let moved = node.at(&draft.trial) - node.at(&draft.now.points);
    if is_repaired
        && matches!(old.kind, JoinKind::Kink | JoinKind::Retracted)
        && new.kind.is_smooth()
    {
        return Ok(());
    }
    refuse_if(
        kink::is_made(old, new, 0.0) || (draft.frame.is_variable && kink::is_sharpened(old, new)),
        Harm::Kink,
    )?;
    // A nearly straight side may tip either way, so long as no join starts or stops being a curve.
    // A repair may change that too, since a kink shows more than any jump.
    let is_plain = |kind: JoinKind| kind.is_smooth() && (kind != JoinKind::Curve || is_repaired);
    let keeps_kind = new.kind == old.kind || (is_plain(old.kind) && is_plain(new.kind));
    let em = draft.frame.em;
    let loses_merit = merits(draft, join, old) & !merits(draft, join, new) != 0
        || (old.is_unmarked_and_continuous(em) && !new.is_unmarked_and_continuous(em));
    refuse_if(!keeps_kind || loses_merit, Harm::Neighbour)?;
    refuse_if(corner::is_moved(old, moved), Harm::Corner)?;
    refuse_if(extreme::is_moved(old, new, moved), Harm::Extreme)
}

fn merits(draft: &Draft, join: usize, measured: &Join) -> u8 {
    draft.frame.options.merits(measured, draft.lattice(join))
}

fn refuse_if(is_done: bool, harm: Harm) -> Result<(), Harm> {
    if is_done { Err(harm) } else { Ok(()) }
}

/// Adds `item` to an ascending `list`, unless it is there. Most belong at the end.
#[inline]
fn insert(list: &mut Vec<usize>, item: usize) {
    let place = list.iter().rposition(|&listed| listed <= item);
    if place.is_none_or(|place| list[place] != item) {
        list.insert(place.map_or(0, |before| before + 1), item);
    }
}

//! The stretches of outline that one least-change fit may move.
//!
//! Everything is listed in its contour's own orientation, so that twins pose the same problem.

use kurbo::Vec2;

use super::draft::Draft;
use super::goal::Goal;
use super::options::Method;
use crate::fit::{Freedom, Held};
use crate::outline::{Form, JoinKind};

pub(super) struct Window {
    /// The segments whose handles are free, and the nodes between them.
    pub free: Vec<usize>,
    /// Those, and any that an implied node carries the movement on to.
    pub shaped: Vec<usize>,
    /// The joins at the ends of those.
    pub joins: Vec<usize>,
}

impl Window {
    /// Up to `reach` segments on each side of `join`.
    pub fn around(draft: &Draft, join: usize, reach: usize) -> Self {
        let is_reversed = draft.orientation(join).is_reversed;
        let leaving = if is_reversed { draft.outline().before(join).unwrap_or(join) } else { join };
        let list = || Vec::with_capacity(2 * reach + 3);
        let mut window = Self { free: list(), shaped: list(), joins: list() };
        window.free_stretch(draft, leaving, [reach, reach - 1]);
        window
    }

    /// Frees `segment`, and up to so many segments before it and after it.
    pub fn free_stretch(&mut self, draft: &Draft, segment: usize, [back, ahead]: [usize; 2]) {
        let (outline, is_reversed) = (draft.outline(), draft.orientation(segment).is_reversed);
        let step = |segment: usize, is_forward: bool| match is_forward != is_reversed {
            true => outline.after(segment),
            false => outline.before(segment),
        };
        // Nothing beyond a corner or a line can help, so the stretch ends there.
        let is_linked = |from: usize, to: usize, is_forward: bool| {
            let join = if is_forward != is_reversed { to } else { from };
            draft.now.joins[join].looks_smooth && outline.segments[from].form != Form::Line
        };
        // The first `sure` steps are taken anyway, since a join that is repaired may be no smooth one.
        let walk = |from: usize, is_forward: bool, sure: usize| {
            std::iter::successors(Some((0, from)), move |&(count, from)| {
                let to = step(from, is_forward)
                    .filter(|&to| count < sure || is_linked(from, to, is_forward))?;
                Some((count + 1, to))
            })
        };
        let (behind, first) = walk(segment, false, 1).take(back + 1).last().unwrap_or((0, segment));
        for (_, free) in walk(first, true, behind).take(behind + 1 + ahead) {
            add(&mut self.free, free);
            let own = draft.oriented(free);
            let carried = |is_forward: bool| {
                let node = if is_forward { own.end } else { own.start };
                step(free, is_forward).filter(|_| node.stored().is_none())
            };
            for shaped in [carried(false), Some(free), carried(true)].into_iter().flatten() {
                add(&mut self.shaped, shaped);
                let [start, end] = outline.ends(shaped);
                let ends = if is_reversed { [end, start] } else { [start, end] };
                ends.into_iter().flatten().for_each(|join| add(&mut self.joins, join));
            }
        }
    }

    /// Whether both sides of `join` are free.
    pub fn surrounds(&self, draft: &Draft, join: usize) -> bool {
        self.free.contains(&join)
            && draft.outline().before(join).is_some_and(|before| self.free.contains(&before))
    }

    /// The unknowns of a fit that takes `target` to `goal`.
    pub fn freedom(&self, draft: &Draft, target: usize, goal: Goal) -> Freedom {
        let (outline, options) = (draft.outline(), draft.frame.options);
        let moves_nodes = outline.is_quadratic_at(target) || options.method != Method::Handles;
        let repaired = if goal.is_repair() { draft.with_images(target) } else { Vec::new() };
        let aligning = if goal == Goal::InStep { &[][..] } else { &repaired };
        let slides = |join: usize| {
            let measured = &draft.now.joins[join];
            moves_nodes
                && !draft.is_under_repair(join)
                && match repaired.contains(&join) {
                    true => goal != Goal::InStep || measured.kind.is_smooth(),
                    false => {
                        measured.kind != JoinKind::Tangent
                            && options.goal(measured, draft.lattice(join)).is_some()
                    }
                }
        };
        let held = |point: usize| match draft.now.points[point].is_node() {
            true if !outline.owner(point).is_some_and(slides) => Held::STILL,
            _ => draft.held(point, aligning),
        };
        let mut freedom = Freedom::default();
        for &free in &self.free {
            let (segment, to_glyph) =
                (draft.oriented(free), draft.orientation(free).flip.inverse());
            let is_inner =
                |node: &usize| outline.owner(*node).is_some_and(|j| self.surrounds(draft, j));
            for &point in segment.start.stored().filter(is_inner).iter().chain(segment.off_curves())
            {
                let own = held(point);
                let held = |other: usize| if other == point { own } else { held(other) };
                for along in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
                    freedom.add(point, to_glyph.apply(along), draft.symmetry.images(point), held);
                }
            }
        }
        freedom
    }
}

fn add(list: &mut Vec<usize>, item: usize) {
    if !list.contains(&item) {
        list.push(item);
    }
}

//! The segments that one least-change fit may move.
//!
//! Everything is listed in its contour's own orientation, so that twins pose the same problem.

use smallvec::SmallVec;

use crate::outline::{Form, JoinKind, WorkingDrawing};

type List<T> = SmallVec<[T; 16]>;

#[derive(Default)]
pub(super) struct Window {
    /// The segments whose handles are free, each with whether the node that it starts at is too.
    pub free: List<(usize, bool)>,
    /// Those, and any that an implied node carries the movement on to.
    pub shaped: List<usize>,
    /// The joins at the ends of those, each with whether both its sides are free.
    pub joins: List<(usize, bool)>,
    /// Those among them whose kinks are repaired along with the task's.
    pub kinks: List<usize>,
}

impl Window {
    /// Up to so many segments before `join` and after it, and those beside the nodes that move with theirs.
    pub fn around(drawing: &WorkingDrawing, join: usize, [back, ahead]: [usize; 2]) -> Self {
        let mut window = Self::default();
        window.free_segments(drawing, drawing.leaving(join), [back, ahead - 1]);
        window.free_loose_images(drawing);
        window
    }

    pub fn free_loose_images(&mut self, drawing: &WorkingDrawing) {
        let inner = self.joins.iter().filter(|(_, is_inner)| *is_inner);
        for image in List::from_iter(inner.flat_map(|&(join, _)| drawing.loose_images(join))) {
            if !self.joins.contains(&(image, true)) {
                self.free_segments(drawing, drawing.leaving(image), [1, 0]);
            }
        }
    }

    /// Frees both sides of each kink at the ends of its segments, so that they are repaired as one. A
    /// stem can be put upright only at both its ends and on both its edges.
    pub fn free_kinks(&mut self, drawing: &WorkingDrawing) {
        let is_kinked = |join: &usize| {
            drawing.kinked.contains(join) && drawing.now.joins[*join].kind == JoinKind::Kink
        };
        self.kinks = self.joins.iter().map(|&(join, _)| join).filter(is_kinked).collect();
        for kink in self.kinks.clone() {
            self.free_segments(drawing, drawing.leaving(kink), [1, 0]);
        }
    }

    /// Frees `segment`, and up to so many segments before it and after it.
    pub fn free_segments(
        &mut self,
        drawing: &WorkingDrawing,
        segment: usize,
        [back, ahead]: [usize; 2],
    ) {
        let (outline, is_reversed) = (drawing.outline, drawing.orientation(segment).is_reversed);
        // The join at one end of a segment, and the segment beyond that.
        let step = |from: usize, is_forward: bool| match is_forward != is_reversed {
            true => outline.after(from).map(|to| (to, to)),
            false => outline.before(from).map(|to| (from, to)),
        };
        // Nothing beyond a corner or a line can help, so the window ends there.
        let leads_on = |from: usize, join: usize| {
            drawing.now.joins[join].looks_smooth && outline.segments[from].form != Form::Line
        };
        let (mut current, mut behind) = (segment, 0);
        // The first step is taken anyway, since a join that is repaired may be no smooth one.
        while let Some((join, to)) = step(current, false)
            && behind < back
            && (behind == 0 || leads_on(current, join))
        {
            (current, behind) = (to, behind + 1);
        }
        let is_implied =
            |&(join, _): &(usize, usize)| outline.segments[join].start.stored().is_none();
        // Only a second run of segments, or one that goes all the way round, can meet what is listed.
        let may_repeat = !self.free.is_empty()
            || outline.segments_of(outline.contour_of(segment)).len() <= behind + ahead + 4;
        let outer = |(join, _): (usize, usize)| (join, false);
        if let Some((_, carried)) = step(current, false).filter(is_implied) {
            self.shaped.push(carried);
            self.joins.extend(step(carried, false).map(outer));
        }
        self.joins.extend(step(current, false).map(outer));
        for count in 0.. {
            self.free.push((current, count > 0));
            self.shaped.push(current);
            let Some((join, next)) = step(current, true) else { break };
            let goes_on = count < behind || (count < behind + ahead && leads_on(current, join));
            self.joins.push((join, goes_on));
            if !goes_on {
                if is_implied(&(join, next)) {
                    self.shaped.push(next);
                    self.joins.extend(step(next, true).map(outer));
                }
                break;
            }
            current = next;
        }
        if may_repeat {
            self.drop_repeats(drawing);
        }
    }

    /// Lists everything once, and finds the nodes that have come to lie between two free segments.
    fn drop_repeats(&mut self, drawing: &WorkingDrawing) {
        let Self { free, shaped, joins, kinks } = std::mem::take(self);
        self.kinks = kinks;
        let (outline, free) = (drawing.outline, unique(free.iter().map(|listed| listed.0)));
        let is_inner = |join: usize| {
            free.contains(&join)
                && outline.before(join).is_some_and(|before| free.contains(&before))
        };
        let start = |segment: usize| {
            outline.ends(segment)[usize::from(drawing.orientation(segment).is_reversed)]
        };
        self.free
            .extend(free.iter().map(|&segment| (segment, start(segment).is_some_and(is_inner))));
        self.shaped = unique(shaped.into_iter());
        self.joins.extend(
            unique(joins.iter().map(|listed| listed.0))
                .into_iter()
                .map(|join| (join, is_inner(join))),
        );
    }
}

fn unique(items: impl Iterator<Item = usize>) -> List<usize> {
    let mut list = List::new();
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
    list
}

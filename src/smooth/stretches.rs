//! A contour's quadratics, cut into stretches that one fit can take.

use super::draft::Draft;
use crate::outline::Form;

/// The most joins in a stretch. A longer one is more often refused for a harm at one place.
const LONGEST: usize = 8;

pub(super) struct Stretches {
    /// The contour's joins in its own orientation, from a corner or a line if it has one. Each says
    /// whether it is a smooth one between two quadratics.
    joins: Vec<(usize, bool)>,
    done: usize,
}

impl Stretches {
    pub fn of(draft: &Draft, contour: usize) -> Self {
        let (outline, orientation) = (draft.outline(), draft.orientations[contour]);
        let is_inner = |join: usize| {
            draft.now.joins[join].looks_smooth
                && outline.sides(join).iter().all(|side| side.form == Form::Quadratic)
        };
        let mut joins =
            Vec::from_iter(outline.joins_of(contour).map(|join| (join, is_inner(join))));
        if orientation.is_reversed {
            joins.reverse();
        }
        let count = outline.chains[contour].ordinals;
        let order = |&position: &usize| {
            let (join, is_inner) = joins[position];
            (is_inner, orientation.join_rank(outline.segments[join].ordinal, count))
        };
        let start = (0..joins.len()).min_by_key(order).filter(|_| outline.chains[contour].closed);
        joins.rotate_left(start.unwrap_or(0));
        Self { joins, done: 0 }
    }

    /// The first join of the next stretch, and how many it has. Both its ends are rough.
    pub fn next(&mut self, is_rough: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
        self.done += self.joins[self.done..]
            .iter()
            .position(|&(join, is_inner)| is_inner && is_rough(join))?;
        let rest = &self.joins[self.done..];
        let inner = rest.iter().take(2 * LONGEST).take_while(|join| join.1).count();
        // Two halves are better than a long stretch and a stub.
        let most = if inner > LONGEST { inner.div_ceil(2) } else { inner };
        let length = rest[..most].iter().rposition(|join| is_rough(join.0))? + 1;
        self.done += length;
        Some((rest[0].0, length))
    }
}

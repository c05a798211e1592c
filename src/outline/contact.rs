//! The places where something else lies on a contour, so that the contour must go on passing there.

use kurbo::{CubicBez, Point};

use super::{Chain, Contour, unit};
use crate::geometry::{distance_to, ends_run};

/// In thousandths of an em. A point this near to an outline lies on it, as nearly as the grid allows.
pub(crate) const TOUCHING: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contact {
    pub at: Point,
    pub kind: ContactKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ContactKind {
    /// A corner of this contour of the same drawing. It concerns only the others.
    Corner(usize),
    /// A corner of one glyph lies on an edge of another there, in a composite.
    Seam,
    Anchor,
}

/// The corners among the `curves` of one contour. The ends of an open one count.
pub(crate) fn corners(curves: &[CubicBez], is_closed: bool) -> impl Iterator<Item = Point> {
    let (first, last) = (curves.first(), curves.last());
    let inner = curves.windows(2).filter(|pair| ends_run(&pair[0], &pair[1]));
    let start = first.zip(last).filter(|(first, last)| !is_closed || ends_run(last, first));
    let ends = [start.map(|(first, _)| first.p0), last.filter(|_| !is_closed).map(|last| last.p3)];
    inner.map(|pair| pair[1].p0).chain(ends.into_iter().flatten())
}

/// How far `at` is from `curves`, if it lies on them.
pub(crate) fn touch(curves: &[CubicBez], at: Point, em: f64) -> Option<f64> {
    let reach = TOUCHING * unit(em);
    Some(distance_to(curves, at, &mut 0, [0.0, 2.0 * reach])).filter(|&distance| distance <= reach)
}

impl Contour {
    pub(crate) fn curves(&self) -> Vec<CubicBez> {
        Chain::new(self).curves(&self.points).collect()
    }
}

//! Which coordinates may change, and which must change together.

use kurbo::Vec2;

use crate::harm::symmetry::Image;
use crate::outline::{ContourPoint, Join, JoinKind, Lattice};

/// One way that an unknown moves a stored point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coordinate {
    pub unknown: usize,
    pub point: usize,
    /// A unit step along x or y, forwards or backwards.
    pub along: Vec2,
}

/// The unknowns of a fit. List points in drawing order, which keeps the equations banded.
pub(crate) struct Freedom {
    /// By unknown, ascending.
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) count: usize,
}

impl Default for Freedom {
    fn default() -> Self {
        Self { coordinates: Vec::with_capacity(32), count: 0 }
    }
}

impl Freedom {
    /// Makes an unknown of `point`'s movement `along` an axis, with its `images` following. Does
    /// nothing if one of them is held that way, is already free, or would have to go both ways.
    pub fn add(
        &mut self,
        point: usize,
        along: Vec2,
        images: &[Image],
        held: impl Fn(usize) -> Held,
    ) {
        let (first, unknown) = (self.coordinates.len(), self.count);
        let images = images.iter().map(|image| (image.point, image.flip.apply(along)));
        for (point, along) in std::iter::once((point, along)).chain(images) {
            let is_same_axis = |c: &&Coordinate| c.point == point && c.along.dot(along) != 0.0;
            match self.coordinates.iter().find(is_same_axis) {
                Some(same) if same.unknown == unknown && same.along == along => {}
                None if held(point).allows(along) => {
                    self.coordinates.push(Coordinate { unknown, point, along });
                }
                _ => return self.coordinates.truncate(first),
            }
        }
        self.count += 1;
    }
}

/// Whether a point must keep its x, and its y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Held(pub [bool; 2]);

impl Held {
    pub const FREE: Self = Self([false; 2]);
    pub const STILL: Self = Self([true; 2]);

    /// What `join` asks of its handle on `side`: a level or upright one stays so, and a faulty
    /// join is left for the designer.
    pub fn by(join: &Join, side: usize) -> Self {
        match join.kind {
            JoinKind::Kink | JoinKind::Retracted => Self::STILL,
            _ => Self(join.meeting.arms()[side].holds()),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self([self.0[0] || other.0[0], self.0[1] || other.0[1]])
    }

    /// Also holds an anchor, and a point whose held coordinate would keep it off `lattice`.
    pub fn on(self, lattice: Lattice, point: &ContourPoint) -> Self {
        let is_off = |value: f64| lattice.is_coarse() && lattice.snap(value) != value;
        let is_stuck = (self.0[0] && is_off(point.at.x)) || (self.0[1] && is_off(point.at.y));
        if point.is_held() || is_stuck { Self::STILL } else { self }
    }

    fn allows(self, along: Vec2) -> bool {
        !self.0[usize::from(along.x == 0.0)]
    }
}

//! Which coordinates may change, and which must change together.

use kurbo::{Point, Vec2};

use crate::outline::{ContourPoint, Image, Join, JoinKind, Lattice, Moves};

/// How the unknowns move one stored point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Drive {
    /// For x and for y. A coordinate that is held has the other one's, and a sign of zero.
    pub unknowns: [usize; 2],
    pub signs: Vec2,
}

impl Drive {
    #[inline(always)]
    pub fn movement<T: Copy + Into<f64>>(self, values: &[T]) -> Vec2 {
        let [x, y] = self.unknowns.map(|unknown| values[unknown].into());
        Vec2::new(self.signs.x * x, self.signs.y * y)
    }
}

/// The unknowns of a fit. List points in drawing order, which keeps the equations banded.
#[derive(Default)]
pub(crate) struct Freedom {
    /// The points that may move, where they are now.
    free: Vec<(usize, Point, Drive)>,
    /// For each stored point, one more than its place among those, or zero.
    places: Vec<u32>,
    /// For each unknown, the point that it was made for and the way that it moves that.
    pub(super) unknowns: Vec<(usize, Vec2)>,
    /// Scratch space for the coordinates that one unknown moves.
    tied: Vec<(usize, Vec2)>,
}

impl Freedom {
    /// Holds every one of so many `points`.
    pub(super) fn reset(&mut self, points: usize) {
        self.free.drain(..).for_each(|(point, ..)| self.places[point] = 0);
        self.places.resize(points.max(self.places.len()), 0);
        self.unknowns.clear();
    }

    /// Makes an unknown of `point`'s movement `along` an axis, with its `images` following. Does
    /// nothing if one of them is held that way, is already free, or would have to go both ways.
    #[inline]
    pub fn add(
        &mut self,
        points: &[ContourPoint],
        (point, along): (usize, Vec2),
        images: &[Image],
        held: impl Fn(usize) -> Held,
    ) {
        let may_move = |freedom: &Self, point: usize, along: Vec2| {
            held(point).allows(along)
                && freedom.drive(point).is_none_or(|drive| drive.signs.dot(along) == 0.0)
        };
        if !may_move(self, point, along) {
            return;
        }
        self.tied.clear();
        self.tied.push((point, along));
        for (point, along) in images.iter().map(|image| (image.point, image.flip.apply(along))) {
            match self.tied.iter().find(|tie| tie.0 == point && tie.1.dot(along) != 0.0) {
                Some(same) if same.1 == along => {}
                None if may_move(self, point, along) => self.tied.push((point, along)),
                _ => return,
            }
        }
        let unknown = self.unknowns.len();
        for &(point, along) in &self.tied {
            if self.places[point] == 0 {
                let drive = Drive { unknowns: [unknown; 2], signs: Vec2::ZERO };
                self.free.push((point, points[point].at, drive));
                self.places[point] = self.free.len() as u32;
            }
            let drive = &mut self.free[self.places[point] as usize - 1].2;
            drive.unknowns[usize::from(along.x == 0.0)] = unknown;
            drive.signs += along;
        }
        self.unknowns.push((point, along));
    }

    /// `None` if `point` is held.
    #[inline]
    pub(super) fn drive(&self, point: usize) -> Option<Drive> {
        Some(self.free.get((self.places[point] as usize).wrapping_sub(1))?.2)
    }

    /// Where the points go, on `lattice`, if the unknowns have these `values`.
    pub(super) fn moves<T: Copy + Into<f64>>(&self, values: &[T], lattice: Lattice) -> Moves {
        // Half a step rounds to nothing, and off the grid so does the solver's own noise.
        let least = if lattice.is_coarse() { 1e-9 } else { lattice.step().max(2e-7) / 2.0 };
        let place = |at: f64, by: f64| if by.abs() >= least { lattice.reached(at, by) } else { at };
        let mut moves = smallvec::SmallVec::with_capacity(self.free.len());
        moves.extend(self.free.iter().filter_map(|&(point, old, drive)| {
            let by = drive.movement(values);
            let new = Point::new(place(old.x, by.x), place(old.y, by.y));
            (new != old).then_some((point, new))
        }));
        Moves(moves)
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
        let is_off = |value: f64| lattice.is_coarse() && lattice.reached(value, 0.0) != value;
        let is_stuck = (self.0[0] && is_off(point.at.x)) || (self.0[1] && is_off(point.at.y));
        if point.is_held() || is_stuck { Self::STILL } else { self }
    }

    fn allows(self, along: Vec2) -> bool {
        !self.0[usize::from(along.x == 0.0)]
    }
}

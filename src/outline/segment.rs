//! One line or curve of a contour, as the stored points that make it.

use kurbo::{CubicBez, Point, Vec2};

use super::ContourPoint;
use crate::geometry::{Arm, Meeting};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Line,
    Quadratic,
    Cubic,
}

/// An on-curve point: halfway between two stored points, which are the same if it is stored itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodePoints(pub usize, pub usize);

impl NodePoints {
    pub fn stored(self) -> Option<usize> {
        (self.0 == self.1).then_some(self.0)
    }

    pub fn at(self, points: &[ContourPoint]) -> Point {
        if self.0 == self.1 {
            points[self.0].at
        } else {
            points[self.0].at.midpoint(points[self.1].at)
        }
    }
}

/// One segment, as indices of stored points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub form: Form,
    pub start: NodePoints,
    /// A quadratic has its one off-curve point twice; a line has its ends.
    pub handles: [usize; 2],
    pub end: NodePoints,
    /// Its place in the contour, counting lines of no length, so that masters can be matched.
    pub ordinal: usize,
    /// Whether the start is implied, or every stored point there is marked smooth.
    pub marked: bool,
}

impl Segment {
    /// The same curve as a cubic.
    #[inline(always)]
    pub fn curve(&self, points: &[ContourPoint]) -> CubicBez {
        let (start, end) = (self.start.at(points), self.end.at(points));
        let (first, second) = (points[self.handles[0]].at, points[self.handles[1]].at);
        let (p1, p2) = match self.form {
            Form::Cubic => (first, second),
            Form::Quadratic => (start.lerp(first, 2.0 / 3.0), end.lerp(first, 2.0 / 3.0)),
            Form::Line => (start.lerp(end, 1.0 / 3.0), end.lerp(start, 1.0 / 3.0)),
        };
        CubicBez { p0: start, p1, p2, p3: end }
    }

    pub fn off_curves(&self) -> &[usize] {
        match self.form {
            Form::Line => &[],
            Form::Quadratic => &self.handles[..1],
            Form::Cubic => &self.handles,
        }
    }

    /// Whether the stored point `index` shapes this segment.
    pub fn uses(&self, index: usize) -> bool {
        let [first, second] = self.handles;
        [self.start.0, self.start.1, first, second, self.end.0, self.end.1].contains(&index)
    }

    /// The stored points that make it, in drawing order. Each comes with how much every control point
    /// of [`Self::curve`] follows it.
    #[inline]
    pub fn stencil(&self) -> impl Iterator<Item = (usize, &'static [f64; 4])> + Clone + use<> {
        const THIRD: f64 = 1.0 / 3.0;
        const fn quadratic(a: f64, b: f64) -> [[f64; 4]; 3] {
            let handle = [1.0 - a, 1.0 - a * THIRD, 1.0 - b * THIRD, 1.0 - b];
            [[a, a * THIRD, 0.0, 0.0], handle, [0.0, 0.0, b * THIRD, b]]
        }
        // An implied node follows this segment's off-curve point by half, and the next one.
        const QUADRATICS: [[[f64; 4]; 3]; 4] =
            [quadratic(1.0, 1.0), quadratic(1.0, 0.5), quadratic(0.5, 1.0), quadratic(0.5, 0.5)];
        const LINE: [[f64; 4]; 2] =
            [[1.0, 2.0 * THIRD, THIRD, 0.0], [0.0, THIRD, 2.0 * THIRD, 1.0]];
        const CUBIC: [[f64; 4]; 4] =
            [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., 0., 1.]];
        let Self { start, handles: [first, second], end, .. } = *self;
        let (points, weights): ([usize; 4], &[[f64; 4]]) = match self.form {
            Form::Line => ([start.0, end.0, 0, 0], &LINE),
            Form::Cubic => ([start.0, first, second, end.0], &CUBIC),
            Form::Quadratic => {
                let beyond = |node: NodePoints| if node.0 == first { node.1 } else { node.0 };
                let is_implied = |node: NodePoints| usize::from(node.0 != node.1);
                (
                    [beyond(start), first, beyond(end), 0],
                    &QUADRATICS[2 * is_implied(start) + is_implied(end)],
                )
            }
        };
        weights.iter().enumerate().map(move |(index, weights)| (points[index % 4], weights))
    }

    /// The same curve, moved so that it starts at the origin. Copies of a segment give the very
    /// same numbers, wherever they lie.
    pub fn shape(&self, points: &[ContourPoint]) -> CubicBez {
        let (leaving, arriving) = (self.leaving(points), self.arriving(points));
        let end = (self.end.at(points) - self.start.at(points)).to_point();
        let share = if self.form == Form::Line { 1.0 / 3.0 } else { 1.0 };
        let (p1, p2) = ((leaving.tangent * share).to_point(), end - arriving.tangent * share);
        CubicBez { p0: Point::ZERO, p1, p2, p3: end }
    }

    /// The same segment, drawn from its end to its start.
    pub fn reversed(&self) -> Self {
        let [first, second] = self.handles;
        Self { start: self.end, handles: [second, first], end: self.start, ..*self }
    }

    /// The node where this segment ends and `next` begins.
    #[inline]
    pub fn meeting(&self, next: &Self, points: &[ContourPoint]) -> Meeting {
        Meeting { before: self.arriving(points), after: next.leaving(points) }
    }

    #[inline(always)]
    pub fn leaving(&self, points: &[ContourPoint]) -> Arm {
        let (start, first) = (self.start.at(points), points[self.handles[0]].at);
        match self.form {
            Form::Cubic => Arm { tangent: first - start, bend: points[self.handles[1]].at - first },
            Form::Quadratic => Arm {
                tangent: (first - start) * (2.0 / 3.0),
                bend: (self.end.at(points) - start) * (1.0 / 3.0),
            },
            Form::Line => Arm { tangent: self.end.at(points) - start, bend: Vec2::ZERO },
        }
    }

    #[inline(always)]
    pub fn arriving(&self, points: &[ContourPoint]) -> Arm {
        let backwards = self.reversed().leaving(points);
        Arm { tangent: Vec2::ZERO - backwards.tangent, ..backwards }
    }
}

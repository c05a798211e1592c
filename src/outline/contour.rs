//! A contour as its file stores it.

use kurbo::{Affine, Point};

use super::PointMap;

/// Coordinates beyond this are refused: far past any font, and far short of overflow.
const MAX_COORDINATE: f64 = 1e6;

/// For an on-curve point, the kind of segment that ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointKind {
    /// Starts an open contour.
    Move,
    /// Ends a straight line.
    Line,
    /// Ends a cubic curve.
    Cubic,
    /// Ends a run of quadratic curves.
    Quadratic,
    /// A handle.
    OffCurve,
}

/// A node or a handle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ContourPoint {
    /// In font units.
    pub at: Point,
    /// Whether it is on the curve, and what ends there.
    pub kind: PointKind,
    /// Whether it is marked smooth.
    pub smooth: bool,
    /// Something outside the contour is attached to it, and would move with it.
    pub(crate) is_anchor: bool,
    /// It has a name, or a hint or the like refers to it. It may move, and is never removed.
    pub is_named: bool,
    /// A hint or the like refers to the whole segment that ends here, so no node may be added in it.
    pub ends_named_segment: bool,
    /// A corner component cuts into the segments on both sides, so neither may gain a node. How far
    /// it reaches depends on another glyph, on the angle between them, and on the compiler.
    pub(crate) has_corner: bool,
    /// Its path is stroked or a mask, and not simply filled.
    pub(crate) is_styled: bool,
    /// The designer has locked it, so it stays, and its join is rough on purpose.
    pub is_locked: bool,
}

impl ContourPoint {
    /// A point with no mark and no lock.
    pub fn new(at: Point, kind: PointKind) -> Self {
        Self {
            at,
            kind,
            smooth: false,
            is_anchor: false,
            is_named: false,
            ends_named_segment: false,
            has_corner: false,
            is_styled: false,
            is_locked: false,
        }
    }

    /// Whether nothing may move it.
    pub(crate) fn is_held(&self) -> bool {
        self.is_anchor || self.is_locked
    }

    pub(crate) fn is_node(&self) -> bool {
        self.kind != PointKind::OffCurve
    }
}

/// The file's own points, in the file's order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// It is open if the first is a [`PointKind::Move`].
    pub points: Vec<ContourPoint>,
    /// Drawing starts at the first node from this point on. Glyphs sources store that node last.
    pub(crate) start: usize,
    /// After raising, the stored point that each point came from. Empty otherwise.
    pub(crate) origins: Vec<usize>,
    /// From these points to the stored ones, if any were added or removed. A contour that was removed
    /// has a map and no points.
    pub(crate) point_map: Option<PointMap>,
}

impl Contour {
    /// A contour of these points.
    pub fn new(points: Vec<ContourPoint>) -> Self {
        Self { points, ..Self::default() }
    }

    /// A closed contour that lists its first node last, as Glyphs does, and keeps it there.
    pub fn starting_last(points: Vec<ContourPoint>) -> Self {
        Self { start: points.len().saturating_sub(1), points, ..Self::default() }
    }

    /// The point that `point` was made from when the contour was raised to cubics, or else itself.
    pub fn origin(&self, point: usize) -> usize {
        self.origins.get(point).copied().unwrap_or(point)
    }

    /// A closed TrueType contour, from each point's place and whether it is on the curve.
    pub(crate) fn quadratic(points: &[(Point, bool)]) -> Self {
        let previous = points.last().into_iter().chain(points);
        let stored = points.iter().zip(previous).map(|(&(at, on), &(_, after_node))| {
            let node = if after_node { PointKind::Line } else { PointKind::Quadratic };
            ContourPoint::new(at, if on { node } else { PointKind::OffCurve })
        });
        Self::new(stored.collect())
    }

    /// Whether it returns to its start.
    pub fn is_closed(&self) -> bool {
        self.points.first().is_none_or(|point| point.kind != PointKind::Move)
    }

    /// Whether it only holds the place of a stored contour that is to go.
    pub(crate) fn is_removed(&self) -> bool {
        self.points.is_empty() && self.point_map.is_some()
    }

    /// Whether a node was added in a segment that something refers to as a whole.
    pub(crate) fn divides_named_segment(&self) -> bool {
        let nodes = (0..self.points.len()).filter(|&point| self.points[point].is_node());
        let previous = nodes.clone().next_back().into_iter().chain(nodes.clone());
        let is_added = |node: usize| PointMap::source(self.point_map.as_ref(), node).is_none();
        nodes.zip(previous).any(|(end, start)| {
            let [from, to] = [self.points[start], self.points[end]];
            to.kind != PointKind::Move
                && ((to.ends_named_segment || to.has_corner) && is_added(start)
                    || from.has_corner && is_added(end))
        })
    }

    pub(crate) fn has_curves(&self) -> bool {
        self.points.iter().any(|point| !point.is_node())
    }

    /// Each point and the next, with their numbers.
    pub(crate) fn neighbours(&self) -> impl Iterator<Item = [(usize, &ContourPoint); 2]> {
        let numbered = || self.points.iter().enumerate();
        let next = numbered().skip(1).chain(numbered().take(usize::from(self.is_closed())));
        numbered().zip(next).map(Into::into)
    }

    /// That of the polygon through its points. It is positive if it runs anticlockwise.
    pub(crate) fn area(&self) -> f64 {
        let Some(first) = self.points.first() else { return 0.0 };
        let pairs = self.points.windows(2);
        pairs.map(|pair| (pair[0].at - first.at).cross(pair[1].at - first.at)).sum::<f64>() / 2.0
    }

    pub(crate) fn first_node(&self) -> Option<usize> {
        (self.start..self.points.len()).chain(0..self.start).find(|&i| self.points[i].is_node())
    }

    /// Says what keeps the points from being a contour.
    pub(crate) fn validate(&self) -> Result<(), String> {
        let trailing = self.points.iter().rev().take_while(|point| !point.is_node()).count();
        let mut handles = if self.is_closed() { trailing } else { 0 };
        for (index, point) in self.points.iter().enumerate() {
            let fault = match point.kind {
                _ if !point.at.is_finite() => "has a coordinate that is not a finite number",
                _ if point.at.x.abs().max(point.at.y.abs()) > MAX_COORDINATE => {
                    "has a coordinate past the limit of 1,000,000 units"
                }
                PointKind::Move if index > 0 => "is a move in the middle of a contour",
                PointKind::Line if handles > 0 => "is a line that follows off-curve points",
                PointKind::Cubic if handles > 2 => "ends a cubic with over two off-curve points",
                _ => {
                    handles = if point.is_node() { 0 } else { handles + 1 };
                    continue;
                }
            };
            return Err(format!("point {index} {fault}"));
        }
        Ok(())
    }

    pub(crate) fn transform(&mut self, by: Affine) {
        for point in &mut self.points {
            point.at = by * point.at;
        }
    }

    /// Lists a closed contour from its first node.
    pub(crate) fn start_at_node(&mut self) {
        let first = self.first_node().unwrap_or(0);
        self.points.rotate_left(first);
        self.start = 0;
        self.origins.clear();
        self.point_map = None;
    }

    /// Turns a closed contour round, keeping its start: its first point or, if it has only
    /// handles, the node that is implied before that.
    pub(crate) fn reverse(&mut self) {
        let has_nodes = self.swap_kinds();
        self.points[usize::from(has_nodes)..].reverse();
        self.origins.clear();
        self.point_map = None;
    }

    /// Gives each node the kind of the segment that leaves it, as turning round needs. Says whether
    /// there are any nodes.
    pub(super) fn swap_kinds(&mut self) -> bool {
        let mut following = self.points.iter().find(|point| point.is_node()).map(|p| p.kind);
        for point in self.points.iter_mut().rev().filter(|point| point.is_node()) {
            following = following.map(|kind| std::mem::replace(&mut point.kind, kind));
        }
        following.is_some()
    }
}

//! The segments that a contour's stored points describe.

use kurbo::{CubicBez, Point};
use smallvec::SmallVec;

use super::segment::{Form, NodePoints, Segment};
use super::{Contour, ContourPoint, PointKind};
use crate::geometry::Meeting;

/// A line shorter than this is no segment. Charstrings with fractions close about this badly.
pub(super) const NO_LENGTH: f64 = 1e-3;

/// A contour's segments in drawing order. Join `k` is the node at the start of segment `k`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    pub segments: Vec<Segment>,
    pub closed: bool,
    /// How many segments there are, counting lines of no length.
    pub ordinals: usize,
    /// Stored points that lie on a node, each with the point that stands for that node.
    pub duplicates: SmallVec<[(usize, usize); 2]>,
}

impl Chain {
    pub fn new(contour: &Contour) -> Self {
        let points = &contour.points;
        let cubics = points.iter().filter(|point| point.kind == PointKind::Cubic).count();
        let segments = Vec::with_capacity(points.len().saturating_sub(2 * cubics));
        let mut chain = Self { segments, closed: contour.is_closed(), ..Self::default() };
        let count = points.len();
        let next = |index: usize| if index + 1 == count { 0 } else { index + 1 };
        let Some(first) = contour.first_node() else {
            for index in (0..count).filter(|_| count > 1) {
                let (start, end) = (
                    NodePoints((index + count - 1) % count, index),
                    NodePoints(index, next(index)),
                );
                chain.push(Form::Quadratic, start, [index; 2], end, points);
            }
            return chain;
        };
        let (mut node, mut index, mut handles) = (first, first, 0);
        for _ in usize::from(!chain.closed)..count {
            index = next(index);
            if !points[index].is_node() {
                handles += 1;
                continue;
            }
            let (mut start, end, mut handle) =
                (NodePoints(node, node), NodePoints(index, index), next(node));
            if handles == 0 {
                chain.push(Form::Line, start, [node, index], end, points);
            } else if handles == 2 && points[index].kind == PointKind::Cubic {
                chain.push(Form::Cubic, start, [handle, next(handle)], end, points);
            } else {
                for left in (0..handles).rev() {
                    let end = if left == 0 { end } else { NodePoints(handle, next(handle)) };
                    chain.push(Form::Quadratic, start, [handle; 2], end, points);
                    (start, handle) = (end, next(handle));
                }
            }
            (node, handles) = (index, 0);
        }
        if chain.segments.len() < chain.ordinals {
            chain.merge_duplicates(points);
        }
        chain
    }

    #[inline(always)]
    fn push(
        &mut self,
        form: Form,
        start: NodePoints,
        handles: [usize; 2],
        end: NodePoints,
        points: &[ContourPoint],
    ) {
        let length = || points[start.0].at.distance_squared(points[end.0].at);
        if form != Form::Line || length() > NO_LENGTH * NO_LENGTH {
            let marked = start.stored().is_none_or(|index| points[index].smooth);
            self.segments.push(Segment {
                form,
                start,
                handles,
                end,
                ordinal: self.ordinals,
                marked,
            });
        }
        self.ordinals += 1;
    }

    /// Lets one stored point stand for all that lines of no length join, so that they move as one.
    fn merge_duplicates(&mut self, points: &[ContourPoint]) {
        for join in self.joins() {
            let (before, node) = (self.before(join), self.segments[join].start);
            let mut duplicate = self.segments[before].end.0;
            while duplicate != node.0 {
                self.duplicates.push((duplicate, node.0));
                self.segments[join].marked &= points[duplicate].smooth;
                duplicate = (duplicate + 1) % points.len();
            }
            self.segments[before].end = node;
        }
    }

    pub fn len(&self) -> usize {
        self.segments.len()
    }

    pub fn joins(&self) -> std::ops::Range<usize> {
        usize::from(!self.closed)..self.len()
    }

    /// The segment that ends at `join`.
    pub fn before(&self, join: usize) -> usize {
        if join == 0 { self.len() - 1 } else { join - 1 }
    }

    /// The join at the end of `segment`, unless an open contour ends there.
    pub fn after(&self, segment: usize) -> Option<usize> {
        if segment + 1 < self.len() { Some(segment + 1) } else { self.closed.then_some(0) }
    }

    /// Up to `reach` segments on each side of `join`, in order, each once.
    pub fn around(&self, join: usize, reach: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let count = self.len();
        let (first, length) = if self.closed {
            (join + count - reach.min(count / 2), count.min(2 * reach))
        } else {
            let first = join.saturating_sub(reach);
            (first, count.min(join + reach) - first)
        };
        let first = if first >= count { first - count } else { first };
        (first..first + length).map(move |i| if i >= count { i - count } else { i })
    }

    /// The joins at both ends of the segments [`Self::around`] `join`, each once.
    pub fn joins_around(
        &self,
        join: usize,
        reach: usize,
    ) -> impl Iterator<Item = usize> + Clone + use<> {
        let (segments, closed) = (self.around(join, reach), self.closed);
        let is_full_circle = closed && 2 * reach >= self.len();
        let last =
            segments.clone().last().filter(|_| !is_full_circle).and_then(|last| self.after(last));
        segments.filter(move |&start| closed || start > 0).chain(last)
    }

    #[inline]
    pub fn meeting(&self, join: usize, points: &[ContourPoint]) -> Meeting {
        self.segments[self.before(join)].meeting(&self.segments[join], points)
    }

    pub fn node(&self, join: usize, points: &[ContourPoint]) -> Point {
        self.segments[join].start.at(points)
    }

    /// The stored point that names `join`: its node, or the off-curve point after an implied one.
    pub fn point_of(&self, join: usize) -> usize {
        self.segments[join].start.1
    }

    pub fn curves(&self, points: &[ContourPoint]) -> impl Iterator<Item = CubicBez> {
        self.segments.iter().map(|segment| segment.curve(points))
    }

    pub fn is_quadratic_at(&self, join: usize) -> bool {
        [self.before(join), join].iter().any(|&index| self.segments[index].form == Form::Quadratic)
    }

    pub fn has_quadratics(&self) -> bool {
        self.segments.iter().any(|segment| segment.form == Form::Quadratic)
    }

    /// Moves every duplicate along with its node, from where both were in `old`.
    pub fn move_duplicates(&self, old: &[ContourPoint], new: &mut [ContourPoint]) {
        for &(duplicate, node) in &self.duplicates {
            if new[node].at != old[node].at {
                new[duplicate].at = new[node].at + (old[duplicate].at - old[node].at);
            }
        }
    }
}

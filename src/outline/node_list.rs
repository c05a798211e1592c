//! A contour of lines and cubics as a list of its nodes, in which nodes can be added and removed.

use kurbo::{CubicBez, Point, Vec2};

use super::chain::NO_LENGTH;
use super::join::SMOOTH_SLOPE;
use super::{Contour, ContourPoint, HALF_UNIT, PointKind, PointMap, SMOOTH_OFFSET, within};
use crate::geometry::{End, Meeting};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MappedPoint {
    pub point: ContourPoint,
    /// Its entry in the contour's [`PointMap`].
    pub source: Option<usize>,
}

impl MappedPoint {
    pub fn added(at: Point, kind: PointKind) -> Self {
        Self { point: ContourPoint::new(at, kind), source: None }
    }

    /// Whether it must not be removed.
    pub fn is_kept(&self) -> bool {
        self.point.is_named || self.point.is_held()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ListNode {
    pub node: MappedPoint,
    /// Those of the segment that leaves it. A line has none.
    pub handles: Option<[MappedPoint; 2]>,
}

/// A node's place in it is its ordinal, so lines of no length count.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeList {
    pub nodes: Vec<ListNode>,
    pub is_closed: bool,
    /// Whether the source marks smooth nodes.
    pub marked: bool,
}

impl NodeList {
    /// `None` if `contour` has quadratics, or handles that lead to no node.
    pub fn of(contour: &Contour, marked: bool) -> Option<Self> {
        let (first, count) = (contour.first_node()?, contour.points.len());
        let mapped = |index: usize| MappedPoint {
            point: contour.points[index],
            source: PointMap::source(contour.point_map.as_ref(), index),
        };
        let points = Vec::from_iter((first..count).chain(0..first).map(mapped));
        let (mut nodes, is_closed) = (Vec::new(), contour.is_closed());
        let mut end = 0;
        for run in points.chunk_by(|_, next| !next.point.is_node()) {
            end += run.len();
            let is_cubic =
                points[end % count].point.kind == PointKind::Cubic && (is_closed || end < count);
            nodes.push(match *run {
                [node] => ListNode { node, handles: None },
                [node, a, b] if is_cubic => ListNode { node, handles: Some([a, b]) },
                _ => return None,
            });
        }
        Some(Self { nodes, is_closed, marked })
    }

    /// As a contour that starts where `old` does, which it was made from.
    pub fn to_contour(&self, old: &Contour) -> Contour {
        let mut mapped = Vec::new();
        for (ordinal, ListNode { mut node, handles }) in self.nodes.iter().copied().enumerate() {
            node.point.kind = match self.before(ordinal) {
                None => PointKind::Move,
                Some(before) if self.is_line(before) => PointKind::Line,
                Some(_) => PointKind::Cubic,
            };
            mapped.push(node);
            mapped.extend(handles.into_iter().flatten());
        }
        let mut start = 0;
        if old.start > 0 && !mapped.is_empty() {
            mapped.rotate_left(1);
            start = mapped.len() - 1;
        } else if mapped.last().is_some_and(|last| !last.point.is_node()) {
            // With as many handles ahead of the first node as a master that is not changed has.
            mapped.rotate_right(old.first_node().unwrap_or(0));
        }
        let points = Vec::from_iter(mapped.iter().map(|mapped| mapped.point));
        let sources = || mapped.iter().map(|mapped| mapped.source);
        let had = (0..old.points.len()).map(|i| PointMap::source(old.point_map.as_ref(), i));
        if sources().eq(had) {
            return Contour { points, start, ..old.clone() };
        }
        Contour {
            points,
            start,
            origins: Vec::new(),
            point_map: Some(PointMap(sources().collect())),
        }
    }

    pub fn at(&self, ordinal: usize) -> Point {
        self.nodes[ordinal].node.point.at
    }

    /// How many segments there are.
    pub fn segments(&self) -> usize {
        self.nodes.len().saturating_sub(usize::from(!self.is_closed))
    }

    /// The node before `ordinal`, which is also the segment that leads to it.
    pub fn before(&self, ordinal: usize) -> Option<usize> {
        ordinal.checked_sub(1).or(self.is_closed.then(|| self.nodes.len() - 1))
    }

    /// The node at the end of the segment `ordinal`.
    pub fn after(&self, ordinal: usize) -> Option<usize> {
        (ordinal < self.segments()).then(|| (ordinal + 1) % self.nodes.len())
    }

    /// The segments that meet at `ordinal`, unless an open contour ends there.
    pub fn sides(&self, ordinal: usize) -> Option<[usize; 2]> {
        Some([self.before(ordinal)?, self.after(ordinal).map(|_| ordinal)?])
    }

    pub fn is_line(&self, segment: usize) -> bool {
        self.nodes[segment].handles.is_none()
    }

    /// A line comes as a cubic too.
    pub fn curve(&self, segment: usize) -> CubicBez {
        let (start, end) = (self.at(segment), self.at((segment + 1) % self.nodes.len()));
        let [p1, p2] = match self.nodes[segment].handles {
            Some(handles) => handles.map(|handle| handle.point.at),
            None => [start.lerp(end, 1.0 / 3.0), end.lerp(start, 1.0 / 3.0)],
        };
        CubicBez::new(start, p1, p2, end)
    }

    pub fn has_length(&self, segment: usize) -> bool {
        let CubicBez { p0, p1, p2, p3 } = self.curve(segment);
        [p1, p2, p3].iter().any(|point| point.distance(p0) > NO_LENGTH)
    }

    /// With retracted handles passed over, and a line's far end as its handle.
    pub fn meeting(&self, ordinal: usize) -> Option<Meeting> {
        let sides = self.sides(ordinal)?;
        let mut meeting = Meeting::of(&self.curve(sides[0]), &self.curve(sides[1]));
        for (arm, side) in [&mut meeting.before, &mut meeting.after].into_iter().zip(sides) {
            arm.tangent *= if self.is_line(side) { 3.0 } else { 1.0 };
        }
        Some(meeting.past_retracted_handles())
    }

    /// Whether the outline is meant to run on through `ordinal`, and nearly does.
    pub fn is_smooth(&self, ordinal: usize) -> bool {
        self.meeting(ordinal).is_some_and(|meeting| {
            let is_meant = match self.marked {
                true => self.nodes[ordinal].node.point.smooth,
                false => within(meeting.offset(), SMOOTH_OFFSET),
            };
            is_meant && meeting.slope() <= SMOOTH_SLOPE
        })
    }

    /// Whether the next node lies on `ordinal`, with no curve between them.
    pub fn is_doubled(&self, ordinal: usize) -> bool {
        self.after(ordinal).is_some() && !self.has_length(ordinal)
    }

    /// Whether `segment` is a curve that draws a straight line, and nothing refers to its handles.
    pub fn has_needless_handles(&self, segment: usize) -> bool {
        self.nodes[segment].handles.is_some_and(|both| {
            let CubicBez { p0, p3, .. } = self.curve(segment);
            let chord = p3 - p0;
            let is_on_line = |handle: &MappedPoint| {
                let arm = handle.point.at - p0;
                arm.cross(chord).abs() < 0.05 * chord.length()
                    && (0.0..=chord.hypot2()).contains(&arm.dot(chord))
            };
            // A short piece of a curve is often straight on the grid.
            let mut ends = [segment].into_iter().chain(self.after(segment));
            both.iter().all(|handle| is_on_line(handle) && !handle.is_kept())
                && (chord.x == 0.0 || chord.y == 0.0 || !ends.any(|end| self.is_inside_curve(end)))
        })
    }

    /// Whether `ordinal` only parts a straight line in two, and nothing refers to it.
    pub fn is_inside_line(&self, ordinal: usize) -> bool {
        let is_straight = |meeting: Meeting| meeting.slope() < 0.1 && meeting.offset() < HALF_UNIT;
        self.sides(ordinal).is_some_and(|sides| sides.iter().all(|&side| self.is_line(side)))
            && !self.nodes[ordinal].node.is_kept()
            && self.meeting(ordinal).is_some_and(is_straight)
    }

    /// Whether `ordinal` is a smooth node between two curves that nothing refers to.
    pub fn is_inside_curve(&self, ordinal: usize) -> bool {
        let is_free = |side: usize| {
            self.nodes[side].handles.is_some_and(|both| !both.iter().any(MappedPoint::is_kept))
        };
        self.sides(ordinal).is_some_and(|sides| sides.into_iter().all(is_free))
            && self.is_smooth(ordinal)
            && !self.nodes[ordinal].node.is_kept()
    }

    /// Whether both tangents at `ordinal` are level, or both upright.
    pub fn is_on_axis(&self, ordinal: usize) -> bool {
        self.meeting(ordinal).is_some_and(|meeting| meeting.holds() != [false; 2])
    }

    /// The start of a new curve in place of the segment `ordinal`, and its end.
    pub fn ends(&self, segment: usize) -> [End; 2] {
        let curve = self.curve(segment);
        let own = Meeting::of(&curve, &curve).past_retracted_handles();
        let end = |node: usize, tangent: Vec2, other: usize| {
            let is_on_axis = tangent.x == 0.0 || tangent.y == 0.0;
            let smooth = self.meeting(node).filter(|_| self.is_smooth(node));
            let direction = match (smooth, self.sides(node)) {
                _ if is_on_axis => tangent,
                (Some(meeting), Some(sides)) if self.is_line(sides[other]) => {
                    meeting.arms()[other].tangent
                }
                (Some(meeting), _) => meeting.before.tangent + meeting.after.tangent,
                _ => tangent,
            };
            End {
                at: self.at(node),
                direction: direction.normalize(),
                may_turn: smooth.is_none() && !is_on_axis,
            }
        };
        let next = (segment + 1) % self.nodes.len();
        [end(segment, own.after.tangent, 0), end(next, own.before.tangent, 1)]
    }
}

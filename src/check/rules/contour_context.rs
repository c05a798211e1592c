//! A contour as the rules see it, with its counterparts in other masters.

use kurbo::{CubicBez, ParamCurve};

use super::tiny_segment::STEP;
use super::{GlyphContext, unit};
use crate::geometry::velocity;
use crate::outline::{Chain, ContourPoint, Form, Join};

/// A contour in one master.
#[derive(Clone, Copy)]
pub(in crate::check) struct ContourContext<'a> {
    pub glyph: &'a GlyphContext<'a>,
    pub drawing: usize,
    pub contour: usize,
    /// It has no lines of no length, but its ordinals count them.
    pub chain: &'a Chain,
    pub points: &'a [ContourPoint],
    pub marked: bool,
    pub em: f64,
}

impl<'a> ContourContext<'a> {
    /// The same contour in each master that this one interpolates with.
    pub(super) fn in_other_masters(&self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let Self { glyph, drawing, contour, .. } = *self;
        glyph.partners(drawing).iter().map(move |&other| glyph.contour(other, contour))
    }

    /// Every contour of its drawing, itself too.
    pub(super) fn in_same_drawing(&self) -> impl Iterator<Item = Self> + use<'a> {
        let Self { glyph, drawing, .. } = *self;
        let count = glyph.glyph.drawings[drawing].contours.len();
        (0..count).map(move |contour| glyph.contour(drawing, contour))
    }

    pub(super) fn unit(&self) -> f64 {
        unit(self.em)
    }

    pub fn measure(&self, join: usize) -> Join {
        Join::measure(self.chain, join, self.points, self.marked, self.em)
    }

    /// Whether either side of `join` is a curve.
    pub fn has_curve_at(&self, join: usize) -> bool {
        let sides = [self.chain.before(join), join];
        sides.iter().any(|&side| self.chain.segments[side].form != Form::Line)
    }

    pub(super) fn curve(&self, segment: usize) -> CubicBez {
        self.chain.segments[segment].curve(self.points)
    }

    /// The segment with this ordinal, unless it is a line of no length.
    pub fn segment_at(&self, ordinal: usize) -> Option<usize> {
        self.chain.segments.binary_search_by_key(&ordinal, |segment| segment.ordinal).ok()
    }

    /// Whether `segment` lies under other ink at `t`, where no fault shows.
    pub(super) fn is_buried_at(&self, segment: usize, t: f64) -> bool {
        let curve = self.curve(segment);
        self.chain.closed
            && self.glyph.is_buried(self.drawing, curve.eval(t), velocity(&curve, t).normalize())
    }

    /// Whether the outline on either side of the node does.
    pub fn is_buried(&self, join: usize) -> bool {
        // Beside a hook there is always ink, which is the hook's own.
        let after = self.curve(join);
        if after.p0.distance(after.p3) <= STEP * self.unit() {
            return self.is_buried_at(self.chain.before(join), 0.75);
        }
        let (node, meeting) =
            (self.chain.node(join, self.points), self.chain.meeting(join, self.points));
        let [before, after] =
            meeting.past_retracted_handles().arms().map(|arm| arm.tangent.normalize());
        self.chain.closed
            && [-before, after].into_iter().any(|away| {
                self.glyph.is_buried(self.drawing, node + away * 2.0 * self.unit(), away)
            })
    }

    /// The stored point that names the node with this ordinal. A line of no length has one too.
    pub fn point_of(&self, ordinal: usize) -> usize {
        let Chain { segments, closed, ordinals, .. } = self.chain;
        let stored = &self.glyph.glyph.drawings[self.drawing].contours[self.contour];
        // Lines of no length take a point each, so count back from the next node that is known.
        let (point, known) = match segments.get(segments.partition_point(|s| s.ordinal < ordinal)) {
            Some(next) => (Some(next.start.1), next.ordinal),
            None if *closed => (stored.first_node(), *ordinals),
            None => (self.points.iter().rposition(ContourPoint::is_node), *ordinals),
        };
        let count = self.points.len();
        (point.unwrap_or(0) + count - known.saturating_sub(ordinal) % count) % count
    }
}

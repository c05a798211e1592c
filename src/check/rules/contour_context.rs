//! A contour as the rules see it, with its counterparts in other masters.

use std::iter::successors;

use kurbo::{CubicBez, ParamCurve};

use super::{GlyphContext, unit};
use crate::geometry::velocity;
use crate::outline::{Chain, ContourPoint, Form, HITCH, Join};

/// The most segments that a step or a hook is drawn with.
pub(crate) const STEP_PIECES: usize = 3;
/// No rule searches more of a drawing's segments than this, so that time stays linear.
const MAX_SEARCHED: usize = 2000;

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

impl GlyphContext<'_> {
    pub fn contour(&self, drawing: usize, contour: usize) -> ContourContext<'_> {
        let stored = &self.glyph.drawings[drawing];
        ContourContext {
            glyph: self,
            drawing,
            contour,
            chain: &self.chains(drawing)[contour],
            points: &stored.contours[contour].points,
            marked: stored.marked,
            em: self.glyph.em,
        }
    }
}

impl<'a> ContourContext<'a> {
    /// The same contour in each master that this one interpolates with.
    pub(super) fn in_other_masters(&self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let Self { glyph, drawing, contour, .. } = *self;
        glyph.partners(drawing).iter().map(move |&other| glyph.contour(other, contour))
    }

    /// The segments of its whole drawing, each with its contour.
    pub(super) fn all_segments(&self) -> impl Iterator<Item = (Self, usize)> + use<'a> {
        let Self { glyph, drawing, .. } = *self;
        let contours = (0..glyph.glyph.drawings[drawing].contours.len())
            .map(move |contour| glyph.contour(drawing, contour));
        contours
            .flat_map(|contour| (0..contour.chain.len()).map(move |segment| (contour, segment)))
            .take(MAX_SEARCHED)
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

    pub(super) fn chord(&self, segment: usize) -> f64 {
        let curve = self.curve(segment);
        curve.p0.distance(curve.p3)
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
        // Beside a hook there is always ink, which is the hook's own. So look past it.
        let share = |segment: usize| HITCH * self.unit() / self.chord(segment);
        if share(join) >= 1.0 {
            let past = |segment: usize| (1.5 * share(segment)).min(0.5);
            let before = self.chain.before(join);
            let mut ahead =
                successors(Some(join), |&last| self.chain.after(last)).take(STEP_PIECES + 1);
            let after = ahead.find(|&segment| share(segment) < 1.0);
            return self.is_buried_at(before, 1.0 - past(before))
                || after.is_some_and(|after| self.is_buried_at(after, past(after)));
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

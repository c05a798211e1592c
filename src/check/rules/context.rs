//! A join as the rules see it, with its surroundings.

use kurbo::{CubicBez, Shape};

use crate::outline::{Chain, ContourPoint, Form, Glyph, Join, JoinId, Segment, path_of};

/// In a glyph with more points than this, no rule asks what overlaps what.
const MAX_POINTS: usize = 20_000;

/// A join in one master.
pub(in crate::check) struct JoinContext<'a> {
    pub join: &'a Join,
    /// Without it, only what the contour itself shows is judged.
    pub glyph: Option<&'a Glyph>,
    /// Its `join` is also the number of the segment after it.
    pub id: JoinId,
    pub chain: &'a Chain,
    pub points: &'a [ContourPoint],
    pub marked: bool,
    pub tolerance: f64,
    pub em: f64,
}

impl JoinContext<'_> {
    pub(super) fn is_implied(&self) -> bool {
        self.chain.segments[self.id.join].start.stored().is_none()
    }

    /// How many of its two sides are lines.
    pub(super) fn lines(&self) -> usize {
        let sides = [self.chain.before(self.id.join), self.id.join];
        sides.iter().filter(|&&side| self.chain.segments[side].form == Form::Line).count()
    }

    pub(super) fn chord(&self, segment: usize) -> f64 {
        let Segment { start, end, .. } = self.chain.segments[segment];
        start.at(self.points).distance_squared(end.at(self.points)).sqrt()
    }

    /// The join at the far end of the segment after it, with its number.
    pub(super) fn next(&self) -> Option<(usize, Join)> {
        let next = self.chain.after(self.id.join).filter(|_| self.chain.len() > 2)?;
        Some((next, Join::measure(self.chain, next, self.points, self.marked, self.em)))
    }

    /// A thousandth of an em, or the unit that points are rounded to if that is more.
    pub(super) fn unit(&self) -> f64 {
        (self.em / 1000.0).max(1.0)
    }

    pub(super) fn shape(&self, segment: usize) -> CubicBez {
        self.chain.segments[segment].shape(self.points)
    }

    /// Whether the outline beside the node lies under other ink, where no fault shows.
    pub fn is_buried(&self) -> bool {
        let Some(drawing) = self.glyph.map(|glyph| &glyph.drawings[self.id.drawing]) else {
            return false;
        };
        if drawing.contours.iter().map(|contour| contour.points.len()).sum::<usize>() > MAX_POINTS {
            return false;
        }
        let closed: Vec<_> =
            drawing.contours.iter().filter(|contour| contour.is_closed()).cloned().collect();
        let (path, node) = (path_of(&closed), self.chain.node(self.id.join, self.points));
        let [before, after] =
            self.join.meeting.past_retracted_handles().arms().map(|arm| arm.tangent.normalize());
        [-before, after].into_iter().any(|away| {
            let (beside, across) =
                (node + away * 2.0 * self.unit(), away.turn_90() * 1.5 * self.unit());
            self.chain.closed
                && path.winding(beside + across) != 0
                && path.winding(beside - across) != 0
        })
    }
}

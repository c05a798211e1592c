//! A join as the rules see it, with its surroundings.

use kurbo::CubicBez;

use super::{ContourContext, GlyphContext, unit};
use crate::outline::{Chain, ContourPoint, Form, Join, JoinId, Segment};

/// A join in one master.
pub(in crate::check) struct JoinContext<'a> {
    pub join: &'a Join,
    /// Without it, only what the contour itself shows is judged.
    pub glyph: Option<&'a GlyphContext<'a>>,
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

    pub(super) fn unit(&self) -> f64 {
        unit(self.em)
    }

    pub(super) fn shape(&self, segment: usize) -> CubicBez {
        self.chain.segments[segment].shape(self.points)
    }

    /// Its contour, if the rest of the glyph is known.
    pub(super) fn contour(&self) -> Option<ContourContext<'_>> {
        self.glyph.map(|glyph| glyph.contour(self.id.drawing, self.id.contour))
    }
}

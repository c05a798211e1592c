//! What the rules ask of a whole glyph, worked out once and only if they ask.

use std::cell::OnceCell;

use kurbo::{BezPath, Point, Shape, Vec2};

use super::unit;
use crate::outline::{Chain, Drawing, Glyph, path_of};

/// In a glyph with more points than this, no rule asks what overlaps what.
const MAX_POINTS: usize = 20_000;

pub(in crate::check) struct GlyphContext<'a> {
    pub glyph: &'a Glyph,
    partners: OnceCell<Vec<Vec<usize>>>,
    /// For each drawing.
    chains: Vec<OnceCell<Vec<Chain>>>,
    inks: Vec<OnceCell<BezPath>>,
}

impl<'a> GlyphContext<'a> {
    pub fn new(glyph: &'a Glyph) -> Self {
        let count = glyph.drawings.len();
        let (chains, inks) = (vec![OnceCell::new(); count], vec![OnceCell::new(); count]);
        Self { glyph, partners: OnceCell::new(), chains, inks }
    }

    pub(super) fn chains(&self, drawing: usize) -> &[Chain] {
        self.chains[drawing].get_or_init(|| self.glyph.drawings[drawing].chains())
    }

    /// The drawings that `drawing` interpolates with.
    pub(super) fn partners(&self, drawing: usize) -> &[usize] {
        &self.partners.get_or_init(|| self.glyph.partners())[drawing]
    }

    /// Whether there is ink on both sides of an outline that passes `at` in the unit direction `along`.
    pub(super) fn is_buried(&self, drawing: usize, at: Point, along: Vec2) -> bool {
        let ink = self.inks[drawing].get_or_init(|| ink_of(&self.glyph.drawings[drawing]));
        let across = along.turn_90() * 1.5 * unit(self.glyph.em);
        // A curve that stands still has no direction, and kurbo panics at a point that is no number.
        across.is_finite() && ink.winding(at + across) != 0 && ink.winding(at - across) != 0
    }
}

fn ink_of(drawing: &Drawing) -> BezPath {
    if drawing.points().count() > MAX_POINTS {
        return BezPath::new();
    }
    path_of(&Vec::from_iter(drawing.contours.iter().filter(|contour| contour.is_closed()).cloned()))
}

//! What the rules ask of a whole glyph, worked out once and only if they ask.

use std::cell::OnceCell;

use kurbo::{Point, Vec2};

use super::unit;
use crate::check::comparison::Comparison;
use crate::outline::{Chain, Drawing, Glyph, Habits, Ink, InkContour, NodeList};

pub(super) const NEEDLESS_KINDS: usize = 4;

/// A contour's nodes, and the ways in which each is known to be needless or not. Every master asks all the
/// others, and a fit is dear.
pub(super) struct Answers {
    pub list: NodeList,
    pub is_needless: Vec<[OnceCell<bool>; NEEDLESS_KINDS]>,
}

pub(in crate::check) struct GlyphContext<'a> {
    pub glyph: &'a Glyph,
    partners: OnceCell<Vec<Vec<usize>>>,
    comparisons: OnceCell<Vec<Comparison>>,
    /// Those of a font of this glyph alone.
    own_habits: OnceCell<Habits>,
    /// For each drawing.
    chains: Vec<OnceCell<Vec<Chain>>>,
    inks: Vec<OnceCell<Ink>>,
    /// For each contour of each.
    needless: OnceCell<Vec<Vec<OnceCell<Option<Answers>>>>>,
}

impl<'a> GlyphContext<'a> {
    pub fn new(glyph: &'a Glyph) -> Self {
        Self {
            glyph,
            partners: OnceCell::new(),
            comparisons: OnceCell::new(),
            own_habits: OnceCell::new(),
            chains: vec![OnceCell::new(); glyph.drawings.len()],
            needless: OnceCell::new(),
            inks: glyph.drawings.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    pub(super) fn chains(&self, drawing: usize) -> &[Chain] {
        self.chains[drawing].get_or_init(|| self.glyph.drawings[drawing].chains())
    }

    pub(super) fn needless(&self, drawing: usize, contour: usize) -> &OnceCell<Option<Answers>> {
        let cells = |it: &Drawing| it.contours.iter().map(|_| OnceCell::new()).collect();
        &self.needless.get_or_init(|| self.glyph.drawings.iter().map(cells).collect())[drawing]
            [contour]
    }

    /// The drawings that `drawing` interpolates with.
    pub(super) fn partners(&self, drawing: usize) -> &[usize] {
        &self.partners.get_or_init(|| self.glyph.partners())[drawing]
    }

    pub(super) fn comparisons(&self) -> &[Comparison] {
        self.comparisons.get_or_init(|| self.glyph.comparisons())
    }

    pub(super) fn habits(&self) -> &Habits {
        let own = || {
            let mut habits = Habits::default();
            habits.add(&self.glyph.drawings, self.glyph.em);
            habits
        };
        self.glyph
            .surroundings
            .get()
            .map_or_else(|| self.own_habits.get_or_init(own), |it| &it.habits)
    }

    pub fn ink(&self, drawing: usize) -> &Ink {
        self.inks[drawing].get_or_init(|| Ink::of(self.glyph, drawing))
    }

    /// Whether the glyph is only drawn in others, where it may be turned, stretched or cut out.
    pub(super) fn is_part(&self) -> bool {
        self.glyph.surroundings.get().is_some_and(|it| it.is_part)
    }

    /// The drawings whose shapes are judged, each with its ink. A colour layer paints its paths one by one.
    pub(super) fn inks(&self) -> impl Iterator<Item = (usize, &Ink)> {
        let drawings = self.glyph.drawings.iter().enumerate();
        let judged = drawings.filter(|(_, it)| !it.is_reference && !it.is_colour);
        judged.map(|(drawing, _)| (drawing, self.ink(drawing)))
    }

    /// Whether the drawing's own ink is on both sides of an outline that passes `at` in the unit direction
    /// `along`.
    pub(super) fn is_buried(&self, drawing: usize, at: Point, along: Vec2) -> bool {
        let across = along.turn_90() * 1.5 * unit(self.glyph.em);
        let is_own = |_, it: &InkContour| i32::from(it.part.is_none() && it.chain.closed);
        let is_inked = |at: Point| self.ink(drawing).winding(at, is_own) != 0;
        // A curve that stands still has no direction.
        across.is_finite() && is_inked(at + across) && is_inked(at - across)
    }
}

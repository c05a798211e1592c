//! What the steps of rearranging are given.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use crate::check::{Comparison, Finding};
use crate::outline::{Contour, ContourPoint, Glyph, Grid};
use crate::reshape::Hindrance;

/// Repairs one finding, or says why not. An earlier call may have done so already.
pub(super) type Step = fn(&mut Glyph, &Finding, &Terms) -> Result<(), Hindrance>;

pub(super) struct Terms {
    /// As the findings were made of it.
    pub old: Glyph,
    /// The drawing and the contour of each finding of the step's rule.
    pub flagged: BTreeSet<(usize, usize)>,
    pub grid: Grid,
    /// The shift limit, in units.
    pub shift: f64,
    families: Vec<Vec<usize>>,
    comparisons: OnceCell<Vec<Comparison>>,
}

impl Terms {
    pub fn new(glyph: &Glyph, due: &[&Finding], grid: Grid, shift: f64) -> Self {
        let flagged = due.iter().map(|finding| (finding.drawing, finding.contour)).collect();
        let (families, comparisons) = (glyph.meant_families(), OnceCell::new());
        Self { old: glyph.clone(), flagged, grid, shift, families, comparisons }
    }

    /// The drawings that `drawing` is meant to interpolate with, and itself.
    pub fn family(&self, drawing: usize) -> &[usize] {
        self.families.iter().find(|family| family.contains(&drawing)).map_or(&[], Vec::as_slice)
    }

    pub fn comparison(&self, drawing: usize) -> Result<&Comparison, Hindrance> {
        let all = self.comparisons.get_or_init(|| self.old.comparisons());
        all.iter().find(|it| it.drawing == drawing).ok_or(Hindrance::Guess)
    }
}

/// Refuses a contour that is locked, or that has a point which `is_needed`.
pub(super) fn unless_kept(
    contour: &Contour,
    is_needed: impl Fn(&ContourPoint) -> bool,
) -> Result<(), Hindrance> {
    match contour.points.iter().any(|point| point.is_held() || is_needed(point)) {
        true => Err(Hindrance::KeptPoint),
        false => Ok(()),
    }
}

//! All that is at hand while one part of a glyph is smoothed.

use super::budget::Budget;
use super::failures::Failures;
use super::masters::deltas::PartDeltas;
use super::options::SmoothOptions;
use super::outcome::Work;
use crate::guard::{Character, Guard, Intent, Purpose};
use crate::outline::{Lattice, NodeId, Precision, WorkingGlyph};

pub(super) struct Solver<'a> {
    pub glyph: WorkingGlyph<'a>,
    pub guard: Guard<'a>,
    pub options: &'a SmoothOptions,
    /// How the masters are stored, if moving them by whole units is not enough to keep deltas whole.
    pub deltas: Option<&'a PartDeltas<'a>>,
    /// For each contour.
    pub budgets: Vec<Budget>,
    pub failures: Failures,
    pub work: Work,
}

impl<'a> Solver<'a> {
    pub fn new(
        mut glyph: WorkingGlyph<'a>,
        options: &'a SmoothOptions,
        precision: Precision,
        deltas: Option<&'a PartDeltas<'a>>,
    ) -> Self {
        for drawing in &mut glyph.drawings {
            let (outline, points) = (drawing.outline, &drawing.now.points);
            let lattice = |contour: usize| match deltas {
                Some(_) => Lattice::WHOLE_STEPS,
                None => precision.lattice(options.grid, &points[outline.points_of(contour)]),
            };
            drawing.lattices = (0..outline.chains.len()).map(lattice).collect();
        }
        let (guard, failures) =
            (Guard::new(&glyph, options.limits(glyph.drawings[0].em)), Failures::new(&glyph));
        Self { glyph, guard, options, deltas, budgets: Vec::new(), failures, work: Work::default() }
    }

    /// For a change at `node` that no other master has a part in.
    pub fn intent(&self, node: NodeId, purpose: Purpose) -> Intent<'static> {
        let allowance = self.budgets[node.contour].allowance;
        let keeps = match purpose {
            Purpose::Fairing => self.options.keeps,
            Purpose::Jump if self.guard.limits.shift.is_finite() => self.options.keeps,
            // A kink is a worse fault than a curve that is a little rounder.
            _ => Character::None,
        };
        let is_rounded = purpose == Purpose::Rounding;
        Intent { node, purpose, allowance, is_rounded, keeps, pending: &[] }
    }
}

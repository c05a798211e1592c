//! All that is at hand while one part of a glyph is smoothed.

use super::budget::Budget;
use super::masters::deltas::PartDeltas;
use super::options::SmoothOptions;
use super::outcome::Work;
use super::queue::Failures;
use crate::guard::{Guard, Intent, Purpose};
use crate::outline::{Lattice, NodeId, Precision, WorkingGlyph};

pub(super) struct Solver<'a> {
    pub glyph: WorkingGlyph<'a>,
    pub guard: Guard<'a>,
    pub options: &'a SmoothOptions,
    pub precision: Precision,
    /// How the masters are stored, if moving them by whole units is not enough to keep deltas whole.
    pub deltas: Option<&'a PartDeltas<'a>>,
    /// For each contour, in this pass.
    pub budgets: Vec<Budget>,
    pub failures: Failures,
    pub work: Work,
}

impl<'a> Solver<'a> {
    pub fn new(
        glyph: WorkingGlyph<'a>,
        options: &'a SmoothOptions,
        precision: Precision,
        deltas: Option<&'a PartDeltas<'a>>,
    ) -> Self {
        let (guard, failures) =
            (Guard::new(&glyph, options.limits(glyph.drawings[0].em)), Failures::new(&glyph));
        let mut solver = Self {
            glyph,
            guard,
            options,
            precision,
            deltas,
            budgets: Vec::new(),
            failures,
            work: Work::default(),
        };
        solver.choose_lattices();
        solver
    }

    /// Gives each contour the lattice that a run would choose for it now.
    pub fn choose_lattices(&mut self) {
        for drawing in &mut self.glyph.drawings {
            let (outline, points) = (drawing.outline, &drawing.now.points);
            let lattice = |contour: usize| match self.deltas {
                Some(_) => Lattice::WHOLE_STEPS,
                None => {
                    self.precision.lattice(self.options.grid, &points[outline.points_of(contour)])
                }
            };
            drawing.lattices.clear();
            drawing.lattices.extend((0..outline.chains.len()).map(lattice));
        }
    }

    /// For a change at `node` that no other master has a part in.
    pub fn intent(&self, node: NodeId, purpose: Purpose) -> Intent<'static> {
        let allowance = self.budgets[node.contour].allowance_for(purpose);
        Intent { node, purpose, allowance, is_rounded: purpose == Purpose::Rounding, pending: &[] }
    }

    /// Has the guard count its limits from the glyph as it is now.
    pub fn forget_history(&mut self) {
        self.guard = Guard::new(&self.glyph, self.guard.limits);
    }
}

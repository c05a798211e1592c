//! Smoothing or tidying, as a group needs them, and for a glyph that its group has settled.

use crate::check::CheckOptions;
use crate::outline::{Glyph, HeldNodes};
use crate::smooth::{self, Context, Outcome, SmoothOptions, smooth_glyph};
use crate::tidy::{self, Tidied, TidyOptions, tidy_glyph};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    /// One pass of the repairs that come before smoothing.
    Reshape,
    /// All that a glyph does by itself.
    Run,
}

/// Smoothing or tidying.
pub(crate) trait Treatment: Sync + Clone {
    type Report;

    fn smoothing(&self) -> SmoothOptions;

    /// Those whose findings it repairs.
    fn rules(&self) -> CheckOptions {
        CheckOptions::default()
    }

    /// Makes the repairs for whole glyphs, and says whether there were any.
    fn correct(&self, _: &mut Glyph) -> bool {
        false
    }

    /// The same treatment without those.
    fn for_curves(&self) -> Self {
        self.clone()
    }

    /// Changes `glyph`, knowing nothing of the pieces that it shares.
    fn run(&self, glyph: &mut Glyph, context: Context) -> Self::Report;

    /// Says whether anything changed.
    fn step(&self, step: Step, glyph: &mut Glyph, context: Context) -> bool;

    /// Whether all the changes from `old` to `new` together do.
    fn keeps_limits(&self, old: &Glyph, new: &Glyph) -> bool;

    /// Makes the `report` of a run on the second of `glyphs` that of the whole change from the first.
    fn complete(
        &self,
        report: &mut Self::Report,
        glyphs: [&Glyph; 2],
        held: &HeldNodes,
        context: Context,
    );
}

impl Treatment for SmoothOptions {
    type Report = Outcome;

    fn smoothing(&self) -> SmoothOptions {
        self.clone()
    }

    fn run(&self, glyph: &mut Glyph, context: Context) -> Outcome {
        smooth_glyph(glyph, self, context)
    }

    fn step(&self, step: Step, glyph: &mut Glyph, context: Context) -> bool {
        step == Step::Run && self.run(glyph, context).has_moved
    }

    fn keeps_limits(&self, old: &Glyph, new: &Glyph) -> bool {
        smooth::keeps_limits(old, new, self)
    }

    fn complete(
        &self,
        report: &mut Outcome,
        glyphs: [&Glyph; 2],
        held: &HeldNodes,
        context: Context,
    ) {
        smooth::count_from(report, glyphs, self, context);
        report.put_down_to_pieces(held);
    }
}

impl Treatment for TidyOptions {
    type Report = Tidied;

    fn smoothing(&self) -> SmoothOptions {
        self.smoothing()
    }

    fn rules(&self) -> CheckOptions {
        self.rules.clone()
    }

    fn correct(&self, glyph: &mut Glyph) -> bool {
        tidy::correct_once(glyph, self)
    }

    fn for_curves(&self) -> Self {
        self.for_curves()
    }

    fn run(&self, glyph: &mut Glyph, context: Context) -> Tidied {
        tidy_glyph(glyph, self, context)
    }

    fn step(&self, step: Step, glyph: &mut Glyph, context: Context) -> bool {
        match step {
            Step::Reshape => tidy::reshape_once(glyph, &self.for_curves(), context),
            Step::Run => self.run(glyph, context).outcome.has_moved,
        }
    }

    fn keeps_limits(&self, old: &Glyph, new: &Glyph) -> bool {
        tidy::keeps_limits(old, new, self)
    }

    fn complete(&self, report: &mut Tidied, glyphs: [&Glyph; 2], held: &HeldNodes, _: Context) {
        report.count_from(glyphs, self);
        report.put_down_to_pieces(held, glyphs[1], self);
    }
}

/// Changes `glyph`, in the way that an [`Agreement`](super::Agreement) has told it if one has.
pub(crate) fn treat<T: Treatment>(treatment: &T, glyph: &mut Glyph, context: Context) -> T::Report {
    let Some(agreed) = glyph.agreed.take().filter(|_| context.chosen.is_none()) else {
        return treatment.run(glyph, context);
    };
    let (mut new, holds) = agreed.applied_to(glyph);
    let held = holds.nodes(&new);
    // This changes only the contours that are not as they were agreed, and says what is left.
    let mut report = holds.during(&mut new, |new| treatment.run(new, context));
    let is_as_agreed = glyph.contour_hashes() == agreed.drawn;
    if !is_as_agreed && !treatment.for_curves().keeps_limits(&glyph.unmapped(), &new) {
        return treatment.run(glyph, context);
    }
    new.map_through(glyph);
    treatment.complete(&mut report, [glyph, &new], &held, context);
    *glyph = new;
    report
}

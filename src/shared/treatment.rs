//! Smoothing or tidying a glyph that is given some of its moves.

use std::collections::BTreeSet;

use super::take::take;
use crate::check::CheckOptions;
use crate::guard::Harm;
use crate::outline::Glyph;
use crate::smooth::{Context, LeftJoin, Outcome, SmoothOptions, smooth_glyph};
use crate::tidy::{Tidied, TidyOptions, reshape_once, tidy_glyph};

/// Smoothing or tidying.
pub(crate) trait Treatment: Sync {
    type Report;

    fn smoothing(&self) -> SmoothOptions;

    /// Those whose findings it repairs.
    fn rules(&self) -> CheckOptions {
        CheckOptions::default()
    }

    /// Gives `glyph` the points that are smoothed first, and says whether those are others.
    fn reshape(&self, glyph: &mut Glyph, context: Context) -> bool;

    /// Changes `glyph`, knowing nothing of the pieces that it shares.
    fn run(&self, glyph: &mut Glyph, context: Context) -> Self::Report;

    fn outcome(report: &mut Self::Report) -> &mut Outcome;
}

impl Treatment for SmoothOptions {
    type Report = Outcome;

    fn smoothing(&self) -> SmoothOptions {
        self.clone()
    }

    fn reshape(&self, _: &mut Glyph, _: Context) -> bool {
        false
    }

    fn run(&self, glyph: &mut Glyph, context: Context) -> Outcome {
        smooth_glyph(glyph, self, context)
    }

    fn outcome(report: &mut Outcome) -> &mut Outcome {
        report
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

    fn reshape(&self, glyph: &mut Glyph, context: Context) -> bool {
        reshape_once(glyph, self, context)
    }

    fn run(&self, glyph: &mut Glyph, context: Context) -> Tidied {
        tidy_glyph(glyph, self, context)
    }

    fn outcome(report: &mut Tidied) -> &mut Outcome {
        &mut report.outcome
    }
}

/// Changes `glyph`, with the moves that an [`Agreement`](super::Agreement) has given it if they do no harm.
pub(crate) fn treat<T: Treatment>(treatment: &T, glyph: &mut Glyph, context: Context) -> T::Report {
    let given = std::mem::take(&mut glyph.given);
    if given.is_empty() || context.chosen.is_some() {
        return treatment.run(glyph, context);
    }
    let (mut new, unmeasured) = (glyph.clone(), Context { unremarkable: f64::INFINITY, ..context });
    let mut alone = treatment.run(glyph, context);
    // What a glyph has no need of by itself, it is not given. So a second run gives nothing.
    if !T::outcome(&mut alone).has_moved {
        return alone;
    }
    let mut reshaped = new.clone();
    treatment.reshape(&mut reshaped, unmeasured);
    let Ok(start) = take(&reshaped, &given, &treatment.smoothing(), unmeasured) else {
        return alone;
    };
    let mut report = treatment.run(&mut new, Context { start: Some(&start), ..context });
    let (outcome, by_itself) = (T::outcome(&mut report), T::outcome(&mut alone));
    if !outcome.has_moved {
        return alone;
    }
    let key = |left: &LeftJoin| (left.drawing, left.towards, left.node());
    let left_anyway = BTreeSet::from_iter(by_itself.left.iter().map(key));
    for left in outcome.left.iter_mut().filter(|left| !left_anyway.contains(&key(left))) {
        left.put_down_to(Harm::Shared);
    }
    let (tallies, first) = (&mut outcome.tallies, by_itself.tallies);
    (tallies.before, tallies.kinks_before, tallies.bumps[0]) =
        (first.before, first.kinks_before, first.bumps[0]);
    tallies.work += first.work;
    *glyph = new;
    report
}

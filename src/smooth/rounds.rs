//! Smoothing as the driver sees it: a round is one pass over each part of a glyph.

use super::masters::families::smooth_round;
use super::masters::stored::in_stored_masters;
use super::options::SmoothOptions;
use super::outcome::{Outcome, Tallies, Work};
use super::part::Context;
use crate::geometry::{exact_shift, may_shift_past, shifts_past};
use crate::guard::{Breach, compiled, judge_moved};
use crate::outline::deltas::Deltas;
use crate::outline::{Chain, Contour, Drawing, Glyph, HALFWAY_EXACT, Tally, extent_of};
use crate::settle::{Faults, Round, Rounds, Settled, Share, settle, until_unchanged};

struct Smoothing<'a> {
    options: &'a SmoothOptions,
    context: Context<'a>,
    /// With the masters as they were read.
    deltas: Option<(&'a Deltas, &'a [Drawing])>,
    work: Work,
}

impl Rounds for Smoothing<'_> {
    type Report = Outcome;

    fn round(&mut self, glyph: &mut Glyph, shares: &[Share]) -> Round<Outcome> {
        let deltas = self.deltas.map(|(deltas, read)| deltas.once_saved([read, &glyph.drawings]));
        let round = smooth_round(glyph, self.options, self.context, deltas.as_ref(), shares);
        self.work += round.report.tallies.work;
        round
    }

    fn judge(&mut self, input: &Glyph, settled: &mut Settled<Outcome>) -> Faults {
        let upset = compiled::judge(input, &settled.glyph);
        let mut faults = Faults::from_iter(upset.map(|(contour, harm)| (contour, harm.into())));
        // The guard has judged a single round, unless it saw only some of the contours at a time.
        let has_moved_again = settled.reports[1..].iter().any(|round| round.has_moved);
        if has_moved_again || self.context.start.is_some() || !input.unmatched_pairs.is_empty() {
            let limits = self.options.limits(input.em);
            for (old, new) in input.drawings.iter().zip(&settled.glyph.drawings) {
                let looseness = self.options.looseness(input.em);
                if let Some((own, fault)) = judge_moved([old, new], input.em, looseness, &limits) {
                    // A stroke's other edge may be what used up the limit, so it makes room too.
                    let others = overlapping(&old.contours, own);
                    let others = others.filter(|&other| settled.shares[other].may_retry());
                    faults.extend(others.chain([own]).map(|contour| (contour, fault)));
                }
            }
        }
        self.work.restarts += usize::from(!faults.is_empty());
        faults
    }
}

/// The contours whose boxes overlap that of `own`, as a counter's does its outer contour's.
fn overlapping(contours: &[Contour], own: usize) -> impl Iterator<Item = usize> {
    let extent = |contour: usize| extent_of([&contours[contour]]).unwrap_or_default();
    let own = extent(own);
    (0..contours.len()).filter(move |&other| extent(other).overlaps(own))
}

/// Smooths `glyph` in all its masters.
pub(crate) fn smooth_glyph(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
) -> Outcome {
    in_stored_masters(glyph, |glyph, deltas| {
        let deltas = deltas.map(|deltas| (deltas, &glyph.drawings[..]));
        let mut smoothing = Smoothing { options, context, deltas, work: Work::default() };
        let Settled { glyph: new, mut reports, .. } = settle(glyph, context.start, &mut smoothing);
        let has_moved = match context.start {
            Some(_) => new.drawings != glyph.drawings,
            None => reports.iter().any(|round| round.has_moved),
        };
        let first = reports[0].tallies;
        let Outcome { tallies: last, left, .. } = reports.pop().unwrap_or_default();
        let halfway_before = halfway_tally(glyph, options);
        let tallies = Tallies {
            after: last.after,
            bumps: [first.bumps[0], last.bumps[1]],
            halfway_before,
            halfway_after: match has_moved {
                true => halfway_tally(&new, options),
                false => halfway_before,
            },
            work: smoothing.work,
            ..first
        };
        let shift = largest_shift(glyph, &new, context.unremarkable);
        *glyph = new;
        Outcome { tallies, has_moved, shift, left }
    })
}

/// Whether all the changes from `old` to `new` together keep the limits.
pub(crate) fn keeps_limits(old: &Glyph, new: &Glyph, options: &SmoothOptions) -> bool {
    let (looseness, limits) = (options.looseness(old.em), options.limits(old.em));
    let mut changed = old.drawings.iter().zip(&new.drawings).filter(|(was, now)| was != now);
    changed.all(|(was, now)| judge_moved([was, now], old.em, looseness, &limits).is_none())
        && compiled::judge(old, new).next().is_none()
}

/// The tallies of `glyph` as it is.
pub(crate) fn tallies_of(glyph: &Glyph, options: &SmoothOptions) -> Tallies {
    let shares = vec![Share::None(Breach::Shift); glyph.contour_count()];
    smooth_round(&mut glyph.clone(), options, Context::PLAIN, None, &shares).report.tallies
}

/// Makes the `outcome` of smoothing `new` that of the whole change from `old`.
pub(crate) fn count_from(
    outcome: &mut Outcome,
    [old, new]: [&Glyph; 2],
    options: &SmoothOptions,
    context: Context,
) {
    outcome.has_moved = old.drawings != new.drawings;
    outcome.shift = largest_shift(old, new, context.unremarkable);
    let (tallies, first) = (&mut outcome.tallies, tallies_of(old, options));
    (tallies.before, tallies.kinks_before, tallies.bumps[0]) =
        (first.before, first.kinks_before, first.bumps[0]);
    tallies.halfway_before = halfway_tally(old, options);
}

fn halfway_tally(glyph: &Glyph, options: &SmoothOptions) -> Tally {
    glyph.halfway_tally(&glyph.guarded_pairs(), (options.tolerance / 100.0).max(HALFWAY_EXACT))
}

/// Makes rounds until one changes nothing, and leaves it to the caller to judge them together.
pub(crate) fn smooth_unjudged(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
    shares: &[Share],
) -> Outcome {
    let mut smoothing = Smoothing { options, context, deltas: None, work: Work::default() };
    let Some(mut settled) = until_unchanged(glyph, &mut smoothing, shares) else {
        return Outcome::default();
    };
    let has_moved = settled.glyph != *glyph;
    let kinks_before = settled.reports[0].tallies.kinks_before;
    *glyph = settled.glyph;
    let mut last = settled.reports.pop().unwrap_or_default();
    (last.has_moved, last.tallies.kinks_before) = (has_moved, kinks_before);
    last
}

/// How far the outline has moved, if that is past `unremarkable`, or else 0. Both are in thousandths
/// of an em.
fn largest_shift(old: &Glyph, new: &Glyph, unremarkable: f64) -> f64 {
    let (per_unit, mut largest) = (1000.0 / old.em, 0.0_f64);
    let drawings = old.drawings.iter().zip(&new.drawings).filter(|_| unremarkable.is_finite());
    for (was, now) in drawings.flat_map(|(was, now)| was.contours.iter().zip(&now.contours)) {
        if was.points == now.points {
            continue;
        }
        let (chain, least) = (Chain::new(was), unremarkable / per_unit);
        let [was, now] = [was, now].map(|of: &Contour| Vec::from_iter(chain.curves(&of.points)));
        let is_suspect =
            was.iter().zip(&now).any(|(was, now)| was != now && may_shift_past(was, now, least));
        if is_suspect && shifts_past(&was, &now, least) {
            largest = largest.max(exact_shift(&was, &now) * per_unit);
        }
    }
    largest
}

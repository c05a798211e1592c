//! The one driver of smoothing and tidying, and its promise that a second run changes nothing.
//!
//! A round knows only the outline that it finds. Rounds are made until one changes nothing, and that
//! last one is what a second run would do. Each round keeps the limits, but several together may
//! not, so the result is then judged against the input. A contour that fails is tried again with
//! half the room, and in the end is left as it was drawn.

use std::collections::BTreeMap;

use crate::guard::{Breach, Harm};
use crate::outline::Glyph;

/// A glyph that still changes after this many rounds goes in circles.
const MAX_ROUNDS: usize = 24;
/// With a single retry, tidying would leave 4% more of the joins of a font with hairlines.
const LEAST_PART: f64 = 0.125;
/// A glyph that needs more starts than this is left as it was, to bound the work.
const MAX_STARTS: usize = 16;

/// What a round may do to a contour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Share {
    /// Use all of the limits, in the first round.
    Whole,
    /// Use this part of them, in the first round of a retry. The rest is for the later rounds.
    Reduced(f64),
    /// In a later round, make the changes that a second run would begin with.
    Remainder,
    /// Nothing, since it ended with this fault.
    None(Breach),
}

impl Share {
    /// What a contour starts with next, once this has ended in `fault`.
    fn after(self, fault: Breach) -> Self {
        if self.may_retry() { Self::Reduced(self.part() / 2.0) } else { Self::None(fault) }
    }

    pub fn may_retry(self) -> bool {
        self.fault().is_none() && self.part() > LEAST_PART
    }

    /// The part of the limits that it stands for.
    pub fn part(self) -> f64 {
        if let Self::Reduced(part) = self { part } else { 1.0 }
    }

    pub fn fault(self) -> Option<Breach> {
        if let Self::None(fault) = self { Some(fault) } else { None }
    }

    /// This in place of any share but none.
    pub fn unless_left(self, old: Self) -> Self {
        old.fault().map_or(self, Self::None)
    }
}

/// What is wrong with each contour that fails, by its number.
pub(crate) type Faults = BTreeMap<usize, Breach>;

pub(crate) struct Round<T> {
    pub report: T,
    /// Whether another round is known to change nothing.
    pub is_last: bool,
}

pub(crate) trait Rounds {
    type Report;

    /// Changes `glyph`, knowing only that, and each contour's share.
    fn round(&mut self, glyph: &mut Glyph, shares: &[Share]) -> Round<Self::Report>;

    /// Judges all the rounds together.
    fn judge(&mut self, input: &Glyph, settled: &mut Settled<Self::Report>) -> Faults;
}

/// A glyph that no further round would change.
pub(crate) struct Settled<T> {
    pub glyph: Glyph,
    /// One for each round.
    pub reports: Vec<T>,
    /// Of the first round.
    pub shares: Vec<Share>,
}

/// The rounds go on from `start`, if there is one. It counts towards the limits.
pub(crate) fn settle<R: Rounds>(
    input: &Glyph,
    start: Option<&Glyph>,
    rounds: &mut R,
) -> Settled<R::Report> {
    let settled = within_limits(input, start.unwrap_or(input), rounds);
    // A second run would try a contour that was left anew, beside others that have changed.
    match settled.shares.iter().find_map(|share| share.fault()) {
        Some(fault)
            if settled.glyph != *input
                && within_limits(&settled.glyph, &settled.glyph, rounds).glyph != settled.glyph =>
        {
            as_drawn(input, rounds, fault)
        }
        _ => settled,
    }
}

fn within_limits<R: Rounds>(input: &Glyph, start: &Glyph, rounds: &mut R) -> Settled<R::Report> {
    let mut shares = vec![Share::Whole; input.contour_count()];
    // What stands in the way of a glyph that goes in circles: each repair undoes another.
    let mut last_fault = Harm::Finding.into();
    for _ in 0..MAX_STARTS {
        let Some(mut settled) = until_unchanged(start, rounds, &shares) else {
            break;
        };
        let faults = rounds.judge(input, &mut settled);
        if faults.is_empty() {
            return settled;
        }
        for (contour, fault) in faults {
            last_fault = fault;
            shares[contour] = shares[contour].after(fault);
        }
        if shares == settled.shares {
            break;
        }
    }
    as_drawn(input, rounds, last_fault)
}

/// `None` if it goes in circles.
pub(crate) fn until_unchanged<R: Rounds>(
    input: &Glyph,
    rounds: &mut R,
    first: &[Share],
) -> Option<Settled<R::Report>> {
    let (mut glyph, mut shares, mut reports) = (input.clone(), first.to_vec(), Vec::new());
    for _ in 0..MAX_ROUNDS {
        let Round { report, is_last } = rounds.round(&mut glyph, &shares);
        reports.push(report);
        // A round with less room is not what a second run would do.
        if is_last && shares.iter().all(|share| share.part() == 1.0) {
            return Some(Settled { glyph, reports, shares: first.to_vec() });
        }
        shares.iter_mut().for_each(|share| *share = Share::Remainder.unless_left(*share));
    }
    None
}

/// A round that may change nothing still reports.
fn as_drawn<R: Rounds>(input: &Glyph, rounds: &mut R, fault: Breach) -> Settled<R::Report> {
    let (mut glyph, shares) = (input.clone(), vec![Share::None(fault); input.contour_count()]);
    Settled { reports: vec![rounds.round(&mut glyph, &shares).report], glyph, shares }
}

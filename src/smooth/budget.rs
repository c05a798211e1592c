//! How much of the limits a contour may use in one round.
//!
//! A run cannot know what an earlier run did to a stroke. So a contour that is mostly continuous gets
//! the whole allowance only if it has a cheap fix. No run leaves a cheap fix undone, so no second run
//! spends the allowance again.
//!
//! Effort is rationed likewise, since a run must end by trying all that a second run would.

use crate::guard::Allowance;
use crate::outline::Tally;
use crate::settle::Share;

/// The part of a stroke's allowance that a cheap fix may use. With more, a contour more often needs a
/// retry; with less, a lone rough join in a smooth contour is more often left.
const CHEAP: Allowance = Allowance { stroke: 0.45, shift: 1.0, heeds_doubtful: true };

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub allowance: Allowance,
    /// Whether quadratics and runs with bumps get every attempt, and not only a brief one.
    pub is_thorough: bool,
    /// Whether the contour's first fix lifts both restrictions.
    may_open: bool,
}

impl Budget {
    /// For a contour with this `tally` of curve joins, and so many `kinks` to repair.
    pub fn new(tally: Tally, kinks: usize, has_quadratics: bool, share: Share) -> Self {
        let is_under = |one_in: usize| one_in * tally.continuous < tally.joins + kinks;
        let whole = Self { allowance: Allowance::FULL, is_thorough: true, may_open: false };
        match share {
            Share::Reduced(part) => Self {
                allowance: Allowance { stroke: part, shift: part, ..whole.allowance },
                ..whole
            },
            // Drawn cubics may start a third continuous. Quadratics start lower, and may end under half.
            _ if is_under(if has_quadratics { 3 } else { 2 }) => whole,
            _ => {
                Self { allowance: CHEAP, is_thorough: is_under(2), may_open: share == Share::Whole }
            }
        }
    }

    /// Notes a fix, and says whether that allows more than before.
    pub fn open(&mut self) -> bool {
        let opens = std::mem::take(&mut self.may_open);
        if opens {
            (self.allowance, self.is_thorough) = (Allowance::FULL, true);
        }
        opens
    }
}

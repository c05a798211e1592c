//! How much of the limits a contour may use in one pass.
//!
//! A run cannot know what an earlier run did to a stroke. So a contour that may have been smoothed
//! before gets the stroke allowance only if it has a cheap fix. No run leaves a cheap fix undone, so
//! no second run spends the allowance again.
//!
//! Effort is rationed likewise. Dense quadratics leave many joins that nothing fixes, and a run must
//! end by trying all that a second run would. So if such a contour has several rough joins, each gets
//! only a brief attempt until one succeeds.

use crate::guard::{Allowance, Purpose};
use crate::outline::Tally;

/// The part of a stroke's allowance that a cheap fix may use. With more, a run more often has to
/// start again; with less, a lone rough join in a smooth contour is more often left.
const CHEAP: Allowance = Allowance { stroke: 0.45, shift: 1.0, heeds_doubtful: true };
/// The part of a shift limit that the first fix of a nearly continuous contour may use, where that limit
/// is for all fixes together. With more, up to 1.5% of the joins are in parts that never settle.
const CHEAP_SHIFT: f64 = 0.25;
/// The part for a contour with kinks and no curve joins, which cannot show whether it was smoothed.
/// With all of it, its repair and the fixes of the stroke's other edge can rule each other out.
const ONLY_KINKS: Allowance = Allowance { stroke: 0.8, ..Allowance::FULL };
/// The parts of the limits that a contour's first pass may use, from one start to the next.
pub(crate) const SHARES: [f64; 6] = [1.0, 0.85, 0.7, 0.5, 0.35, 0.2];

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub allowance: Allowance,
    /// What that becomes after the contour's first fix.
    opened: Allowance,
    /// Whether quadratics get every attempt, and not only a brief one.
    pub is_thorough: bool,
    /// Whether the contour's first fix makes that so.
    opens_thorough: bool,
    /// Whether it has plainly not been smoothed, so that its runs get every attempt at fairing.
    pub is_rough: bool,
}

impl Budget {
    /// How many times a contour is started before it is left as it was.
    pub const STARTS: usize = SHARES.len();

    /// For a contour with this `tally` of curve joins, and so many `kinks` to repair.
    pub fn new(tally: Tally, kinks: usize) -> Self {
        let allowance = match tally.joins {
            _ if 3 * tally.continuous >= tally.joins + kinks => CHEAP,
            0 => ONLY_KINKS,
            _ => Allowance::FULL,
        };
        let is_thorough = allowance != CHEAP || tally.joins <= tally.continuous + 1;
        Self {
            allowance,
            opened: Allowance::FULL,
            is_thorough,
            opens_thorough: true,
            is_rough: 4 * tally.continuous < 3 * tally.joins,
        }
    }

    /// The same where the shift limit holds for all fixes together, and so is spent as a stroke's is.
    pub fn sharing_shift(self) -> Self {
        let shift = if self.allowance == CHEAP && !self.is_rough { CHEAP_SHIFT } else { 1.0 };
        Self { allowance: Allowance { shift, ..self.allowance }, ..self }
    }

    /// What a change may use. A kink is repaired only once, so it may have all of the shift.
    pub fn allowance_for(self, purpose: Purpose) -> Allowance {
        let is_exempt = purpose == Purpose::Repair && self.allowance.shift == CHEAP_SHIFT;
        if is_exempt { CHEAP } else { self.allowance }
    }

    /// The same for a pass after so many `restarts`. Until its first fix, every pass but the first of
    /// a restart has just what a second run would have.
    pub fn after(self, restarts: usize, is_first: bool) -> Self {
        let share = SHARES[restarts.min(Self::STARTS - 1)];
        let shared = Allowance { stroke: share, shift: share, ..Allowance::FULL };
        match (restarts, is_first) {
            (0, _) => Self { opens_thorough: is_first, ..self },
            (_, true) => Self {
                allowance: shared,
                opened: shared,
                is_thorough: true,
                is_rough: true,
                ..self
            },
            (_, false) => Self { opened: self.allowance, opens_thorough: false, ..self },
        }
    }

    /// Notes a fix, and says whether that allows more than before.
    pub fn open(&mut self) -> bool {
        self.is_thorough |= self.opens_thorough;
        self.is_rough |= self.opens_thorough;
        std::mem::replace(&mut self.allowance, self.opened) != self.opened
    }
}

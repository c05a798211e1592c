//! How much of the limits a contour may use in one round.
//!
//! A run cannot know what an earlier run did to a stroke. So a contour that may have been smoothed
//! before gets the stroke allowance only if it has a cheap fix. No run leaves a cheap fix undone, so
//! no second run spends the allowance again.
//!
//! Effort is rationed likewise. Dense quadratics leave many joins that nothing fixes, and a run must
//! end by trying all that a second run would. So if such a contour has several rough joins, each gets
//! only a brief attempt until one succeeds.

use crate::guard::stroke::Gauge;
use crate::outline::Tally;

/// The part of a stroke's allowance that a cheap fix may use. With more, a run more often has to
/// start again; with less, a lone rough join in a smooth contour is more often left.
const CHEAP: f64 = 0.45;
/// The part for a contour with kinks and no curve joins, which cannot show whether it was smoothed.
/// With all of it, its repair and the fixes of the stroke's other edge can rule each other out.
const ONLY_KINKS: f64 = 0.8;
/// The parts of the limits that a contour's first round may use, from one start to the next.
const SHARES: [f64; 8] = [1.0, 1.0, 0.85, 0.7, 0.55, 0.45, 0.35, 0.2];

/// The parts of the limits that fixes may add up to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Allowance {
    pub stroke: f64,
    pub shift: f64,
}

impl Allowance {
    pub const WHOLE: Self = Self { stroke: 1.0, shift: 1.0 };
    const CHEAP: Self = Self { stroke: CHEAP, shift: 1.0 };

    /// The change allowed at `gauge` under a `limit`, in units. A cheap fix heeds every gauge.
    pub fn at(self, gauge: &Gauge, limit: f64) -> Option<f64> {
        (!gauge.is_doubtful() || self == Self::CHEAP).then(|| self.stroke * gauge.allowance(limit))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub allowance: Allowance,
    /// What that becomes after the contour's first fix.
    opened: Allowance,
    /// Whether an earlier start left too little room, so that the least change comes first.
    pub is_tight: bool,
    /// Whether quadratics get every attempt, and not only a brief one.
    pub is_thorough: bool,
    /// Whether the contour's first fix makes that so.
    opens_thorough: bool,
}

impl Budget {
    /// How many times a contour is started before it is left whole.
    pub const STARTS: usize = SHARES.len();

    /// For a contour with this `tally` of curve joins and so many `kinks` to repair, which has been
    /// started again `restarts` times. Until its first fix, every round but the first of a restart
    /// has just what a second run would have.
    pub fn new(tally: Tally, kinks: usize, restarts: usize, is_first_round: bool) -> Self {
        let closed = match tally.joins {
            _ if 2 * tally.continuous >= tally.joins + kinks => Allowance::CHEAP,
            0 => Allowance { stroke: ONLY_KINKS, shift: 1.0 },
            _ => Allowance::WHOLE,
        };
        let share = SHARES[restarts.min(Self::STARTS - 1)];
        let shared = Allowance { stroke: share, shift: share };
        let is_thorough = closed != Allowance::CHEAP || tally.joins <= tally.continuous + 1;
        let plain = Self {
            allowance: closed,
            opened: closed,
            is_tight: false,
            is_thorough,
            opens_thorough: is_first_round,
        };
        match (restarts, is_first_round) {
            (0, _) => Self { opened: Allowance::WHOLE, ..plain },
            (_, true) => Self {
                allowance: shared,
                opened: shared,
                is_tight: true,
                is_thorough: true,
                ..plain
            },
            (_, false) => plain,
        }
    }

    /// Notes a fix, and says whether that allows more than before.
    pub fn open(&mut self) -> bool {
        self.is_thorough |= self.opens_thorough;
        std::mem::replace(&mut self.allowance, self.opened) != self.opened
    }
}

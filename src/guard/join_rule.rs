//! What a change must leave of one join. Smoothing and editing are both judged by this.

use super::{Harm, kink};
use crate::geometry::mismatch;
use crate::outline::{DEFAULT_TOLERANCE, Join, within};

#[derive(Clone, Copy)]
pub(crate) struct JoinRule {
    /// Whether a smooth join may turn more than it did, so long as it still looks smooth.
    pub may_turn: bool,
    /// Whether its curvatures must agree to the default tolerance.
    pub is_continuous: bool,
    /// Added to both limits, for numbers that are rounded after they are solved.
    pub slack: f64,
}

impl JoinRule {
    #[inline]
    pub fn harm(self, old: &Join, new: &Join) -> Option<Harm> {
        let is_kinked = if self.may_turn {
            old.looks_smooth && !new.looks_smooth
        } else {
            kink::is_made(old, new, self.slack)
        };
        let is_rough =
            || !within(mismatch(new.meeting.curvatures()), DEFAULT_TOLERANCE + self.slack);
        is_kinked
            .then_some(Harm::Kink)
            .or((self.is_continuous && is_rough()).then_some(Harm::Neighbour))
    }
}

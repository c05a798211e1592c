//! What an edit can spoil near its node.

use super::edited_join::EditedJoin;
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Join, JoinKind, within};

pub(super) fn is_continuous(join: &Join) -> bool {
    join.kind == JoinKind::Curve && within(join.mismatch(), DEFAULT_TOLERANCE)
}

/// Whether a join that was smooth no longer is, or one that was continuous has a jump.
pub(super) fn is_broken(old: &Join, new: &Join) -> bool {
    let has_jump = !new.is_straight() && !within(new.mismatch(), DEFAULT_TOLERANCE);
    old.kind.is_smooth() && (!new.kind.is_smooth() || (is_continuous(old) && has_jump))
}

/// The joins that [`is_broken`] in `new`.
pub(super) fn broken_joins(edited: EditedJoin, new: &[ContourPoint]) -> Vec<usize> {
    let broke =
        |&join: &usize| is_broken(&edited.measure(join, edited.points), &edited.measure(join, new));
    edited.chain.joins().filter(broke).collect()
}

//! A new kink at a node that looks smooth, whether it is marked so or not.

use crate::outline::{Join, SMOOTH_OFFSET};

/// tan 0.5°: a turn below this is invisible.
const INVISIBLE_SLOPE: f64 = 0.008_726_867_790_758_79;

/// tan 10°.
const SLIGHT_SLOPE: f64 = 0.176;

/// Whether `old` looked smooth, and `new` does not or turns by more than it may. `slack` is added
/// to the slope that it may have, for numbers that are rounded after they are solved.
pub(crate) fn is_made(old: &Join, new: &Join, slack: f64) -> bool {
    old.looks_smooth
        && (new.meeting.slope() > allowed_slope(old) + slack || !(new.looks_smooth || slack > 0.0))
}

/// Whether a slight corner gets sharper. In a variable font it fades into a smooth node on the way
/// to other masters, and would bring a kink there.
pub(crate) fn is_sharpened(old: &Join, new: &Join) -> bool {
    !old.looks_smooth
        && old.meeting.slope() < SLIGHT_SLOPE
        && new.meeting.offset() > old.meeting.offset() + 0.1
}

/// The largest `Meeting::slope` that a change may leave: an invisible one, or the one it has.
pub(crate) fn allowed_slope(join: &Join) -> f64 {
    let present = if join.looks_smooth { join.meeting.slope() } else { 0.0 };
    present.max(INVISIBLE_SLOPE) * (1.0 + 1e-12)
}

/// The largest turn, in radians, that a change may leave. Between long handles, a turn that is
/// allowed can still put the node too far off their line.
pub(crate) fn allowed_turn(join: &Join) -> f64 {
    let leverage: f64 = join.meeting.arms().iter().map(|arm| arm.tangent.length().recip()).sum();
    allowed_slope(join).min(SMOOTH_OFFSET * leverage)
}

/// Whether `join` shows no kink at all. A level or upright handle needs the other to be so too.
pub(crate) fn is_absent(join: &Join) -> bool {
    let [before, after] = join.meeting.arms().map(|arm| arm.holds());
    join.looks_smooth && join.meeting.slope() <= INVISIBLE_SLOPE && before == after
}

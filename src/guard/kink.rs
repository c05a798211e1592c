//! A new kink at a node that looks smooth, whether it is marked so or not.

use crate::outline::Join;

/// tan 10°.
const SLIGHT_SLOPE: f64 = 0.176;

/// Whether `old` looked smooth, and `new` does not or turns by more than it may. `slack` is added
/// to the slope that it may have, for numbers that are rounded after they are solved.
pub(crate) fn is_made(old: &Join, new: &Join, slack: f64) -> bool {
    old.looks_smooth
        && (new.meeting.slope() > old.allowed_slope() + slack || !(new.looks_smooth || slack > 0.0))
}

/// Whether a slight corner gets sharper. In a variable font it fades into a smooth node on the way
/// to other masters, and would bring a kink there.
pub(crate) fn is_sharpened(old: &Join, new: &Join) -> bool {
    !old.looks_smooth
        && old.meeting.slope() < SLIGHT_SLOPE
        && new.meeting.offset() > old.meeting.offset() + 0.1
}

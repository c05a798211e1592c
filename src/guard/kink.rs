//! A new kink at a node that looks smooth, whether it is marked so or not.

use kurbo::CubicBez;

use crate::geometry::Meeting;
use crate::outline::{Join, SMOOTH_SLOPE};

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
        && old.meeting.slope() < SMOOTH_SLOPE
        && new.meeting.offset() > old.meeting.offset() + 0.1
}

/// Whether the outline goes on from one curve into the next without a corner.
pub(super) fn runs_on(before: &CubicBez, after: &CubicBez) -> bool {
    Meeting::of(before, after).slope() < SMOOTH_SLOPE
}

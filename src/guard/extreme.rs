//! A level or upright tangent that tilts, or leaves its line.

use kurbo::Vec2;

use crate::outline::{Form, Join, Segment};

/// Whether that happened to `old`, whose node `moved`.
pub(crate) fn is_moved(old: &Join, new: &Join, moved: Vec2) -> bool {
    let (was, now) = (old.meeting.holds(), new.meeting.holds());
    let has_left = [moved.x != 0.0, moved.y != 0.0];
    old.looks_smooth && (0..2).any(|axis| was[axis] && (!now[axis] || has_left[axis]))
}

/// Whether the repair of a kink has tilted a handle that was level or upright.
pub(crate) fn is_handle_tilted(old: &Join, new: &Join, sides: [&Segment; 2]) -> bool {
    let [was, now] = [old, new].map(|join| join.meeting.arms());
    (0..2).any(|side| {
        sides[side].form != Form::Line
            && !was[side].is_retracted()
            && (0..2).any(|axis| was[side].holds()[axis] && !now[side].holds()[axis])
    })
}

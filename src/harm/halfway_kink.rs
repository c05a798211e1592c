//! A kink halfway between two masters, at a node that looks smooth in both.

use crate::geometry::Meeting;
use crate::outline::{Join, Midway, Track, midway_meetings, within};

/// A node this many ems off its handles' line shows as a kink.
const VISIBLE: f64 = 0.001;

/// How far the node may lie off its handles' line, if `excused` of that is nobody's fault.
pub(crate) fn allowed_offset(excused: f64, em: f64) -> f64 {
    excused.max(VISIBLE * em)
}

fn is_kinked(halfway: Meeting, excused: f64, em: f64) -> bool {
    !within(halfway.offset(), allowed_offset(excused, em))
}

/// Whether a font has one. What the masters have themselves is rounding, and so is a little more.
pub(crate) fn is_present(midway: &Midway, em: f64) -> bool {
    let [first, second] = midway.ends.map(|(_, join)| join.meeting.offset());
    is_kinked(midway.meeting, first.max(second) + VISIBLE * em / 4.0, em)
}

/// Whether a change makes one at `join`, or worsens one. `old` and `new` hold the contour in the
/// master that `join` is numbered in, and then in the other.
pub(crate) fn is_made(old: [Track; 2], new: [Track; 2], join: usize, em: f64) -> bool {
    let looks_smooth = |(chain, points): Track, join: usize| {
        Join::measure(chain, join, points, false, em).looks_smooth
    };
    midway_meetings(new[0], join, new[1]).enumerate().any(|(index, (other_join, now))| {
        let was = || midway_meetings(old[0], join, old[1]).nth(index).map_or(0.0, |m| m.1.offset());
        is_kinked(now, 0.0, em)
            && is_kinked(now, was(), em)
            && looks_smooth(old[0], join)
            && looks_smooth(old[1], other_join)
    })
}

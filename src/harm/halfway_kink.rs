//! A kink halfway between two masters, at a node that looks smooth in both.

use crate::geometry::Meeting;
use crate::outline::{Join, SMOOTH_OFFSET, Track, midway_meetings, within};

/// A node this many ems off its handles' line shows as a kink.
const VISIBLE: f64 = 0.001;

/// How far the node may lie off its handles' line, if `excused` of that is nobody's fault.
pub(crate) fn allowed_offset(excused: f64, em: f64) -> f64 {
    excused.max(VISIBLE * em)
}

pub(crate) fn is_kinked(halfway: Meeting, excused: f64, em: f64) -> bool {
    !within(halfway.offset(), allowed_offset(excused, em))
}

/// Whether a font has one.
pub(crate) fn is_present(ends: &[(usize, Join); 2], halfway: Meeting, em: f64) -> bool {
    is_kinked(halfway, 0.0, em)
        && exceeds(ends[0].1.meeting.offset().max(ends[1].1.meeting.offset()), halfway, em)
}

/// The offset that the masters have as their `own` is rounding, and so is a little more.
pub(crate) fn exceeds(own: f64, between: Meeting, em: f64) -> bool {
    is_kinked(between, own + VISIBLE * em / 4.0, em)
}

/// Whether a change makes one at `join`, or worsens one. `old` and `new` hold the contour in the
/// master that `join` is numbered in, and then in the other.
pub(crate) fn is_made(old: [Track; 2], new: [Track; 2], join: usize, em: f64) -> bool {
    let looks_smooth = |(chain, points): Track, join: usize| {
        Join::measure(chain, join, points, false, em).looks_smooth
    };
    // Most contours have no line without length, and then their joins match by number.
    if new.iter().all(|(chain, _)| chain.len() == chain.ordinals) {
        let [(chain, own), (other, theirs)] = new;
        if !is_kinked(chain.meeting(join, own).midway(other.meeting(join, theirs)), 0.0, em) {
            return false;
        }
    }
    midway_meetings(new[0], join, new[1]).enumerate().any(|(index, (other_join, now))| {
        let was = || midway_meetings(old[0], join, old[1]).nth(index).map_or(0.0, |m| m.1.offset());
        is_kinked(now, 0.0, em)
            && is_kinked(now, was(), em)
            && looks_smooth(old[0], join)
            && looks_smooth(old[1], other_join)
    })
}

/// The same where the masters have these `weights`. `meetings` has each one's old and new.
pub(crate) fn is_made_at(weights: &[f64], meetings: &[[Meeting; 2]], em: f64) -> bool {
    let weighed = || weights.iter().zip(meetings).filter(|(weight, _)| **weight != 0.0);
    let blend = |state: usize| Meeting::blend(weighed().map(|(&weight, own)| (weight, own[state])));
    let now = blend(1);
    is_kinked(now, 0.0, em)
        && is_kinked(now, blend(0).offset(), em)
        && (within(blend(0).offset(), SMOOTH_OFFSET)
            || weighed().all(|(_, own)| within(own[0].offset(), SMOOTH_OFFSET)))
}

/// What another master asks of a join, so that there is no kink halfway to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub join: usize,
    /// The same node in that master.
    pub other: Meeting,
    /// See [`allowed_offset`].
    pub excused: f64,
}

impl Bound {
    pub fn is_broken_by(&self, own: Meeting, em: f64) -> bool {
        is_kinked(own.midway(self.other), self.excused, em)
    }
}

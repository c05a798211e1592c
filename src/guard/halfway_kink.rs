//! A kink halfway between two masters, at a node that looks smooth in both.

use crate::geometry::Meeting;
use crate::outline::deltas::Probe;
use crate::outline::{Join, SMOOTH_OFFSET, Track, midway_meetings, within};

/// A node this many ems off its handles' line shows as a kink.
const VISIBLE: f64 = 0.001;
/// The way from a smooth node to a corner is looked at in this many steps.
const FADING_STEPS: usize = 16;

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
    midway_meetings(new[0], join, new[1]).enumerate().any(|(index, (other_join, now))| {
        let was = || midway_meetings(old[0], join, old[1]).nth(index).map_or(0.0, |m| m.1.offset());
        is_kinked(now, 0.0, em)
            && is_kinked(now, was(), em)
            && looks_smooth(old[0], join)
            && looks_smooth(old[1], other_join)
    })
}

/// The same anywhere in a variable font: at `probes`, or where a corner of one master fades into a
/// smooth node of another. `meetings` has each master's old and new.
pub(crate) fn is_made_anywhere(probes: &[Probe], meetings: &[[Meeting; 2]], em: f64) -> bool {
    let is_smooth =
        |own: &&[Meeting; 2]| within(own[0].offset(), SMOOTH_OFFSET) && own[0].slope() < 1.0;
    let fades = |smooth: &[Meeting; 2], corner: &[Meeting; 2]| {
        let mut shares = (1..FADING_STEPS).map(|step| step as f64 / FADING_STEPS as f64);
        (smooth[0] != smooth[1] || corner[0] != corner[1])
            && shares.any(|share| is_made_at(&[1.0 - share, share], &[*smooth, *corner], em))
    };
    let mut corners = meetings.iter().filter(|own| !is_smooth(own));
    meetings.iter().any(|own| own[0].slope() < 1.0)
        && (probes.iter().any(|probe| is_made_at(&probe.weights, meetings, em))
            || corners.any(|corner| {
                meetings.iter().filter(is_smooth).any(|smooth| fades(smooth, corner))
            }))
}

/// The same where the masters have these `weights`.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Arm;

    #[test]
    fn a_corner_that_gets_sharper_brings_a_kink_where_it_fades() {
        // Between handles of 100, the node lies half the second one's rise off their line. A rise of
        // 30 makes that 0.9 a sixteenth of the way from the smooth master, and one of 50 makes it 1.6.
        let arm = |rise| Arm { tangent: (100.0, rise).into(), ..Arm::default() };
        let rising = |rise| Meeting { before: arm(0.0), after: arm(rise) };
        let with = |rise| [[rising(0.0); 2], [rising(30.0), rising(rise)]];
        assert!(is_made_anywhere(&[], &with(50.0), 1000.0));
        assert!(!is_made_anywhere(&[], &with(25.0), 1000.0));
    }
}

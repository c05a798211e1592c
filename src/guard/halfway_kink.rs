//! A kink halfway between two masters, at a node that looks smooth in both.

use super::{Harm, Refusal};
use crate::geometry::Meeting;
use crate::outline::{Join, JoinKind, MasterId, SMOOTH_OFFSET, Track, halfway_meetings, within};

/// A node this many ems off its handles' line shows as a kink.
const VISIBLE: f64 = 0.001;
/// The way from a smooth node to a corner is looked at in this many steps.
const FADING_STEPS: usize = 16;

/// How far the node may lie off its handles' line, if it lay `existing` off already.
pub(crate) fn allowed_offset(existing: f64, em: f64) -> f64 {
    existing.max(VISIBLE * em)
}

pub(crate) fn is_kinked(halfway: Meeting, existing: f64, em: f64) -> bool {
    !within(halfway.offset(), allowed_offset(existing, em))
}

/// Whether a font has one.
pub(crate) fn is_present(ends: &[(usize, Join); 2], halfway: Meeting, em: f64) -> bool {
    is_kinked(halfway, 0.0, em)
        && exceeds(ends[0].1.meeting.offset().max(ends[1].1.meeting.offset()), halfway, em)
}

/// Whether the node lies farther off its handles' line `between` the masters than rounding explains.
/// `in_masters` is its largest offset there.
pub(crate) fn exceeds(in_masters: f64, between: Meeting, em: f64) -> bool {
    is_kinked(between, in_masters + VISIBLE * em / 4.0, em)
}

/// Whether a change makes one at `join`, or worsens one. `old` and `new` hold the contour in the
/// master that `join` is numbered in, and then in the other.
pub(crate) fn is_made(
    old: [Track; 2],
    new: [Track; 2],
    join: usize,
    is_repair: bool,
    em: f64,
) -> bool {
    let measure =
        |(chain, points): Track, join: usize| Join::measure(chain, join, points, false, em);
    halfway_meetings(new[0], join, new[1]).enumerate().any(|(index, (other_join, now))| {
        let was =
            || halfway_meetings(old[0], join, old[1]).nth(index).map_or(0.0, |m| m.1.offset());
        is_kinked(now, 0.0, em)
            && is_kinked(now, was(), em)
            && is_guarded(&measure(old[0], join), &measure(old[1], other_join), is_repair)
    })
}

/// The same for a node that is numbered alike in both masters. Each has its old join and its new.
pub(crate) fn is_made_between(
    [old, new]: [&Join; 2],
    [was, is]: [&Join; 2],
    is_repair: bool,
    em: f64,
) -> bool {
    is_guarded(old, was, is_repair) && {
        let (halfway, before) = (new.meeting.halfway(is.meeting), old.meeting.halfway(was.meeting));
        let exceeds = |[a, b]: [&Join; 2], halfway| {
            exceeds(a.meeting.offset().max(b.meeting.offset()), halfway, em)
        };
        let is_new_finding = || {
            old.looks_smooth
                && was.looks_smooth
                && exceeds([new, is], halfway)
                && !exceeds([old, was], before)
        };
        is_kinked(halfway, 0.0, em) && (is_kinked(halfway, before.offset(), em) || is_new_finding())
    }
}

/// Whether a node looks smooth in one master, and in the other is so too or is a slight corner.
/// A repair need not mind such a corner: the kink that it removes is between two smooth nodes.
#[inline]
pub(crate) fn is_guarded(a: &Join, b: &Join, is_repair: bool) -> bool {
    let is_slight_corner =
        |join: &Join| !is_repair && join.kind == JoinKind::Corner && join.is_nearly_in_line();
    (a.looks_smooth && (b.looks_smooth || is_slight_corner(b)))
        || (b.looks_smooth && is_slight_corner(a))
}

/// The same anywhere on the way from a smooth node in one master of a variable font to a corner in
/// another. Each has its old meeting and its new.
pub(crate) fn is_made_fading(masters: [[Meeting; 2]; 2], em: f64) -> bool {
    let is_smooth = |old: Meeting| within(old.offset(), SMOOTH_OFFSET) && old.slope() < 1.0;
    let mut shares = (1..FADING_STEPS).map(|step| step as f64 / FADING_STEPS as f64);
    is_smooth(masters[0][0]) != is_smooth(masters[1][0])
        && shares.any(|share| is_made_at(&[(0, 1.0 - share), (1, share)], |at| masters[at], em))
}

/// The same where the masters have these `weights`. `meetings` gives a master's old and new.
pub(crate) fn is_made_at(
    weights: &[(usize, f64)],
    meetings: impl Fn(usize) -> [Meeting; 2],
    em: f64,
) -> bool {
    let blend = |state: usize| {
        Meeting::blend(weights.iter().map(|&(master, weight)| (weight, meetings(master)[state])))
    };
    let was_smooth = |old: Meeting| within(old.offset(), SMOOTH_OFFSET);
    let now = blend(1);
    is_kinked(now, 0.0, em)
        && is_kinked(now, blend(0).offset(), em)
        && (was_smooth(blend(0))
            || !is_kinked(blend(0), 0.0, em)
            || weights.iter().all(|&(master, _)| was_smooth(meetings(master)[0])))
}

/// What another master asks of a join, so that there is no kink halfway to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub join: usize,
    pub partner: MasterId,
    /// The same node in that master.
    pub other: Meeting,
    /// See [`allowed_offset`].
    pub existing: f64,
}

impl Bound {
    pub fn refusal(&self) -> Refusal {
        Refusal { partner: Some(self.partner), ..Refusal::at(self.join, Harm::HalfwayKink) }
    }

    pub fn is_broken_by(&self, meeting: Meeting, em: f64) -> bool {
        is_kinked(meeting.halfway(self.other), self.existing, em)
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
        assert!(is_made_fading(with(50.0), 1000.0));
        assert!(!is_made_fading(with(25.0), 1000.0));
    }
}

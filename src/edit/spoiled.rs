//! What an edit can spoil near its node.

use kurbo::Point;

use super::edited_join::EditedJoin;
use super::request::Edit;
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Form, Join, JoinKind, within};

/// The share of its length that a handle must keep, until its segment shrinks to under half.
pub(super) const LEAST_SHARE: f64 = 0.4;

/// The share of its length that a handle must keep, if its segment's chord keeps `chord_share`.
pub(super) fn least_share(chord_share: f64) -> f64 {
    LEAST_SHARE * (2.0 * chord_share).min(1.0)
}

/// The handles of `segments` that keep less than their [`least_share`] in `new`, each with its segment.
/// Those that `edit` itself sets do not count.
pub(super) fn crushed_handles(
    edited: EditedJoin,
    edit: &Edit,
    segments: impl IntoIterator<Item = usize>,
    new: &[ContourPoint],
) -> Vec<(usize, usize)> {
    let dragged = edit.handle.map(|side| side as usize);
    let dragged = dragged.map(|side| edited.chain.segments[edited.segment(side)].handles[1 - side]);
    let mut crushed = Vec::new();
    for index in segments.into_iter().filter(|_| !edit.is_arc) {
        let segment = &edited.chain.segments[index];
        let [was, now] = [edited.points, new].map(|points| {
            let curve = segment.curve(points);
            [curve.p1 - curve.p0, curve.p3 - curve.p2, curve.p3 - curve.p0].map(|it| it.length())
        });
        let least = if segment.form == Form::Line { 0.0 } else { least_share(now[2] / was[2]) };
        let is_crushed =
            |&end: &usize| Some(segment.handles[end]) != dragged && now[end] < least * was[end];
        crushed.extend((0..2).filter(is_crushed).map(|end| (segment.handles[end], index)));
    }
    crushed
}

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

/// Where the first locked point was that `new` moves.
pub(super) fn moved_lock(edited: EditedJoin, new: &[ContourPoint]) -> Option<Point> {
    let mut pairs = edited.points.iter().zip(new);
    pairs.find(|(old, new)| old.is_locked && old.at != new.at).map(|(old, _)| old.at)
}

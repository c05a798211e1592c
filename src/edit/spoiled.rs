//! What an edit can spoil near its node.

use kurbo::Point;

use super::edited_join::EditedJoin;
use super::request::Edit;
use crate::guard::{Harm, JoinRule};
use crate::outline::{ContourPoint, Form, Join};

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

/// What a join that was smooth has lost, if it is no longer so or, where `is_continuous`, has a jump.
pub(super) fn harm(old: &Join, new: &Join, is_continuous: bool) -> Option<Harm> {
    let rule =
        JoinRule { may_turn: true, is_continuous: is_continuous && !new.is_straight(), slack: 0.0 };
    rule.harm(old, new).filter(|_| old.kind.is_smooth())
}

/// The joins that are no longer smooth in `new`, or no longer continuous.
pub(super) fn broken_joins(edited: EditedJoin, new: &[ContourPoint]) -> Vec<usize> {
    let broke = |&join: &usize| {
        let [old, new] = [edited.points, new].map(|points| edited.measure(join, points));
        harm(&old, &new, old.is_continuous()).is_some()
    };
    edited.chain.joins().filter(broke).collect()
}

/// Where the first locked point was that `new` moves.
pub(super) fn moved_lock(edited: EditedJoin, new: &[ContourPoint]) -> Option<Point> {
    let mut pairs = edited.points.iter().zip(new);
    pairs.find(|(old, new)| old.is_locked && old.at != new.at).map(|(old, _)| old.at)
}

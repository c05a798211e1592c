//! A small detail, such as a rounded tip, that changes its character.
//!
//! A shift that nobody sees in a bowl makes a tip of twenty units pointed.

use kurbo::{CubicBez, Point};

use super::extent::Extents;
use crate::geometry::{clearance, drift};

/// How far a segment may move across itself, as a share of its length.
const SHARE: f64 = 0.1;
/// In ems. Any segment may move this far.
const ALWAYS_ALLOWED: f64 = 0.002;

/// How far fairing may move a contour, as a share of its size. A dot that was drawn as a soft diamond
/// has eight bumps fewer as a circle, and is another dot.
const SHARE_OF_CONTOUR: f64 = 0.015;

/// Whether fairing `old` into `new` changes the character of a contour with these `extents`.
pub(super) fn is_faired_away(old: &CubicBez, new: &CubicBez, extents: &Extents, em: f64) -> bool {
    let [left, down, right, up] = extents.levels;
    drift(old, new)
        > (SHARE_OF_CONTOUR * (left + right).max(down + up)).max(ALWAYS_ALLOWED * em / 2.0)
}

/// How far `segment` may move across itself, over all fixes.
pub(crate) fn allowed_drift(segment: &CubicBez, em: f64) -> f64 {
    let CubicBez { p0, p1, p2, p3 } = *segment;
    let length = p0.distance(p3).midpoint(p0.distance(p1) + p1.distance(p2) + p2.distance(p3));
    (SHARE * length).max(ALWAYS_ALLOWED * em)
}

/// Whether a segment that was `old` has moved by more than `part` of that. `new` is the segment now,
/// between its neighbours, and `drift` is how far it has moved across itself.
pub(crate) fn is_reshaped(
    old: &CubicBez,
    new: [&CubicBez; 3],
    drift: f64,
    part: f64,
    em: f64,
) -> bool {
    let ends = [(old.p0, new[1].p0, new[0]), (old.p3, new[1].p3, new[2])];
    let slid = old.p0.distance_squared(new[1].p0).max(old.p3.distance_squared(new[1].p3));
    if (drift * drift).max(slid) <= (part * ALWAYS_ALLOWED * em).powi(2) {
        return false;
    }
    let allowed = part * allowed_drift(old, em);
    // A node that slides into the detail takes the neighbour along, which cuts the corner.
    let is_cut_off = |(was, now, neighbour): (Point, Point, &CubicBez)| {
        let is_far =
            |curve| clearance(&CubicBez::new(was, was, was, was), curve, 2.0 * allowed) > allowed;
        was.distance_squared(now) > allowed * allowed && is_far(neighbour) && is_far(new[1])
    };
    drift > allowed || ends.into_iter().any(is_cut_off)
}

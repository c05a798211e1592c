//! The classes of continuity at a join.

use kurbo::{CubicBez, Vec2};

use super::{Meeting, mismatch};

/// The strongest thing that can be said of a join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Continuity {
    /// The segments touch.
    G0,
    /// Their tangents share a direction.
    G1,
    /// Their tangents share direction and length.
    C1,
    /// G1, with equal curvature.
    G2,
    /// C1, with equal second derivatives.
    C2,
}

/// How smoothly `after` continues `before`, or `None` if they do not touch.
///
/// `tolerance` is relative: 1e-6 suits exact constructions. A join that is both C1 and G2 is G2.
pub fn continuity(before: CubicBez, after: CubicBez, tolerance: f64) -> Option<Continuity> {
    let meeting = Meeting::of(&before, &after);
    let [a, b] = meeting.arms();
    let size =
        [a.tangent, a.bend, b.tangent, b.bend].map(Vec2::length).into_iter().fold(0., f64::max);
    let equal = |u: Vec2, v: Vec2| (u - v).length() <= tolerance * size;
    if !equal(before.p3.to_vec2(), after.p0.to_vec2()) {
        return None;
    }
    let curvatures = meeting.curvatures();
    let both_flat = curvatures.iter().all(|curvature| curvature.abs() * size <= tolerance);
    let same_speed = equal(a.tangent, b.tangent);
    Some(if meeting.slope() > tolerance {
        Continuity::G0
    } else if same_speed && equal(a.tangent + a.bend, b.bend - b.tangent) {
        Continuity::C2
    } else if both_flat || mismatch(curvatures) <= tolerance {
        Continuity::G2
    } else if same_speed {
        Continuity::C1
    } else {
        Continuity::G1
    })
}

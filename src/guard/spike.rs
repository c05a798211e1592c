//! A sharp spot where the curve had none, which shows as a spike in the comb.

use kurbo::CubicBez;

use crate::geometry::curvatures_along;

/// How many times as sharply a segment may bend as it and its neighbours did.
const SHARPER: f64 = 2.0;
/// In ems. A bend with a larger radius than this is no sharp spot, whatever was there.
const GENTLE_RADIUS: f64 = 0.5;
/// In ems. A bend with a smaller radius than this reads as a corner already.
const CORNER_RADIUS: f64 = 0.005;

/// `old` is a segment as it was, between its neighbours.
pub(crate) fn is_made(old: [&CubicBez; 3], new: &CubicBez, em: f64) -> bool {
    // It takes a large change in some leg of the control polygon to double a curvature.
    let is_alike = |leg: usize| {
        let (was, now) = (legs(old[1])[leg], legs(new)[leg]);
        (now - was).hypot2() < 0.03 * was.hypot2()
    };
    if (0..3).all(is_alike) {
        return false;
    }
    let must_have_had = (peak(new) / SHARPER).min((CORNER_RADIUS * em).recip());
    must_have_had * SHARPER * GENTLE_RADIUS * em > 1.0
        && [old[1], old[0], old[2]].into_iter().all(|curve| peak(curve) < must_have_had)
}

fn legs(curve: &CubicBez) -> [kurbo::Vec2; 3] {
    [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2]
}

/// The largest curvature. An end with a retracted handle has none.
fn peak(curve: &CubicBez) -> f64 {
    curvatures_along::<17>(curve).into_iter().fold(0.0, |peak, curvature| curvature.abs().max(peak))
}

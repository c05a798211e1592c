//! A sharp spot where the curve had none, which shows as a spike in the comb.

use kurbo::CubicBez;

use crate::geometry::curvature_at;

/// How many times as sharply a segment may bend as it and its neighbours did.
const SHARPER: f64 = 2.0;
/// In ems. A bend with a larger radius than this is no sharp spot, whatever was there.
const GENTLE_RADIUS: f64 = 0.5;
/// In ems. A bend with a smaller radius than this reads as a corner already.
const CORNER_RADIUS: f64 = 0.005;
const STEPS: usize = 16;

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
    let must_have_had = peak_square(new) / (SHARPER * SHARPER);
    let must_have_had = must_have_had.min((CORNER_RADIUS * em).powi(-2));
    must_have_had * (SHARPER * GENTLE_RADIUS * em).powi(2) > 1.0
        && [old[1], old[0], old[2]].into_iter().all(|curve| peak_square(curve) < must_have_had)
}

fn legs(curve: &CubicBez) -> [kurbo::Vec2; 3] {
    [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2]
}

/// The square of the largest curvature. An end with a retracted handle has none.
fn peak_square(curve: &CubicBez) -> f64 {
    let squares = (0..=STEPS).map(|step| curvature_at(curve, step as f64 / STEPS as f64).powi(2));
    squares.fold(0.0, |peak, square| if square > peak { square } else { peak })
}

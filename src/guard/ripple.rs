//! A ripple: a new lump or flat spot in a run of quadratics.
//!
//! A quadratic cannot tighten at one end without flattening at the other, and the next must then make
//! up for that. So the fix of one jump can send a wave along a run of them, which is continuous at
//! every join and still looks faceted. A cubic has a handle for each end, and passes nothing on.

use kurbo::CubicBez;

use super::kink::runs_on;
use crate::geometry::curvature_at;

/// A spot bends this much more than it did and than the curve on both sides of it, as a share of
/// the lesser curvature. Or they bend this much more than it.
const APART: f64 = 0.5;
/// In ems. How far a spot must stray from the curve that was there.
const VISIBLE: f64 = 0.0012;
/// The middles of a segment's halves.
const SAMPLES: [f64; 2] = [0.25, 0.75];

/// Whether a quadratic that was `old` has rippled by more than `part` of what may pass. `new` is the
/// segment now, between its neighbours.
pub(crate) fn is_made(old: &CubicBez, new: [&CubicBez; 3], part: f64, em: f64) -> bool {
    let ([before, middle, after], ratio) = (new, 1.0 + part * APART);
    (0..2).any(|half| {
        let [was, now] = [old, middle].map(|curve| curvature_at(curve, SAMPLES[half]));
        let (way, was, now) = (was.signum(), was.abs(), now * was.signum());
        if was.max(now) < ratio * was.min(now) {
            return false;
        }
        let sides =
            [runs_on(before, middle).then_some(before), runs_on(middle, after).then_some(after)];
        let differs = |curve: &CubicBez, t: f64| {
            let there = way * curvature_at(curve, t);
            if now < was { there > ratio * now } else { now > ratio * there }
        };
        let stands_out = |side: usize| {
            (side != half && differs(middle, SAMPLES[side]))
                || sides[side].is_some_and(|curve| SAMPLES.iter().any(|&t| differs(curve, t)))
        };
        // The spot adds a turn, which shows against as much of the curve as lies near it.
        let turn = (was - now).abs() * chord(middle) / 2.0;
        let near = sides.into_iter().flatten().map(|side| chord(side).min(2.0 * chord(middle)));
        let strays = turn * (chord(middle) + near.sum::<f64>()) / 8.0;
        strays > part * VISIBLE * em && stands_out(0) && stands_out(1)
    })
}

fn chord(curve: &CubicBez) -> f64 {
    curve.p0.distance(curve.p3)
}

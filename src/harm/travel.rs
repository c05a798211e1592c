//! A point that travels far for a gain that nobody can see.
//!
//! On a nearly straight stretch, a point can slide a long way without moving the outline. The jump
//! that this removes is faint, and the designer finds the points where they would never put them.

use kurbo::CubicBez;

use crate::outline::Join;

/// In ems. Any fix may move a point this far.
const ALWAYS_ALLOWED: f64 = 0.012;
/// How many units a point may travel for each unit of gain.
const PER_GAIN: f64 = 40.0;

/// How far the fix of `join`, between these two segments, may move a point.
pub(crate) fn allowed(join: &Join, sides: [&CubicBez; 2], em: f64) -> f64 {
    // The gain is how far apart arcs of the two radii bow, over a chord like the segments'.
    let [before, after] = sides.map(|side| side.p0.distance(side.p3));
    let gain = (join.curvatures[0] - join.curvatures[1]).abs() * before * after / 8.0;
    (PER_GAIN * gain).max(ALWAYS_ALLOWED * em)
}

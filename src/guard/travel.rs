//! A point that travels far for a gain that nobody can see.
//!
//! On a nearly straight stretch, a point can slide a long way without moving the outline. The jump
//! that this removes is faint, and the designer finds the points where they would never put them.

use kurbo::CubicBez;

use crate::outline::Join;

/// In ems. Any fix may move a point this far.
pub(crate) const ALWAYS_ALLOWED: f64 = 0.012;
/// A join can call for a longer way only from the points within this many segments.
pub(crate) const REACH: usize = 3;
/// How many units a point may travel for each unit of gain.
const PER_GAIN: f64 = 40.0;

/// How far the fix of `join`, between these two segments, may move a point for what it gains.
pub(crate) fn allowed(join: &Join, sides: [&CubicBez; 2]) -> f64 {
    // The gain is how far apart arcs of the two radii bow, over a chord like the segments'.
    let [before, after] = sides.map(|side| side.p0.distance(side.p3));
    let gain = (join.curvatures[0] - join.curvatures[1]).abs() * before * after / 8.0;
    PER_GAIN * gain
}

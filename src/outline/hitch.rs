//! A sharp turn that is gone a few units further on.

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, ParamCurveDeriv, Vec2};

use super::{Chain, ContourPoint, Form, within};

/// In thousandths of an em. The longest step or hook that is a slip, and not a detail.
pub(crate) const HITCH: f64 = 6.0;

impl Chain {
    /// Whether most of the turn at `join` comes from a tiny curve or handle, past which the outline
    /// runs on. That is no corner, however sharp it is.
    pub fn is_hitch(&self, join: usize, points: &[ContourPoint], unit: f64) -> bool {
        let sides = [self.before(join), join].map(|side| &self.segments[side]);
        let [before, after] = self.meeting(join, points).past_retracted_handles().arms();
        let is_tiny = |tangent: Vec2| within(tangent.length(), HITCH * unit);
        if sides.iter().all(|side| side.form == Form::Line)
            || !(is_tiny(before.tangent) || is_tiny(after.tangent))
        {
            return false;
        }
        let (curves, reach) = (Vec::from_iter(self.curves(points)), 2.0 * HITCH * unit);
        let (earlier, later) = curves.split_at(join);
        let [wrapped_earlier, wrapped_later] =
            [later, earlier].map(|rest| if self.closed { rest } else { &[] });
        let back = earlier.iter().rev().chain(wrapped_earlier.iter().rev());
        let arriving = direction_after(back.map(|curve| curve.subsegment(1.0..0.0)), reach);
        let leaving = direction_after(later.iter().chain(wrapped_later).copied(), reach);
        let turn = |a: Vec2, b: Vec2| a.cross(b).atan2(a.dot(b)).abs();
        arriving.zip(leaving).is_some_and(|(arriving, leaving)| {
            2.0 * turn(-arriving, leaving) < turn(before.tangent, after.tangent)
        })
    }
}

fn direction_after(curves: impl Iterator<Item = CubicBez>, mut distance: f64) -> Option<Vec2> {
    const ACCURACY: f64 = 0.01;
    for curve in curves {
        let length = curve.arclen(ACCURACY);
        if length > distance {
            return Some(curve.deriv().eval(curve.inv_arclen(distance, ACCURACY)).to_vec2());
        }
        distance -= length;
    }
    None
}

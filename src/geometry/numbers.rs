//! Small conventions that many measures share.

use kurbo::Vec2;

/// Level, and upright.
pub(crate) const AXES: [Vec2; 2] = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];

/// `value` as a whole number to sort or hash by, which copies of a shape agree on. Drawn values crowd at
/// whole numbers and halves, where the noise of a shift would decide, so it steps between those.
#[inline]
pub(crate) fn whole_key(value: f64) -> i64 {
    (value + 0.37).floor() as i64
}

//! The axis values that an application must ask for to reach a place among a font's deltas.
//!
//! Version 2 of `avar` lets each axis move any other, and has no inverse to read. So the values are
//! searched for, axis by axis.

use read_fonts::tables::{avar::Avar, fvar::Fvar};
use read_fonts::types::{F2Dot14, Fixed};

/// Enough for one axis to follow another that follows a third.
const SWEEPS: usize = 4;
/// They narrow the widest axis to under a hundredth of a unit.
const HALVINGS: usize = 24;
/// In steps of a normalized value, of which there are 16,384. A steep map skips a few.
const CLOSE: u16 = 8;

/// The values that lead to `place`, searched for from `start`. `None` if none were found.
pub(super) fn leading_to(
    fvar: &Fvar,
    avar: &Avar,
    place: &[F2Dot14],
    start: Vec<f64>,
) -> Option<Vec<f64>> {
    let axes = fvar.axes().ok()?;
    let reached = |values: &[f64]| {
        let asked =
            axes.iter().zip(values).map(|(axis, &value)| (axis.axis_tag(), Fixed::from_f64(value)));
        let mut reached = vec![F2Dot14::ZERO; axes.len()];
        fvar.user_to_normalized(Some(avar), asked, &mut reached);
        reached
    };
    let is_close = |a: F2Dot14, b: F2Dot14| a.to_bits().abs_diff(b.to_bits()) <= CLOSE;
    let mut values = start;
    for _ in 0..=SWEEPS {
        let now = reached(&values);
        let astray =
            Vec::from_iter((0..axes.len()).filter(|&axis| !is_close(now[axis], place[axis])));
        if astray.is_empty() {
            return Some(values);
        }
        for axis in astray {
            let mut at = |value: f64| {
                values[axis] = value;
                reached(&values)[axis]
            };
            // Of several values that lead there, this ends at the one nearest to the default.
            let mut short = axes[axis].default_value().to_f64();
            let side = at(short).cmp(&place[axis]);
            let end = if side.is_lt() { axes[axis].max_value() } else { axes[axis].min_value() };
            let mut far = if side.is_eq() { short } else { end.to_f64() };
            for _ in 0..HALVINGS {
                let middle = short.midpoint(far);
                if at(middle).cmp(&place[axis]) == side { short = middle } else { far = middle }
            }
            values[axis] = if is_close(at(far.round()), place[axis]) { far.round() } else { far };
        }
    }
    None
}

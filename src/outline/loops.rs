//! Places where a contour doubles back on itself.

use kurbo::{CubicBez, ParamCurve};

use super::HALF_UNIT;
use crate::geometry::{bounds, intersection, union};

/// In thousandths of an em. A loop no larger than this is a slip.
pub(crate) const TINY_LOOP: f64 = 12.0;

/// Whether the second of two lines runs back along the first, or past its start.
pub(crate) fn is_tip([out, back]: [&CubicBez; 2]) -> bool {
    let (a, b) = (out.p0 - out.p3, back.p3 - back.p0);
    let (shorter, longer) = (a.length().min(b.length()), a.length().max(b.length()));
    a.dot(b) > 0.0 && a.cross(b).abs() <= longer * HALF_UNIT.min(0.1 * shorter)
}

/// A few segments between two that cross.
pub(crate) struct Loop {
    /// How many they are.
    pub inner: usize,
    /// Where the two cross, on each.
    pub crossing: [f64; 2],
    /// From the crossing round to it.
    pub curves: Vec<CubicBez>,
}

impl Loop {
    /// The longer side of its box.
    pub fn size(&self) -> f64 {
        self.curves.iter().map(bounds).reduce(union).unwrap_or_default().size().max_side()
    }

    /// The one after `curve(0)`, in a closed contour of `count` curves. It has one inner segment, or
    /// two that are tiny.
    pub fn at(curve: impl Fn(usize) -> CubicBez, count: usize, unit: f64) -> Option<Self> {
        let before = curve(0);
        let is_tiny = |it: CubicBez| it.p0.distance(it.p3) <= TINY_LOOP * unit;
        // A loop turns sharply at both ends of a long segment.
        let is_sharp = |a: CubicBez, b: CubicBez| (a.p3 - a.p1).dot(b.p2 - b.p0) < 0.0;
        let with = |inner: usize| {
            let after = curve(inner + 1);
            let may_loop = (1..=inner).all(|offset| is_tiny(curve(offset)))
                || (inner == 1 && (is_sharp(before, curve(1)) || is_sharp(curve(1), after)));
            if !may_loop || count < inner + 3 || before.p3 == after.p0 {
                return None;
            }
            let crossing @ [from, to] = intersection(&before, &after)?;
            let is_inside = crossing.iter().all(|t| (1e-3..0.999).contains(t));
            let ends = [before.subsegment(from..1.0), after.subsegment(0.0..to)];
            let curves = [ends[0]].into_iter().chain((1..=inner).map(&curve)).chain([ends[1]]);
            is_inside.then(|| Self { inner, crossing, curves: curves.collect() })
        };
        with(1).or_else(|| with(2))
    }
}

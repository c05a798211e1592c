//! Where two curves cross.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Rect};

/// Parts of a curve this short, in its parameter, are taken for straight.
const STRAIGHT: f64 = 1.0 / 256.0;

/// The parameters at which `a` and `b` cross. Of several places, it is one early in `a`.
pub(crate) fn intersection(a: &CubicBez, b: &CubicBez) -> Option<[f64; 2]> {
    between([a, b], [0.0..1.0, 0.0..1.0])
}

fn between(curves: [&CubicBez; 2], spans: [Range<f64>; 2]) -> Option<[f64; 2]> {
    let [a, b] = [0, 1].map(|side| curves[side].subsegment(spans[side].clone()));
    let hull = |c: CubicBez| Rect::from_points(c.p0, c.p1).union_pt(c.p2).union_pt(c.p3);
    if !hull(a).overlaps(hull(b)) {
        return None;
    }
    let length = spans[0].end - spans[0].start;
    if length <= STRAIGHT {
        let (u, v, apart) = (a.p3 - a.p0, b.p3 - b.p0, b.p0 - a.p0);
        let shares = [apart.cross(v), apart.cross(u)].map(|area| area / u.cross(v));
        // With some play, so that a crossing at the end of a part is not lost between two.
        let is_inside = shares.iter().all(|share| (-1e-3..1.001).contains(share));
        return is_inside.then(|| [0, 1].map(|side| spans[side].start + shares[side] * length));
    }
    let [firsts, seconds] =
        spans.map(|Range { start, end }| [start..start.midpoint(end), start.midpoint(end)..end]);
    let mut pairs = firsts.iter().flat_map(|a| seconds.iter().map(|b| [a.clone(), b.clone()]));
    pairs.find_map(|spans| between(curves, spans))
}

//! How near two segments come to each other.

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

/// A piece that lies this near its chord, in font units, is taken for the chord.
const STRAIGHT: f64 = 0.02;
/// The share of a distance by which it may be off. Halving on costs more than it tells.
const PRECISION: f64 = 0.05;
/// Enough halvings to straighten both of the largest segments that a font may hold.
const MAX_DEPTH: usize = 28;

/// The least distance between `a` and `b`, or `limit` if that is less. Zero where they cross.
pub(crate) fn clearance(a: &CubicBez, b: &CubicBez, limit: f64) -> f64 {
    nearest(&Piece::of(*a), &Piece::of(*b), limit, MAX_DEPTH)
}

fn nearest(a: &Piece, b: &Piece, best: f64, depth: usize) -> f64 {
    if best == 0.0 || a.keeps_away(b, best) || b.keeps_away(a, best) {
        return best;
    }
    let (between, slack) = (between_chords(&a.curve, &b.curve), a.slack + b.slack);
    if depth == 0 || slack <= STRAIGHT.max(PRECISION * between) {
        return between.min(best);
    }
    if between - slack >= best * (1.0 - PRECISION) {
        return best;
    }
    let (larger, other) = if a.slack >= b.slack { (a, b) } else { (b, a) };
    let (first, second) = larger.curve.subdivide();
    [first, second]
        .iter()
        .fold(best, |best, half| nearest(&Piece::of(*half), other, best, depth - 1))
}

/// A curve, and the band along its chord that holds it.
struct Piece {
    curve: CubicBez,
    along: Vec2,
    /// The band's two edges, as distances to the left of the chord.
    band: [f64; 2],
    /// No point of the curve is farther than this from the chord.
    slack: f64,
}

impl Piece {
    fn of(curve: CubicBez) -> Self {
        let chord = curve.p3 - curve.p0;
        let length = chord.length();
        let along = if length > 0.0 { chord / length } else { Vec2::new(1.0, 0.0) };
        let handles = [curve.p1 - curve.p0, curve.p2 - curve.p0];
        // The handles together never weigh more than ¾.
        let [a, b] = handles.map(|handle| 0.75 * along.cross(handle));
        let band = [a.min(b).min(0.0), a.max(b).max(0.0)];
        let [a, b] = handles.map(|handle| along.dot(handle));
        let overhang = (a.max(b) - length).max(-a.min(b)).max(0.0);
        Self { curve, along, band, slack: band[1].max(-band[0]) + overhang }
    }

    /// Whether all of `other` lies at least `distance` outside the band, on one side.
    fn keeps_away(&self, other: &Self, distance: f64) -> bool {
        let CubicBez { p0, p1, p2, p3 } = other.curve;
        let sides = [p0, p1, p2, p3].map(|point| self.along.cross(point - self.curve.p0));
        sides.iter().all(|&side| side >= self.band[1] + distance)
            || sides.iter().all(|&side| side <= self.band[0] - distance)
    }
}

fn between_chords(a: &CubicBez, b: &CubicBez) -> f64 {
    let parts = |a: &CubicBez, b: &CubicBez| {
        (a.p3 - a.p0).cross(b.p0 - a.p0) * (a.p3 - a.p0).cross(b.p3 - a.p0) < 0.0
    };
    if parts(a, b) && parts(b, a) {
        return 0.0;
    }
    let square = |point: Point, to: &CubicBez| {
        let (chord, offset) = (to.p3 - to.p0, point - to.p0);
        (offset - chord * (offset.dot(chord) / chord.hypot2().max(1e-18)).clamp(0.0, 1.0)).hypot2()
    };
    square(a.p0, b).min(square(a.p3, b)).min(square(b.p0, a)).min(square(b.p3, a)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_arches_are_as_far_apart_as_their_crowns() {
        // Each crown lies ¾ of the way from the ends to the handles.
        let arch = |base, top| CubicBez::new((0., base), (30., top), (70., top), (100., base));
        let lower = arch(0.0, 40.0);
        assert!((clearance(&lower, &arch(64.0, 24.0), 50.0) - 4.0).abs() < 0.3);
        assert_eq!(clearance(&lower, &arch(64.0, 24.0), 3.0), 3.0);
        assert_eq!(clearance(&lower, &arch(59.0, 19.0), 50.0), 0.0);
    }
}

//! How often an outline goes round a point.

use kurbo::{CubicBez, ParamCurve, Point};

/// A curve that is halved this often is taken for straight.
const HALVINGS: usize = 10;

/// What `curve` adds to the winding number of `at`: 1 if it rises past it on the right, and −1 if it falls.
pub(crate) fn winding(curve: &CubicBez, at: Point) -> i32 {
    after_halving(curve, at, 0)
}

fn after_halving(curve: &CubicBez, at: Point, halvings: usize) -> i32 {
    let points = [curve.p0, curve.p1, curve.p2, curve.p3];
    let is_below = points.map(|point| point.y <= at.y);
    let is_right = points.map(|point| point.x > at.x);
    let rise = i32::from(is_below[0]) - i32::from(is_below[3]);
    if is_below == [is_below[0]; 4] || is_right == [false; 4] {
        0
    } else if is_right == [true; 4] {
        rise
    } else if halvings == HALVINGS {
        rise * i32::from(f64::from(rise) * (curve.p3 - curve.p0).cross(at - curve.p0) > 0.0)
    } else {
        let (first, second) = curve.subdivide();
        after_halving(&first, at, halvings + 1) + after_halving(&second, at, halvings + 1)
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, Shape};

    use super::*;

    #[test]
    fn the_sum_over_a_tangled_path_is_the_number_that_kurbo_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut any = || Point::new(random.f64() * 900.0, random.f64() * 900.0);
        for _ in 0..50 {
            let (start, mut path) = (any(), BezPath::new());
            path.move_to(start);
            (0..4).for_each(|_| path.curve_to(any(), any(), any()));
            path.curve_to(any(), any(), start);
            for at in (0..20).map(|_| any()) {
                let sum: i32 = path.segments().map(|one| winding(&one.to_cubic(), at)).sum();
                assert_eq!(sum, path.winding(at));
            }
        }
    }
}

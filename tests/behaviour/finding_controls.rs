use glyphfair::find_controls;
use glyphfair::geometry::{CurveEnd, NoControls, find_controls_between};
use kurbo::{CubicBez, ParamCurveCurvature, Point, QuadBez};

fn assert_lengths(triangle: [(f64, f64); 3], radii: [f64; 2], expected: &[[f64; 2]]) {
    let found = find_controls(triangle[0], triangle[1], triangle[2], radii[0], radii[1]).unwrap();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (found, expected) in found.iter().zip(expected) {
        assert!(
            (0..2).all(|end| (found.lengths[end] - expected[end]).abs() < 1e-3),
            "{found:?} against {expected:?}"
        );
    }
}

const QUARTER: [(f64, f64); 3] = [(100., 0.), (0., 100.), (100., 100.)];

#[test]
fn gives_every_worked_solution() {
    assert_eq!(
        find_controls(QUARTER[0], QUARTER[1], QUARTER[2], 50., 400.),
        Err(NoControls::Unreachable)
    );
    assert_lengths(QUARTER, [100., 100.], &[[54.8584, 54.8584]]);
    assert_lengths(QUARTER, [155., 145.], &[[67.1766, 56.3288], [99.8757, 3.4662]]);
    assert_lengths(QUARTER, [180., 180.], &[[25.359, 94.641], [64.9, 64.9], [94.641, 25.359]]);
    assert_lengths([(0., 0.), (400., 0.), (120., 200.)], [150., 600.], &[[110.7876, 220.962]]);
}

#[test]
fn is_right_where_solutions_merge() {
    // With equal radii R the outer two solutions are R/3 ± √(200R/3 − R²/3), which meet at R = 200.
    for radius in [199.0_f64, 199.99, 199.9999] {
        let (middle, half) = (radius / 3.0, (200.0 * radius / 3.0 - radius * radius / 3.0).sqrt());
        let equal = -middle + (middle * middle + 200.0 * middle).sqrt();
        assert_lengths(
            QUARTER,
            [radius; 2],
            &[[middle - half, middle + half], [equal; 2], [middle + half, middle - half]],
        );
    }
    assert_lengths(QUARTER, [200.0; 2], &[[200.0 / 3.0; 2]]);
}

#[test]
fn says_why_there_is_none() {
    assert_eq!(find_controls((0., 0.), (9., 0.), (4., 0.), 5., 5.), Err(NoControls::Degenerate));
    for radius in [0.0, -1.0, f64::NAN] {
        assert_eq!(
            find_controls(QUARTER[0], QUARTER[1], QUARTER[2], radius, 5.),
            Err(NoControls::InvalidInput)
        );
    }
    let straight = |x| CurveEnd::new((x, 0.), (1., 0.), 0.0);
    assert_eq!(find_controls_between(straight(0.), straight(9.)), Err(NoControls::Underdetermined));
}

#[test]
fn radii_of_any_size_give_finite_handles_or_none() {
    let radii = [f64::MIN_POSITIVE, 1e-300, 1e-110, 1e-60, 1e-9, 100.0, 1e60, 1e300, f64::INFINITY];
    for (a, b) in radii.into_iter().flat_map(|a| radii.map(|b| (a, b))) {
        let found = find_controls(QUARTER[0], QUARTER[1], QUARTER[2], a, b).unwrap_or_default();
        assert!(found.iter().all(|found| found.curve.is_finite()), "{a} {b}");
    }
}

#[track_caller]
fn assert_leads_back(curve: CubicBez) {
    let start = CurveEnd::new(curve.p0, curve.p1 - curve.p0, -curve.curvature(0.0));
    let end = CurveEnd::new(curve.p3, curve.p3 - curve.p2, -curve.curvature(1.0));
    let found =
        find_controls_between(start, end).unwrap_or_else(|reason| panic!("{reason} for {curve:?}"));
    let near = 1e-3 * curve.p0.distance(curve.p3);
    assert!(
        found
            .iter()
            .any(|f| f.curve.p1.distance(curve.p1) < near && f.curve.p2.distance(curve.p2) < near),
        "{curve:?}: {found:?}"
    );
    for (other, t) in found.iter().flat_map(|found| [(found.curve, 0.0), (found.curve, 1.0)]) {
        assert!(
            (other.curvature(t) - curve.curvature(t)).abs()
                <= 1e-6 * curve.curvature(t).abs() + 1e-9,
            "{curve:?}: {other:?}"
        );
    }
}

#[test]
fn the_curvatures_of_any_segment_lead_back_to_its_handles() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut point = || Point::new(400.0 * random.f64(), 600.0 * random.f64() - 300.0);
    let (start, end) = (Point::ZERO, Point::new(400., 0.));
    for _ in 0..3000 {
        let handle = point();
        assert_leads_back(CubicBez::new(start, handle, point(), end));
        assert_leads_back(QuadBez::new(start, handle, end).raise());
        // Parallel tangents, and a flat start.
        assert_leads_back(CubicBez::new(start, handle, end - handle.to_vec2() * 0.7, end));
        assert_leads_back(CubicBez::new(start, start.midpoint(handle), handle, end));
    }
}

#[test]
fn the_radii_of_a_segment_in_a_triangle_lead_back_to_its_handles() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..3000 {
        let (a, b, c) = (
            Point::ZERO,
            Point::new(300., 0.),
            Point::new(900.0 * random.f64() - 300.0, 10.0 + 400.0 * random.f64()),
        );
        let curve = CubicBez::new(
            a,
            a.lerp(c, 0.05 + 0.9 * random.f64()),
            b.lerp(c, 0.05 + 0.9 * random.f64()),
            b,
        );
        let [radius_a, radius_b] = [0.0, 1.0].map(|t| curve.curvature(t).abs().recip());
        let found = find_controls(a, b, c, radius_a, radius_b).unwrap();
        assert!(
            found.len() <= 3 && found.iter().any(|found| found.curve.p1.distance(curve.p1) < 0.2),
            "{curve:?}: {found:?}"
        );
    }
}

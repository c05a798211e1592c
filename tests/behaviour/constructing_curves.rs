use std::f64::consts::{FRAC_PI_2, PI};

use glyphfair::geometry::{
    Continuity, arc_path, arc_segment, bezier_segment, bspline_path, continuity, end_curvatures,
    hermite_segment, path_from_handles,
};
use kurbo::{BezPath, CubicBez, Line, ParamCurve, ParamCurveDeriv, ParamCurveNearest, Point, Vec2};

use crate::judge::{joins, points};

fn cubics(path: &BezPath) -> Vec<CubicBez> {
    path.segments().map(|segment| segment.to_cubic()).collect()
}

#[test]
fn handles_alone_close_a_curve_at_the_worked_nodes() {
    let handles = [
        (100., 55.),
        (55., 100.),
        (-80., 100.),
        (-150., 40.),
        (-150., -70.),
        (-60., -120.),
        (40., -120.),
        (100., -50.),
    ];
    let path = path_from_handles(&handles.map(Point::from), true).unwrap();
    let nodes = [(100., 6.2693), (-7.6537, 100.), (-150., -11.549), (-14.196, -120.)];
    assert_eq!(joins(&path).len(), 4);
    assert!(
        joins(&path)
            .iter()
            .zip(nodes)
            .all(|(join, node)| join.at.distance(node.into()) < 1e-3 && join.mismatch() < 1e-12)
    );
    assert_eq!(path_from_handles(&[Point::ZERO; 5], true), None);
}

#[test]
fn a_quarter_circle_has_the_worked_handles_and_error() {
    let arc =
        arc_segment(Point::new(1., 0.), Vec2::new(0., 5.), Point::new(0., 1.), Vec2::new(-2., 0.))
            .unwrap();
    assert!(
        arc.p1.distance(Point::new(1., 0.552285)) < 1e-6
            && arc.p2.distance(Point::new(0.552285, 1.)) < 1e-6
    );
    let errors: Vec<f64> = (0..=1000)
        .map(|step| (arc.eval(f64::from(step) / 1000.0).to_vec2().length() - 1.0).abs())
        .collect();
    assert!(
        errors[500] < 1e-12
            && (0.00027..0.000275).contains(&errors.into_iter().fold(0.0, f64::max))
    );
}

#[test]
fn an_arc_of_any_angle_has_its_midpoint_on_the_circle() {
    for angle in [0.1, 1.0, 2.5, PI, -2.0] {
        let heading = |angle: f64| Vec2::from_angle(angle).turn_90();
        let (end, way) = (Vec2::from_angle(angle).to_point(), angle.signum());
        let arc =
            arc_segment(Point::new(1., 0.), heading(0.0) * way, end, heading(angle) * way).unwrap();
        assert!(arc.eval(0.5).distance(Vec2::from_angle(angle / 2.0).to_point()) < 1e-9);
    }
    assert_eq!(
        arc_segment(Point::ZERO, Vec2::new(1., 1.), Point::new(9., 0.), Vec2::new(1., 1.)),
        None
    );
    for (sweep, count) in [(FRAC_PI_2, 1), (-4.0, 3), (4.0 * FRAC_PI_2, 4), (9.0, 6)] {
        let arcs = cubics(&arc_path(Point::ZERO, Point::new(1., 0.), sweep).unwrap());
        assert_eq!(arcs.len(), count);
        assert!(arcs[count - 1].p3.distance(Vec2::from_angle(sweep).to_point()) < 1e-9);
        assert!(arcs.iter().all(|arc| (arc.eval(0.3).to_vec2().length() - 1.0).abs() < 3e-4));
    }
}

#[test]
fn a_hermite_segment_has_its_tangents() {
    let (leaving, arriving) = (Vec2::new(30., 90.), Vec2::new(60., -30.));
    let curve = hermite_segment(Point::ZERO, leaving, Point::new(100., 0.), arriving);
    assert_eq!(curve, CubicBez::new((0., 0.), (10., 30.), (80., 10.), (100., 0.)));
    assert_eq!([0.0, 1.0].map(|t| curve.deriv().eval(t).to_vec2()), [leaving, arriving]);
}

#[test]
fn a_b_spline_has_the_worked_span_and_is_c2() {
    let controls = [(0., 0.), (60., 120.), (180., 60.), (240., 180.), (30., 300.)].map(Point::from);
    let open = cubics(&bspline_path(&controls, false).unwrap());
    assert_eq!(open[0], CubicBez::new((70., 90.), (100., 100.), (140., 80.), (170., 90.)));
    let closed = cubics(&bspline_path(&controls, true).unwrap());
    assert_eq!((open.len(), closed.len()), (2, 5));
    assert!(
        (0..5).all(|i| continuity(closed[i], closed[(i + 1) % 5], 1e-9) == Some(Continuity::C2))
    );
}

#[test]
fn each_class_of_continuity_is_told_from_the_others() {
    let before = CubicBez::new((-100., -200.), (-100., -100.), (-60., 0.), (0., 0.));
    for (handles, class) in [
        ([(60., 10.), (100., -25.)], Continuity::G0),
        ([(30., 0.), (100., -100.)], Continuity::G1),
        ([(60., 0.), (100., -25.)], Continuity::C1),
        ([(30., 0.), (100., -25.)], Continuity::G2),
        ([(60., 0.), (140., -100.)], Continuity::C2),
    ] {
        assert_eq!(
            continuity(
                before,
                CubicBez::new((0., 0.), handles[0], handles[1], (150., -200.)),
                1e-9
            ),
            Some(class)
        );
    }
    assert_eq!(continuity(before, before, 1e-9), None);
}

#[test]
fn a_left_turn_is_positive_and_a_retracted_end_has_no_curvature() {
    let [start, end] = end_curvatures(CubicBez::new((0., 0.), (60., 0.), (100., 25.), (100., 25.)));
    assert!((start.unwrap() - 1.0 / 216.0).abs() < 1e-15 && end.is_none());
}

#[test]
fn control_polygons_evaluate_as_de_casteljau_does() {
    let polygon = [(10., 20.), (30., 40.), (40., 30.), (20., 10.)].map(Point::from);
    for (count, t) in (2..=4).flat_map(|count| [0.2, 0.5, 0.9].map(|t| (count, t))) {
        let mut level = polygon[..count].to_vec();
        while level.len() > 1 {
            level = level.windows(2).map(|pair| pair[0].lerp(pair[1], t)).collect();
        }
        assert!(bezier_segment(&polygon[..count]).unwrap().eval(t).distance(level[0]) < 1e-12);
    }
    assert_eq!(bezier_segment(&polygon).unwrap().eval(0.5), Point::new(30., 30.));
    assert_eq!(bezier_segment(&polygon[..1]), None);
}

#[test]
fn a_flattened_construction_stays_within_its_tolerance() {
    let (arc, mut flat) =
        (arc_path(Point::ZERO, Point::new(300., 0.), 5.0).unwrap(), BezPath::new());
    kurbo::flatten(&arc, 0.25, |element| flat.push(element));
    let corners = points(&flat);
    let gap = |pair: &[Point]| {
        300.0 - Line::new(pair[0], pair[1]).nearest(Point::ZERO, 1e-9).distance_sq.sqrt()
    };
    assert!(corners.len() > 20 && corners.windows(2).all(|pair| gap(pair).abs() < 0.26));
}

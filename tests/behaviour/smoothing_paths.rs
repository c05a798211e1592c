use glyphfair::geometry::solve_node;
use glyphfair::{
    Destination, ErrorKind, Grid, Inflections, Lines, Method, Reason, SmoothOptions, smooth_font,
    smooth_masters, smooth_path,
};
use kurbo::{Affine, BezPath, PathSeg, Point, Vec2};

use crate::judge::{
    Join, assert_harmless, continuity, distance, is_whole, join_near, joins, points,
};
use crate::readers::{testdata, ufo_paths};

const METHODS: [Method; 4] = [Method::Auto, Method::Nodes, Method::Handles, Method::Least];

fn options(change: impl FnOnce(&mut SmoothOptions)) -> SmoothOptions {
    let mut options = SmoothOptions::default();
    change(&mut options);
    options
}

fn unlimited(grid: Grid) -> SmoothOptions {
    options(|options| (options.grid, options.max_shift) = (grid, None))
}

/// An open path through the five points around one node.
fn through([a1, a2, node, b1, b2]: [(f64, f64); 5]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to((a1.0, a1.1 - 100.0));
    path.curve_to(a1, a2, node);
    path.curve_to(b1, b2, (b2.0 + 10.0, b2.1 * 3.0));
    path
}

const JUMP: [(f64, f64); 5] = [(-100., -100.), (-60., 0.), (0., 0.), (60., 0.), (100., -25.)];
const INFLECTION: [(f64, f64); 5] = [(-100., -100.), (-60., 0.), (0., 0.), (60., 0.), (100., 25.)];

#[test]
fn the_node_is_solved_to_the_worked_values() {
    for (handles, node, curvatures) in [
        ([(-100., -100.), (-60., 0.), (60., 0.), (100., -25.)], (20., 0.), [-1. / 96., -1. / 96.]),
        ([(-110., -50.), (-60., 0.), (40., 0.), (90., -50.)], (-10., 0.), [-1. / 75., -1. / 75.]),
        ([(-100., -100.), (-60., 0.), (60., 0.), (100., 25.)], (20., 0.), [-1. / 96., 1. / 96.]),
    ] {
        let [a1, a2, b1, b2] = handles;
        let solved = solve_node(a1.into(), a2.into(), b1.into(), b2.into()).unwrap();
        assert!(solved.distance(node.into()) < 1e-9);
        let join = joins(&through([a1, a2, solved.into(), b1, b2]))[0];
        assert!(
            (0..2).all(|side| (join.curvatures[side] - curvatures[side]).abs() < 1e-12),
            "{join:?}"
        );
    }
}

#[test]
fn a_flat_side_has_no_node() {
    let [a1, a2, b1] = [(-100., 0.), (-60., 0.), (60., 0.)].map(Point::from);
    assert_eq!(solve_node(a1, a2, b1, Point::new(100., -25.)), None);
    assert_eq!(solve_node(a1, a2, b1, Point::new(100., 0.)), None);
}

#[test]
fn only_the_node_moves_on_every_grid() {
    let [a1, a2, _, b1, b2] = JUMP;
    for grid in [Grid::Auto, Grid::Whole, Grid::None] {
        let smoothed = smooth_path(&through(JUMP), 1000.0, &unlimited(grid));
        let expected = through([a1, a2, (20., 0.), b1, b2]);
        assert!(
            points(&smoothed)
                .iter()
                .zip(points(&expected))
                .all(|(a, b)| a.distance(b) < 1e-9 && a.y == b.y)
        );
    }
}

#[test]
fn inflections_flat_sides_and_fixes_that_go_too_far_are_left() {
    let flat = [(-100., 0.), (-60., 0.), (0., 0.), (60., 0.), (100., -25.)];
    for five in [INFLECTION, flat] {
        assert_eq!(smooth_path(&through(five), 1000.0, &unlimited(Grid::Auto)), through(five));
    }
    assert_eq!(
        smooth_path(&through(JUMP), 1000.0, &options(|o| o.max_shift = Some(1.0))),
        through(JUMP)
    );
    assert_eq!(
        smooth_path(
            &through(JUMP),
            1000.0,
            &options(|o| (o.tolerance, o.max_shift) = (80.0, None))
        ),
        through(JUMP)
    );
}

#[test]
fn rounding_never_writes_a_kink() {
    let path = through([(-10., -12.), (-7., -3.), (0., 0.), (7., 3.), (14., 2.)]);
    for method in METHODS {
        let smoothed = smooth_path(&path, 1000.0, &options(|o| o.method = method));
        assert!(joins(&smoothed)[0].degrees() <= 0.5 && is_whole(&smoothed));
    }
}

#[test]
fn degenerate_contours_keep_their_points() {
    for svg in [
        "M-100,-100 C-50,-100 0,0 0,0 C0,0 50,-100 100,-100",
        "M-100,-200 C-100,-100 -0.7,0 0,0 C60,0 100,-25 100,-90",
        "M5,5",
        "M5,5 L9,9 Z",
        "M0,0 C90,0 -90,0 0,0 Z",
        "M0,0 C0,0 0,0 0,0 C0,0 0,0 0,0 Z",
    ] {
        let path = BezPath::from_svg(svg).unwrap();
        for method in METHODS {
            let (old, new) = (
                points(&path),
                points(&smooth_path(&path, 1000.0, &options(|o| o.method = method))),
            );
            assert!(old.len() == new.len() && new.iter().all(|point| point.is_finite()), "{svg}");
            assert_eq!((old.first(), old.last()), (new.first(), new.last()), "{svg}");
        }
    }
}

#[test]
fn inflections_can_be_balanced_or_flattened() {
    let with = |inflections| {
        options(|o| (o.inflections, o.max_shift, o.grid) = (inflections, None, Grid::None))
    };
    let balanced =
        joins(&smooth_path(&through(INFLECTION), 1000.0, &with(Inflections::Balance)))[0];
    assert!(balanced.at.distance(Point::new(20., 0.)) < 1e-9);
    let flattened =
        joins(&smooth_path(&through(INFLECTION), 1000.0, &with(Inflections::Flatten)))[0];
    assert!(
        flattened.curvatures.iter().all(|curvature| curvature.abs() < 1e-4)
            && flattened.degrees() < 0.5,
        "{flattened:?}"
    );
}

#[test]
fn a_curve_is_eased_into_its_line_within_the_shift_limit() {
    let path = BezPath::from_svg("M0,0 L200,0 C260,0 330,12 380,90").unwrap();
    let eased = smooth_path(&path, 1000.0, &options(|o| o.lines = Lines::Ease));
    assert!(
        join_near(&eased, (200., 0.)).curvatures[1].abs() < 1e-4 && distance(&path, &eased) <= 5.0
    );
    assert_harmless(&path, &eased);
    assert_eq!(
        smooth_path(
            &path,
            1000.0,
            &options(|o| (o.lines, o.max_shift) = (Lines::Ease, Some(0.01)))
        ),
        path
    );
}

/// A closed, bulging contour on whole units, with some level tangents and the odd corner.
fn blob(random: &mut fastrand::Rng, is_quadratic: bool) -> BezPath {
    let (count, radius) = (4 * random.usize(1..3), 30.0 + 300.0 * random.f64());
    let slant = Affine::skew(if random.bool() { 0.0 } else { 0.2 }, 0.0);
    let step = std::f64::consts::TAU / count as f64;
    let mut vary = |share: f64| 1.0 + share * (random.f64() - 0.5);
    let heading = |node: usize| Vec2::from_angle(step * (node % count) as f64);
    let nodes: Vec<Point> =
        (0..count).map(|node| (heading(node) * radius * vary(0.1)).to_point()).collect();
    let place = |point: Point| (slant * point).round();
    let mut path = BezPath::new();
    if is_quadratic {
        let handles: Vec<Point> = nodes.into_iter().map(place).collect();
        path.move_to(handles[count - 1].midpoint(handles[0]));
        (0..count)
            .for_each(|i| path.quad_to(handles[i], handles[i].midpoint(handles[(i + 1) % count])));
    } else {
        path.move_to(place(nodes[0]));
        for node in 0..count {
            let mut handle = |node: usize, sign: f64| {
                let bent = if vary(2.0) < 0.1 { heading(node) * 0.4 } else { Vec2::ZERO };
                place(
                    nodes[node % count]
                        + (heading(node).turn_90() + bent)
                            * sign
                            * radius
                            * step
                            * 0.35
                            * vary(0.3),
                )
            };
            path.curve_to(
                handle(node, 1.0),
                handle(node + 1, -1.0),
                place(nodes[(node + 1) % count]),
            );
        }
    }
    path.close_path();
    path
}

#[test]
fn smoothing_does_no_harm_and_a_second_run_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut results = Vec::new();
    for round in 0..360 {
        let path = blob(&mut random, round % 4 == 3);
        let options = options(|o| {
            (o.method, o.keep_quadratic) = (METHODS[round / 4 % 4], random.bool());
            o.grid = random.choice([Grid::Auto, Grid::Auto, Grid::Whole, Grid::None]).unwrap();
            o.tolerance = random.choice([5.0, 5.0, 5.0, 1.0, 0.0]).unwrap();
        });
        let smoothed = smooth_path(&path, 1000.0, &options);
        assert_harmless(&path, &smoothed);
        assert!(distance(&path, &smoothed) <= 10.0, "{options:?} {}", path.to_svg());
        assert_eq!(
            smooth_path(&smoothed, 1000.0, &options),
            smoothed,
            "{options:?} {}",
            path.to_svg()
        );
        assert!(
            !is_whole(&path) || options.grid == Grid::None || round % 4 == 3 || is_whole(&smoothed)
        );
        results.push(smoothed);
    }
    assert!(continuity(&results) > 0.85, "{}", continuity(&results));
}

#[test]
fn off_the_grid_solved_joins_are_exact_and_each_method_moves_only_its_own_points() {
    let mut random = fastrand::Rng::with_seed(2);
    for method in METHODS {
        let (mut exact, mut all) = (0, 0);
        for _ in 0..40 {
            let path = blob(&mut random, false);
            let smoothed = smooth_path(
                &path,
                1000.0,
                &options(|o| {
                    (o.method, o.grid, o.tolerance, o.max_shift) = (method, Grid::None, 0.0, None)
                }),
            );
            for (index, (old, new)) in points(&path).into_iter().zip(points(&smoothed)).enumerate()
            {
                let is_held =
                    method == if index % 3 == 0 { Method::Handles } else { Method::Nodes };
                assert!(!is_held || old == new, "{method:?} moved point {index}");
            }
            let curves: Vec<Join> = joins(&smoothed).into_iter().filter(Join::is_curve).collect();
            exact += curves.iter().filter(|join| join.mismatch() < 1e-5).count();
            all += curves.len();
        }
        assert!(exact * 100 >= all * 90, "{method:?}: {exact} of {all}");
    }
}

#[test]
fn sliding_on_whole_units_handles_give_two_units_at_most() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let path = blob(&mut random, false);
        let moves = points(&path)
            .into_iter()
            .zip(points(&smooth_path(&path, 1000.0, &options(|o| o.method = Method::Nodes))))
            .map(|(old, new)| new - old);
        assert!(
            moves
                .enumerate()
                .all(|(index, by)| index % 3 == 0 || by.x.abs().max(by.y.abs()) <= 2.0)
        );
    }
}

#[test]
fn least_change_moves_the_outline_less_than_sliding() {
    let path = &ufo_paths(testdata("Sample.ufo"))["e"];
    let [sliding, least] = [Method::Nodes, Method::Least]
        .map(|method| smooth_path(path, 1000.0, &options(|o| o.method = method)));
    assert_eq!(continuity([&least]), 1.0);
    assert!(distance(path, &least) < 0.7 * distance(path, &sliding));
}

#[test]
fn raising_is_exact() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..50 {
        let path = blob(&mut random, true);
        let raised =
            smooth_path(&path, 1000.0, &options(|o| (o.tolerance, o.grid) = (100.0, Grid::None)));
        assert_eq!(path.segments().count(), raised.segments().count());
        for pair in path.segments().zip(raised.segments()) {
            let (PathSeg::Quad(old), PathSeg::Cubic(new)) = pair else { panic!("{pair:?}") };
            let expected = [
                old.p0,
                old.p0 + (old.p1 - old.p0) * 2.0 / 3.0,
                old.p2 + (old.p1 - old.p2) * 2.0 / 3.0,
                old.p2,
            ];
            assert!(
                expected
                    .iter()
                    .zip([new.p0, new.p1, new.p2, new.p3])
                    .all(|(a, b)| a.distance(b) < 1e-9)
            );
        }
    }
}

#[test]
fn the_library_smooths_a_font_and_reports_what_an_independent_reader_finds() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (testdata("Sample.ufo"), folder.path().join("Smooth.ufo"));
    let report =
        smooth_font(&input, Destination::New(output.clone()), &SmoothOptions::default()).unwrap();
    let (old, new) = (ufo_paths(&input), ufo_paths(&output));
    let curves: Vec<Join> = old.values().flat_map(joins).filter(Join::is_curve).collect();
    assert_eq!(report.curve_joins, curves.len());
    assert_eq!(report.continuous_before, curves.iter().filter(|join| join.is_continuous()).count());
    assert_eq!(
        report.continuous_after as f64 / report.curve_joins as f64,
        continuity(new.values())
    );
    assert_eq!(
        report.left(Reason::Line),
        old.values()
            .flat_map(joins)
            .filter(|join| join.is_smooth() && join.curvatures.contains(&0.0))
            .count()
    );
    let farthest =
        old.values().zip(new.values()).map(|(old, new)| distance(old, new)).fold(0.0, f64::max);
    assert!(
        (report.largest_shift - farthest).abs() < 0.1,
        "{} against {farthest}",
        report.largest_shift
    );

    let again = smooth_font(&input, Destination::New(output.clone()), &SmoothOptions::default())
        .unwrap_err();
    assert_eq!((again.kind(), again.path()), (ErrorKind::Refused, output.as_path()));
}

#[test]
fn a_tighter_tolerance_leaves_a_font_no_rougher_than_the_default_would() {
    let mut random = fastrand::Rng::with_seed(8);
    let paths: Vec<BezPath> = (0..60).map(|_| blob(&mut random, false)).collect();
    let [usual, tight] = [5.0, 0.1].map(|tolerance| {
        continuity(
            &paths
                .iter()
                .map(|path| smooth_path(path, 1000.0, &options(|o| o.tolerance = tolerance)))
                .collect::<Vec<_>>(),
        )
    });
    assert!(tight >= usual, "{tight} against {usual}");
}

#[test]
fn rounding_a_raised_curve_does_not_tip_a_join_over_the_tolerance() {
    // The outer ends are 19 and 20 units off the tangent: a mismatch of exactly 5%.
    for reach in 5..60 {
        let path =
            BezPath::from_svg(&format!("M-90,-19 Q-{reach},0 0,0 Q{reach},0 90,-20")).unwrap();
        assert_harmless(&path, &smooth_path(&path, 1000.0, &options(|o| o.max_shift = Some(0.0))));
    }
}

#[test]
fn masters_keep_their_elements_and_end_continuous() {
    // A doubled node in one master, a closing line in both, and a contour that returns in one only.
    let masters = [
        "M0,0 L400,0 L400,0 C400,110 310,200 200,200 C100,200 0,110 0,20 L0,0 Z M9,9 L50,9 L9,9 Z",
        "M0,0 L470,0 L480,9 C480,120 380,220 240,220 C120,220 0,124 0,20 L0,0 Z M9,9 L50,9 L9,40 Z",
    ];
    let masters = masters.map(|svg| BezPath::from_svg(svg).unwrap());
    let smoothed = smooth_masters(&masters, 1000.0, &SmoothOptions::default()).unwrap();
    let kinds = |path: &BezPath| Vec::from_iter(path.iter().map(|el| std::mem::discriminant(&el)));
    for (old, new) in masters.iter().zip(&smoothed.paths) {
        assert_eq!(kinds(old), kinds(new));
        assert!(!join_near(old, (220., 210.)).is_continuous());
        assert!(join_near(new, (220., 210.)).is_continuous() && distance(old, new) <= 5.0);
    }
    assert!(smoothed.report.left.iter().all(|left| left.at.y < 100.0));
}

#[test]
fn quadratic_masters_are_raised_alike_or_kept() {
    let masters = [200, 260].map(|top| format!("M400,0 Q400,{top} 210,{top} Q0,{top} 0,0 Z"));
    let masters = masters.map(|svg| BezPath::from_svg(&svg).unwrap());
    for (keeps, letter) in [(false, 'C'), (true, 'Q')] {
        let options = options(|options| options.keep_quadratic = keeps);
        let paths = smooth_masters(&masters, 1000.0, &options).unwrap().paths;
        for (old, new) in masters.iter().zip(&paths) {
            assert_eq!((new.elements().len(), new.to_svg().matches(letter).count()), (4, 2));
            assert!(distance(old, new) <= 5.0);
        }
    }
}

#[test]
fn masters_that_differ_or_are_out_of_range_are_an_error() {
    let error = |masters: [&str; 2], em: f64| {
        let masters = masters.map(|svg| BezPath::from_svg(svg).unwrap());
        smooth_masters(&masters, em, &SmoothOptions::default()).unwrap_err().to_string()
    };
    let line = "M0,0 L9,9";
    assert!(
        error([line, "M0,0 Q5,0 9,9"], 1000.0)
            .contains("master 1 differs from master 0 at element 1")
    );
    assert!(error([line, "M0,0 L9,1e99"], 1000.0).contains("master 1: contour 0"));
    assert!(error([line, line], 0.0).contains("units per em"));
    assert!(smooth_masters(&[], 1000.0, &SmoothOptions::default()).unwrap().paths.is_empty());
}

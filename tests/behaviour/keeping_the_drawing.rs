//! Each harm to the drawing, on shapes that an unguarded smoothing does harm.

use glyphfair::{Grid, Method, SmoothOptions, StrokeLimit, smooth_path};
use kurbo::{Affine, BezPath, Point, Vec2};

use crate::eye::{
    FLIPS, crossings, form, is_symmetric, new_inflections, sharpest, stroke_excess, strokes,
    waviness, width_change,
};
use crate::judge::{assert_harmless, continuity, distance, points, subpaths};
use crate::shapes::{
    any_radii, any_tensions, harmonized, oval, quadratic_loop, restarted, ring, slanted,
};

const METHODS: [Method; 4] = [Method::Auto, Method::Nodes, Method::Handles, Method::Least];

fn options(method: Method, change: impl FnOnce(&mut SmoothOptions)) -> SmoothOptions {
    let mut options = SmoothOptions::default();
    (options.method, options.keep_quadratic) = (method, true);
    change(&mut options);
    options
}

/// Smooths, and checks what must hold of every result.
#[track_caller]
fn smooth(path: &BezPath, options: &SmoothOptions) -> BezPath {
    let smoothed = smooth_path(path, 1000.0, options);
    assert_harmless(path, &smoothed);
    assert_eq!(smooth_path(&smoothed, 1000.0, options), smoothed, "again: {}", path.to_svg());
    smoothed
}

fn svg(text: &str) -> BezPath {
    BezPath::from_svg(text).unwrap()
}

#[test]
fn symmetric_contours_are_smoothed_and_stay_symmetric() {
    let mut random = fastrand::Rng::with_seed(10);
    let mut results = Vec::new();
    for round in 0..144 {
        let [a, b, c, d, ..] = any_tensions(&mut random, 0.15);
        let tensions =
            [[a, b, b, a, c, d, d, c], [a, b, c, d, d, c, b, a], [a, b, c, d, a, b, c, d]];
        let (flip, path) = (FLIPS[round % 3], oval(any_radii(&mut random), tensions[round % 3]));
        let path = if round % 6 == 5 { slanted(&path) } else { path };
        let path = restarted(&(Affine::translate((17.0, -40.0)) * path), round / 3);
        let grid = if round % 5 == 0 { Grid::None } else { Grid::Auto };
        let smoothed = smooth(&path, &options(METHODS[round % 4], |o| o.grid = grid));
        assert!(is_symmetric(&path, flip) && is_symmetric(&smoothed, flip), "{}", path.to_svg());
        results.push(smoothed);
    }
    assert!(continuity(&results) > 0.9, "{}", continuity(&results));
}

#[test]
fn symmetric_quadratics_stay_so() {
    let mut random = fastrand::Rng::with_seed(11);
    let (mut inputs, mut results) = (Vec::new(), Vec::new());
    for _ in 0..30 {
        let mut near = |x: i32, y: i32| {
            Point::new((x + random.i32(-9..9)).into(), (y + random.i32(-9..9)).into())
        };
        let right = [
            near(60, -200),
            near(150, -140),
            near(200, -50),
            near(200, 50),
            near(150, 140),
            near(60, 200),
        ];
        let left = right.iter().rev().map(|&point| Affine::FLIP_X * point);
        let path = quadratic_loop(&right.iter().copied().chain(left).collect::<Vec<_>>());
        let smoothed = smooth(&path, &options(Method::Auto, |_| ()));
        assert!(is_symmetric(&smoothed, Affine::FLIP_X), "{}", path.to_svg());
        inputs.push(path);
        results.push(smoothed);
    }
    assert!(continuity(&inputs) < 0.5 && continuity(&results) > 0.85, "{}", continuity(&results));
}

#[test]
fn long_runs_of_quadratics_are_smoothed_unharmed_from_any_start() {
    let mut random = fastrand::Rng::with_seed(31);
    let (mut inputs, mut results) = (Vec::new(), Vec::new());
    // More joins than one fit takes, and so many that the grid leaves some rough.
    for count in 9..40 {
        let [width, height] = [(); 2].map(|()| f64::from(random.i32(150..450)));
        let handle = |index: u8| {
            let turns = (f64::from(index) + 0.2 * random.f64()) / f64::from(count);
            let heading = Vec2::from_angle(std::f64::consts::TAU * turns);
            Point::new(width * heading.x, height * heading.y).round()
        };
        let path = quadratic_loop(&(0..count).map(handle).collect::<Vec<_>>());
        let options = options(Method::Auto, |_| ());
        let smoothed = smooth(&path, &options);
        assert_eq!(new_inflections(&path, &smoothed), 0, "{}", path.to_svg());
        assert!(distance(&path, &smoothed) <= 10.0, "{}", path.to_svg());
        let twin = smooth(&restarted(&path, 5), &options);
        assert_eq!(twin, restarted(&smoothed, 5), "{}", path.to_svg());
        inputs.push(path);
        results.push(smoothed);
    }
    assert!(continuity(&inputs) < 0.5 && continuity(&results) > 0.9, "{}", continuity(&results));
}

#[test]
fn an_even_arc_of_quadratics_does_not_ripple_where_it_runs_out_flat() {
    let mut random = fastrand::Rng::with_seed(32);
    let mut rippled_unguarded = 0;
    for _ in 0..200 {
        // Four equal quadratics round a circle, and then two that are much flatter.
        let (step, turn) = (f64::from(random.i32(100..220)), 0.2 + 0.25 * random.f64());
        let flat = turn * (0.15 + 0.2 * random.f64());
        let (mut at, mut heading, mut handles) = (Point::ZERO, 0.1, Vec::new());
        for turn in [turn, turn, turn, turn, flat, flat, 0.0] {
            at += step * Vec2::from_angle(heading);
            handles.push(at.round());
            heading += turn;
        }
        let mut path = BezPath::new();
        path.move_to(handles[0].midpoint(Point::ZERO).round());
        handles.windows(2).for_each(|pair| path.quad_to(pair[0], pair[0].midpoint(pair[1])));
        let [guarded, unguarded] = [Some(30.0), None]
            .map(|limit| waviness(&smooth(&path, &options(Method::Auto, |o| o.max_shift = limit))));
        assert!(waviness(&path) < 1.5 && guarded < 1.6, "{guarded} {}", path.to_svg());
        rippled_unguarded += usize::from(unguarded > 1.6);
    }
    assert!(rippled_unguarded >= 3, "{rippled_unguarded}");
}

#[test]
fn a_symmetric_glyph_of_lopsided_contours_stays_symmetric() {
    let (mut random, mut changed) = (fastrand::Rng::with_seed(12), 0);
    for round in 0..24 {
        // Two thin rings side by side, each the other's image.
        let mut path = Affine::translate((370.0, 0.0)) * slanted(&ring(&mut random, 20.0));
        let flip = FLIPS[2 * (round % 2)];
        let image = flip * &path;
        path.extend(if flip.determinant() < 0.0 { image.reverse_subpaths() } else { image });
        let smoothed = smooth(&path, &options(METHODS[round / 2 % 4], |_| ()));
        assert!(is_symmetric(&smoothed, flip), "{}", path.to_svg());
        changed += usize::from(smoothed != path);
    }
    assert!(changed >= 20, "{changed}");
}

#[test]
fn twins_get_the_same_result() {
    let mut random = fastrand::Rng::with_seed(13);
    let quarter_turn = Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]);
    for round in 0..80 {
        let path = oval(any_radii(&mut random), any_tensions(&mut random, 0.25));
        let path = if round % 2 == 0 { slanted(&path) } else { path };
        let flip =
            random.choice([Affine::IDENTITY, FLIPS[0], FLIPS[1], FLIPS[2], quarter_turn]).unwrap();
        let twin =
            restarted(&(flip.then_translate((9_001.0, -333.0).into()) * &path), random.usize(..4));
        let twin = if random.bool() { twin.reverse_subpaths() } else { twin };
        let options = options(METHODS[round / 2 % 4], |_| ());
        assert_eq!(
            form(&(flip * smooth(&path, &options))),
            form(&smooth(&twin, &options)),
            "{}",
            path.to_svg()
        );
    }
}

#[test]
fn strokes_keep_their_thickness_over_all_fixes() {
    let mut random = fastrand::Rng::with_seed(14);
    let (mut harmed_unguarded, mut results) = (0, Vec::new());
    for round in 0..48 {
        let path = ring(&mut random, [14.0, 20.0, 45.0][round % 3]);
        let path = if round % 5 == 0 { slanted(&path) } else { path };
        let percent = if round % 2 == 0 { 5.0 } else { 3.0 };
        let method = METHODS[round / 3 % 4];
        let smoothed = smooth(
            &path,
            &options(method, |o| o.max_stroke_change = StrokeLimit::Percent(percent)),
        );
        // Between two of the product's gauges, a stroke may go a little past the limit.
        assert!(stroke_excess(&path, &smoothed, percent) < 1.15, "{method:?} {}", path.to_svg());
        let unguarded =
            smooth(&path, &options(method, |o| o.max_stroke_change = StrokeLimit::None));
        harmed_unguarded += usize::from(stroke_excess(&path, &unguarded, percent) > 1.5);
        results.extend((method == Method::Auto).then_some(smoothed));
    }
    assert!(
        harmed_unguarded >= 5 && continuity(&results) > 0.85,
        "{harmed_unguarded} {}",
        continuity(&results)
    );
}

/// An arch 20 units thick, whose edges have the same large jump at the top.
const HAIRLINE: &str = "M220,0 C220,120 160,220 0,220 C-90,220 -220,140 -220,0 L-200,0 \
                        C-200,127 -82,200 0,200 C145,200 200,109 200,0 Z";

#[test]
fn both_edges_of_a_hairline_move_together() {
    let path = svg(HAIRLINE);
    let smoothed = smooth(&path, &options(Method::Auto, |o| o.max_shift = Some(15.0)));
    assert_eq!((continuity([&path]), continuity([&smoothed])), (0.0, 1.0));
    // Either edge alone could not have moved this far.
    assert!(distance(&path, &smoothed) > 1.5, "{}", distance(&path, &smoothed));
    for method in METHODS {
        let smoothed = smooth(&path, &options(method, |_| ()));
        assert!(strokes(&path, &smoothed).iter().all(|[was, now]| (now - was).abs() <= 1.05));
    }
}

#[test]
fn no_limit_on_the_shift_lifts_the_limit_on_strokes_unless_that_is_given() {
    let path = svg("M220,0 C220,120 160,220 0,220 C-90,220 -220,140 -220,0 L-200,0 \
                    C-200,110 -110,200 0,200 C110,200 200,110 200,0 Z");
    let excess = |limit| {
        let unlimited =
            options(Method::Nodes, |o| (o.max_shift, o.max_stroke_change) = (None, limit));
        stroke_excess(&path, &smooth(&path, &unlimited), 5.0)
    };
    assert!(excess(StrokeLimit::Auto) > 2.0 && excess(StrokeLimit::Percent(5.0)) <= 1.0);
}

#[test]
fn no_inflection_is_added_and_no_side_bearing_moves() {
    let mut random = fastrand::Rng::with_seed(15);
    let (mut inflected, mut widened) = (0, 0);
    for round in 0..160 {
        // Long handles nearly meet, so a small change bends a segment the other way.
        let tensions =
            any_tensions(&mut random, 0.3).map(|tension| tension * [1.0, 1.5][round % 2]);
        let path = slanted(&oval(any_radii(&mut random) / 2.0, tensions));
        let smoothed = smooth(&path, &options(METHODS[round / 2 % 4], |o| o.max_shift = None));
        assert!(new_inflections(&path, &smoothed) == 0, "{}", path.to_svg());
        assert!(width_change(&path, &smoothed) <= 1.0, "{}", path.to_svg());
        inflected += new_inflections(&path, &harmonized(&path));
        widened += usize::from(width_change(&path, &harmonized(&path)) > 1.0);
    }
    assert!(inflected >= 5 && widened >= 5, "{inflected} {widened}");
}

#[test]
fn no_gap_closes_and_no_outline_comes_to_cross_itself() {
    let mut random = fastrand::Rng::with_seed(16);
    let mut crossed_unguarded = 0;
    for round in 0..60 {
        let (radii, tensions) = (any_radii(&mut random), any_tensions(&mut random, 0.3));
        let mut path = oval(radii, tensions);
        // A wedge that points at the oval's shoulder, from a unit and a half away.
        let shoulder = path.segments().nth(round % 4).unwrap().to_cubic();
        let at = kurbo::ParamCurve::eval(&shoulder, 0.5);
        let outward =
            (shoulder.p0 + (shoulder.p1 - shoulder.p3) - shoulder.p2).turn_90().normalize();
        let tip = at + outward * 1.5;
        path.move_to(tip);
        [-20.0, 20.0]
            .into_iter()
            .for_each(|side| path.line_to(tip + outward * 90.0 + outward.turn_90() * side));
        path.close_path();
        let smoothed = smooth(&path, &options(METHODS[round / 4 % 4], |o| o.max_shift = None));
        assert_eq!((crossings(&path), crossings(&smoothed)), (0, 0), "{}", path.to_svg());
        let mut unguarded = harmonized(&subpaths(&path)[0]);
        unguarded.extend(subpaths(&path)[1].iter());
        crossed_unguarded += usize::from(crossings(&unguarded) > 0);
    }
    assert!(crossed_unguarded >= 5, "{crossed_unguarded}");
}

#[test]
fn a_point_does_not_travel_far_along_a_nearly_straight_run() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut rough = 0;
    for _ in 0..60 {
        let mut bow = || f64::from(random.i32(1..5));
        let (first, second) =
            (Point::new(30.0 - bow(), 50.0), Point::new(90.0 - bow() * bow(), 150.0));
        let mut path = svg("M0,0");
        path.quad_to(first, first.midpoint(second));
        path.quad_to(second, Point::new(120.0, 200.0));
        path.line_to((300.0, 0.0));
        path.close_path();
        let smoothed = smooth(&path, &options(Method::Auto, |_| ()));
        let travel = points(&path).into_iter().zip(points(&smoothed)).map(|(a, b)| a.distance(b));
        // What may be gained here is under two units, and mostly a small part of one.
        let faint = sharpest(&path) < 5e-4;
        assert!(travel.fold(0.0, f64::max) <= if faint { 25.0 } else { 80.0 }, "{}", path.to_svg());
        assert!(
            sharpest(&smoothed) <= (2.1 * sharpest(&path)).max(1.0 / 480.0),
            "{}",
            path.to_svg()
        );
        rough += usize::from(continuity([&path]) == 0.0);
    }
    assert!(rough >= 20, "{rough}");
}

#[test]
fn a_rounded_tip_stays_round() {
    // The long diagonal is nearly straight, so sliding the node would take it up into the tip.
    let path = svg("M-200,-40 L0,0 C100,280 300,606 300,610 C300,624 294,626 282,626 L-200,626 Z");
    let tip = |path: &BezPath| {
        let gap = |segment: kurbo::PathSeg| {
            kurbo::ParamCurveNearest::nearest(&segment.to_cubic(), Point::new(300.0, 610.0), 1e-3)
                .distance_sq
        };
        path.segments().map(gap).fold(f64::MAX, f64::min).sqrt()
    };
    let unlimited = smooth(&path, &options(Method::Nodes, |o| o.max_shift = None));
    assert!(tip(&unlimited) > 3.0, "{}", tip(&unlimited));
    for method in METHODS {
        assert!(tip(&smooth(&path, &options(method, |o| o.max_shift = Some(20.0)))) <= 3.0);
    }
}

#[test]
fn auto_slides_what_it_can_and_fixes_more_than_sliding() {
    let mut random = fastrand::Rng::with_seed(18);
    let paths: Vec<BezPath> = (0..30).map(|_| slanted(&ring(&mut random, 22.0))).collect();
    let [auto, nodes] = [Method::Auto, Method::Nodes].map(|method| {
        continuity(
            &paths.iter().map(|path| smooth(path, &options(method, |_| ()))).collect::<Vec<_>>(),
        )
    });
    assert!(auto > nodes + 0.1, "{auto} against {nodes}");
    let easy =
        BezPath::from_svg("M-200,-240 C-200,-110 -110,0 0,0 C120,0 200,-100 200,-240").unwrap();
    let [auto, nodes] =
        [Method::Auto, Method::Nodes].map(|method| smooth(&easy, &options(method, |_| ())));
    assert!(auto == nodes && auto != easy && SmoothOptions::default().method == Method::Auto);
}

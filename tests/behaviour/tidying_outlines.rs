//! What must hold of every tidied outline, on seeded shapes with needless nodes and missing extremes.

use glyphfair::{Contour, ContourPoint, Drawing, Glyph, PointKind, TidyOptions};
use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point};

use crate::eye::{FLIPS, form, is_symmetric, stroke_excess};
use crate::judge::{distance, is_whole, joins, subpaths};
use crate::shapes::{
    any_radii, any_tensions, closed, oval, quadratic_loop, restarted, ring, rounded,
};

/// Closed curves, with no smooth marks.
fn drawing(path: &BezPath) -> Drawing {
    let points = |segment: PathSeg| match segment {
        PathSeg::Quad(quad) => {
            vec![(quad.p1, PointKind::OffCurve), (quad.p2, PointKind::Quadratic)]
        }
        _ => {
            let kurbo::CubicBez { p1, p2, p3, .. } = segment.to_cubic();
            vec![(p1, PointKind::OffCurve), (p2, PointKind::OffCurve), (p3, PointKind::Cubic)]
        }
    };
    let contour = |path: &BezPath| {
        Contour::new(
            path.segments()
                .flat_map(points)
                .map(|(at, kind)| ContourPoint::new(at, kind))
                .collect(),
        )
    };
    Drawing::new(subpaths(path).iter().map(contour).collect())
}

/// Tidies a family, and checks the shift and the second run.
#[track_caller]
fn tidy(masters: &[BezPath], options: &TidyOptions) -> Vec<BezPath> {
    let change = Glyph::new(1000.0, masters.iter().map(drawing).collect()).unwrap().tidy(options);
    assert!(change.glyph().tidy(options).is_empty(), "again: {}", masters[0].to_svg());
    let path = |drawing: &Drawing| drawing.contours.iter().flat_map(Contour::to_path).collect();
    let results: Vec<BezPath> = change.glyph().drawings().iter().map(path).collect();
    for (old, new) in masters.iter().zip(&results) {
        let limit = options.smooth.max_shift.unwrap();
        assert!(distance(old, new) <= 1.05 * limit, "{} to {}", old.to_svg(), new.to_svg());
    }
    results
}

/// Each segment cut at its own parameters, and all put on whole units.
fn cut(path: &BezPath, cuts: &[Vec<f64>]) -> BezPath {
    let mut cuts = cuts.iter().cycle();
    let mut contour = |contour: &BezPath| {
        closed(contour.segments().zip(&mut cuts).flat_map(|(segment, cuts)| {
            let ends = [&[0.0], &cuts[..], &[1.0]].concat();
            Vec::from_iter(ends.windows(2).map(|pair| segment.subsegment(pair[0]..pair[1])))
        }))
    };
    rounded(&subpaths(path).iter().flat_map(&mut contour).collect())
}

fn any_cuts(random: &mut fastrand::Rng) -> Vec<Vec<f64>> {
    let one = |_| match random.u8(0..3) {
        0 => Vec::new(),
        1 => vec![0.3 + 0.4 * random.f64()],
        _ => vec![0.2 + 0.2 * random.f64(), 0.6 + 0.2 * random.f64()],
    };
    (0..8).map(one).collect()
}

#[test]
fn the_shift_and_the_strokes_hold_over_all_repairs_and_nodes_go() {
    let mut random = fastrand::Rng::with_seed(22);
    let (mut added, mut left) = (0, 0);
    for round in 0..60 {
        let mut options = TidyOptions::default();
        options.smooth.max_shift = Some([5.0, 2.0, 5.0, 0.8][round % 4]);
        let path = cut(&ring(&mut random, [24.0, 50.0, 80.0][round % 3]), &any_cuts(&mut random));
        let new = &tidy(std::slice::from_ref(&path), &options)[0];
        assert!(is_whole(new) && stroke_excess(&path, new, 5.0) <= 1.25, "{}", path.to_svg());
        if round % 2 == 0 {
            (added, left) =
                (added + path.segments().count() - 8, left + new.segments().count() - 8);
        }
    }
    assert!(left * 10 <= added, "{left} of {added}");
}

#[test]
fn masters_stay_compatible_and_gain_no_kink() {
    let mut random = fastrand::Rng::with_seed(23);
    let mut changed = 0;
    for round in 0..40 {
        let cuts = if round % 2 == 0 { any_cuts(&mut random) } else { vec![Vec::new()] };
        let turn = 0.5 * random.f64();
        let master = |_| {
            let oval = oval(any_radii(&mut random) * 1.5, any_tensions(&mut random, 0.1));
            // A turned oval has no nodes at its extremes.
            cut(&(Affine::rotate(if round % 4 < 2 { 0.0 } else { turn }) * oval), &cuts)
        };
        let masters = Vec::from_iter((0..2 + round % 2).map(master));
        let results = tidy(&masters, &TidyOptions::default());
        assert!(
            results.iter().all(|path| path.segments().count() == results[0].segments().count())
        );
        changed += usize::from(results[0].segments().count() != masters[0].segments().count());
        let worst = |paths: &[BezPath]| {
            let mean = |(a, b): (PathSeg, PathSeg)| {
                let (a, b) = (a.to_cubic(), b.to_cubic());
                let [p0, p1, p2, p3] = [(a.p0, b.p0), (a.p1, b.p1), (a.p2, b.p2), (a.p3, b.p3)]
                    .map(|(a, b)| a.midpoint(b));
                PathSeg::Cubic(kurbo::CubicBez::new(p0, p1, p2, p3))
            };
            let between = closed(paths[0].segments().zip(paths[1].segments()).map(mean));
            joins(&between).iter().map(|join| join.offset()).fold(1.0, f64::max)
        };
        assert!(worst(&results) <= worst(&masters) + 0.25, "{}", masters[0].to_svg());
    }
    assert!(changed >= 15, "{changed}");
}

#[test]
fn symmetry_holds_and_twins_come_out_alike() {
    let mut random = fastrand::Rng::with_seed(24);
    for round in 0..24 {
        let [a, b, c, d, ..] = any_tensions(&mut random, 0.1);
        let (first, second) = (0.3 + 0.4 * random.f64(), 0.3 + 0.4 * random.f64());
        let cuts = [first, 1.0 - first, second, 1.0 - second].map(|cut| vec![cut]);
        let path = cut(&oval(any_radii(&mut random), [a, b, b, a, c, d, d, c]), &cuts);
        let twin = restarted(
            &(Affine::translate((31.0, -7.0)) * FLIPS[1] * &path).reverse_subpaths(),
            round,
        );
        let [new, other] = [&path, &twin]
            .map(|one| tidy(std::slice::from_ref(one), &TidyOptions::default()).remove(0));
        assert!(is_symmetric(&path, FLIPS[0]) && is_symmetric(&new, FLIPS[0]), "{}", path.to_svg());
        assert_eq!(form(&new), form(&(FLIPS[1] * other)), "{}", path.to_svg());
        assert_eq!(new.segments().count(), 4);
    }
}

#[test]
fn quadratics_become_four_balanced_cubics_on_whole_units() {
    let mut random = fastrand::Rng::with_seed(25);
    for _ in 0..20 {
        let radii = any_radii(&mut random);
        // Two parabolas a quarter, as a compiler draws an ellipse.
        let near = std::f64::consts::SQRT_2 - 1.0;
        let quarter = |[x, y]: [f64; 2], is_rising: bool| {
            let pair = [(x, y * near), (x * near, y)]
                .map(|(x, y)| Point::new(x * radii.x, y * radii.y).round());
            if is_rising { pair } else { [pair[1], pair[0]] }
        };
        let signs = [[1., 1.], [-1., 1.], [-1., -1.], [1., -1.]];
        let handles = signs.map(|signs| quarter(signs, signs[0] == signs[1])).concat();
        let new = tidy(&[quadratic_loop(&handles)], &TidyOptions::default()).remove(0);
        assert!(is_whole(&new) && new.segments().count() == 4, "{}", new.to_svg());
        for curve in new.segments().map(|segment| segment.to_cubic()) {
            let chord = curve.p3 - curve.p0;
            for handle in [curve.p1 - curve.p0, curve.p3 - curve.p2] {
                let tension = handle.x / chord.x + handle.y / chord.y;
                assert!((0.48..0.63).contains(&tension), "{}", new.to_svg());
            }
        }
    }
}

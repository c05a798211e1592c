//! Edits of bare outlines: the nearest result, and a node that follows its handle.

use glyphfair::{
    Change, Contour, ContourPoint, Document, Drawing, Edit, Glyph, Grid, Impasse, NodeId,
    PointKind, Side,
};
use kurbo::{BezPath, Point, Vec2};

use crate::judge::{is_whole, join_near, joins, points};
use crate::readers::testdata;

const MIDDLE: NodeId = NodeId { contour: 0, ordinal: 1 };

/// Two cubics, from their seven points.
fn two_curves(places: [(f64, f64); 7]) -> Glyph {
    let point = |(index, at): (usize, (f64, f64))| {
        ContourPoint::new(
            at.into(),
            match index {
                0 => PointKind::Move,
                3 | 6 => PointKind::Cubic,
                _ => PointKind::OffCurve,
            },
        )
    };
    Glyph::new(
        1000.0,
        vec![Drawing::new(vec![Contour::new(places.into_iter().enumerate().map(point).collect())])],
    )
    .unwrap()
}

fn arch() -> Glyph {
    two_curves([
        (-100., -200.),
        (-100., -100.),
        (-30., 0.),
        (0., 0.),
        (30., 0.),
        (100., -100.),
        (100., -200.),
    ])
}

fn path(change: &Change, contour: usize) -> BezPath {
    change.glyph().drawings()[0].contours[contour].to_path()
}

fn nearest(set: impl FnOnce(&mut Edit)) -> Edit {
    let mut edit = Edit::default();
    edit.is_nearest = true;
    set(&mut edit);
    edit
}

#[test]
fn a_turn_that_the_grid_cannot_hold_settles_and_says_how_far_off() {
    // A handle of 30 units is level, or at least 1.4° off it within a third of that length.
    let mut edit = nearest(|edit| edit.turn = 0.7);
    let change = arch().edit(0, MIDDLE, &edit).unwrap();
    let (result, join) = (path(&change, 0), join_near(&path(&change, 0), (0.0, 0.0)));
    assert!(is_whole(&result) && join.is_continuous());
    let off = join.tangents.map(|tangent| (tangent.atan2().to_degrees() - 0.7).abs());
    assert!((change.shortfall.unwrap().turn - off[0].max(off[1])).abs() < 1e-9);
    edit.is_nearest = false;
    assert_eq!(arch().edit(0, MIDDLE, &edit).unwrap_err().impasse, Impasse::Grid);
}

#[test]
fn the_nearest_result_is_never_farther_from_the_request_than_no_change() {
    let document = Document::open(testdata("Sample.otf")).unwrap();
    let mut count = 0;
    for name in ["o", "s", "n", "o.italic"] {
        let glyph = document.glyph(document.glyph_index(name).unwrap()).unwrap();
        for (node, turn) in
            glyph.nodes(0).into_iter().flat_map(|node| [-1.0, 0.3, 1.0].map(|turn| (node, turn)))
        {
            let edit = glyph.edit(0, node.id, &nearest(|edit| edit.turn = turn));
            let Some(change) = edit.ok().filter(|_| node.kind == glyphfair::JoinKind::Curve) else {
                continue;
            };
            let old = glyph.drawings()[0].contours[node.id.contour].to_path();
            let [was, now] =
                [old, path(&change, node.id.contour)].map(|path| join_near(&path, node.at.into()));
            for side in 0..2 {
                // A degree counts as much as a tenth of the radius.
                let ratio = now.curvatures[side] / was.curvatures[side];
                assert!(
                    1.0 - ratio.min(ratio.recip()) <= 0.1 * f64::abs(turn) + 1e-9,
                    "{name} {}",
                    node.at
                );
            }
            count += 1;
        }
    }
    assert!(count > 40);
}

#[test]
fn a_drag_stops_where_its_solution_ends_and_never_leaps() {
    let (document, mut random) =
        (Document::open(testdata("Sample.ufo")).unwrap(), fastrand::Rng::with_seed(14));
    let (mut stopped, mut followed) = (0, 0);
    for name in ["o", "s", "e.italic"] {
        let glyph = document.glyph(document.glyph_index(name).unwrap()).unwrap();
        for node in
            glyph.nodes(0).into_iter().filter(|node| node.kind == glyphfair::JoinKind::Curve)
        {
            let (way, mut last) = (
                Vec2::from_angle(random.f64() * std::f64::consts::TAU),
                glyph.drawings()[0].contours[node.id.contour].to_path(),
            );
            for step in 1..=600 {
                let edit = nearest(|edit| {
                    (edit.offset, edit.grid) = (way * f64::from(step) / 4.0, Grid::None)
                });
                let Ok(change) = glyph.edit(0, node.id, &edit) else { break };
                let now = path(&change, node.id.contour);
                let leap = points(&last)
                    .iter()
                    .zip(points(&now))
                    .map(|(a, b)| a.distance(b))
                    .fold(0.0, f64::max);
                assert!(leap < 45.0, "{name} {:?} leaps {leap} at step {step}", node.at);
                last = now;
                if change.shortfall.unwrap().cause.is_some() {
                    stopped += 1;
                    break;
                }
                assert!(
                    joins(&last).iter().any(|join| join.at.distance(node.at + edit.offset) < 1e-6)
                );
                followed += 1;
            }
        }
    }
    assert!(stopped > 3 && followed > 1000, "{stopped} {followed}");
}

#[test]
fn a_moved_handle_can_re_solve_its_node() {
    // Both outer handles lie 100 off the handles' line, so the node goes halfway between them.
    let mut edit = Edit::default();
    (edit.handle, edit.slides_node, edit.offset, edit.is_short) =
        (Some(Side::Out), true, (20.0, 0.0).into(), true);
    let moved: Vec<(usize, Point)> = arch()
        .edit(0, MIDDLE, &edit)
        .unwrap()
        .moved
        .iter()
        .map(|moved| (moved.point, moved.to))
        .collect();
    assert_eq!(moved, [(3, Point::new(10.0, 0.0)), (4, Point::new(50.0, 0.0))]);
}

#[test]
fn bad_outlines_and_requests_are_errors() {
    let lost = Contour::new(vec![ContourPoint::new((f64::NAN, 0.0).into(), PointKind::Line)]);
    assert!(
        Glyph::new(1000.0, vec![Drawing::new(vec![lost])])
            .unwrap_err()
            .to_string()
            .contains("contour 0: point 0")
    );
    let impasse =
        |drawing, node, edit: &Edit| arch().edit(drawing, node, edit).unwrap_err().impasse;
    assert_eq!(impasse(0, MIDDLE, &nearest(|edit| edit.turn = f64::NAN)), Impasse::Request);
    assert_eq!(impasse(1, MIDDLE, &Edit::default()), Impasse::NoJoin);
    assert_eq!(
        impasse(0, NodeId { contour: 0, ordinal: 0 }, &nearest(|edit| edit.turn = 1.0)),
        Impasse::NoJoin
    );
}

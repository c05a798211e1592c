//! Edits that follow: the node arrives, and the handles nearby give way.

use glyphfair::{
    Change, Contour, ContourPoint, Document, Drawing, Edit, Glyph, Grid, Impasse, Node, NodeId,
    PointKind, Radius, Side, SmoothOptions,
};
use kurbo::{BezPath, Point, Vec2};

use crate::drag_judge::{crushes_a_handle, farthest, lost_continuity, lost_smoothness};
use crate::judge::{is_whole, join_near, joins};
use crate::readers::testdata;

fn follow(set: impl FnOnce(&mut Edit)) -> Edit {
    let mut edit = Edit::default();
    (edit.follows, edit.keep_quadratic) = (true, true);
    set(&mut edit);
    edit
}

fn moving(x: f64, y: f64) -> Edit {
    follow(|edit| edit.offset = Vec2::new(x, y))
}

fn node(ordinal: usize) -> NodeId {
    NodeId { contour: 0, ordinal }
}

/// One contour, from a letter and two numbers a point: M, L, C, Q, or H for a handle.
fn drawn(text: &str) -> Glyph {
    let point = |word: &str| {
        let kind = match &word[..1] {
            "M" => PointKind::Move,
            "L" => PointKind::Line,
            "C" => PointKind::Cubic,
            "Q" => PointKind::Quadratic,
            _ => PointKind::OffCurve,
        };
        let (x, y) = word[1..].split_once(',').unwrap();
        ContourPoint::new(Point::new(x.parse().unwrap(), y.parse().unwrap()), kind)
    };
    let contour = Contour::new(text.split(' ').map(point).collect());
    Glyph::new(1000.0, vec![Drawing::new(vec![contour])]).unwrap()
}

fn path(glyph: &Glyph, contour: usize) -> BezPath {
    glyph.drawings()[0].contours[contour].to_path()
}

fn place(change: &Change, point: usize) -> (f64, f64) {
    change.glyph().drawings()[0].contours[0].points[point].at.into()
}

/// Every node of some smoothed letters, in cubics and in quadratics.
fn each_node(mut test: impl FnMut(&Glyph, &Node)) {
    let mut options = SmoothOptions::default();
    options.keep_quadratic = true;
    for font in ["Sample.otf", "Sample.ttf"] {
        let document = Document::open(testdata(font)).unwrap();
        for name in ["o", "s", "n", "o.italic"] {
            let glyph = document.glyph(document.glyph_index(name).unwrap()).unwrap();
            let smoothed = glyph.smooth(&options);
            smoothed.glyph().nodes(0).iter().for_each(|node| test(smoothed.glyph(), node));
        }
    }
}

/// The joins that gave way must be just those that the change names.
#[track_caller]
fn assert_reported(old: &Glyph, change: &Change, contour: usize) {
    let (old, new) = (path(old, contour), path(change.glyph(), contour));
    let lost = [lost_continuity(&old, &new, 1000.0), lost_smoothness(&old, &new)].concat();
    for node in change.glyph().nodes(0).iter().filter(|node| node.id.contour == contour) {
        let context = format!("{} in {} from {}", node.at, new.to_svg(), old.to_svg());
        assert_eq!(change.broken_joins.contains(&node.id), lost.contains(&node.at), "{context}");
    }
}

const CIRCLE: &str = "C200,0 H200,110 H110,200 C0,200 H-110,200 H-200,110 C-200,0 H-200,-110 \
                      H-110,-200 C0,-200 H110,-200 H200,-110";
/// An upright stem between two curves.
const STEM: &str = "M-200,-100 H-90,-100 H0,-60 C0,0 L0,300 H0,360 H-90,400 C-200,400";

#[test]
fn any_node_arrives_and_what_gave_way_is_named() {
    let (mut random, mut kept, mut all) = (fastrand::Rng::with_seed(23), 0, 0);
    each_node(|glyph, node| {
        for reach in [6.0, 15.0, 60.0, 400.0] {
            let offset = (Vec2::from_angle(random.f64() * std::f64::consts::TAU) * reach).round();
            let change = glyph.edit(0, node.id, &moving(offset.x, offset.y)).unwrap();
            let [old, new] = [glyph, change.glyph()].map(|it| path(it, node.id.contour));
            for (was, now) in glyph.nodes(0).iter().zip(change.glyph().nodes(0)) {
                let wanted = if was.id == node.id { was.at + offset } else { was.at };
                assert!(now.at == wanted || (was.is_implied && was.id != node.id), "{was:?}");
            }
            let context = format!("{} by {offset}: {}", node.at, new.to_svg());
            assert!(reach > 100.0 || !crushes_a_handle(&old, &new), "{context}");
            assert_reported(glyph, &change, node.id.contour);
            if !glyph.nodes(0).iter().any(|node| node.is_implied) {
                assert!(is_whole(&new) && !crushes_a_handle(&old, &new), "{context}");
                all += usize::from(reach < 20.0);
                kept += usize::from(reach < 20.0 && change.broken_joins.is_empty());
            }
        }
    });
    assert!(all > 50 && kept * 100 >= all * 95, "{kept} of {all}");
}

#[test]
fn any_handle_arrives_and_any_node_turns() {
    let (mut random, mut turned) = (fastrand::Rng::with_seed(5), 0);
    each_node(|glyph, node| {
        let contour = node.id.contour;
        for (side, state) in [Side::In, Side::Out].into_iter().zip(node.sides) {
            let Some(handle) = state.and_then(|state| state.handle) else { continue };
            let offset = Vec2::new(random.i32(-12..12).into(), random.i32(1..12).into());
            let edit = follow(|edit| (edit.handle, edit.offset) = (Some(side), offset));
            let change = glyph.edit(0, node.id, &edit).unwrap();
            let [was, now] =
                [glyph, change.glyph()].map(|it| it.drawings()[0].contours[contour].points[handle]);
            assert_eq!(now.at, was.at + offset);
            assert_reported(glyph, &change, contour);
        }
        if node.is_continuous {
            let change = glyph.edit(0, node.id, &follow(|edit| edit.turn = 6.0)).unwrap();
            let [was, now] =
                [glyph, change.glyph()].map(|it| join_near(&path(it, contour), node.at.into()));
            assert_eq!(now.at, node.at);
            for (was, now) in was.tangents.into_iter().zip(now.tangents) {
                // How far the handle is from where the turn points, which rounding must explain.
                let off = Vec2::from_angle(was.atan2() + 6_f64.to_radians()).cross(now);
                assert!(off.abs() < 1.5, "{} is {off} off", node.at);
            }
            assert_reported(glyph, &change, contour);
            turned += 1;
        }
    });
    assert!(turned > 40);
}

#[test]
fn a_drag_moves_evenly_and_its_release_stays_near() {
    let (glyph, mut random) = (drawn(CIRCLE), fastrand::Rng::with_seed(2));
    let contour = |change: Change| change.glyph().drawings()[0].contours[0].clone();
    for _ in 0..6 {
        let way = Vec2::from_angle(random.f64() * std::f64::consts::TAU);
        let mut last = glyph.drawings()[0].contours[0].clone();
        for step in 1..=80 {
            let mut edit = follow(|edit| edit.offset = way * f64::from(step));
            let released = contour(glyph.edit(0, node(1), &edit).unwrap());
            edit.grid = Grid::None;
            let now = contour(glyph.edit(0, node(1), &edit).unwrap());
            assert!(farthest(&last, &now) < 3.0 && farthest(&now, &released) < 4.0, "{way} {step}");
            for join in joins(&now.to_path()) {
                assert!(join.is_continuous() && join.tangents.iter().all(|it| it.x * it.y == 0.0));
            }
            last = now;
        }
    }
}

#[test]
fn handles_turn_with_a_line_at_both_its_ends() {
    let change = drawn(STEM).edit(0, node(2), &moving(30.0, 0.0)).unwrap();
    assert_eq!([place(&change, 3), place(&change, 4)], [(0.0, 0.0), (30.0, 300.0)]);
    assert!(joins(&path(change.glyph(), 0)).iter().all(|join| join.degrees() <= 0.5));
    assert!(change.broken_joins.is_empty());
}

#[test]
fn a_join_that_cannot_stay_smooth_is_named() {
    let turned = drawn(STEM).edit(0, node(2), &follow(|edit| edit.turn = 20.0)).unwrap();
    assert!((join_near(&path(turned.glyph(), 0), (0.0, 300.0)).degrees() - 20.0).abs() < 1.0);
    assert_eq!(turned.broken_joins, [node(2)]);
    assert_eq!(turned.warnings[0], "the join at 0,300 is no longer smooth");
}

#[test]
fn no_handle_spins_with_a_tiny_line() {
    let glyph = drawn("M-200,-100 H-90,-100 H0,-60 C0,0 L0,1 H0,60 H-90,100 C-200,100");
    let change = glyph.edit(0, node(2), &moving(10.0, 0.0)).unwrap();
    assert_eq!([place(&change, 2).0, place(&change, 5).0], [0.0, 10.0]);
    assert_eq!(change.broken_joins, [node(1), node(2)]);
}

#[test]
fn the_ends_of_an_open_contour_and_a_retracted_handle_follow() {
    let glyph = drawn("M0,0 H0,0 H50,100 C150,100 H250,100 H300,60 C300,0");
    let start = glyph.edit(0, node(0), &moving(-7.0, 3.0)).unwrap();
    assert_eq!([place(&start, 0), place(&start, 1)], [(-7.0, 3.0); 2]);
    let end = glyph.edit(0, node(2), &moving(9.0, -5.0)).unwrap();
    assert_eq!((place(&end, 6), place(&end, 5).0), ((309.0, -5.0), 309.0));
    assert_eq!(glyph.edit(0, node(3), &moving(1.0, 0.0)).unwrap_err().impasse, Impasse::NoJoin);
}

#[test]
fn a_radius_is_met_or_the_shortfall_is_told() {
    let with = |radius: f64| {
        let edit = follow(|edit| edit.radius = Radius::Given([radius; 2]));
        let change = drawn(CIRCLE).edit(0, node(1), &edit).unwrap();
        let new = path(change.glyph(), 0);
        assert!(joins(&new).iter().all(|join| join.is_continuous()));
        assert!(!crushes_a_handle(&path(&drawn(CIRCLE), 0), &new));
        let got = join_near(&new, (0.0, 200.0)).curvatures.map(f64::recip);
        let off = got.map(|got| 100.0 * (1.0 - (got / radius).min(radius / got)));
        assert!((change.shortfall.unwrap().radius - off[0].max(off[1])).abs() < 1e-6);
        off[0].max(off[1])
    };
    assert!(with(150.0) < 3.0 && with(300.0) < 3.0 && with(2.0) > 50.0);
}

#[test]
fn nodes_moved_together_keep_the_segment_between_them() {
    let change = drawn(CIRCLE).move_nodes(0, &[node(1), node(0)], &moving(12.0, 8.0)).unwrap();
    let moved = [(212.0, 8.0), (212.0, 118.0), (122.0, 208.0), (12.0, 208.0)];
    assert_eq!([0, 1, 2, 3].map(|point| place(&change, point)), moved);
    assert!(joins(&path(change.glyph(), 0)).iter().all(|join| join.is_continuous()));
    let turn = follow(|edit| edit.turn = 1.0);
    let refusal = drawn(CIRCLE).move_nodes(0, &[node(0), node(1)], &turn).unwrap_err();
    assert_eq!(refusal.impasse, Impasse::Request);
}

#[test]
fn a_locked_node_refuses_and_a_locked_handle_nearby_stays() {
    let mut drawings = drawn(CIRCLE).drawings().to_vec();
    [1, 6].into_iter().for_each(|point| drawings[0].contours[0].points[point].is_locked = true);
    let glyph = Glyph::new(1000.0, drawings).unwrap();
    assert_eq!(glyph.edit(0, node(2), &moving(5.0, 0.0)).unwrap_err().impasse, Impasse::Locked);
    let change = glyph.edit(0, node(1), &moving(0.0, 30.0)).unwrap();
    assert_eq!([place(&change, 1), place(&change, 3)], [(200.0, 110.0), (0.0, 230.0)]);
}

#[test]
fn the_exact_edit_warns_of_a_crushed_handle_and_the_nearest_stops_before_it() {
    // The middle node is flat, so the far handles must stay level with it. As it rises towards its
    // neighbours at y = 100, they shrink: to 40 units when it is at y = 60.
    let glyph = drawn("M-300,100 H-300,0 H-100,0 C0,0 H100,0 H300,0 C300,100");
    let mut edit = Edit::default();
    (edit.offset, edit.grid) = (Vec2::new(0.0, 98.0), Grid::None);
    let change = glyph.edit(0, node(1), &edit).unwrap();
    assert_eq!(place(&change, 3), (0.0, 98.0));
    for at in ["-300,98", "300,98"] {
        let warning = format!("the handle at {at} keeps under 40% of its length");
        assert!(change.warnings.contains(&warning), "{:?}", change.warnings);
    }
    edit.is_nearest = true;
    let change = glyph.edit(0, node(1), &edit).unwrap();
    assert!((59.0..=60.0).contains(&place(&change, 3).1));
    let words = "38 units short: the segment from -300,100 would have too short a handle";
    assert_eq!(change.shortfall.unwrap().to_string(), words);
}

#[test]
fn an_exact_edit_warns_just_when_it_crushes_a_handle() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(8), [0, 0]);
    each_node(|glyph, node| {
        let mut edit = moving(random.i32(-12..12).into(), random.i32(-12..12).into());
        (edit.follows, edit.grid) = (false, Grid::None);
        let Ok(change) = glyph.edit(0, node.id, &edit) else { return };
        let [old, new] = [glyph, change.glyph()].map(|it| path(it, node.id.contour));
        let warns = change.warnings.iter().any(|warning| warning.contains("under 40%"));
        assert_eq!(warns, crushes_a_handle(&old, &new), "{}", node.at);
        counts[usize::from(warns)] += 1;
    });
    assert!(counts[0] > 10 && counts[1] > 0, "{counts:?}");
}

#[test]
fn the_nearest_exact_edit_breaks_nothing() {
    let (mut random, mut made) = (fastrand::Rng::with_seed(8), 0);
    each_node(|glyph, node| {
        let mut edit = moving(random.i32(-30..30).into(), random.i32(-30..30).into());
        (edit.follows, edit.is_nearest) = (false, true);
        let Ok(change) = glyph.edit(0, node.id, &edit) else { return };
        let [old, new] = [glyph, change.glyph()].map(|it| path(it, node.id.contour));
        assert!(!crushes_a_handle(&old, &new) && lost_continuity(&old, &new, 1000.0).is_empty());
        made += usize::from(!change.is_empty());
    });
    assert!(made > 30, "{made}");
}

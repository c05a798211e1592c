//! What `tidy` makes of each kind of finding.

use kurbo::{BezPath, CubicBez, ParamCurve, PathSeg, Point};

use crate::eye::bumps;
use crate::judge::{distance, is_whole, join_near, joins};
use crate::sandbox::{JUMP, Sandbox, halfway};

const BOWL: &str = "0,0l 200,0l 330,130 330,370 200,500c 0,500l";

/// Each master before and after, in a font that marks its smooth nodes.
fn tidied(masters: &[&str], flags: &str) -> Vec<[BezPath; 2]> {
    let sandbox = Sandbox::with(&[]);
    let names = Vec::from_iter((0..masters.len()).map(|number| format!("{number}.ufo")));
    for (name, points) in names.iter().zip(masters) {
        sandbox.ufo(name, &[("a", points), ("marked", JUMP)]);
    }
    sandbox.designspace("A.designspace", &Vec::from_iter(names.iter().map(String::as_str)));
    let read = || Vec::from_iter(names.iter().map(|name| sandbox.glyph(name, "a")));
    let before = read();
    sandbox.run(&format!("tidy A.designspace --glyphs a --in-place{flags}")).exits(0);
    sandbox.run(&format!("tidy A.designspace --glyphs a --check{flags}")).exits(0);
    before.into_iter().zip(read()).map(<[_; 2]>::from).collect()
}

fn after(points: &str) -> BezPath {
    let [[_, after]] = <[_; 1]>::try_from(tidied(&[points], "")).unwrap();
    after
}

fn nodes(path: &BezPath) -> Vec<(f64, f64)> {
    path.segments().map(|segment| segment.start().into()).collect()
}

fn spelt(curve: CubicBez, end: &str) -> String {
    let [a, b, c] = [curve.p1, curve.p2, curve.p3].map(Point::round);
    format!("{},{} {},{} {},{}{end} ", a.x, a.y, b.x, b.y, c.x, c.y)
}

#[test]
fn a_crooked_line_goes_to_the_end_that_is_true() {
    let upright = nodes(&after("100,0l 180,0l 182,700l 100,700l"));
    assert_eq!(upright[1].0, upright[2].0);
    assert!([180.0, 182.0].contains(&upright[1].0));
    // The baseline wins over the outer end.
    assert_eq!(nodes(&after("0,0l 300,-1l 200,90l 40,170l"))[..2], [(0., 0.), (300., 0.)]);
    // So does the height that a second stem has.
    let stems = after("0,0l 80,0l 80,501l 0,500l | 200,0l 270,0l 270,500l 200,500l");
    assert_eq!(nodes(&stems)[2], (80., 500.));
}

#[test]
fn a_curve_of_no_length_beside_a_rounded_corner_is_removed() {
    let corner = "0,400 0,400 0,400c 0,411 9,420 20,420cs";
    let path = after(&format!("0,0l 0,400l {corner} 300,420l 200,0l"));
    assert_eq!(nodes(&path), [(0., 0.), (0., 400.), (20., 420.), (300., 420.), (200., 0.)]);
}

#[test]
fn an_extreme_gets_a_node_and_the_curve_stays() {
    let [[before, after]] = &tidied(&[BOWL], "")[..] else { panic!() };
    assert_eq!(nodes(after).len(), 5);
    let (x, y) = nodes(after)[2];
    assert!([297.0, 298.0].contains(&x) && y == 250.0, "{x},{y}");
    assert!(is_whole(after) && distance(before, after) < 1.0);
    assert!(join_near(after, (x, y)).is_continuous());
}

#[test]
fn a_smooth_node_beside_an_extreme_moves_there() {
    let bowl = CubicBez::new((200., 0.), (330., 130.), (330., 370.), (200., 500.));
    let halves = spelt(bowl.subsegment(0.0..0.38), "cs") + &spelt(bowl.subsegment(0.38..1.0), "c");
    let [[_, after]] =
        &tidied(&[&format!("0,0l 200,0l {halves} 0,500l")], " --select missing-extreme")[..]
    else {
        panic!()
    };
    assert_eq!(nodes(after).len(), 5);
    assert!(
        Point::from(nodes(after)[2]).distance((297.5, 250.0).into()) < 4.0,
        "{:?}",
        nodes(after)
    );
}

#[test]
fn an_extreme_that_one_master_lacks_gets_a_node_in_both_and_no_kink() {
    let results = tidied(&[BOWL, "0,0l 300,0l 280,170 250,340 200,500c 0,500l"], "");
    let [[_, first], [old, second]] = &results[..] else { panic!() };
    assert_eq!([first, second].map(|path| nodes(path).len()), [5, 5]);
    assert!(distance(old, second) < 2.0);
    let middle = Point::from(nodes(first)[2]).midpoint(nodes(second)[2].into());
    let between = halfway(first, second);
    assert!(between.iter().find(|join| join.at == middle).unwrap().offset() <= 1.0);
}

#[test]
fn needless_points_go_unless_another_master_needs_them() {
    let doubled = "0,0l 100,0l 200,0l 200,0l 200,500l 0,500l";
    assert_eq!(nodes(&after(doubled)), [(0., 0.), (200., 0.), (200., 500.), (0., 500.)]);
    let results = tidied(&[doubled, "0,0l 100,0l 200,0l 230,40l 230,500l 0,500l"], "");
    assert_eq!(
        nodes(&results[1][1]),
        [(0., 0.), (200., 0.), (230., 40.), (230., 500.), (0., 500.)]
    );
    // A curve of no length, and one that is a straight line.
    let curves = after("0,0l 200,0l 200,0 200,0 200,0c 200,100 200,300 200,500c 30,500l");
    assert!(curves.segments().all(|segment| matches!(segment, PathSeg::Line(_))));
    assert_eq!(nodes(&curves).len(), 4);
}

#[test]
fn a_cubic_that_was_cut_in_pieces_is_whole_again() {
    let whole = CubicBez::new((300., 0.), (300., 170.), (160., 320.), (0., 320.));
    let cuts = [(0.0..0.3, "cs"), (0.3..0.55, "cs"), (0.55..1.0, "c")];
    let pieces: String = cuts.map(|(range, end)| spelt(whole.subsegment(range), end)).concat();
    let after = after(&format!("0,0l 300,0l {pieces}"));
    let [_, PathSeg::Cubic(curve), _] = Vec::from_iter(after.segments())[..] else {
        panic!("{}", after.to_svg())
    };
    assert!(curve.p1.distance(whole.p1) < 8.0 && curve.p2.distance(whole.p2) < 8.0, "{curve:?}");
}

#[test]
fn a_wobble_becomes_one_fair_curve() {
    let whole = CubicBez::new((300., 0.), (300., 166.), (166., 300.), (0., 300.));
    let mut pieces = [0.0..0.42, 0.42..0.47, 0.47..0.53, 0.53..0.58, 0.58..1.0]
        .map(|range| whole.subsegment(range));
    for (node, by) in [(2, 0.7), (3, -0.7)] {
        let [before, after] = pieces.get_disjoint_mut([node - 1, node]).unwrap();
        for point in [&mut before.p2, &mut before.p3, &mut after.p0, &mut after.p1] {
            *point += (by, by);
        }
    }
    let spelling: String =
        (0..5).map(|index| spelt(pieces[index], if index < 4 { "cs" } else { "c" })).collect();
    let [[before, after]] = &tidied(&[&format!("0,0l 300,0l {spelling}")], "")[..] else {
        panic!()
    };
    assert!(bumps(before, 0.2) >= 2);
    assert_eq!((nodes(after).len(), bumps(after, 0.2)), (3, 0), "{}", after.to_svg());
}

#[test]
fn a_step_or_a_hook_in_a_curve_goes() {
    for (what, top) in [
        ("a step", "200,200c 200,204l 110,204 0,110 0,0c"),
        ("a hook", "200,200c 203,200l 110,200 0,110 0,0c"),
        ("a step in two pieces", "200,200c 199,202l 198,204l 110,204 0,110 0,0c"),
    ] {
        let after = after(&format!("400,0l 400,110 310,200 {top} 100,-300l"));
        assert_eq!(nodes(&after).len(), 4, "{what}");
        assert!(joins(&after).iter().any(|join| join.is_continuous()), "{what}");
    }
}

#[test]
fn a_tilted_extreme_and_a_slight_corner_get_their_handles_in_line() {
    let stem = after("400,700l 160,700 99,640 100,530cs 100,0l 400,0l");
    let handle = stem.segments().next().unwrap().to_cubic().p2;
    assert_eq!(handle.x, 100.0);
    let arch = "400,0l 400,80 370,140 320,180c 260,222 150,250 0,250c 0,0l";
    let [[before, after]] = &tidied(&[arch], " --select slight-corner")[..] else { panic!() };
    let turns = [before, after].map(|path| join_near(path, (320., 180.)).degrees());
    assert!(turns[0] > 3.0 && turns[1] < 0.6, "{turns:?}");
}

#[test]
fn marks_are_mended_and_a_node_that_gains_one_is_smoothed() {
    let sandbox = Sandbox::with(&[]);
    let unmarked = "0,0ls 400,0l 400,110 310,200 200,200c 100,200 0,100 0,0c";
    sandbox.ufo("Font.ufo", &[("a", &unmarked.replace(" 0,0c", " 0,40c")), ("marked", JUMP)]);
    assert!(!join_near(&sandbox.glyph("Font.ufo", "a"), (200., 200.)).is_continuous());
    sandbox.run("tidy Font.ufo --in-place --glyphs a").exits(0);
    let font = norad::Font::load(sandbox.path("Font.ufo")).unwrap();
    let points = &font.get_glyph("a").unwrap().contours[0].points;
    assert!(!points[0].smooth && points.iter().any(|point| point.smooth && point.y == 200.0));
    assert!(joins(&sandbox.glyph("Font.ufo", "a")).iter().any(|join| join.is_continuous()));
}

#[test]
fn nodes_that_slide_far_along_the_outline_are_no_shift() {
    let o = "300,0cs 470,0 560,90 560,260cs 560,380 440,520 300,520cs 160,520 40,381 40,260cs 40,90 131,0";
    assert!(joins(&after(o)).iter().all(|join| join.is_continuous()));
}

#[test]
fn only_the_chosen_rules_are_repaired() {
    let rough = "400,0l 400,110 310,200 200,200cs 100,200 0,100 0,40c 1,-300l";
    let [[before, after]] = &tidied(&[rough], " --select crooked-line")[..] else { panic!() };
    assert_eq!(before.segments().next(), after.segments().next());
    assert_eq!(nodes(after)[2].0, nodes(after)[3].0);
}

#[test]
fn one_master_of_a_family_is_not_tidied_alone() {
    let sandbox = Sandbox::with(&[]);
    ["0.ufo", "1.ufo"].iter().for_each(|name| sandbox.ufo(name, &[("a", BOWL)]));
    sandbox.designspace("A.designspace", &["0.ufo", "1.ufo"]);
    let before = sandbox.files();
    sandbox.run("tidy 0.ufo --in-place").exits(2).says("tidy that designspace");
    assert_eq!(sandbox.files(), before);
}

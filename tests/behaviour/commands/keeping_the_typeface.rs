//! What makes letters one typeface: the character of their curves, and where they meet each other.

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, ParamCurveNearest, PathSeg, Point, Vec2};

use crate::eye::bumps;
use crate::judge::{continuity, join_near, points, subpaths};
use crate::sandbox::{JUMP, Sandbox, spelt};
use crate::shapes::{any_radii, oval};

/// The glyph `name` after `command`, which a second run must leave alone.
#[track_caller]
fn changed(sandbox: &Sandbox, command: &str, name: &str) -> BezPath {
    sandbox.run(&format!("{command} Font.ufo -o New.ufo --force")).exits(0);
    sandbox.run(&format!("{command} New.ufo --check")).exits(0);
    sandbox.glyph("New.ufo", name)
}

fn distance(path: &BezPath, at: Point) -> f64 {
    path.segments().map(|it| it.nearest(at, 1e-9).distance_sq.sqrt()).fold(f64::MAX, f64::min)
}

fn cubics(path: &BezPath) -> Vec<CubicBez> {
    path.segments().map(|segment| segment.to_cubic()).collect()
}

/// The change of both tensions of a quarter curve that would move its middle as far as `new` does.
fn tension_change(quarter: &CubicBez, new: &BezPath) -> f64 {
    let chord = quarter.p3 - quarter.p0;
    distance(new, quarter.eval(0.5)) / (0.75 * (chord.x * chord.y).abs() / chord.length())
}

#[test]
fn fairing_evens_a_long_handle_and_leaves_the_oval_squarish() {
    let sandbox = Sandbox::with_glyph(
        "0,-250cs 120,-250 200,-150 200,0cs 200,160 120,250 0,250cs \
         -120,250 -200,150 -200,0cs -200,-150 -120,-250",
    );
    let old = sandbox.glyph("Font.ufo", "a");
    for command in ["smooth --fair", "tidy"] {
        let new = changed(&sandbox, command, "a");
        assert_eq!(continuity([&new]), 1.0);
        for quarter in cubics(&old) {
            assert!(tension_change(&quarter, &new) < 0.015, "{}", new.to_svg());
        }
    }
}

#[test]
fn fairing_takes_bumps_from_squarish_ovals_and_wears_none_round() {
    let mut random = fastrand::Rng::with_seed(30);
    let mut any = || {
        let radii = any_radii(&mut random) + Vec2::new(40.0, 40.0);
        oval(radii, std::array::from_fn(|_| 0.56 + 0.06 * random.f64()))
    };
    let ovals = Vec::from_iter((0..60).map(|number| (format!("o{number}"), spelt(&any()))));
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &Vec::from_iter(ovals.iter().map(|(a, b)| (&a[..], &b[..]))));
    sandbox.run("smooth --fair Font.ufo -o New.ufo").exits(0);
    let [old, new] =
        ["Font.ufo", "New.ufo"].map(|ufo| crate::readers::ufo_paths(sandbox.path(ufo)));
    for (old, new) in old.values().zip(new.values()) {
        for quarter in cubics(old) {
            assert!(tension_change(&quarter, new) < 0.03, "{} {}", old.to_svg(), new.to_svg());
        }
    }
    let [before, after] =
        [old, new].map(|all| all.values().map(|it| bumps(it, 0.2)).sum::<usize>());
    assert!(after < before, "{before} {after}");
}

#[test]
fn a_terminal_keeps_its_angle() {
    let sandbox =
        Sandbox::with_glyph("0,0l 0,170 100,280 250,280cs 295,280 328,269 348,249c 200,0l");
    for command in ["smooth --fair", "tidy"] {
        let new = changed(&sandbox, command, "a");
        let arriving = join_near(&new, (348.0, 249.0)).tangents[0];
        assert!((arriving.angle().to_degrees() + 45.0).abs() < 2.6, "{}", new.to_svg());
        assert_eq!(continuity([&new]), 1.0);
    }
}

#[test]
fn in_fairing_balanced_handles_stay_so_whatever_the_jump_beside_them() {
    let mut random = fastrand::Rng::with_seed(31);
    let mut any = |number| {
        let [wide, high] = [(); 2].map(|()| random.i32(30..60));
        let (reach, rise) = (wide * 6 / 10, high * 4 / 10);
        let long = random.i32(100..200);
        let points =
            format!("-300,-90m -260,-30 -{long},0 0,0cs {reach},0 {wide},-{rise} {wide},-{high}c");
        (format!("g{number}"), points)
    };
    let glyphs = Vec::from_iter((0..60).map(&mut any));
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &Vec::from_iter(glyphs.iter().map(|(a, b)| (&a[..], &b[..]))));
    let ran =
        sandbox.run("smooth --fair --max-shift 20 Font.ufo -o New.ufo --format json").exits(0);
    for new in crate::readers::ufo_paths(sandbox.path("New.ufo")).values() {
        let CubicBez { p0, p1, p2, p3 } = cubics(new)[1];
        let [level, upright] = [(p1.x - p0.x) / (p3.x - p0.x), (p2.y - p3.y) / (p0.y - p3.y)];
        assert!((level / upright).max(upright / level) < 2.5, "{}", new.to_svg());
    }
    assert!(ran.json()["fonts"][0]["glyphs_changed"].as_u64() > Some(0), "{}", ran.out);
}

/// An arch with a jump at its top.
const ARCH: &str = "-200,-200l -200,-90 -130,0 0,0cs 100,0 200,-90 200,-200c";

fn hook(at: Point) -> String {
    let Point { x, y } = at;
    format!("{x},{y}l {},{y}l {},{}l", x - 80.0, x - 80.0, y + 50.0)
}

fn add(sandbox: &Sandbox, glyph: usize, inside: &str, after: &str) {
    let file = format!("Font.ufo/glyphs/{glyph}.glif");
    sandbox.replace(&file, "</outline>", &format!("{inside}</outline>{after}"));
}

/// A place of whole units on the arch that smoothing leaves, if nothing lies there.
fn place_that_is_left() -> Point {
    let sandbox = Sandbox::with_glyph(ARCH);
    let (old, new) = (sandbox.glyph("Font.ufo", "a"), changed(&sandbox, "smooth", "a"));
    let along = (0..400).map(|step| cubics(&old)[0].eval(f64::from(step) / 400.0).round());
    let on_it = along.filter(|&at| distance(&old, at) < 0.2);
    let place = on_it.max_by(|&a, &b| distance(&new, a).total_cmp(&distance(&new, b))).unwrap();
    assert!(distance(&new, place) > 1.0);
    place
}

#[test]
fn an_edge_stays_on_a_corner_or_an_anchor_and_is_still_smoothed() {
    let at = place_that_is_left();
    let anchor = |at: Point| format!("<anchor name='top' x='{}' y='{}'/>", at.x, at.y);
    let mirrored = Point::new(500.0 - at.x, at.y + 30.0);
    let placed = "<component base='a' xScale='-1' xOffset='500' yOffset='30'/>";
    let cases = [
        (format!("{ARCH} | {}", hook(at)), String::new(), "", String::new(), String::new()),
        (ARCH.into(), anchor(at), "", String::new(), String::new()),
        (ARCH.into(), String::new(), placed, hook(mirrored), String::new()),
        (ARCH.into(), String::new(), placed, String::new(), anchor(mirrored)),
        (
            ARCH.into(),
            String::new(),
            "<component base='nested'/><component base='hook'/>",
            String::new(),
            String::new(),
        ),
    ];
    for (own, own_anchor, components, beside, other_anchor) in cases {
        let sandbox = Sandbox::with(&[]);
        let glyphs = [("a", &own[..]), ("b", &beside), ("nested", ""), ("hook", &hook(mirrored))];
        sandbox.ufo("Font.ufo", &glyphs);
        add(&sandbox, 0, "", &own_anchor);
        add(&sandbox, 1, components, &other_anchor);
        add(&sandbox, 2, placed, "");
        for command in ["smooth", "smooth --fair", "tidy", "smooth --glyphs a"] {
            let new = &subpaths(&changed(&sandbox, command, "a"))[0];
            assert!(distance(new, at) <= 0.5, "{command}: {own} {components} {}", new.to_svg());
            assert_eq!(continuity([new]), 1.0, "{command}");
        }
    }
}

#[test]
fn a_join_that_is_left_for_a_seam_or_an_anchor_is_counted() {
    let at = place_that_is_left();
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", &format!("{ARCH} | {}", hook(at))), ("b", ARCH)]);
    add(&sandbox, 1, "", &format!("<anchor name='top' x='{}' y='{}'/>", at.x, at.y));
    let ran = sandbox.run("smooth Font.ufo --method nodes -o New.ufo --format json").exits(0);
    assert_eq!(
        (&ran.json()["fonts"][0]["harms"]["seam"], &ran.json()["fonts"][0]["harms"]["anchor"]),
        (&1.into(), &1.into())
    );
    sandbox.run("smooth Font.ufo --method nodes --check").says("would open a seam");
}

#[test]
fn a_line_is_not_levelled_away_from_a_component_that_it_meets() {
    for (offset, is_met) in [(400, true), (500, false)] {
        let sandbox = Sandbox::with(&[]);
        let (bar, stem) = ("0,0l 400,1l 400,80l 0,80l", "0,1l 90,1l 90,500l 0,500l");
        sandbox.ufo("Font.ufo", &[("a", bar), ("stem", stem), ("marked", JUMP)]);
        add(&sandbox, 0, &format!("<component base='stem' xOffset='{offset}'/>"), "");
        let new = changed(&sandbox, "tidy", "a");
        assert_eq!(points(&new).contains(&Point::new(400.0, 1.0)), is_met, "{}", new.to_svg());
    }
}

#[test]
fn components_that_lead_in_a_circle_or_to_nothing_stop_no_glyph() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", ARCH), ("b", "")]);
    add(&sandbox, 0, "<component base='b' xOffset='900'/><component base='b' xOffset='900'/>", "");
    add(
        &sandbox,
        1,
        "<component base='a'/><component base='a' xScale='0'/><component base='c'/>",
        "",
    );
    assert_eq!(continuity([&changed(&sandbox, "smooth", "a")]), 1.0);
}

/// Five curves with a jump at each node, after `start` and before `end`.
fn bowl(start: &str, end: &str) -> String {
    format!(
        "{start} 0,300cs 0,410 70,500 190,500cs 330,500 400,400 400,290cs 400,190 370,110 320,60cs \
         280,20 230,0 160,0cs {end}"
    )
}

/// Two glyphs that share the bowl, and go on from it in their own ways.
fn u_and_y() -> [String; 2] {
    [
        bowl("40,120l 15,160 0,230", "110,0 70,15 40,40c"),
        bowl("60,140l 25,170 0,240", "100,0 20,30 -30,70c"),
    ]
}

/// The points from the start of the bowl to its end, as they lie from its start.
fn shared(path: &BezPath) -> Vec<Vec2> {
    let all = cubics(path);
    let curves = &all[1..=all.iter().position(|curve| curve.p3.y == 0.0).unwrap()];
    curves.iter().flat_map(|it| [it.p1, it.p2, it.p3]).map(|at| at - curves[0].p0).collect()
}

fn font_of(glyphs: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", glyphs);
    sandbox
}

const COMMANDS: [&str; 3] = ["smooth", "smooth --fair", "tidy"];

#[test]
fn a_piece_of_two_letters_ends_the_same_in_both_whatever_their_order_or_choice() {
    let [u, y] = u_and_y();
    for command in COMMANDS {
        let apart = [&u, &y].map(|own| changed(&font_of(&[("a", own)]), command, "a"));
        assert_ne!(shared(&apart[0]), shared(&apart[1]), "{command}");

        let sandbox = font_of(&[("u", &u), ("y", &y)]);
        let both = ["u", "y"].map(|name| changed(&sandbox, command, name));
        assert_eq!(shared(&both[0]), shared(&both[1]), "{command}");
        assert_eq!(continuity(&both), 1.0, "{command}");
        assert_eq!(changed(&font_of(&[("y", &y), ("u", &u)]), command, "y"), both[1]);
        assert_eq!(changed(&sandbox, &format!("{command} --glyphs y"), "y"), both[1]);
        assert_eq!(sandbox.glyph("New.ufo", "u"), sandbox.glyph("Font.ufo", "u"));
    }
}

#[test]
fn a_piece_ends_the_same_where_it_is_mirrored_reversed_or_in_the_same_glyph() {
    let [u, y] = u_and_y();
    let placed = |word: &str| {
        let kind = word.trim_start_matches(|it: char| !it.is_alphabetic());
        let (x, y) = word[..word.len() - kind.len()].split_once(',').unwrap();
        format!("{},{y}{kind} ", 1500 - x.parse::<i32>().unwrap())
    };
    let mirrored = String::from_iter(y.split_whitespace().map(placed));
    let back = |path: &BezPath| shared(&(Affine::FLIP_X * path));
    for command in COMMANDS {
        let sandbox = font_of(&[("u", &u), ("y", &mirrored)]);
        let [u_new, y_new] = ["u", "y"].map(|name| changed(&sandbox, command, name));
        assert_eq!(shared(&u_new), back(&y_new), "{command}");

        let one =
            subpaths(&changed(&font_of(&[("a", &format!("{u} | {mirrored}"))]), command, "a"));
        assert_eq!(shared(&one[0]), back(&one[1]), "{command}");
        assert_eq!(continuity(&one), 1.0, "{command}");

        let sandbox = font_of(&[("u", &u), ("y", &y)]);
        let mut font = norad::Font::load(sandbox.path("Font.ufo")).unwrap();
        let points = &mut font.default_layer_mut().get_glyph_mut("y").unwrap().contours[0].points;
        points.reverse();
        let last = points.len() - 1;
        (points[0].typ, points[last].typ) = (norad::PointType::Line, norad::PointType::Curve);
        font.save(sandbox.path("Font.ufo")).unwrap();
        let [u_new, y_new] = ["u", "y"].map(|name| changed(&sandbox, command, name));
        let turned = BezPath::from_path_segments(
            cubics(&y_new).iter().rev().skip(1).map(|&it| PathSeg::Cubic(it).reverse()),
        );
        assert_eq!(shared(&u_new), shared(&turned), "{command}");
    }
}

#[test]
fn a_copy_that_cannot_move_holds_the_others_there_unless_it_is_rough_on_purpose() {
    let [u, y] = u_and_y();
    let alone = changed(&font_of(&[("u", &u)]), "smooth", "u");
    let top = Point::new(190.0, 500.0);
    assert!(!points(&alone).contains(&top));

    let sandbox = font_of(&[("u", &u), ("y", &format!("{y} | 190,500l 230,600l 150,600l"))]);
    let both = ["u", "y"].map(|name| changed(&sandbox, "smooth", name));
    assert_eq!(shared(&both[0]), shared(&both[1]));
    assert!(points(&both[0]).contains(&top));

    let sandbox = font_of(&[("a", &y), ("u", &u)]);
    sandbox.write("glyphfair.toml", "version = 1\n[[rough]]\nglyph = \"a\"\nat = [190, 500]\n");
    sandbox.run("smooth Font.ufo --in-place").exits(0);
    assert!(points(&sandbox.glyph("Font.ufo", "a")).contains(&top));
    assert_eq!(continuity([&sandbox.glyph("Font.ufo", "u")]), 1.0);
}

#[test]
fn a_document_keeps_a_shared_piece_as_the_command_does() {
    let [u, y] = u_and_y();
    let sandbox = font_of(&[("u", &u), ("y", &y)]);
    let expected = ["u", "y"].map(|name| shared(&changed(&sandbox, "smooth", name)));
    let document = glyphfair::Document::open(sandbox.path("Font.ufo")).unwrap();
    for (change, expected) in document.smooth(&Default::default()).into_iter().zip(expected) {
        assert_eq!(shared(&change.unwrap().glyph().drawings()[0].contours[0].to_path()), expected);
    }
}

//! What makes letters one typeface: the character of their curves, and where they meet each other.

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveNearest, Point, Vec2};

use crate::eye::bumps;
use crate::judge::{continuity, join_near, points, subpaths};
use crate::sandbox::{JUMP, Sandbox, spelt};
use crate::shapes::{any_radii, oval};

/// The glyph `name` after `command`, which a second run must leave alone.
#[track_caller]
pub fn changed(sandbox: &Sandbox, command: &str, name: &str) -> BezPath {
    sandbox.run(&format!("{command} Font.ufo -o New.ufo --force")).exits(0);
    sandbox.run(&format!("{command} New.ufo --check")).exits(0);
    sandbox.glyph("New.ufo", name)
}

fn distance(path: &BezPath, at: Point) -> f64 {
    path.segments().map(|it| it.nearest(at, 1e-9).distance_sq.sqrt()).fold(f64::MAX, f64::min)
}

pub fn cubics(path: &BezPath) -> Vec<CubicBez> {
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

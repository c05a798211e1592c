//! The pieces of outline that letters share.

use kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Vec2};

use super::keeping_the_typeface::{changed, cubics};
use crate::judge::{continuity, join_near, points, subpaths};
use crate::readers::ufo_paths;
use crate::sandbox::Sandbox;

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

/// Letters that share the bowl, and go on from it at random. Each way to go on comes with each way to
/// begin, so every join lies in a piece that some other letter has too.
fn letters(random: &mut fastrand::Rng) -> Vec<(String, String)> {
    let mut any = |from, to| random.i32(from..to);
    let starts = [(); 3].map(|()| {
        format!(
            "{},{}l {},{} 0,{}",
            any(40, 70),
            any(100, 140),
            any(10, 30),
            any(150, 180),
            any(215, 250)
        )
    });
    let ends = [(); 3].map(|()| {
        format!(
            "{},0 {},{} {},{}c",
            any(95, 125),
            any(45, 75),
            any(10, 25),
            any(-10, 30),
            any(40, 70)
        )
    });
    let all = starts.iter().flat_map(|start| ends.iter().map(move |end| bowl(start, end)));
    all.enumerate().map(|(number, points)| (format!("g{number}"), points)).collect()
}

#[test]
fn pieces_that_overlap_end_the_same_in_all_letters_and_need_no_second_run() {
    let mut random = fastrand::Rng::with_seed(32);
    for _ in 0..6 {
        let letters = letters(&mut random);
        let sandbox = font_of(&Vec::from_iter(letters.iter().map(|(a, b)| (&a[..], &b[..]))));
        let old = ufo_paths(sandbox.path("Font.ufo"));
        for command in ["smooth", "smooth --fair"] {
            changed(&sandbox, command, "g0");
            let new = ufo_paths(sandbox.path("New.ufo"));
            let pieces = |name: &String| {
                let [old, new] = [&old[name], &new[name]].map(cubics);
                Vec::from_iter((1..old.len()).map(|at| [&old, &new].map(|of| [of[at - 1], of[at]])))
            };
            let all = Vec::from_iter(old.keys().flat_map(pieces));
            for [was, is] in &all {
                assert!(all.iter().all(|other| other[0] != *was || other[1] == *is), "{command}");
            }
            assert!(continuity(new.values()) > 0.85, "{command}: {letters:?}");
        }
    }
}

/// Two curves with a jump between them, and then a third that is `last`.
fn arch(last: &str) -> String {
    format!("-200,-200l -200,-90 -130,0 0,0cs 100,0 200,-90 200,-200cs {last}")
}

const FREE: &str = "200,-260 190,-300 170,-340c";

/// Two arches with this `handle` after the top. Anchors lie all along that of `b`, so it cannot move.
fn font_with_a_held_copy(handle: &str) -> Sandbox {
    let [a, b] = [FREE, "200,-250 180,-300 150,-330c"].map(|it| arch(it).replace("100,0", handle));
    let sandbox = font_of(&[("a", &a), ("b", &b)]);
    let curves = cubics(&sandbox.glyph("Font.ufo", "b"));
    let places = curves[..2].iter().flat_map(|it| (0..8).map(|at| it.eval(f64::from(at) / 8.0)));
    let anchors =
        String::from_iter(places.map(|at| format!("<anchor x='{}' y='{}'/>", at.x, at.y)));
    sandbox.replace("Font.ufo/glyphs/1.glif", "</outline>", &format!("</outline>{anchors}"));
    sandbox
}

#[test]
fn a_join_that_one_copy_cannot_have_fixed_is_left_in_all_and_named() {
    let top = |path: &BezPath| join_near(path, (0.0, 0.0));
    assert!(top(&changed(&font_of(&[("a", &arch(FREE))]), "smooth", "a")).is_continuous());

    let sandbox = font_with_a_held_copy("100,0");
    for command in COMMANDS {
        let [a, b] = ["a", "b"].map(|name| changed(&sandbox, command, name));
        assert_eq!(cubics(&a)[..2], cubics(&b)[..2], "{command}");
        assert!(!top(&a).is_continuous(), "{command}");
        let ran = sandbox.run(&format!("{command} Font.ufo -o New.ufo --force --verbose"));
        ran.says("a 0:3 at 0,0").says("would part a piece that letters share");
    }
    let found = sandbox.run("check New.ufo --glyphs a --format json").json();
    let at_top = found["findings"].as_array().unwrap().iter().find(|it| it["point"] == 3).unwrap();
    assert_eq!((&at_top["fixable"], &at_top["tidy_repairs"]), (&false.into(), &().into()));
}

/// The studio asks again once a change is accepted.
#[test]
fn a_glyph_that_has_been_changed_as_agreed_is_still_held() {
    let (sandbox, options) = (font_with_a_held_copy("100,0"), glyphfair::SmoothOptions::default());
    let document = glyphfair::Document::open(sandbox.path("Font.ufo")).unwrap();
    let glyphs = [0, 1].map(|index| document.glyph(index).unwrap());
    let agreement = glyphfair::Agreement::for_smoothing(&glyphs, &options);
    let smoothed = |mut glyph: glyphfair::Glyph| {
        agreement.inform(0, &mut glyph);
        glyph.smooth(&options)
    };
    let once = smoothed(glyphs[0].clone());
    assert!(!once.is_empty() && !once.glyph().smooth(&options).is_empty());
    assert!(smoothed(once.glyph().clone()).is_empty());
}

#[test]
fn a_kink_is_repaired_even_if_a_copy_cannot_follow() {
    let sandbox = font_with_a_held_copy("100,-6");
    let [a, b] = ["a", "b"].map(|name| changed(&sandbox, "smooth --kinks fix", name));
    assert_eq!([a, b].map(|it| join_near(&it, (0.0, 0.0)).is_smooth()), [true, false]);
}

#[test]
fn a_node_that_is_needless_in_one_copy_only_stays_in_all_and_is_named() {
    // The last two curves of the first are the halves of one cubic.
    let start = "-200,-200l -200,-90 -110,0 0,0cs 56,0 108,-24 146,-62cs";
    let (halves, other) = (
        format!("{start} 184,-100 208,-152 208,-208c"),
        format!("{start} 190,-106 200,-200 300,-220c"),
    );
    assert_eq!(cubics(&changed(&font_of(&[("a", &halves)]), "tidy", "a")).len(), 3);

    let sandbox = font_of(&[("a", &halves), ("b", &other)]);
    let [a, b] = ["a", "b"].map(|name| cubics(&changed(&sandbox, "tidy", name)));
    assert_eq!((a.len(), &a[..2]), (4, &b[..2]));
    let ran = sandbox.run("tidy Font.ufo --check --verbose");
    ran.says("needless-point").says("would part a piece that letters share");
}

#[test]
fn a_copy_that_lacks_its_smooth_mark_still_ends_the_same() {
    let smooth = "-200,-200l -200,-90 -130,0 0,0cs 100,0 200,-90 200,-200c";
    let sandbox = font_of(&[("a", smooth), ("b", &smooth.replace("cs", "c"))]);
    let [a, b] = ["a", "b"].map(|name| changed(&sandbox, "smooth", name));
    assert_eq!(a, b);
    assert!(points(&b).contains(&Point::ZERO));
}

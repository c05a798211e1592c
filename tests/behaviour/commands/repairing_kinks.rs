//! `smooth --kinks fix`.

use kurbo::{Affine, BezPath, PathSeg, Point};

use crate::eye::{is_symmetric, new_inflections, stroke_excess};
use crate::judge::{Join, assert_harmless, distance, is_whole, join_near, joins, points};
use crate::readers::ufo_paths;
use crate::sandbox::{Sandbox, halfway, spelt};
use crate::shapes::{any_radii, any_tensions, oval, rounded};

const FIX: &str = "smooth Font.ufo -o Out.ufo --force --kinks fix";
/// The last lines take the extents, so that the curves are free to move.
const FRAME: &str = "600,-500l 600,400l -600,400l -600,-500l";

/// Glyph `a` before and after, once a second run has been seen to change nothing.
fn fixed(points: &str, flags: &str) -> (Sandbox, BezPath, BezPath) {
    let sandbox = Sandbox::with_glyph(points);
    sandbox.run(&format!("{FIX}{flags}")).exits(0);
    sandbox.run(&format!("smooth Out.ufo --check --kinks fix{flags}")).exits(0);
    let (old, new) = (sandbox.glyph("Font.ufo", "a"), sandbox.glyph("Out.ufo", "a"));
    assert!(points_of(&old) == points_of(&new) && is_whole(&new), "{}", new.to_svg());
    (sandbox, old, new)
}

fn points_of(path: &BezPath) -> usize {
    points(path).len()
}

#[test]
fn a_kink_is_aligned_and_then_made_continuous_but_only_when_asked() {
    let drawn = format!("-400,-300l -350,-100 -200,-1 0,0cs 200,-2 330,-50 400,-300c {FRAME}");
    for method in ["auto", "nodes", "handles", "least"] {
        let (_, old, new) = fixed(&drawn, &format!(" --method {method} --max-shift none"));
        assert!(!join_near(&old, (0., 0.)).is_smooth());
        assert!(join_near(&new, (0., 0.)).is_continuous(), "{method}: {}", new.to_svg());
    }
    let sandbox = Sandbox::with_glyph(&drawn);
    sandbox.run("smooth Font.ufo --check").exits(0).says("1, which --kinks fix would try");
    sandbox.run("check Font.ufo").exits(1).says("(try smooth --kinks fix)");
    sandbox.run("check Font.ufo --fixes exact").exits(1).says("smooth --kinks fix repairs it");
    let finding = &sandbox.run("check Font.ufo --format json").json()["findings"][0];
    assert!(finding["fixable"] == false && finding["repairable"] == true);
    sandbox.write("glyphfair.toml", "kinks = 'fix'");
    sandbox.run("check Font.ufo").exits(1).says("(try smooth)");
    sandbox.run("check Font.ufo --fixes exact").exits(1).says("smooth fixes it");
    let report = &sandbox.run("smooth Font.ufo --check --format json").exits(1).json()["fonts"][0];
    assert!(report["kinks_before"] == 1 && report["kinks_after"] == 0);
}

#[test]
fn a_line_or_a_level_handle_keeps_its_direction() {
    let (_, old, new) = fixed(&format!("-300,-150l 0,0ls 60,36 150,40 200,-60c {FRAME}"), "");
    assert_eq!(old.segments().next(), new.segments().next());
    assert!(joins(&old)[1].degrees() > 4.0 && join_near(&new, (0., 0.)).degrees() <= 0.5);

    let level = format!("-200,-200l -200,-90 -110,0 0,0cs 110,-5 200,-90 200,-200c {FRAME}");
    let top = join_near(&fixed(&level, "").2, (0., 0.));
    assert!(top.at.y == 0.0 && top.tangents.iter().all(|tangent| tangent.y == 0.0), "{top:?}");
}

#[test]
fn a_real_corner_with_a_smooth_mark_is_left_and_the_mark_is_blamed() {
    let drawn = format!("-200,-200l -200,-90 -110,0 0,0cs 110,-40 200,-90 200,-200c {FRAME}");
    let (sandbox, old, new) = fixed(&drawn, " --max-shift none");
    assert_eq!(old, new);
    sandbox
        .run("check Font.ufo --fixes exact")
        .exits(1)
        .says("turns 20°")
        .says("the smooth mark is wrong");
    let report = sandbox.run(&format!("{FIX} --verbose --format json")).json();
    let left = &report["fonts"][0]["left_joins"][0];
    assert!(left["reason"] == "kink" && left["obstacle"] == "mark");
}

#[test]
fn a_kink_that_is_there_on_purpose_or_past_a_limit_is_left_with_its_reason() {
    let drawn = format!("-400,-300l -350,-100 -200,0 0,0cs 200,-30 330,-100 400,-300c {FRAME}");
    let (sandbox, old, new) = fixed(&drawn, " --max-shift 0.5");
    assert_eq!(old, new);
    sandbox.run(&format!("{FIX} --max-shift 0.5")).says("1 × kink: too large a shift");
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = 'a'\nat = [0, 0]");
    sandbox.run("smooth Font.ufo --check --kinks fix --max-shift none").exits(0).says("on purpose");
}

#[test]
fn a_retracted_handle_is_pulled_out_where_that_keeps_the_shape() {
    for drawn in [
        "-300,0l 0,0ls 0,0 150,-4 300,-40c",
        "-300,-40l -150,-4 0,0 0,0cs 0,0 150,-4 300,-40c",
        "-200,-200l -200,-90 -110,0 0,0cs 0,0 160,-10 260,-80c",
    ] {
        let (_, old, new) = fixed(&format!("{drawn} {FRAME}"), "");
        assert!(
            !join_near(&old, (0., 0.)).is_smooth() && join_near(&new, (0., 0.)).is_smooth(),
            "{drawn}"
        );
        assert!(distance(&old, &new) <= 10.0 && new_inflections(&old, &new) == 0, "{drawn}");
    }
}

#[test]
fn seeded_kinks_are_repaired_without_harm_and_symmetrically() {
    let mut random = fastrand::Rng::with_seed(30);
    let shape = |index: usize| {
        let [a, b, c, d, ..] = any_tensions(&mut random, 0.08);
        let path =
            oval(any_radii(&mut random) + kurbo::Vec2::new(80., 80.), [a, b, b, a, c, d, d, c]);
        // The handles above the left and the right node slip inwards, as mirror images.
        let mut curves: Vec<_> = path.segments().map(|segment| segment.to_cubic()).collect();
        let slip = f64::from(random.u8(3..6));
        (curves[0].p1.x, curves[1].p2.x) = (curves[0].p1.x - slip, curves[1].p2.x + slip);
        (format!("g{index}"), spelt(&crate::shapes::closed(curves.into_iter().map(PathSeg::Cubic))))
    };
    let glyphs: Vec<(String, String)> = (0..30).map(shape).collect();
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        "Font.ufo",
        &glyphs.iter().map(|(name, points)| (&name[..], &points[..])).collect::<Vec<_>>(),
    );
    sandbox.run(FIX).exits(0);
    sandbox.run("smooth Out.ufo --check --kinks fix").exits(0);
    let (old, new) = (ufo_paths(sandbox.path("Font.ufo")), ufo_paths(sandbox.path("Out.ufo")));
    let kinks = |path: &BezPath| joins(path).iter().filter(|join| !join.is_smooth()).count();
    for (old, new) in old.values().zip(new.values()) {
        assert!(is_symmetric(new, Affine::FLIP_X) && is_whole(new), "{}", old.to_svg());
        assert!(stroke_excess(old, new, 5.0) < 1.15 && new_inflections(old, new) == 0);
    }
    let [before, after] = [old, new].map(|font| font.values().map(kinks).sum::<usize>());
    assert!(before >= 50 && after == 0, "{before} became {after}");
}

/// A crown whose tangent is turned by `degrees`, with handles of these lengths.
fn crown(degrees: f64, [before, after]: [f64; 2]) -> String {
    // Heights in proportion to the handles' squares make it continuous.
    let [low, high] = [before, after].map(|length| -length * length / 250.0);
    let turned = |x: f64, y: f64| (Affine::rotate(degrees.to_radians()) * Point::new(x, y)).round();
    let [a0, a1, a2, b1, b2, b3] =
        [(-260., -150.), (-200., low), (-before, 0.), (after, 0.), (200., high), (260., -150.)]
            .map(|(x, y)| turned(x, y));
    let spelt = |point: Point| format!("{},{}", point.x + 0.0, point.y + 0.0);
    let [a0, a1, a2, b1, b2, b3] = [a0, a1, a2, b1, b2, b3].map(spelt);
    format!("{a0}l {a1} {a2} 0,0cs {b1} {b2} {b3}c {FRAME}")
}

fn offset_of_mean(masters: &[&BezPath]) -> f64 {
    let tangents = |side: usize| {
        masters.iter().map(|path| join_near(path, (0., 0.)).tangents[side]).sum::<kurbo::Vec2>()
    };
    let [u, v] = [0, 1].map(|side| tangents(side) / masters.len() as f64);
    Join { at: Point::ZERO, tangents: [u, v], curvatures: [0.0; 2] }.offset()
}

#[test]
fn a_kink_between_masters_is_removed_and_each_master_stays_continuous() {
    for marks in ["cs", "c"] {
        let sandbox = Sandbox::with(&[]);
        let other = crown(0.0, [60.0, 60.0]);
        sandbox
            .ufo("A.ufo", &[("a", &crown(0.0, [80.0, 110.0]).replace("cs", marks)), ("b", &other)]);
        sandbox.ufo("B.ufo", &[("a", &crown(20.0, [110.0, 80.0])), ("b", &other)]);
        sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
        let check = |path: &str| sandbox.run(&format!("check {path} --select interpolation-kink"));
        check("Family.designspace --fixes exact").exits(1).says("smooth --kinks fix repairs it");
        sandbox.run("smooth Family.designspace -o out --kinks fix").exits(0).says("1 → 0");
        sandbox.run("smooth out --check --kinks fix").exits(0);
        check("out").exits(0);
        let [a, b, new_a, new_b] =
            ["A.ufo", "B.ufo", "out/A.ufo", "out/B.ufo"].map(|ufo| sandbox.glyph(ufo, "a"));
        assert!(halfway(&a, &b)[0].offset() > 2.0 && halfway(&new_a, &new_b)[0].offset() <= 1.0);
        for (old, new) in [(&a, &new_a), (&b, &new_b)] {
            assert_harmless(old, new);
            assert!(is_whole(new) && distance(old, new) <= 10.0);
        }
        assert!(join_near(&new_b, (0., 0.)).is_continuous());
        assert!(marks == "cs" || join_near(&new_a, (0., 0.)).at == Point::ZERO);
    }
}

#[test]
fn blends_on_two_axes_and_through_an_intermediate_master_lose_their_kinks() {
    // Along each edge of the square either the angle or the ratio is the same, so only the middle kinks.
    let square = [(0, 0, 0., [80., 110.]), (2, 0, 20., [80., 110.]), (0, 2, 0., [110., 80.])];
    let line = [(0, 0, 0., [80., 110.]), (1, 0, 18., [105., 85.]), (2, 0, 36., [82., 108.])];
    for (masters, blends) in [(square, vec![[1, 2]]), (line, vec![[0, 1], [1, 2]])] {
        let (sandbox, mut sources) = (Sandbox::with(&[]), String::new());
        for (index, (x, y, degrees, handles)) in masters.into_iter().enumerate() {
            sandbox.ufo(&format!("{index}.ufo"), &[("a", &crown(degrees, handles))]);
            let location =
                format!("<dimension name='x' xvalue='{x}'/><dimension name='y' xvalue='{y}'/>");
            sources +=
                &format!("<source filename='{index}.ufo'><location>{location}</location></source>");
        }
        let axes = ["x", "y"].map(|name| {
            format!("<axis name='{name}' tag='{name}xis' minimum='0' maximum='2' default='0'/>")
        });
        sandbox.write("Family.designspace", format!("<designspace format='5.0'><axes>{}</axes><sources>{sources}</sources></designspace>", axes.concat()));
        sandbox.run("smooth Family.designspace -o out --kinks fix").exits(0);
        sandbox.run("smooth out --check --kinks fix").exits(0);
        let offsets = |folder: &str| {
            let paths = [0, 1, 2].map(|index| sandbox.glyph(&format!("{folder}/{index}.ufo"), "a"));
            let all = blends.iter().map(|pair| offset_of_mean(&pair.map(|index| &paths[index])));
            all.collect::<Vec<f64>>()
        };
        assert!(offsets(".").iter().all(|&offset| offset > 1.3), "{:?}", offsets("."));
        assert!(offsets("out").iter().all(|&offset| offset <= 1.0), "{:?}", offsets("out"));
    }
}

#[test]
fn seeded_families_lose_most_kinks_and_gain_none() {
    let mut random = fastrand::Rng::with_seed(31);
    let sandbox = Sandbox::with(&[]);
    let names: Vec<String> = (0..20).map(|index| format!("g{index}")).collect();
    for (ufo, degrees) in [("A.ufo", 8.0_f64), ("B.ufo", 22.0)] {
        let mut draw = || oval(kurbo::Vec2::new(220.0, 260.0), any_tensions(&mut random, 0.25));
        let points: Vec<String> = names
            .iter()
            .map(|_| spelt(&rounded(&(Affine::rotate(degrees.to_radians()) * draw()))))
            .collect();
        sandbox.ufo(
            ufo,
            &names
                .iter()
                .zip(&points)
                .map(|(name, points)| (&name[..], &points[..]))
                .collect::<Vec<_>>(),
        );
    }
    sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
    sandbox.run("smooth Family.designspace -o out --kinks fix").exits(0);
    sandbox.run("smooth out --check --kinks fix").exits(0);
    let [a, b, new_a, new_b] =
        ["A.ufo", "B.ufo", "out/A.ufo", "out/B.ufo"].map(|ufo| ufo_paths(sandbox.path(ufo)));
    let (mut before, mut after) = (0, 0);
    for name in &names {
        assert_harmless(&a[name], &new_a[name]);
        assert_harmless(&b[name], &new_b[name]);
        for (was, now) in
            halfway(&a[name], &b[name]).into_iter().zip(halfway(&new_a[name], &new_b[name]))
        {
            assert!(now.offset() <= was.offset().max(1.0) + 1e-6, "{name}");
            before += usize::from(was.offset() > 1.25);
            after += usize::from(now.offset() > 1.25);
        }
    }
    assert!(before >= 15 && after * 5 <= before, "{before} became {after}");
}

#[test]
fn a_proof_previews_the_repair() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    for (flags, after) in [("", "After · 1 finding"), (" --kinks fix", "After · no findings")] {
        sandbox
            .run(&format!(
                "proof Faults.ufo --glyphs kink --select kink --max-shift 10 -o a.svg{flags}"
            ))
            .exits(0);
        assert!(sandbox.text("a.svg").contains(after), "{flags}");
    }
}

#[test]
fn the_summary_tells_failures_from_what_was_not_asked_for() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    let out = sandbox
        .run("smooth Faults.ufo --check --glyphs line-jump,curvature-jump --max-shift 0.1")
        .out;
    let (failed, unasked) = out.split_once("not asked for").unwrap();
    assert!(
        failed.contains("could not fix  1 × too large a shift") && !failed.contains("× line"),
        "{out}"
    );
    assert!(unasked.contains("1 × line (--lines)"), "{out}");
}

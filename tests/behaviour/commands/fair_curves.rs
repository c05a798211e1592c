//! Curves that end fair as well as continuous: the harms that every method avoids, and `--fair`.

use kurbo::{Affine, BezPath, Point, Vec2};

use crate::eye::{bumps, stroke_excess};
use crate::judge::{assert_harmless, continuity, distance, is_whole, join_near, joins, points};
use crate::sandbox::{Sandbox, halfway, spelt};
use crate::shapes::{any_radii, any_tensions, oval, slanted};

const METHODS: [&str; 4] = ["auto", "nodes", "handles", "least"];

/// The glyph before and after, which a second run must leave as it is.
fn smoothed(points: &str, flags: &str) -> [BezPath; 2] {
    let sandbox = Sandbox::with_glyph(points);
    let old = sandbox.glyph("Font.ufo", "a");
    sandbox.run(format!("smooth Font.ufo --in-place {flags}").trim_end()).exits(0);
    sandbox.run(format!("smooth Font.ufo --check {flags}").trim_end()).exits(0);
    [old, sandbox.glyph("Font.ufo", "a")]
}

fn with_all_methods(points: &str, check: impl Fn(&BezPath, &BezPath)) {
    for method in METHODS {
        let [old, new] = smoothed(points, &format!("--method {method}"));
        check(&old, &new);
    }
}

#[test]
fn a_dot_stays_round() {
    let dot = "50,0cs 59,0 66,7 66,16cs 66,24 59,31 50,31cs 42,31 35,24 35,16cs 35,7 42,0";
    with_all_methods(dot, |old, new| assert!(bumps(old, 0.2) == 0 && bumps(new, 0.25) == 0));
}

#[test]
fn no_oval_gains_a_bump_and_its_facing_nodes_stay_in_line() {
    let (mut random, mut changed) = (fastrand::Rng::with_seed(40), 0);
    for round in 0..24 {
        let path =
            oval(any_radii(&mut random) / [1.0, 5.0][round % 2], any_tensions(&mut random, 0.12));
        let [old, new] = smoothed(&spelt(&path), &format!("--method {}", METHODS[round / 2 % 4]));
        let nodes = Vec::from_iter(joins(&new).iter().map(|join| join.at));
        let outermost =
            |of: fn(&Point) -> f64| nodes.iter().max_by(|a, b| of(a).total_cmp(&of(b))).unwrap();
        assert_eq!(outermost(|node| node.x).y, outermost(|node| -node.x).y, "{}", path.to_svg());
        assert_eq!(outermost(|node| node.y).x, outermost(|node| -node.y).x, "{}", path.to_svg());
        assert!(bumps(&new, 0.25) <= bumps(&old, 0.2), "{}", path.to_svg());
        changed += usize::from(new != old);
    }
    assert!(changed >= 12, "{changed}");
}

#[test]
fn the_shoulders_of_a_nearly_symmetric_stem_move_alike() {
    let stem = "0,0l 201,0l 201,300l 201,330 192,372 172,392cs 157,407 128,420 100,420cs \
                72,420 43,407 28,392cs 8,372 0,331 0,300cs";
    with_all_methods(stem, |old, new| {
        let [right, left] =
            [(172.0, 392.0), (28.0, 392.0)].map(|at| join_near(new, at).at - join_near(old, at).at);
        assert_eq!(Vec2::new(-right.x, right.y), left);
    });
    let [old, new] = smoothed(stem, "");
    assert!(continuity([&new]) > continuity([&old]));
}

#[test]
fn a_jump_that_is_left_gets_no_worse() {
    let (mut random, mut left) = (fastrand::Rng::with_seed(41), 0);
    for _ in 0..16 {
        let path = slanted(&oval(any_radii(&mut random), any_tensions(&mut random, 0.3)));
        let [old, new] = smoothed(&spelt(&path), "--max-shift 1.5");
        for (old, new) in joins(&old)
            .iter()
            .zip(joins(&new))
            .filter(|(_, new)| new.is_curve() && !new.is_continuous())
        {
            // Each neighbour's fix may part the radii by 2%.
            assert!(1.0 - new.mismatch() >= (1.0 - old.mismatch()) / 1.05, "{}", path.to_svg());
            left += 1;
        }
    }
    assert!(left >= 8, "{left}");
}

#[test]
fn smoothing_makes_no_new_finding() {
    let sandbox = Sandbox::with(&["Sample.ufo", "Sample.ttf"]);
    let lumps = || {
        sandbox.run("check Sample.ttf --select recommended --format json").json()["summary"]["rules"]["lump"].as_u64()
    };
    let before = lumps();
    sandbox.run("init").exits(0);
    sandbox.run("smooth Sample.ufo Sample.ttf --in-place").exits(0);
    sandbox.run("check").exits(0);
    assert!(lumps() <= before);
}

#[test]
fn a_repair_prefers_level_and_tilts_no_level_handle() {
    let [_, new] =
        smoothed("300,100m 300,220 170,298 0,300cs -165,298 -300,220 -300,100c", "--kinks fix");
    assert_eq!(Vec::from_iter(points(&new)[2..5].iter().map(|point| point.y)), [300.0; 3]);
    let [_, new] = smoothed("20,-2m 300,0ls 640,0 700,100 700,300c", "--kinks fix");
    assert_eq!(points(&new)[1].y, points(&new)[2].y);
}

fn family(masters: &[&str]) -> Sandbox {
    let (sandbox, names) = (Sandbox::with(&[]), &["A.ufo", "B.ufo", "C.ufo"][..masters.len()]);
    names.iter().zip(masters).for_each(|(name, points)| sandbox.ufo(name, &[("a", points)]));
    sandbox.designspace("F.designspace", names);
    sandbox
}

fn offset_halfway(sandbox: &Sandbox) -> f64 {
    halfway(&sandbox.glyph("A.ufo", "a"), &sandbox.glyph("B.ufo", "a"))[0].offset()
}

#[test]
fn a_kink_towards_a_slight_corner_does_not_grow() {
    let sandbox = family(&[
        "-250,-200m -250,-100 -150,-8 0,0c 40,0 120,-30 120,-100cs 120,-150 110,-180 100,-200c",
        "-130,-260m -130,-160 -80,-60 0,0cs 40,30 130,40 130,-60cs 130,-150 110,-180 100,-200c",
    ]);
    let before = offset_halfway(&sandbox);
    sandbox.run("smooth F.designspace --in-place --max-shift none").exits(0);
    assert!(before > 1.0 && offset_halfway(&sandbox) <= before + 1e-9);
}

#[test]
fn a_muted_glyph_is_guarded_with_the_others() {
    let tilted = "-200,-200m -140,-110 -42,-42 0,0cs 42,42 88,53 134,7c";
    let sandbox = family(&[crate::sandbox::JUMP, tilted]);
    sandbox.replace("F.designspace", "'B.ufo'>", "'B.ufo'><glyph name='a' mute='1'/>");
    sandbox.run("smooth F.designspace --in-place --max-shift none").exits(0);
    assert!(offset_halfway(&sandbox) <= 1.0);
}

#[test]
fn a_node_that_other_masters_have_smooth_is_repaired_up_to_thirty_degrees() {
    let with = |rise: i32| format!("-100,-100m -100,-40 -20,0 0,0cs 20,{rise} 100,-40 100,-100c");
    for (masters, is_repaired) in [([0, -5, 0], true), ([0, -14, 0], false), ([-5, -5, 0], false)] {
        let sandbox = family(&masters.map(with).each_ref().map(String::as_str));
        sandbox.run("smooth F.designspace --in-place --kinks fix").exits(0);
        assert_eq!(
            joins(&sandbox.glyph("B.ufo", "a"))[0].degrees() <= 0.5,
            is_repaired,
            "{masters:?}"
        );
    }
}

#[test]
fn a_plain_kink_ranks_above_a_faint_one_in_a_larger_curve() {
    let sandbox = Sandbox::with(&[]);
    let faint = "-600,-300m -600,-100 -300,0 0,0cs 300,-5 600,-100 600,-300c";
    let plain = "-200,-100m -200,-30 -100,0 0,0cs 100,-31 200,-50 200,-100c";
    sandbox.ufo("Font.ufo", &[("faint", faint), ("plain", plain)]);
    let report = sandbox.run("check Font.ufo --select kink --format json").json();
    assert_eq!(report["findings"][0]["glyph"], "plain");
}

#[test]
fn fairing_removes_bumps_and_keeps_every_guard() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(42), [0; 3]);
    for round in 0..16 {
        // Long handles give a round oval a dip between each two of its nodes.
        let (radius, tensions) = (
            f64::from(random.u32(150..300)),
            any_tensions(&mut random, 0.03).map(|tension| tension * 1.02),
        );
        let [outer, inner] = [0.0, [24.0, 80.0][round % 2]]
            .map(|less| oval(Vec2::new(radius - less, 1.03 * radius - less).round(), tensions));
        let path = BezPath::from_iter(outer.into_iter().chain(inner.reverse_subpaths()));
        let ([old, plain], [_, fair]) =
            (smoothed(&spelt(&path), ""), smoothed(&spelt(&path), "--fair"));
        assert_harmless(&old, &fair);
        assert!(is_whole(&fair) && distance(&old, &fair) <= 10.0);
        assert!(stroke_excess(&old, &fair, 5.0) <= 1.15, "{}", path.to_svg());
        counts
            .iter_mut()
            .zip([old, plain, fair])
            .for_each(|(count, path)| *count += bumps(&path, 0.2));
    }
    assert!(counts[2] < counts[1] && counts[1] <= counts[0], "{counts:?}");
}

#[test]
fn a_squarish_oval_and_an_ellipse_are_left_as_they_are() {
    for tension in [0.75, 0.55] {
        let [old, new] = smoothed(&spelt(&oval(Vec2::new(200.0, 260.0), [tension; 8])), "--fair");
        assert_eq!(old, new);
    }
}

#[test]
fn a_dot_that_is_a_soft_diamond_is_not_made_a_circle() {
    let [old, new] = smoothed(&spelt(&oval(Vec2::new(40.0, 40.0), [0.42; 8])), "--fair");
    assert!(bumps(&old, 0.2) == 8 && old == new);
}

#[test]
fn twins_are_faired_alike() {
    let path = crate::readers::ufo_paths(crate::readers::testdata("Sample.ufo"))["C"].clone();
    let [old, new] = smoothed(&spelt(&path), "--fair");
    let [_, image] = smoothed(&spelt(&(Affine::FLIP_X * &path).reverse_subpaths()), "--fair");
    assert!(bumps(&new, 0.2) < bumps(&old, 0.2));
    assert_eq!(crate::eye::form(&(Affine::FLIP_X * image)), crate::eye::form(&new));
}

#[test]
fn fairing_is_a_setting_and_its_bumps_are_reported() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    let font = |sandbox: &Sandbox| {
        sandbox.run("smooth Sample.ufo --check --format json").json()["fonts"][0].clone()
    };
    assert!(font(&sandbox)["bumps_before"].is_null());
    sandbox.write("glyphfair.toml", "fair = true\n");
    let paths = crate::readers::ufo_paths(sandbox.path("Sample.ufo"));
    // A bump that stands out by nearly the limit of 0.2 may fall on either side of it.
    let [least, most] = [0.21, 0.19]
        .map(|prominence| paths.values().map(|path| bumps(path, prominence) as u64).sum::<u64>());
    let font = font(&sandbox);
    let [before, after] = ["bumps_before", "bumps_after"].map(|key| font[key].as_u64().unwrap());
    assert!((least..=most).contains(&before) && after < before, "{before} {after} {least} {most}");
    sandbox.run("smooth Sample.ufo --check").says(&format!("{before} → {after}"));
}

#[test]
fn a_new_tight_spot_does_not_make_a_lump_of_a_facet_some_nodes_away() {
    let sandbox = Sandbox::with_glyph(
        "0,204l 0,133 24,69 51,58cs 140,24 269,0 377,0cs 637,0 879,119 1079,394cs 1087,404 1088,424 \
         1088,505cs 1088,569 1084,646 1075,719c 942,719l 771,292l 171,292l",
    );
    sandbox.run("check Font.ufo --select lump").exits(0);
    sandbox.run("smooth Font.ufo --in-place --fair").exits(0);
    sandbox.run("check Font.ufo --select lump").exits(0);
}

//! The rules that `recommended` adds, and what each must pass over.

use kurbo::{Point, Vec2};

use crate::sandbox::{JUMP, Sandbox};

/// The messages of `rule` for a glyph in a font that has smooth marks.
pub fn found(rule: &str, points: &str) -> Vec<String> {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", points), ("marked", JUMP)]);
    let report =
        sandbox.run(&format!("check Font.ufo --glyphs a --select {rule} --format json")).json();
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|f| f["message"].as_str().unwrap().to_owned())
        .collect()
}

pub fn arch(top: &str) -> String {
    format!("-200,-200l -200,-90 {top} 200,-90 200,-200c")
}

#[test]
fn a_bend_too_slight_to_be_a_corner() {
    assert_eq!(
        found("slight-corner", &arch("-100,0 0,0c 100,-7")),
        ["turns 4°, too slight to be a corner"]
    );
    for (what, points) in [
        ("rounding", arch("-100,0 0,0c 100,-1")),
        ("a corner", arch("-100,0 0,0c 100,-40")),
        ("a taper", "-200,-200l -200,0l 0,0l 200,-14l 200,-200l".into()),
        ("under other ink", arch("-100,0 0,0c 100,-7") + "| -50,-50l -50,50l 50,50l 50,-50l"),
    ] {
        assert!(found("slight-corner", &points).is_empty(), "{what}");
    }
}

#[test]
fn the_same_bend_in_a_binary_font() {
    let sandbox = Sandbox::with(&["Faults.otf"]);
    // Its handles run (−110, 10) and (−110, 0), which is 5.2° apart.
    let check = "check Faults.otf --glyphs slight-corner";
    sandbox.run(&format!("{check} --select recommended")).exits(1).says("turns 5.2°, too slight");
    sandbox.run(check).exits(0);
}

#[test]
fn a_large_jump_at_a_node_without_a_mark() {
    // R = 3l² / 2h, for handles of 180 and 60 whose partners are 90 off the tangent.
    assert_eq!(
        found("unmarked-jump", &arch("-180,0 0,0c 60,0")),
        ["radius 540 in, 60 out, at a node that is not marked smooth"]
    );
    assert!(found("unmarked-jump", &arch("-110,0 0,0c 100,0")).is_empty());
    assert!(found("unmarked-jump", &arch("-180,0 0,0cs 60,0")).is_empty());
}

#[test]
fn a_step_or_a_stray_segment_in_a_smooth_stretch() {
    assert_eq!(
        found("tiny-segment", &arch("-110,0 0,0c 0,3l 110,3")),
        ["a step of 3 in a smooth stretch"]
    );
    assert_eq!(
        found("tiny-segment", &arch("-110,0 0,0cs 2,0ls 110,0")),
        ["a segment 2 long in a smooth stretch"]
    );
    assert!(found("tiny-segment", &arch("-110,0 0,0cs 30,0ls 110,0")).is_empty());
    assert!(
        found("tiny-segment", "0,0l 100,300l 103,300l 200,0l").is_empty(),
        "the tip of a wedge"
    );

    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("A.ufo", &[("a", &arch("-110,0 0,0cs 2,0ls 110,0"))]);
    sandbox.ufo("B.ufo", &[("a", &arch("-110,0 0,0cs 60,0ls 130,0"))]);
    sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
    sandbox.run("check Family.designspace --select tiny-segment").exits(0);
}

#[test]
fn a_step_or_a_hook_of_six_units_in_a_curve() {
    let step = ["a step of 6 in a smooth stretch"];
    assert_eq!(found("tiny-segment", &arch("-110,0 0,0c 0,6l 110,6")), step);
    assert!(found("tiny-segment", &arch("-110,0 0,0c 0,7l 110,7")).is_empty());
    let hook = arch("-110,0 0,0c -2,1l -4,3l 110,3");
    assert_eq!(found("tiny-segment", &hook), ["a step of 3 in a smooth stretch"]);
    let quadratic = "-200,-200l -200,-50 -60,0 -15,0 0,0q 0,6l 15,6 60,6 200,-50 200,-200q";
    assert_eq!(found("tiny-segment", quadratic), step);
    let between_lines = "0,0l 0,100l 200,100l 200,106l 400,106l 400,0l";
    assert!(found("tiny-segment", between_lines).is_empty());
}

#[test]
fn a_shoulder_whose_radius_jumps_up_and_down_at_implied_nodes() {
    // Between legs of one length, a quadratic's curvature goes as the sine of the turn at its handle.
    let shoulder = |turns: [f64; 2]| {
        let (mut at, mut heading) = (Point::ZERO, 0.0_f64);
        let mut points = "0,0l".to_owned();
        for step in 0..6 {
            at += Vec2::from_angle(heading.to_radians()) * 30.0;
            heading += turns[step % 2];
            points += &format!(" {:.2},{:.2}", at.x, at.y);
        }
        at += Vec2::from_angle(heading.to_radians()) * 30.0;
        found("lump", &format!("{points} {:.2},{:.2}q 0,300l", at.x, at.y))
    };
    let faceted = shoulder([21.0, 3.0]);
    assert!(!faceted.is_empty() && faceted.iter().all(|m| m.contains("implied")), "{faceted:?}");
    assert!(shoulder([15.0, 9.0]).is_empty());
}

#[test]
fn a_curve_that_misses_the_upright_of_its_stem() {
    let stem = |handle: &str, foot: &str| {
        found("tilted-extreme", &format!("300,700l 160,700 {handle} 100,530cs {foot}l 300,0l"))
    };
    assert_eq!(stem("99,640", "100,0"), ["a handle misses upright by 1"]);
    assert!(stem("100,640", "100,0").is_empty());
    assert!(stem("101,640", "95,0").is_empty(), "it follows a taper");
}

#[test]
fn a_lump_a_flat_spot_or_a_faceted_arc() {
    let facets = "0,0q 400,0l 395,55 385,90 290,185 255,195 145,195 110,185 15,90 5,55";
    assert!(found("lump", facets).len() >= 2);
    let even = "0,0q 400,0l 400,83 283,200 117,200 0,83";
    assert!(found("lump", even).is_empty());
    let extreme = found("lump", "0,0l 600,0l 600,300 300,300 0,260q");
    assert!(extreme.len() == 1 && extreme[0].contains("at an implied node"), "{extreme:?}");
    let flat = found(
        "lump",
        "-300,-260l -300,-120 -180,0 -40,0cs -15,0 15,0 40,0cs 180,0 300,-120 300,-260c",
    );
    assert!(flat.len() == 1 && flat[0].contains("a flat spot"), "{flat:?}");
    let rounded_corner = "0,0l 300,0l 300,170ls 300,190 290,200 270,200cs 0,200l";
    assert!(found("lump", rounded_corner).is_empty());
}

#[test]
fn an_extreme_that_misses_level_or_upright() {
    assert_eq!(
        found("tilted-extreme", &arch("-110,-1 0,0cs 110,1")),
        ["a handle misses level by 1"]
    );
    let upright = "-200,200l -90,200 0,110 0,0cs -1,-110 -90,-200 -200,-200c";
    assert_eq!(found("tilted-extreme", upright), ["a handle misses upright by 1"]);
    assert!(found("tilted-extreme", &arch("-110,0 0,0cs 110,0")).is_empty());
    assert!(found("tilted-extreme", &arch("-110,-11 0,0cs 110,11")).is_empty());
}

#[test]
fn they_are_opt_in_and_a_run_without_them_says_so() {
    let sandbox = Sandbox::with(&[]);
    sandbox
        .ufo("Font.ufo", &[("a", &arch("-100,0 0,0c 100,-7")), ("b", &arch("-110,0 0,0cs 110,0"))]);
    sandbox.run("check Font.ufo").exits(0).says("--select recommended also finds");
    sandbox.run("check Font.ufo --select default").exits(0);
    let ran = sandbox.run("check Font.ufo --select recommended").exits(1).says("slight-corner a");
    assert!(!ran.out.contains("also finds"));
}

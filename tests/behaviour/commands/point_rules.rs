//! The rules of `points`, and what each must pass over.

use super::recommended_rules::{arch, found};
use crate::sandbox::{JUMP, Sandbox};

const CROOKED: &str = "100,0l 180,0l 182,700l 100,700l";
const BOWL: &str = "0,0l 200,0l 330,130 330,370 200,500c 0,500l";

/// How many findings `rule` has in a family of one glyph.
fn in_family(rule: &str, masters: &[&str]) -> u64 {
    let sandbox = Sandbox::with(&[]);
    let names = Vec::from_iter((0..masters.len()).map(|number| format!("{number}.ufo")));
    for (name, points) in names.iter().zip(masters) {
        sandbox.ufo(name, &[("a", points), ("marked", JUMP)]);
    }
    sandbox.designspace("A.designspace", &Vec::from_iter(names.iter().map(String::as_str)));
    let ran = sandbox.run(&format!("check A.designspace --glyphs a --select {rule} --format json"));
    ran.json()["summary"]["findings"].as_u64().unwrap()
}

#[test]
fn a_line_that_misses_upright_or_level() {
    assert_eq!(found("crooked-line", CROOKED), ["the line after the node misses upright by 2"]);
    assert_eq!(found("crooked-line", "0,0m 300,1l"), ["the line after the node misses level by 1"]);
    for (what, points) in [
        ("a slant", "100,0l 180,0l 183,700l 100,700l"),
        ("a stem that leans", "100,0l 180,0l 182,700l 102,700l"),
        ("a taper", "100,0l 180,0l 178,700l 102,700l"),
        ("a short side at an italic angle", "0,0l 400,0l 402,10l 0,10l"),
        ("an ink trap", "0,0l 80,0l 80,400l 79,550l 120,500 200,450 300,450c 300,700l 0,700l"),
        ("the side of a star", "0,0l 60,1l 70,90l -30,70l"),
        ("under other ink", &format!("{CROOKED} | 150,-50l 600,-50l 600,750l 150,750l")),
    ] {
        assert!(found("crooked-line", points).is_empty(), "{what}");
    }
    assert_eq!(in_family("crooked-line", &[CROOKED, &CROOKED.replace("182", "180")]), 1);
    assert_eq!(in_family("crooked-line", &[CROOKED, &CROOKED.replace("182", "200")]), 0);
}

#[test]
fn a_curve_without_a_node_at_its_extreme() {
    // At t = ½ a cubic has gone three quarters as far as its handles.
    assert_eq!(
        found("missing-extreme", BOWL),
        ["no node at the extreme 297.5,250, which lies 97.5 past both ends of the curve"]
    );
    assert_eq!(found("missing-extreme", &BOWL.replace("330", "203")).len(), 1);
    assert!(found("missing-extreme", &BOWL.replace("330", "202")).is_empty());
    let tip = "0,0l 200,200ls 207,207 207,221 200,228cs 0,428l";
    assert!(found("missing-extreme", tip).is_empty(), "a rounded corner");
    let end = "0,0l 280,0ls 295,0 295,20 280,20cs 0,20l";
    assert_eq!(found("missing-extreme", end).len(), 1, "a round end");
    let buried = format!("{BOWL} | 250,0l 400,0l 400,500l 250,500l");
    assert!(found("missing-extreme", &buried).is_empty());
}

#[test]
fn an_italic_o_may_have_its_nodes_at_its_slanted_extremes() {
    let oval = |slant: f64| {
        let upright = "200,0cs 200,140 110,250 0,250cs -110,250 -200,140 -200,0cs \
                       -200,-140 -110,-250 0,-250cs 110,-250 200,-140";
        let skew = |word: &str| {
            let (x, rest) = word.split_once(',').unwrap();
            let y: f64 = rest.trim_end_matches("cs").parse().unwrap();
            format!("{},{rest} ", (x.parse::<f64>().unwrap() + slant * y).round())
        };
        found("missing-extreme", &String::from_iter(upright.split_whitespace().map(skew)))
    };
    assert!(oval(0.2).is_empty());
    assert_eq!(oval(0.8).len(), 2, "no italic leans so far");
}

#[test]
fn a_node_that_the_outline_does_without() {
    assert_eq!(found("needless-point", "0,0l 100,0l 200,0l 200,0l 200,500l 0,500l").len(), 2);
    // The halves of 0,0 0,160 160,320 320,320.
    assert_eq!(
        found("needless-point", "0,0m 0,80 40,160 100,220cs 160,280 240,320 320,320c").len(),
        1
    );
    for (what, points) in [
        ("an extreme", "0,0m 30,60 75,90 120,90cs 165,90 210,60 240,0c"),
        ("the middle of an S", "0,0m 100,0 150,50 200,100cs 250,150 300,200 400,200c"),
        ("the end of a rounded corner", "0,0m 0,5 3,9 8,11cs 20,16 40,20 60,20c"),
    ] {
        assert!(found("needless-point", points).is_empty(), "{what}");
    }
}

#[test]
fn a_contour_of_one_point() {
    for points in ["50,-200l", "50,-200m", "50,-200", "50,-200l 50,-200l"] {
        assert_eq!(found("stray-point", points), ["a contour of one point, which draws nothing"]);
    }
    assert_eq!(in_family("stray-point", &["5,5l 5,5l 5,5l", "0,0l 90,0l 0,90l"]), 0);

    let sandbox = Sandbox::with_glyph("50,-200m");
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = 'a'\nat = [50, -200]");
    sandbox.run("check Font.ufo --select stray-point --no-config").exits(1);
    sandbox.run("check Font.ufo --select stray-point").exits(0);
}

#[test]
fn a_mark_that_is_missing_or_on_a_corner() {
    let (unmarked, corner) = (arch("-110,0 0,0c 110,0"), arch("-110,0 0,0cs 100,-100"));
    assert_eq!(found("wrong-mark", &unmarked), ["looks smooth, but is not marked smooth"]);
    assert_eq!(found("wrong-mark", &corner), ["marked smooth, but is a corner that turns 45°"]);
    assert!(found("wrong-mark", &arch("-110,0 0,0cs 100,-10")).is_empty(), "a kink");
    assert!(found("wrong-mark", &arch("-110,0 0,0cs 4,-1")).is_empty(), "rounding");
    assert!(found("wrong-mark", "0,0l 100,0l 200,0l 0,90l").is_empty(), "between lines");
    Sandbox::with_glyph(&unmarked).run("check Font.ufo --select wrong-mark").exits(0);

    assert_eq!(in_family("wrong-mark", &[&unmarked, &unmarked]), 2);
    assert_eq!(in_family("wrong-mark", &[&unmarked, &arch("-110,0 0,0c 100,-50")]), 0);
    let (smooth, slipped) = (arch("-110,0 0,0cs 110,0"), arch("-110,0 0,0cs 100,-36"));
    assert_eq!(in_family("wrong-mark", &[&smooth, &slipped]), 1);
    assert_eq!(in_family("wrong-mark", &[&smooth, &smooth, &slipped]), 0);
}

#[test]
fn each_finds_the_sample_glyph_named_for_it_and_no_other() {
    let report = Sandbox::with(&["Points.ufo"]).run("check . --select points --format json").json();
    let findings = report["findings"].as_array().unwrap();
    assert!(findings.len() == 5 && findings.iter().all(|f| f["rule"] == f["glyph"]), "{report}");
}

#[test]
fn the_summary_counts_the_joins_that_want_a_mark() {
    let sandbox = Sandbox::with(&[]);
    let (unmarked, lines) = (arch("-110,0 0,0c 110,0"), "0,0l 100,0l 200,0l 0,90l");
    let marked = arch("-110,0 0,0cs 110,0");
    sandbox.ufo("Font.ufo", &[("a", &unmarked), ("b", &unmarked), ("c", &marked), ("d", lines)]);
    sandbox.run("check Font.ufo").exits(0).says("Passed over 2 smooth-looking joins");
    assert_eq!(sandbox.run("check Font.ufo --format json").json()["summary"]["unmarked_joins"], 2);
}

#[test]
fn they_are_opt_in_and_an_older_baseline_goes_on_passing() {
    let sandbox = Sandbox::with_glyph(CROOKED);
    for (rules, code) in [("default", 0), ("recommended", 0), ("points", 1), ("all", 1)] {
        sandbox.run(&format!("check Font.ufo --select {rules}")).exits(code);
    }
    sandbox.write("old.json", r#"{"version": 1, "edition": 2, "findings": []}"#);
    let check = "check Font.ufo --baseline old.json --select";
    sandbox.run(&format!("{check} all")).exits(0).says("predates");
    sandbox.run(&format!("{check} all,points")).exits(1);

    sandbox.run("check Font.ufo --select all --write-baseline old.json").exits(0);
    sandbox.run(&format!("{check} points")).exits(0);
    sandbox.ufo("Font.ufo", &[("a", CROOKED), ("b", CROOKED)]);
    sandbox.run(&format!("{check} all")).exits(1).says("crooked-line b");
}

#[test]
fn a_new_project_selects_them() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.run("init").exits(0);
    sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", "50,-200l"), ("c", CROOKED)]);
    sandbox.run("check").exits(1).says("stray-point b").says("crooked-line c");
}

#[test]
fn every_output_takes_findings_that_are_at_no_join() {
    let sandbox = Sandbox::with_glyph(
        "50,-200l | 7,7m | 0,0m 0,0l 300,1l 300,1l | 0,99m 50,199 90,199 140,99c",
    );
    let check = "check Font.ufo --select points --ignore needless-point";
    for format in ["text", "github", "markdown", "sarif"] {
        sandbox.run(&format!("{check} --format {format}")).exits(1).says("stray-point");
    }
    let report = sandbox.run(&format!("{check} --format json")).json();
    let place =
        |f: &serde_json::Value| format!("{}:{} {},{}", f["contour"], f["point"], f["x"], f["y"]);
    let mut places = Vec::from_iter(report["findings"].as_array().unwrap().iter().map(place));
    places.sort();
    assert_eq!(places, ["0:0 50.0,-200.0", "1:0 7.0,7.0", "2:1 0.0,0.0", "3:0 0.0,99.0"]);
    for output in ["a.html", "a.svg", "a.png"] {
        sandbox.run(&format!("proof Font.ufo --select points -o {output}")).exits(0);
    }
}

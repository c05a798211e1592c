//! Which findings `check` lists, in what order, and which it drops.

use crate::sandbox::{JUMP, Sandbox};

const CLOSE: &str = "400,-400l -400,-400l";

fn family(first: &[(&str, &str)], second: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("A.ufo", first);
    sandbox.ufo("B.ufo", second);
    sandbox.designspace("Family.designspace", &["A.ufo", "B.ufo"]);
    sandbox
}

/// Marked smooth in the second master alone, with a kink of 18.9° halfway.
fn half_marked() -> Sandbox {
    let first = format!("-100,-100l -80,-30 -30,0 0,0c 90,0 150,-40 200,-100c {CLOSE}");
    let second = format!("-100,-150l -100,-100 -72,-54 0,0cs 24,18 100,20 200,-100c {CLOSE}");
    family(&[("a", &first), ("b", JUMP)], &[("a", &second), ("b", JUMP)])
}

#[test]
fn a_kink_between_masters_is_found_where_only_one_has_the_mark() {
    half_marked().run("check . --select interpolation-kink").exits(1).says("turns 18.9°, halfway");
}

#[test]
fn a_baseline_from_before_such_kinks_were_found_still_passes() {
    let sandbox = half_marked();
    sandbox.run("check . --write-baseline known.json").exits(0);
    let without_kinks = |edition: &str| {
        let text = sandbox.text("known.json");
        let rows: Vec<&str> = text
            .lines()
            .filter(|line| line.contains(r#""rule":"curvature-jump""#))
            .map(|line| line.trim_end_matches(','))
            .collect();
        format!("{{\"version\": 1, {edition}\"findings\": [{}]}}", rows.join(","))
    };
    let (old, new) = (without_kinks(""), without_kinks("\"edition\": 2, "));
    sandbox.write("old.json", old);
    sandbox.write("new.json", new);
    sandbox.run("check . --baseline old.json").exits(0).says("1 are of kinds that it predates");
    sandbox.run("check . --baseline new.json").exits(1).says("interpolation-kink");
    // Recording a part of the fonts must not end the excuse for the rest.
    sandbox.run("check . --glyphs b --write-baseline old.json").exits(0);
    sandbox.run("check . --baseline old.json").exits(0).says("predates");
    sandbox.run("check . --write-baseline old.json").exits(0);
    assert!(
        sandbox.text("old.json").lines().skip(1).eq(sandbox.text("known.json").lines().skip(1))
    );
    assert!(sandbox.text("old.json").lines().next().unwrap().contains("interpolation-kink"));
}

#[test]
fn a_project_that_selects_all_rules_is_not_turned_red_by_new_ones() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    sandbox.write("old.json", r#"{"version": 1, "findings": []}"#);
    let check = "check Faults.ufo --glyphs slight-corner --baseline old.json --select";
    sandbox.run(&format!("{check} all")).exits(0).says("predates");
    sandbox.run(&format!("{check} recommended")).exits(1);
}

#[test]
fn a_small_kink_is_in_the_first_screenful_beside_many_large_jumps() {
    let jumps: Vec<(String, String)> = (0..30)
        .map(|index| {
            (
                format!("o{index}"),
                format!("-300,-600m -300,-300 -180,0 0,0cs 180,0 300,-{} 300,-270c", 70 + index),
            )
        })
        .collect();
    let with = |kink: &'static str| {
        jumps
            .iter()
            .map(|(name, points)| (&name[..], &points[..]))
            .chain([("dot", kink)])
            .collect::<Vec<_>>()
    };
    let sandbox = family(
        &with("0,40m 5,55 15,60 25,60cs 55,60 70,50 75,40c"),
        &with("-5,20m -5,35 1,45 25,60cs 33,65 60,60 75,40c"),
    );
    let out = sandbox.run("check .").exits(1).says("interpolation-kink dot").says("turns 16").out;
    assert!(
        out.contains("more. List them") && out.matches("curvature-jump o").count() == 12,
        "{out}"
    );
}

#[test]
fn a_kink_comes_before_a_jump_of_like_size() {
    let sandbox = Sandbox::with(&[]);
    let kink = "-100,-200m -100,-100 -60,0 0,0cs 60,-4 100,-25 100,-90c";
    sandbox.ufo("Font.ufo", &[("jump", JUMP), ("kinked", kink)]);
    let out = sandbox.run("check Font.ufo").exits(1).out;
    assert!(out.find("kink kinked").unwrap() < out.find("curvature-jump jump").unwrap(), "{out}");
}

#[test]
fn repeats_of_one_drawing_share_a_line_for_people_and_not_for_programs() {
    let sandbox = Sandbox::with(&[]);
    let mirrored = "600,-200m 600,-100 560,0 500,0cs 440,0 400,-25 400,-90c";
    let accented = format!("{JUMP} | 0,300l 50,400l 90,300l");
    let other = JUMP.replace("-25", "-26");
    sandbox.ufo(
        "Font.ufo",
        &[
            ("a", JUMP),
            ("b", JUMP),
            ("c", mirrored),
            ("d", &accented),
            ("e", JUMP),
            ("f", JUMP),
            ("g", &other),
        ],
    );
    for format in ["text", "markdown", "github"] {
        let out = sandbox
            .run(&format!("check Font.ufo --format {format}"))
            .exits(1)
            .says("also in b, c, d, e, f")
            .out;
        assert_eq!(out.matches("radius 54").count(), 2, "{out}");
        assert!(out.contains("7 findings") && !out.contains(" more"), "{out}");
    }
    let json = sandbox.run("check Font.ufo --format json").json();
    let sarif = sandbox.run("check Font.ufo --format sarif").json();
    assert_eq!(json["findings"].as_array().unwrap().len(), 7);
    assert_eq!(sarif["runs"][0]["results"].as_array().unwrap().len(), 7);
    sandbox.run("check Font.ufo --write-baseline known.json").says("holds 7 findings");
}

#[test]
fn a_long_list_is_cut_the_same_way_by_any_number_of_threads() {
    let points: Vec<(String, String)> = (0..1500)
        .map(|index| {
            (format!("g{index}"), JUMP.replace("100,-90c", &format!("100,-{}c", 90 + index % 750)))
        })
        .collect();
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        "Font.ufo",
        &points.iter().map(|(name, points)| (&name[..], &points[..])).collect::<Vec<_>>(),
    );
    let [one, four] =
        [1, 4].map(|jobs| sandbox.run(&format!("check Font.ufo --limit 2 --jobs {jobs}")).out);
    assert!(
        one == four && one.contains("1,496 more") && one.matches("also in").count() == 2,
        "{one}"
    );
}

#[test]
fn findings_below_a_visibility_are_dropped_and_their_entries_are_not_stale() {
    let sandbox = Sandbox::with(&["Sizes.ufo"]);
    let count = |flags: &str| {
        sandbox.run(&format!("check Sizes.ufo --format json{flags}")).json()["summary"].clone()
    };
    // The radii differ 2.57 times, and the largest arch has chords of 311 units.
    let largest = sandbox.run("check Sizes.ufo --format json").json()["findings"][0]["visibility"]
        .as_f64()
        .unwrap();
    let severity = (347.14_f64 / 135.0).ln();
    assert!((largest - severity / (1.0 + severity) * 0.3111).abs() < 1e-3, "{largest}");
    assert!(count("")["findings"] == 3 && count(" --min-visibility 0.03")["findings"] == 2);
    sandbox.run("check Sizes.ufo --write-baseline known.json").exits(0);
    sandbox.write("glyphfair.toml", "min-visibility = 0.1");
    let summary = count(" --baseline known.json");
    assert!(summary["baselined"] == 1 && summary["stale"] == 0 && count("")["findings"] == 1);
    sandbox.run("check Sizes.ufo --min-visibility 0.2").exits(0);
    sandbox.run("check Sizes.ufo --min-visibility=-1").exits(2).says("is not a visibility");
}

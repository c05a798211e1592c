use serde_json::Value;

use crate::judge::{Join, joins};
use crate::readers::binary_paths;
use crate::sandbox::{JUMP, Sandbox, glif};

fn findings(sandbox: &Sandbox, line: &str) -> Vec<Value> {
    sandbox.run(&format!("check {line} --format json")).json()["findings"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn a_finding_has_its_place_line_and_radii() {
    let sandbox = Sandbox::with_glyph(JUMP);
    let before = sandbox.files();
    let found = findings(&sandbox, "Font.ufo");
    let figures = ["contour", "point", "x", "y", "radius_in", "radius_out", "mismatch", "line"]
        .map(|key| found[0][key].as_f64().unwrap());
    assert_eq!((found.len(), figures), (1, [0., 3., 0., 0., 54., 216., 0.75, 8.]));
    assert_eq!(found[0]["file"], "Font.ufo/glyphs/0.glif");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn each_rule_finds_the_glyph_named_for_it_and_no_other() {
    let sandbox = Sandbox::with(&["Faults.ufo", "between"]);
    let rules = |flags: &str| {
        let mut found: Vec<_> = findings(&sandbox, &format!(".{flags}"))
            .iter()
            .map(|f| (f["rule"].to_string(), f["glyph"].to_string()))
            .collect();
        found.sort();
        // Facets have jumps at their implied nodes too.
        found.retain(|(rule, glyph)| (&rule[..], &glyph[..]) != ("\"implied-jump\"", "\"lump\""));
        assert!(found.iter().all(|(rule, glyph)| rule == glyph), "{found:?}");
        found.into_iter().map(|(rule, _)| rule.replace('"', "")).collect::<Vec<_>>()
    };
    assert_eq!(rules(""), ["curvature-jump", "interpolation-kink", "kink", "retracted-handle"]);
    let mut every = rules(" --select all --ignore points");
    every.dedup();
    assert_eq!(every.len(), 13);
    assert_eq!(rules(" --select kink,line-jump --ignore kink"), ["line-jump"]);
    sandbox.run("check . --select kinks").exits(2).says("did you mean `kink`");
}

#[test]
fn the_summary_counts_joins_as_an_independent_reader_does() {
    let sandbox = Sandbox::with(&[
        "Sample.ttf",
        "SampleCID.otf",
        "SampleWithMetadata.woff2",
        "SampleShared.ttc",
    ]);
    for (name, like) in [
        ("Sample.ttf", "Sample.ttf"),
        ("SampleCID.otf", "SampleCID.otf"),
        ("SampleWithMetadata.woff2", "Sample.ttf"),
        ("SampleShared.ttc", "Sample.ttf"),
    ] {
        let curves: Vec<Join> = binary_paths(&sandbox.bytes(like))
            .iter()
            .flat_map(joins)
            .filter(Join::is_curve)
            .collect();
        let summary =
            &sandbox.run(&format!("check {name} --format json")).exits(1).json()["summary"];
        assert_eq!(summary["curve_joins"], curves.len(), "{name}");
        assert_eq!(
            summary["continuous"],
            curves.iter().filter(|join| join.is_continuous()).count(),
            "{name}"
        );
    }
}

#[test]
fn moving_reversing_or_restarting_a_glyph_changes_no_finding() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        "Font.ufo",
        &[
            ("plain", "-100,-200l -100,-100 -60,0 0,0cs 60,0 100,-25 100,-90c"),
            ("moved", "9900,-200l 9900,-100 9940,0 10000,0cs 10060,0 10100,-25 10100,-90c"),
            ("reversed", "100,-90l 100,-25 60,0 0,0cs -60,0 -100,-100 -100,-200c"),
            ("restarted", "-60,0 0,0cs 60,0 100,-25 100,-90c -100,-200l -100,-100"),
        ],
    );
    let found = findings(&sandbox, "Font.ufo");
    assert!(
        found.len() == 4
            && found
                .iter()
                .all(|f| f["mismatch"] == 0.75 && f["visibility"] == found[0]["visibility"])
    );
}

#[test]
fn a_base_is_reported_once_whatever_uses_it() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        "Font.ufo",
        &["a", "b", "c", "d", "e", "f"].map(|name| (name, if name == "a" { JUMP } else { "" })),
    );
    (1..6).for_each(|file| {
        sandbox.replace(
            &format!("Font.ufo/glyphs/{file}.glif"),
            "<outline>",
            "<outline><component base=\"a\"/>",
        )
    });
    // With a contour of its own, a glyph that uses the base is looked at too.
    sandbox.write(
        "Font.ufo/glyphs/5.glif",
        glif("f", "500,0l 600,0 700,50 700,100cs 700,300 600,400 500,400c")
            .replace("<outline>", "<outline><component base=\"a\"/>"),
    );
    let mut found: Vec<_> = findings(&sandbox, "Font.ufo")
        .iter()
        .map(|finding| (finding["glyph"].to_string(), finding["x"].as_f64()))
        .collect();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    assert_eq!(found, [("\"a\"".into(), Some(0.0)), ("\"f\"".into(), Some(700.0))]);
    // In a binary, too, where components are resolved for other purposes.
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    assert!(!findings(&sandbox, "Sample.ttf --glyphs o --select all").is_empty());
    assert!(findings(&sandbox, "Sample.ttf --glyphs oacute,nested --select all").is_empty());
}

#[test]
fn the_same_jump_in_a_larger_curve_comes_first() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        "Font.ufo",
        &[("small", JUMP), ("large", "-300,-600m -300,-300 -180,0 0,0cs 180,0 300,-75 300,-270c")],
    );
    sandbox.run("check Font.ufo --limit 1").exits(1).says("curvature-jump large").says("1 more");
}

#[test]
fn what_check_says_smooth_fixes_is_what_it_fixes() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    sandbox.write("glyphfair.toml", "max-shift = 0.3");
    let place = |join: &Value| ["glyph", "contour", "point"].map(|key| join[key].to_string());
    let mut promised: Vec<_> = findings(&sandbox, "Sample.ufo")
        .iter()
        .filter(|finding| finding["fixable"] == false)
        .map(place)
        .collect();
    let report = sandbox.run("smooth Sample.ufo --in-place --verbose --format json").json();
    let mut left: Vec<_> = report["fonts"][0]["left_joins"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|join| join["reason"] != "line")
        .map(place)
        .collect();
    let mut remaining: Vec<_> = findings(&sandbox, "Sample.ufo").iter().map(place).collect();
    [&mut promised, &mut left, &mut remaining].into_iter().for_each(|list| list.sort());
    assert!(!left.is_empty() && left == promised && left == remaining);
}

#[test]
fn glyphs_are_chosen_by_name_glob_or_code_point() {
    let sandbox = Sandbox::with(&["Sample.ufo", "Sample.otf"]);
    for font in ["Sample.ufo", "Sample.otf"] {
        let mut names: Vec<_> = findings(
            &sandbox,
            &format!("{font} --glyphs *.italic,U+006E-006F,{{s,c}} --exclude e*,c"),
        )
        .iter()
        .map(|f| f["glyph"].to_string())
        .collect();
        names.sort();
        names.dedup();
        assert_eq!(names.join("").replace('"', " "), " n  o  o.italic  s ");
        sandbox.run(&format!("check {font} --glyphs typo")).exits(2).says("no glyph matches typo");
    }
}

#[test]
fn a_tolerance_of_zero_means_what_it_does_to_smooth() {
    let sandbox = Sandbox::with(&["Sample.otf"]);
    let smoothed = sandbox.run("smooth Sample.otf --in-place --tolerance 0 --format json").json();
    let checked = sandbox.run("check Sample.otf --tolerance 0 --format json").json();
    assert_eq!(checked["summary"]["continuous"], smoothed["fonts"][0]["continuous_after"]);
}

use crate::sandbox::{JUMP, Sandbox, finish};

const CHECK: &str = "check Font.ufo --baseline known.json";

fn recorded(glyphs: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", glyphs);
    sandbox.run("check Font.ufo --write-baseline known.json").exits(0);
    sandbox.run(CHECK).exits(0);
    sandbox
}

#[test]
fn any_number_of_findings_fails_and_with_a_baseline_only_a_new_one() {
    for count in [101, 256, 10_000] {
        let contours = vec![JUMP; count].join("|");
        let sandbox = recorded(&[("a", &contours)]);
        sandbox.run("check Font.ufo --limit 0").exits(1);
        sandbox.ufo("Font.ufo", &[("a", &contours), ("b", JUMP)]);
        sandbox.run(CHECK).exits(1).says("curvature-jump b").says("1 new finding in");
    }
}

#[test]
fn it_survives_respacing_renumbering_and_another_directory() {
    let sandbox = recorded(&[("a", "-100,-200l -100,-100 -60,0 0,0cs 60,0 100,-25 100,-90c")]);
    sandbox.ufo(
        "Font.ufo",
        &[
            ("b", "0,0l 5,5l 9,0l"),
            ("a", "0,0l 5,5l 9,0l | 440,0 500,0cs 560,0 600,-25 600,-90c 400,-200l 400,-100"),
        ],
    );
    finish(sandbox.command().current_dir(sandbox.path("Font.ufo/glyphs")).args([
        "check",
        "..",
        "--baseline",
        "../../known.json",
    ]))
    .exits(0);
    sandbox.run("check Font.ufo/glyphs/1.glif --baseline known.json").exits(0);
}

#[test]
fn only_a_clearly_worse_finding_fails() {
    let sandbox = recorded(&[("a", JUMP)]);
    for (handle, code) in [("100,-24", 0), ("100,-40", 0), ("100,-10", 1)] {
        sandbox.ufo("Font.ufo", &[("a", &JUMP.replace("100,-25", handle))]);
        sandbox.run(CHECK).exits(code);
    }
}

#[test]
fn stale_entries_are_counted_and_dropped_but_unchecked_ones_kept() {
    let sandbox = recorded(&[("a", JUMP), ("b", JUMP), ("c", JUMP)]);
    sandbox.ufo("Font.ufo", &[("a", &JUMP.replace("0,0cs", "20,0cs")), ("b", JUMP)]);
    let summary = &sandbox.run(&format!("{CHECK} --format json")).exits(0).json()["summary"];
    assert_eq!((&summary["stale"], &summary["baselined"]), (&2.into(), &1.into()));
    sandbox.run("check Font.ufo --glyphs a --write-baseline known.json").exits(0);
    let expected = "{\"version\": 1, \"rules\": [\"curvature-jump\",\"interpolation-kink\",\"kink\",\"retracted-handle\"], \"findings\": [\n{\"font\":\"Font.ufo\",\"glyph\":\"b\",\"rule\":\"curvature-jump\",\"y\":0.0,\"x\":100.0,\"severity\":1.386}\n]}\n";
    assert_eq!(sandbox.text("known.json"), expected);
}

#[test]
fn a_version_1_file_keeps_opening() {
    let sandbox = Sandbox::with(&["Sample.ufo", "settings"]);
    sandbox
        .run("check Sample.ufo --glyphs o,n --baseline settings/baseline-version-1.json")
        .exits(0)
        .says("excuses 10");
}

#[test]
fn a_rule_that_it_was_not_written_with_is_excused_until_it_is_asked_for_or_recorded() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    let run = |flags: &str| sandbox.run(&format!("check Faults.ufo {flags}"));
    run("--select all --ignore lump --write-baseline known.json").exits(0);
    run("--select all --baseline known.json").exits(0).says("predates");
    run("--select all,lump --baseline known.json").exits(1).says("lump");
    // Neither a part of the font nor other rules change what it was written with.
    let known = sandbox.text("known.json");
    run("--select all --glyphs kink --write-baseline known.json").exits(0);
    run("--select kink --write-baseline known.json").exits(0);
    assert_eq!(sandbox.text("known.json"), known);
    sandbox.replace("known.json", "\"rules\": [", "\"rules\": [\"lump\",\"from-a-later-release\",");
    run("--select all --baseline known.json").exits(1).says("lump");
    run("--select lump --write-baseline known.json").exits(0);
    assert!(!run("--select all --baseline known.json").exits(0).out.contains("predates"));
    assert!(sandbox.text("known.json").contains("from-a-later-release"));
}

#[test]
fn the_marks_of_older_files_stand_for_lists_of_rules() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    let rules = ["line-jump", "lump", "wrong-mark"];
    for (marks, codes) in [
        ("", [1, 0, 0]),
        (r#""edition": 2,"#, [1, 1, 0]),
        (r#""points": true,"#, [1, 0, 1]),
        (r#""edition": 2, "points": true,"#, [1, 1, 1]),
    ] {
        sandbox.write("old.json", format!(r#"{{"version": 1, {marks} "findings": []}}"#));
        for (rule, code) in rules.into_iter().zip(codes) {
            let others = glyphfair::Rule::ALL.iter().map(|rule| rule.id).filter(|&id| id != rule);
            let others = Vec::from_iter(others).join(",");
            let check =
                format!("check Faults.ufo --baseline old.json --select all --ignore {others}");
            sandbox.run(&check).exits(code);
        }
    }
}

#[test]
fn a_file_that_is_not_a_known_baseline_is_refused_and_kept() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.run(CHECK).exits(2).says("known.json");
    for (text, cause) in
        [("{\"version\": 2}", "version 2"), ("my notes", "not a glyphfair baseline")]
    {
        sandbox.write("known.json", text);
        sandbox.run(CHECK).exits(2).says(cause);
        sandbox.run("check Font.ufo --write-baseline known.json").exits(2);
        assert_eq!(sandbox.text("known.json"), text);
    }
}

#[test]
fn like_nodes_of_two_contours_are_told_apart() {
    let contours = [JUMP, &JUMP.replace("100,-25", "100,-60")];
    let sandbox = recorded(&[("a", &contours.join("|"))]);
    sandbox.ufo("Font.ufo", &[("a", &[contours[1], contours[0]].join("|"))]);
    sandbox.run(CHECK).exits(0);
}

#[test]
fn a_familys_entries_hold_however_its_masters_are_reached() {
    let sandbox = Sandbox::with(&["family"]);
    sandbox.run("check family --write-baseline known.json").exits(0);
    sandbox.copy(&sandbox.path("family/Sample.designspace"), "family/A.designspace");
    let known = sandbox.text("known.json");
    for font in
        ["family", "family/Sample.designspace", "family/Bold.ufo", "family/Bold.ufo/glyphs/o.glif"]
    {
        assert!(
            !sandbox
                .run(&format!("check {font} --baseline known.json"))
                .exits(0)
                .out
                .contains("Stale")
        );
        sandbox.run(&format!("check {font} --select kink --write-baseline known.json")).exits(0);
        assert_eq!(sandbox.text("known.json"), known);
    }
}

#[test]
fn recording_one_layer_or_location_keeps_the_others() {
    let sandbox = Sandbox::with(&["SampleVariable.ttf"]);
    sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", JUMP)]);
    sandbox.ufo("Other.ufo", &[("a", JUMP)]);
    sandbox.copy(&sandbox.path("Other.ufo/glyphs"), "Font.ufo/glyphs.back");
    sandbox.replace(
        "Font.ufo/layercontents.plist",
        "<array>",
        "<array><array><string>back</string><string>glyphs.back</string></array>",
    );
    let views = [
        "Font.ufo",
        "Font.ufo --layer back",
        "SampleVariable.ttf",
        "SampleVariable.ttf --location wght=700",
    ];
    for flag in ["--write-baseline", "--baseline"] {
        assert!(views.iter().all(|view| {
            !sandbox.run(&format!("check {view} {flag} known.json")).exits(0).out.contains("Stale")
        }));
    }
}

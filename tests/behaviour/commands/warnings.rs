//! What a run says beside its result, and to whom.

use crate::sandbox::{JUMP, Sandbox};

#[test]
fn a_dry_run_warns_as_the_real_one_does() {
    let edit = "edit Sample.ttf --glyph o --node 520,250 --move 0,4";
    for (command, dry) in
        [("smooth Sample.ttf", "--check"), ("smooth Sample.otf", "--check"), (edit, "--dry-run")]
    {
        let sandbox = Sandbox::with(&["Sample.ttf", "Sample.otf"]);
        let rehearsal = sandbox.run(&format!("{command} {dry}")).says("DSIG");
        assert_eq!(rehearsal.err, sandbox.run(&format!("{command} --in-place")).exits(0).err);
    }
}

#[test]
fn an_exclusion_that_matches_nothing_is_told() {
    let ran = Sandbox::with(&["Sample.otf"])
        .run("check Sample.otf --exclude o,oo")
        .says("--exclude oo matches");
    assert!(!ran.err.contains("--exclude o "));
}

#[test]
fn growth_of_over_a_tenth_is_told() {
    let sandbox = Sandbox::with(&["Sample.ttf", "Sample.otf"]);
    for name in ["Sample.ttf", "Sample.otf"] {
        let ran = sandbox.run(&format!("smooth {name} -o Out.otf --force")).exits(0);
        let has_grown = 10 * sandbox.bytes("Out.otf").len() > 11 * sandbox.bytes(name).len();
        assert_eq!(
            (ran.err.contains("the font grows by"), has_grown),
            (name == "Sample.ttf", name == "Sample.ttf")
        );
    }
}

#[test]
fn github_is_given_files_that_exist_and_all_that_it_requires() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.run("smooth Font.ufo -o Font.ufoz --tolerance 100").exits(0);
    sandbox.run("check Font.ufoz --format github").exits(1).says("::error file=Font.ufoz,title");
    let run = &sandbox.run("check Font.ufoz --format sarif").json()["runs"][0];
    let (result, rule) = (&run["results"][0], &run["tool"]["driver"]["rules"][0]);
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "Font.ufoz");
    assert!(
        ["startLine", "startColumn", "endLine", "endColumn"]
            .iter()
            .all(|key| place["region"][key].is_u64())
    );
    assert!(
        ["shortDescription", "fullDescription", "help"]
            .iter()
            .all(|key| rule[key]["text"].is_string())
    );
    assert!(result["partialFingerprints"]["primaryLocationLineHash"].is_string());
}

#[test]
fn the_smoothing_hook_leaves_built_fonts_alone() {
    let hooks = include_str!("../../../.pre-commit-hooks.yaml");
    let entry =
        hooks.lines().find_map(|line| line.trim().strip_prefix("entry: glyphfair smooth")).unwrap();
    let sandbox = Sandbox::with(&["Sample.ufo", "Sample.otf", "SampleVariable.ttf"]);
    sandbox.ufo("master_ufo/Built.ufo", &[("a", JUMP)]);
    let before = sandbox.files();
    sandbox.run(&format!("smooth{entry} . --max-shift none")).exits(0);
    let changed: Vec<_> =
        sandbox.files().into_iter().filter(|(name, bytes)| before[name] != *bytes).collect();
    assert!(!changed.is_empty() && changed.iter().all(|(name, _)| name.starts_with("Sample.ufo")));
}

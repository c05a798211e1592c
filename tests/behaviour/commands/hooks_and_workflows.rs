//! The pre-commit hooks and the GitHub workflows, as they are shipped.

use std::collections::BTreeSet;

use crate::readers::testdata;
use crate::sandbox::{JUMP, Sandbox};

/// The arguments that pre-commit runs `command` with: its entry's, and then the hook's `args`.
fn hook(command: &str) -> String {
    let hooks = include_str!("../../../.pre-commit-hooks.yaml");
    let hook = hooks.split(&format!("id: glyphfair-{command}")).nth(1).unwrap();
    let lines = hook.lines().map(str::trim).take_while(|line| !line.starts_with('-'));
    let words = lines
        .filter_map(|line| line.strip_prefix("entry: glyphfair ").or(line.strip_prefix("args: ")));
    Vec::from_iter(words.map(|words| words.trim_matches(['[', ']']))).join(" ")
}

#[test]
fn the_hooks_follow_the_configuration() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("sources/Font.ufo", &[("a", JUMP)]);
    sandbox.run("init").exits(0);
    sandbox.copy(&testdata("Sample.otf"), "fonts/Sample.otf");
    sandbox.ufo("archive/Old.ufo", &[("a", JUMP)]);
    sandbox.run(&hook("check")).exits(0).says("in 1 font");
    sandbox.run(&format!("{} fonts", hook("check"))).exits(1).says("Sample.otf");

    let before = sandbox.files();
    sandbox.run(&format!("{} --max-shift none", hook("smooth"))).exits(0);
    let changed = sandbox.files().into_iter().filter(|(name, bytes)| before[name] != *bytes);
    assert!(
        changed.map(|(name, _)| name).eq([std::path::Path::new("sources/Font.ufo/glyphs/0.glif")])
    );
}

#[test]
fn without_sources_the_hooks_search_and_leave_built_fonts_alone() {
    let sandbox = Sandbox::with(&["Sample.ufo", "Sample.otf", "SampleVariable.ttf"]);
    sandbox.ufo("master_ufo/Built.ufo", &[("a", JUMP)]);
    sandbox.run(&hook("check")).exits(1).says("in 4 fonts");
    let before = sandbox.files();
    sandbox.run(&format!("{} --max-shift none", hook("smooth"))).exits(0);
    let changed: Vec<_> =
        sandbox.files().into_iter().filter(|(name, bytes)| before[name] != *bytes).collect();
    assert!(!changed.is_empty() && changed.iter().all(|(name, _)| name.starts_with("Sample.ufo")));
}

#[test]
fn init_prints_the_workflow_of_the_manual() {
    let manual = include_str!("../../../docs/ci.md").replace('\r', "");
    let workflow = manual.split("```").find_map(|block| block.strip_prefix("yaml\n")).unwrap();
    assert!(workflow.starts_with("name:"));
    let printed = Sandbox::with_glyph(JUMP).run("init").exits(0).out.replace('\r', "");
    assert!(printed.ends_with(workflow), "{printed}");
}

#[test]
fn only_findings_without_a_line_have_fingerprints_and_they_differ() {
    let sandbox = Sandbox::with(&["Sample.ufo", "Sample.otf"]);
    for (font, has_fingerprints) in [("Sample.ufo", false), ("Sample.otf", true)] {
        let log = sandbox.run(&format!("check {font} --format sarif")).exits(1).json();
        let results = log["runs"][0]["results"].as_array().unwrap();
        let fingerprints = BTreeSet::from_iter(results.iter().filter_map(|result| {
            Some((
                result["ruleId"].as_str()?,
                result["partialFingerprints"]["primaryLocationLineHash"].as_str()?,
            ))
        }));
        assert_eq!(fingerprints.len(), if has_fingerprints { results.len() } else { 0 }, "{font}");
    }
}

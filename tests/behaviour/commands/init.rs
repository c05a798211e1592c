//! `glyphfair init`, and commands that take their sources from the configuration.

use crate::readers::testdata;
use crate::sandbox::{JUMP, Sandbox, finish};

fn project() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.copy(&testdata("family"), "sources");
    sandbox.copy(&testdata("Faults.ufo"), "sources/extra/Odd \"name\".ufo");
    sandbox.copy(&testdata("Sample.ufo"), "instance_ufo/Sample.ufo");
    sandbox.copy(&testdata("Sample.otf"), "fonts/Sample.otf");
    sandbox
}

#[test]
fn check_passes_at_once_and_then_fails_on_a_new_fault() {
    let sandbox = project();
    let before = sandbox.files();
    sandbox
        .run("init")
        .exits(0)
        .says("names 2 sources")
        .says("kinks = \"fix\"")
        .says("runs-on: ubuntu-latest");
    let mut after = sandbox.files();
    after.retain(|name, bytes| before.get(name) != Some(bytes));
    assert!(
        after.keys().eq(["glyphfair-baseline.json", "glyphfair.toml"].map(std::path::Path::new))
    );

    let summary = sandbox.run("check --format json").exits(0).json()["summary"].clone();
    assert!(
        summary["fonts"] == 2 && summary["baselined"].as_u64() > Some(10) && summary["stale"] == 0
    );
    sandbox.run("check --no-baseline").exits(1).says("slight-corner");
    finish(sandbox.command().current_dir(sandbox.path("fonts")).arg("check"))
        .exits(0)
        .says("../sources");

    sandbox.replace("sources/Bold.ufo/glyphs/o.glif", "x=\"428\" y=\"-12\"", "x=\"428\" y=\"-2\"");
    sandbox.run("check").exits(1).says("kink o");
}

#[test]
fn smooth_then_takes_the_sources_and_repairs_kinks() {
    let sandbox = project();
    sandbox.run("init").exits(0);
    let before = sandbox.files();
    sandbox.run("smooth --in-place").exits(0).says("kinks").says(" → ");
    sandbox.run("smooth --check").exits(0);
    let after = sandbox.files();
    let changed: Vec<_> = after.keys().filter(|name| after[*name] != before[*name]).collect();
    assert!(
        !changed.is_empty() && changed.iter().all(|name| name.starts_with("sources")),
        "{changed:?}"
    );
}

#[test]
fn it_overwrites_nothing_and_leaves_nothing_when_it_fails() {
    for name in ["glyphfair.toml", "glyphfair-baseline.json"] {
        let sandbox = project();
        sandbox.write(name, "mine");
        let before = sandbox.files();
        sandbox.run("init").exits(2).says(name).says("exists already");
        assert_eq!(sandbox.files(), before);
    }
    let sandbox = Sandbox::with(&["Sample.otf"]);
    sandbox.run("init").exits(2).says("no UFO, designspace or Glyphs source");
    sandbox.ufo("Font.ufo", &[("a", JUMP)]);
    sandbox.write("Font.ufo/glyphs/0.glif", "<glyph");
    let before = sandbox.files();
    let out = sandbox.run("init").exits(2).says("0.glif").says("nothing was kept").out;
    assert_eq!(out, "");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn it_takes_a_folder_and_without_sources_a_path_is_needed() {
    let sandbox = Sandbox::with(&["family"]);
    sandbox.run("check").exits(2).says("give a PATH");
    sandbox.run("init family").exits(0);
    sandbox.run("check --config family/glyphfair.toml").exits(0).says("family/Sample.designspace");
    sandbox.write("glyphfair.toml", "sources = [1]");
    sandbox.run("smooth --check").exits(2).says("sources: give paths in quotes");
}

const FILTER: &str = "--filter glyphfair.filters::SmoothFilter";

/// With an archive beside the sources, and these further files.
fn archived_project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for ufo in ["sources/A.ufo", "sources/B.ufo", "sources/My Italic.ufo", "archive/Old.ufo"] {
        sandbox.ufo(ufo, &[("a", JUMP)]);
    }
    sandbox.designspace("sources/Family.designspace", &["A.ufo", "B.ufo"]);
    sandbox.write("archive/config.yaml", "sources:\n  - Old.ufo\n");
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

fn configured_sources(sandbox: &Sandbox) -> Vec<String> {
    let text = sandbox.text("glyphfair.toml");
    let listed = text.lines().filter_map(|line| line.strip_prefix("    \"")?.strip_suffix("\","));
    listed.map(String::from).collect()
}

#[test]
fn the_sources_are_those_that_gftools_builds() {
    let (family, italic) = ("sources/Family.designspace", "sources/My Italic.ufo");
    let recipe = "recipe:\n  ../fonts/A.ttf:\n    - source: Family.designspace\n    - operation: buildVariable\n  B.woff2:\n    - source: ../fonts/A.ttf\n";
    let nested = "stat:\n  - sources: [../archive/Old.ufo]\nsources: ['Family.designspace', A.ufo] # upright\n";
    for (files, expected) in [
        (
            &[("sources/config.yaml", "sources:\n  - Family.designspace\nfamilyName: A\n")][..],
            &[family][..],
        ),
        (&[("sources/config.yaml", nested), ("config.yaml", "theme: dark\n")], &[family]),
        (&[("config.yml", "\u{feff}sources:\r\n- sources\\My Italic.ufo\r\n")], &[italic]),
        (
            &[
                ("sources/config-italic.yaml", "sources:\n- \"My Italic.ufo\""),
                ("sources/config.yaml", recipe),
            ],
            &[italic, family],
        ),
    ] {
        let sandbox = archived_project(files);
        assert_eq!(sandbox.run("init").exits(0).says(files[0].0).says("leaves out").err, "");
        assert_eq!(configured_sources(&sandbox), expected);
        sandbox.run("check").exits(0);
    }
}

#[test]
fn a_build_configuration_of_no_use_is_named_and_the_folder_is_searched() {
    let deep = format!("sources:\n{}x", "- ".repeat(100_000));
    for (text, words) in [
        ("sources:\n  - \"Family.designspace\n", "sources/config.yaml: line "),
        ("sources:\n  - Gone.glyphs\n", "sources/Gone.glyphs, which does not exist"),
        ("sources:\n  - made/Made.ufo\n", "git-ignored"),
        ("", "sources/config.yaml names no source"),
        ("sources:\u{a0}\n  - A.ufo\nfamilyName: A\n", "line 1 has a no-break space"),
        (&deep, "sources/config.yaml"),
    ] {
        let sandbox = archived_project(&[("sources/config.yaml", text), (".gitignore", "made\n")]);
        sandbox.ufo("sources/made/Made.ufo", &[("a", JUMP)]);
        sandbox.run("init").exits(0).says(words).says("names 3 sources.");
    }
}

#[test]
fn it_prints_the_step_that_this_build_needs() {
    let config = |more: &str| format!("sources:\n  - Family.designspace\n{more}");
    let steps = [
        format!("  extraFontmakeArgs: {FILTER}\n"),
        format!("add this to extraFontmakeArgs:\n\n  {FILTER}\n"),
        format!("buildOTF:\n\n  --filter ... {FILTER}\n"),
        "has it already".into(),
        format!("-o ttf --filter ... {FILTER}\n"),
        "  glyphfair smooth fonts/ --in-place\n".into(),
    ];
    let recipe =
        "recipe:\n  A.ttf:\n    - source: Family.designspace\n    - operation: buildVariable\n";
    for (file, text, expected) in [
        ("sources/config.yaml", config(""), &[0][..]),
        ("sources/config.yaml", config("extraFontmakeArgs: --keep-overlaps"), &[1]),
        ("sources/config.yaml", recipe.into(), &[2]),
        ("sources/config.yaml", config(&format!("extraFontmakeArgs: {FILTER}")), &[3]),
        ("sources/build.sh", "# not fontc\nfontmake Family.designspace".into(), &[4]),
        ("Makefile", "all:\n\tfontc sources/Family.designspace".into(), &[5]),
    ] {
        let out = archived_project(&[(file, &text)]).run("init").exits(0).out;
        let printed = Vec::from_iter((0..steps.len()).filter(|&step| out.contains(&steps[step])));
        assert_eq!(printed, expected, "{out}");
    }
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("It's.ufo", &[("a", JUMP)]);
    sandbox.run("init").exits(0).says(r"fontmake 'It'\''s.ufo' -o ttf").says(&steps[5]);
}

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
    sandbox.run("init").exits(0).says("names 2 sources").says("runs-on: ubuntu-latest");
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
    sandbox.run("init").exits(2).says("0.glif").says("nothing was kept");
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

//! `--since`, `proof OLD NEW`, and a baseline after a rename.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::readers::testdata;
use crate::sandbox::{JUMP, Sandbox, finish, glif};

/// [`JUMP`] with its node where the radii are equal.
const FAIR: &str = "-100,-200m -100,-100 -60,0 20,0cs 60,0 100,-25 100,-90c";
const BAR: &str = "0,0l 100,0l 100,500l 0,500l";

#[track_caller]
fn git(sandbox: &Sandbox, line: &str) {
    let mut git = Command::new("git");
    git.current_dir(sandbox.path("")).env("GIT_CONFIG_GLOBAL", "").env("GIT_CONFIG_NOSYSTEM", "1");
    git.args(["-c", "user.name=test", "-c", "user.email=test@example.org"]).args(line.split(' '));
    finish(&mut git).exits(0);
}

/// Commits everything as `main`, and starts a branch.
fn branch(sandbox: &Sandbox) {
    for line in ["init -q -b main", "add -A", "commit -qm first", "checkout -qb work"] {
        git(sandbox, line);
    }
}

/// A family in `sources`, whose `rough` has a jump and whose `fair` has none.
fn family() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for master in ["sources/Light.ufo", "sources/Bold.ufo"] {
        sandbox.ufo(master, &[("rough", JUMP), ("fair", FAIR), ("bar", BAR), ("made", BAR)]);
        let component =
            "<glyph name='made' format='2'><outline><component base='bar'/></outline></glyph>";
        sandbox.write(format!("{master}/glyphs/3.glif"), component);
    }
    sandbox.designspace("sources/A.designspace", &["Light.ufo", "Bold.ufo"]);
    sandbox
}

/// Each finding's glyph and master.
fn new_findings(sandbox: &Sandbox, arguments: &str) -> Vec<Value> {
    let report = sandbox.run(&format!("check {arguments} --format json")).json();
    assert_eq!(report["errors"], json!([]));
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["glyph"], it["master"]]))
        .collect()
}

fn glyphs_of_proof(sandbox: &Sandbox) -> Vec<Value> {
    let page = sandbox.text("proof.html");
    let data = page.split("type=\"application/json\">").nth(1).unwrap().split("</script>").next();
    serde_json::from_str::<Value>(data.unwrap()).unwrap()["glyphs"].as_array().unwrap().clone()
}

#[test]
fn only_what_is_new_or_clearly_worse_is_reported_in_every_format() {
    let sandbox = family();
    branch(&sandbox);
    sandbox.run("check --since main").exits(0).says("no glyph has changed");
    // Moved as a whole, a glyph keeps its finding.
    let moved = "-93,-200m -93,-100 -53,0 7,0cs 67,0 107,-25 107,-90c";
    sandbox.write("sources/Light.ufo/glyphs/0.glif", glif("rough", moved));
    sandbox.run("check --since main").exits(0).says("still have 2 from before");
    sandbox.write("sources/Bold.ufo/glyphs/1.glif", glif("fair", JUMP));
    assert_eq!(new_findings(&sandbox, "--since main"), [json!(["fair", "Bold"])]);
    for format in ["text", "github", "markdown", "sarif"] {
        let out = sandbox.run(&format!("check --since main --format {format}")).exits(1).out;
        assert!(out.contains("Bold.ufo/glyphs/1.glif") && !out.contains("0.glif"), "{out}");
    }
    // The ratio of the radii grows from 4 to (68/52)² times that.
    sandbox
        .write("sources/Bold.ufo/glyphs/0.glif", glif("rough", &JUMP.replace("0,0cs", "-8,0cs")));
    assert_eq!(new_findings(&sandbox, "--since main --glyphs rough"), [json!(["rough", "Bold"])]);
}

#[test]
fn a_baseline_excuses_a_new_finding_too() {
    let sandbox = family();
    branch(&sandbox);
    sandbox.write("sources/Bold.ufo/glyphs/1.glif", glif("fair", JUMP));
    sandbox.run("check sources --write-baseline b.json").exits(0);
    sandbox.run("check --since main --baseline b.json").exits(0);
    sandbox.run("check --since main").exits(1);
    sandbox.run("check --since main --write-baseline b.json").exits(2);
}

#[test]
fn a_branch_is_compared_at_the_merge_base_and_a_tag_as_it_is() {
    let sandbox = family();
    branch(&sandbox);
    git(&sandbox, "checkout -q main");
    sandbox.write("sources/Bold.ufo/glyphs/0.glif", glif("rough", FAIR));
    for line in ["commit -qam mended", "tag mended", "checkout -q work"] {
        git(&sandbox, line);
    }
    sandbox.run("check --since main").exits(0);
    assert_eq!(new_findings(&sandbox, "--since mended"), [json!(["rough", "Bold"])]);
}

#[test]
fn renamed_sources_are_followed_from_any_folder_and_nothing_is_touched() {
    let sandbox = family();
    branch(&sandbox);
    for (old, new) in [("Bold.ufo", "Heavy.ufo"), ("A.designspace", "B.designspace")] {
        fs::rename(sandbox.path("sources").join(old), sandbox.path("sources").join(new)).unwrap();
    }
    sandbox.replace("sources/B.designspace", "Bold", "Heavy");
    fs::rename(sandbox.path("sources"), sandbox.path("drawings")).unwrap();
    sandbox.write("drawings/Heavy.ufo/glyphs/1.glif", glif("fair", JUMP));
    let before = sandbox.files();
    assert_eq!(new_findings(&sandbox, "--since main"), [json!(["fair", "Heavy"])]);
    let mut command = sandbox.command();
    command.current_dir(sandbox.path("drawings/Light.ufo"));
    finish(command.args(["check", "../B.designspace", "--since", "main"]))
        .exits(1)
        .says("1 new finding");
    // The repository's own files are among these.
    assert!(sandbox.files() == before);
}

#[test]
fn every_format_is_read_at_the_revision() {
    let fonts = "Sample.ufo SampleFormat2.glyphs SampleFormat3.glyphs Sample.otf Sample.ttf \
        SampleShared.ttc SampleVariable.ttf SampleWithMetadata.woff2";
    let sandbox = Sandbox::with(&Vec::from_iter(fonts.split_whitespace()));
    sandbox.run("smooth Sample.ufo --glyphs s -o Zipped.ufoz").exits(0);
    let rough = sandbox.files();
    sandbox.run("smooth . --in-place").exits(0);
    branch(&sandbox);
    for font in fonts.split_whitespace().chain(["Zipped.ufoz", "Sample.ufo/glyphs/o.glif"]) {
        sandbox.run(&format!("check {font} --since main")).exits(0).says("no glyph has changed");
    }
    rough.iter().for_each(|(path, bytes)| sandbox.write(path, bytes));
    for font in fonts.split_whitespace().chain(["Zipped.ufoz", "Sample.ufo/glyphs/o.glif"]) {
        let ran = sandbox.run(&format!("check {font} --since main --select all"));
        assert!(ran.out.contains("Changed:") && !ran.err.contains("counts as new"), "{font}");
    }
}

#[test]
fn a_font_that_the_revision_lacks_or_cannot_give_counts_as_new() {
    let sandbox = family();
    sandbox.write("Broken.glyphs", "{ .appVersion = ");
    branch(&sandbox);
    sandbox.ufo("New.ufo", &[("a", JUMP)]);
    sandbox.run("check New.ufo --since main").exits(1).says("main does not have it");
    sandbox.write("Broken.glyphs", fs::read(testdata("SampleFormat3.glyphs")).unwrap());
    sandbox
        .run("check Broken.glyphs --since main")
        .exits(1)
        .says("cannot be read at main (Broken.glyphs");
}

#[test]
fn each_trouble_with_git_gets_one_line_that_says_what_to_do() {
    let sandbox = family();
    sandbox.ufo("Other.ufo", &[("a", JUMP)]);
    let refuses = |command: &mut Command, revision: &str, words: &str| {
        // The scratch folder may itself lie in some repository.
        command.env("GIT_CEILING_DIRECTORIES", sandbox.path("").parent().unwrap());
        let ran = finish(command.args(["check", ".", "--since", revision])).exits(2).says(words);
        assert_eq!((ran.err.lines().count(), &*ran.out), (1, ""));
    };
    refuses(&mut sandbox.command(), "main", "no git repository");
    branch(&sandbox);
    refuses(sandbox.command().env("PATH", sandbox.path("sources")), "main", "install it");
    for revision in
        ["nowhere", "--all", "-h", "--output=x", "^main", "main..work", "main:sources", ""]
    {
        refuses(&mut sandbox.command(), revision, "git knows no revision");
    }
    git(&sandbox, "commit -q --allow-empty -m second");
    git(&sandbox, "clone -q --no-local --depth 1 --no-single-branch . shallow");
    for revision in ["origin/main", "HEAD~1"] {
        refuses(sandbox.command().current_dir(sandbox.path("shallow")), revision, "--unshallow");
    }
}

#[test]
fn a_proof_shows_what_differs_by_group_with_the_largest_change_first() {
    let sandbox = family();
    branch(&sandbox);
    let proof = "proof sources/A.designspace --since main -o proof";
    for suffix in ["html", "svg", "png"] {
        sandbox.run(&format!("{proof}.{suffix}")).exits(0).says("no glyph has changed since main");
    }
    assert!(glyphs_of_proof(&sandbox).is_empty());
    assert!(sandbox.text("proof.svg").contains("No glyph has changed since main"));

    sandbox.write("sources/Light.ufo/glyphs/1.glif", glif("fair", JUMP));
    sandbox.write("sources/Bold.ufo/glyphs/2.glif", glif("bar", &BAR.replace("100,", "140,")));
    for master in ["Light", "Bold"] {
        sandbox.replace(&format!("sources/{master}.ufo/glyphs/contents.plist"), "rough", "other");
    }
    sandbox.run(&format!("{proof}.html")).exits(0);
    let glyphs = glyphs_of_proof(&sandbox);
    let order = Value::from_iter(glyphs.iter().map(|it| json!([it["name"], it["group"]])));
    assert_eq!(order, json!([["bar", 0], ["fair", 0], ["other", 1], ["rough", 2], ["made", 3]]));
    for widened in [&glyphs[0], &glyphs[4]] {
        assert_eq!((&widened["first"], &widened["masters"][1]["shift"]), (&json!(1), &json!(40.0)));
    }
    assert_eq!(glyphs[1]["masters"][0]["after"]["news"], json!([0]));
    assert_eq!(glyphs[3]["masters"][0]["before"]["news"], json!([0]));
    assert!(
        glyphs[2]["masters"][0]["before"].is_null() && glyphs[3]["masters"][0]["after"].is_null()
    );
    sandbox.run(&format!("{proof}.svg")).exits(0);
    assert!(sandbox.text("proof.svg").contains("1 finding, 1 new"));
    sandbox.run(&format!("{proof}.png")).exits(0);
}

#[test]
fn two_copies_are_compared_though_a_master_came_or_went() {
    let sandbox = family();
    sandbox.ufo("sources/Black.ufo", &[("rough", &JUMP.replace("0,0cs", "0,9cs"))]);
    sandbox.designspace("sources/B.designspace", &["Light.ufo", "Black.ufo", "Bold.ufo"]);
    for (old, new, lacking) in [("A", "B", "before"), ("B", "A", "after")] {
        for suffix in ["html", "svg"] {
            let fonts = format!("sources/{old}.designspace sources/{new}.designspace");
            sandbox.run(&format!("proof {fonts} --select all -o proof.{suffix}")).exits(0);
        }
        let [glyph] = &glyphs_of_proof(&sandbox)[..] else { panic!("{old}") };
        let masters = glyph["masters"].as_array().unwrap().iter();
        let lacking =
            Vec::from_iter(masters.filter(|it| it[lacking].is_null()).map(|it| &it["name"]));
        assert_eq!((&glyph["name"], lacking), (&json!("rough"), vec![&json!("Black")]));
    }
}

#[test]
fn a_baseline_follows_a_renamed_source_and_excuses_no_other_font() {
    let sandbox = Sandbox::with(&["Sample.ufo", "between"]);
    sandbox.run("check . --write-baseline b.json").exits(0);
    let recorded = sandbox.text("b.json").lines().count();
    fs::rename(sandbox.path("Sample.ufo"), sandbox.path("Renamed.ufo")).unwrap();
    for master in ["First", "Second"] {
        let [old, new] = ["", "New"].map(|it| sandbox.path(format!("between/{it}{master}.ufo")));
        fs::rename(old, new).unwrap();
        sandbox.replace(
            "between/Faults.designspace",
            &format!("{master}.ufo"),
            &format!("New{master}.ufo"),
        );
    }
    sandbox
        .run("check . --baseline b.json")
        .exits(0)
        .says("Sample.ufo are taken to be for Renamed.ufo");
    sandbox.ufo("Unrelated.ufo", &[("o", JUMP)]);
    sandbox.run("check Unrelated.ufo --baseline b.json").exits(1);
    sandbox.run("check Renamed.ufo between --write-baseline b.json").exits(0);
    assert_eq!(sandbox.text("b.json").lines().count(), recorded);
    assert!(!sandbox.text("b.json").contains("Sample.ufo"));
}

#[test]
fn a_summary_names_the_glyph_that_has_most_of_what_was_left() {
    let sandbox = family();
    let ran = sandbox.run("smooth sources --check --max-shift 0.01");
    ran.says("all of these in rough");
}

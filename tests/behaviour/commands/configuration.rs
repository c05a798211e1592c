use crate::judge::{is_whole, join_near, joins};
use crate::readers::testdata;
use crate::sandbox::{JUMP, Sandbox};

#[test]
fn it_is_found_upward_from_each_font_and_flags_override_it() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("lax/sources/Font.ufo", &[("a", JUMP)]);
    sandbox.ufo("strict/Font.ufo", &[("a", JUMP)]);
    sandbox.write("lax/glyphfair.toml", "\u{feff}tolerance = 80 # lax\r\n");
    assert_eq!(sandbox.run("check . --format json").json()["summary"]["findings"], 1);
    sandbox.run("check lax").exits(0);
    sandbox.run("check lax --tolerance 5").exits(1);
    sandbox.run("check lax --no-config").exits(1);
    sandbox.run("check strict --config lax/glyphfair.toml").exits(0);
}

#[test]
fn its_baseline_is_relative_to_it() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("project/Font.ufo", &[("a", JUMP)]);
    sandbox.write("project/glyphfair.toml", "baseline = 'known.json'");
    sandbox.run("check project --write-baseline project/known.json").exits(0);
    sandbox.run("check project").exits(0);
    sandbox.run("check project --no-baseline").exits(1);
}

#[test]
fn a_version_1_file_keeps_its_meaning() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    sandbox.copy(&testdata("settings/version-1.toml"), "glyphfair.toml");
    let report =
        sandbox.run("smooth Sample.ufo -o Out.ufo --verbose --format json").exits(0).json();
    assert_eq!(report["fonts"][0]["changed"], serde_json::json!(["e", "n", "o"]));
    let (old, new) = (sandbox.glyph("Sample.ufo", "o"), sandbox.glyph("Out.ufo", "o"));
    assert!(
        is_whole(&new) && joins(&old).iter().zip(joins(&new)).all(|(old, new)| old.at == new.at)
    );
    assert_eq!(join_near(&old, (520., 250.)).tangents, join_near(&new, (520., 250.)).tangents);
    let rules = &sandbox.run("check Out.ufo --format json").json()["summary"]["rules"];
    assert_eq!(rules, &serde_json::json!({ "line-jump": 2 }));
}

#[test]
fn an_entry_with_a_font_holds_for_that_font_alone() {
    let sandbox = Sandbox::with(&["Sample.ufo", "family"]);
    sandbox.copy(&testdata("Sample.ufo"), "Italic.ufo");
    sandbox.copy(&testdata("settings/version-1-font-key.toml"), "glyphfair.toml");
    for (font, is_kept) in [("Sample.ufo", false), ("Italic.ufo", true)] {
        sandbox.run(&format!("smooth {font} -o Out.ufo --force")).exits(0);
        let [old, new] =
            [font, "Out.ufo"].map(|font| join_near(&sandbox.glyph(font, "o"), (520., 250.)));
        assert_eq!((old.at, old.tangents) == (new.at, new.tangents), is_kept, "{font}");
    }
    for (font, changed) in [
        ("Sample.ufo", &["n", "s"][..]),
        ("family/Sample.designspace", &[]),
        ("family/Bold.ufo", &[]),
        ("family/Light.ufo", &["s"]),
    ] {
        let report =
            sandbox.run(&format!("smooth {font} --check --glyphs n,s -v --format json")).json();
        assert_eq!(report["fonts"][0]["changed"], serde_json::json!(changed), "{font}");
    }
}

#[test]
fn a_mistake_is_an_error_that_says_what_was_meant() {
    let sandbox = Sandbox::with_glyph(JUMP);
    for (text, words) in [
        ("tolerence = 3", "unknown key `tolerence`; did you mean `tolerance`?"),
        ("max_shift = 3", "did you mean `max-shift`?"),
        ("method = 'handle'", "did you mean `handles`?"),
        ("[[rough]]\nglyf = 'a'", "did you mean `glyph`?"),
        ("\ntolerance = 2,5", "line 2"),
        ("tolerance = 2,5", "not a comma"),
        ("tolerance = nan", "not a number"),
        ("version = 2\nnovelty = true", "version 2 is unknown"),
    ] {
        sandbox.write("glyphfair.toml", text);
        sandbox.run("check Font.ufo").exits(2).says("glyphfair.toml").says(words);
    }
}

#[test]
fn an_entry_that_matches_nothing_does_not_pass_unnoticed() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("glyphfair.toml", "glyphs = ['typo']");
    sandbox.run("check Font.ufo").exits(2).says("no glyph matches typo");
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = 'a'\nat = [40, 0]");
    sandbox.run("check Font.ufo").exits(1).says("no join is there now");
}

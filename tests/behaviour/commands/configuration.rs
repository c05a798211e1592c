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
        ("tolerance =\u{a0}2", "line 1 has a no-break space"),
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

/// The glyphs of `Font.ufo` that smoothing would change under this configuration, and the warnings.
fn changed_under(sandbox: &Sandbox, configuration: &str) -> (serde_json::Value, String) {
    sandbox.write("glyphfair.toml", configuration);
    let ran = sandbox.run("smooth Font.ufo --check --max-shift none -v --format json");
    (ran.json()["fonts"][0]["changed"].clone(), ran.err)
}

#[test]
fn a_rough_glyph_may_be_a_list_and_a_name_that_looks_like_one_stays_a_name() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &["O", "S", "a", "a S"].map(|name| (name, JUMP)));
    for (entry, changed) in [
        ("'O '", &["S", "a", "a S"][..]),
        ("'O,S'", &["a", "a S"]),
        ("'O, S'\nat = [0, 0]", &["a", "a S"]),
        ("['O', 'a S']", &["S", "a"]),
        ("'{O,S}'", &["a", "a S"]),
        ("'a S'", &["O", "S", "a"]),
        ("'a *'", &["O", "S", "a"]),
    ] {
        let found = changed_under(&sandbox, &format!("[[rough]]\nglyph = {entry}"));
        assert_eq!(found, (serde_json::json!(changed), String::new()), "{entry}");
    }
}

#[test]
fn a_rough_glyph_or_font_that_is_not_there_gets_a_warning() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.ufo("Other.ufo", &[("b", JUMP)]);
    for (entry, words) in [
        ("glyph = 'A'", "`A` rough on purpose, but that matches no glyph"),
        ("glyph = 'a,typo'\nat = [0, 0]", "`typo`"),
        ("glyph = 'a'\nfont = 'Fnot.ufo'", "Fnot.ufo, but there is no such font"),
    ] {
        let (_, warnings) = changed_under(&sandbox, &format!("[[rough]]\n{entry}"));
        assert!(warnings.contains(words) && warnings.lines().count() == 1, "{warnings}");
    }
    assert_eq!(changed_under(&sandbox, "[[rough]]\nglyph = 'b'\nfont = 'Other.ufo'").1, "");
    sandbox.write("glyphfair.toml", "[[rough]]\nglyph = 'b'");
    for paths in [".", "Font.ufo/glyphs/0.glif"] {
        assert_eq!(sandbox.run(&format!("check {paths}")).exits(1).err, "");
    }
}

#[test]
fn paths_may_have_backslashes_or_another_letter_case() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("sources/bold.ufo", &[("a", JUMP), ("b", JUMP)]);
    for path in [
        r"'sources\bold.ufo'",
        r#"".\\sources\\bold.ufo""#,
        r#""sources\bold.ufo""#,
        "'Sources/BOLD.ufo'",
    ] {
        sandbox.write(
            "glyphfair.toml",
            format!("sources = [{path}]\n[[rough]]\nglyph = 'a'\nfont = {path}"),
        );
        let ran = sandbox.run("check --format json").exits(1);
        assert!(ran.json()["summary"]["findings"] == 1 && ran.err.is_empty(), "{path}");
    }
    sandbox.run("check --write-baseline sources/known.json").exits(0);
    sandbox.write("glyphfair.toml", r"baseline = 'sources\known.json'");
    sandbox.run("check sources --glyphs b").exits(0);
    for path in [r"sources\Bold.ufo", r"sources\upright.ufo"] {
        sandbox.write("glyphfair.toml", format!("sources = [\"{path}\"]"));
        sandbox.run("check").exits(2).says("line 1").says("write paths with /");
    }
}

#[test]
fn its_name_may_be_in_any_letter_case() {
    for name in ["Glyphfair.toml", "GLYPHFAIR.TOML"] {
        let sandbox = Sandbox::with_glyph(JUMP);
        sandbox.write(name, "sources = ['Font.ufo']\ntolerance = 80");
        sandbox.run("check").exits(0);
        sandbox.run("init").exits(2).says("exists already");
    }
}

use crate::sandbox::{JUMP, Sandbox, finish};

const FORMATS: [&str; 5] = ["text", "json", "github", "markdown", "sarif"];

#[test]
fn each_format_of_check_keeps_its_shape() {
    let sandbox = Sandbox::with(&["Faults.ufo", "between"]);
    for format in FORMATS {
        let out = sandbox.run(&format!("check . --format {format}")).exits(1).out;
        insta::assert_snapshot!(
            format!("check_{format}"),
            out.replace(env!("CARGO_PKG_VERSION"), "VERSION")
        );
    }
}

#[test]
fn smooth_and_edit_keep_their_shapes() {
    let sandbox = Sandbox::with(&["Faults.ufo"]);
    sandbox.ufo("Font.ufo", &[("a", JUMP)]);
    for format in ["text", "json"] {
        let smooth =
            sandbox.run(&format!("smooth Faults.ufo --check --verbose --format {format}")).out;
        insta::assert_snapshot!(format!("smooth_{format}"), smooth);
        let edit = sandbox.run(&format!("edit Font.ufo --glyph a --point 0:3 --radius 96 --short --dry-run --format {format}")).out;
        insta::assert_snapshot!(format!("edit_{format}"), edit);
    }
}

#[test]
fn tidy_keeps_its_shapes() {
    // A needless node, and a crooked line that the limit keeps so.
    let sandbox = Sandbox::with_glyph("0,0l 150,0l 300,0l 301,400l 0,400l");
    sandbox.write("glyphfair.toml", "max-shift = 0.5");
    for format in ["text", "json"] {
        let out = sandbox.run(&format!("tidy Font.ufo --check --verbose --format {format}")).out;
        insta::assert_snapshot!(format!("tidy_{format}"), out);
    }
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_every_format() {
    let (glyph, font) =
        ("</script><script>&|%0A::x\n::error::y\u{9b}2J", "::a<script>&|%0A,\n\x1b[31m.ufo");
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo(
        font,
        &[(&glyph.replace('&', "&amp;").replace('<', "&lt;").replace('\n', "&#10;"), JUMP)],
    );
    let [text, json, github, markdown, sarif] =
        FORMATS.map(|format| sandbox.run_with(&["check", font, "--format", format]).exits(1));
    let smooth = sandbox.run_with(&["smooth", font, "--check", "--verbose"]);
    let tidy = sandbox.run_with(&["tidy", font, "--check", "--verbose", "--max-shift", "0"]);
    for out in [&text.out, &github.out, &markdown.out, &smooth.out, &tidy.out] {
        assert!(!out.contains(['\x1b', '\u{9b}']), "{out}");
    }
    assert!(
        [&text.out, &smooth.out, &tidy.out]
            .iter()
            .flat_map(|out| out.lines())
            .all(|line| !line.trim_start().starts_with("::"))
    );
    assert_eq!(
        (json.json()["findings"][0]["glyph"].as_str(), json.json()["findings"][0]["font"].as_str()),
        (Some(glyph), Some(font))
    );
    assert_eq!(github.out.lines().count(), 2);
    assert!(github.out.starts_with("::error file=%3A%3Aa<script>&|%250A%2C%0A"), "{}", github.out);
    assert!(
        !markdown.out.contains("<script")
            && markdown.out.lines().all(|row| [0, 4, 7].contains(&row.matches('|').count()))
    );
    let location = &sarif.json()["runs"][0]["results"][0]["locations"][0];
    assert_eq!(
        location["physicalLocation"]["artifactLocation"]["uri"],
        "%3A%3Aa%3Cscript%3E%26%7C%250A%2C%0A%1B%5B31m.ufo/glyphs/0.glif"
    );

    sandbox.run_with(&["proof", font, "-o", "proof.html"]).exits(0);
    assert_eq!(sandbox.text("proof.html").matches("<script").count(), 2);
    sandbox.run_with(&["proof", font, "-o", "proof.svg"]).exits(0);
    let picture = sandbox.text("proof.svg");
    let picture = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        picture
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.starts_with("</script><script>&|")))
    );
}

#[test]
fn github_gets_no_more_annotations_than_it_shows() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    assert_eq!(
        sandbox
            .run("check Sample.ufo --format github")
            .exits(1)
            .says("more are not annotated")
            .out
            .matches("::error")
            .count(),
        10
    );
}

#[test]
fn colour_is_for_terminals_and_honours_no_color() {
    let sandbox = Sandbox::with_glyph(JUMP);
    let is_coloured = |variables: &[(&str, &str)]| {
        finish(sandbox.command().args(["check", "."]).envs(variables.iter().copied()))
            .out
            .contains('\x1b')
    };
    assert_eq!(
        [
            is_coloured(&[]),
            is_coloured(&[("CLICOLOR_FORCE", "1")]),
            is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
        ],
        [false, true, false]
    );
}

#[test]
fn quiet_smoothing_says_nothing() {
    let ran = Sandbox::with(&["Sample.otf"]).run("smooth Sample.otf --in-place --quiet").exits(0);
    assert_eq!(ran.out + &ran.err, "");
}

#[test]
fn every_failure_is_in_the_report_too() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("empty/notes.txt", "");
    for what in ["empty", "Font.ufo --glyphs typo"] {
        assert_eq!(
            sandbox.run(&format!("check {what} --format sarif")).json()["runs"][0]["invocations"]
                [0]["executionSuccessful"],
            false
        );
        assert!(
            sandbox.run(&format!("smooth {what} -o out --format json")).exits(2).json()["errors"]
                [0]["cause"]
                .is_string()
        );
    }
    assert!(!sandbox.path("out").exists());
}

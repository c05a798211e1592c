//! Sources as other systems and scripts spell them.

use std::io::{Cursor, Read, Write};

use crate::sandbox::{JUMP, Sandbox, glif};

const SMOOTH: &str = "--in-place --max-shift none";
const COMPOSED: &str = "\u{e9}";
const DECOMPOSED: &str = "e\u{301}";

fn smoothed() -> String {
    glif("a", &JUMP.replace("0,0cs", "20,0cs"))
}

fn rename(sandbox: &Sandbox, from: &str, to: &str) {
    std::fs::rename(sandbox.path(from), sandbox.path(to)).unwrap();
}

#[test]
fn sources_layers_and_glifs_open_under_another_spelling() {
    for (stored, named) in [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED), (DECOMPOSED, "\u{c9}")]
    {
        let (sandbox, ufo) = (Sandbox::with(&[]), format!("Masters/Caf{stored}.ufo"));
        sandbox.ufo(&ufo, &[("a", JUMP)]);
        sandbox.replace(&format!("{ufo}/glyphs/contents.plist"), "0.", &format!("{named}."));
        rename(&sandbox, &format!("{ufo}/glyphs/0.glif"), &format!("{ufo}/glyphs/{stored}.glif"));
        rename(&sandbox, &format!("{ufo}/glyphs"), &format!("{ufo}/Glyphs"));
        sandbox.designspace("F.designspace", &[&format!("masters\\caf{named}.UFO")]);
        // The master is found in the folder too, and must not be taken for a second font.
        let report = sandbox.run("check . --format json").exits(1).json();
        assert_eq!(report["findings"].as_array().unwrap().len(), 1);
        sandbox.run("smooth F.designspace -o out --max-shift none").exits(0);
        sandbox.run("check out/F.designspace").exits(0);
        sandbox.run(&format!("smooth F.designspace {SMOOTH}")).exits(0);
        for root in [".", "out"] {
            assert_eq!(sandbox.text(&format!("{root}/{ufo}/Glyphs/{stored}.glif")), smoothed());
        }
    }
}

/// Elsewhere the two would be one file.
#[cfg(target_os = "linux")]
#[test]
fn a_name_that_fits_two_files_or_another_glyphs_is_refused() {
    let sandbox = Sandbox::with(&[]);
    ["Bold.ufo", "bold.ufo"].iter().for_each(|name| sandbox.ufo(name, &[("a", JUMP), ("b", JUMP)]));
    sandbox.designspace("F.designspace", &["BOLD.ufo"]);
    sandbox.run("check F.designspace").exits(2).says(r#"both "Bold.ufo" and "bold.ufo""#);
    sandbox.replace("Bold.ufo/glyphs/contents.plist", "0.glif", "1.GLIF");
    sandbox.run("check Bold.ufo").exits(2).says("glyph a: it is missing").says("jump b");
    sandbox.write("Bold.ufo/glyphs/1.Glif", glif("a", JUMP));
    sandbox.run("check Bold.ufo").exits(2).says(r#"both "1.Glif" and "1.glif""#);
}

fn zipped(files: impl Iterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(&bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_ufoz_with_backslashes_is_read_and_keeps_them() {
    let sandbox = Sandbox::with_glyph(JUMP);
    let files = sandbox.files().into_iter();
    let files = files.map(|(name, bytes)| (name.to_str().unwrap().replace('/', "\\"), bytes));
    let folder = ("Font.ufo\\glyphs\\".to_owned(), Vec::new());
    sandbox.write("Font.ufoz", zipped(files.chain([folder])));
    sandbox.run("smooth Font.ufoz -o Out.ufo --max-shift none").exits(0);
    assert_eq!(sandbox.text("Out.ufo/glyphs/0.glif"), smoothed());
    sandbox.run(&format!("smooth Font.ufoz {SMOOTH}")).exits(0);
    let mut archive = zip::ZipArchive::new(Cursor::new(sandbox.bytes("Font.ufoz"))).unwrap();
    let mut text = String::new();
    archive.by_name("Font.ufo\\glyphs\\0.glif").unwrap().read_to_string(&mut text).unwrap();
    assert_eq!((text, archive.len()), (smoothed(), 5));

    sandbox.write("Up.ufoz", zipped([("..\\metainfo.plist".into(), Vec::new())].into_iter()));
    sandbox.run("check Up.ufoz").exits(2).says("leads outside");
}

#[test]
fn a_binary_plist_is_named_wherever_it_matters() {
    let binary = |key: &str| [b"bplist00\xd1\x01\x02\x5f\x10\x26", key.as_bytes()].concat();
    for name in ["metainfo", "fontinfo", "glyphs/contents", "lib", "glyphs/layerinfo"] {
        let sandbox = Sandbox::with_glyph(JUMP);
        let key = "com.github.googlei18n.cu2qu.curve_type";
        sandbox.write(format!("Font.ufo/{name}.plist"), binary(key));
        sandbox.run("check Font.ufo").exits(2).says(".plist: it is a binary property list");
    }
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.write("Font.ufo/lib.plist", binary("public.glyphOrder"));
    sandbox.run(&format!("smooth Font.ufo {SMOOTH}")).exits(0);
    sandbox.write("Font.glyphs", binary(".appVersion"));
    sandbox.run("check Font.glyphs").exits(2).says("binary property list");
}

#[test]
fn a_smooth_mark_may_be_any_boolean_and_keeps_its_spelling() {
    for (value, is_moved, code) in
        [("true", true, 0), ("True", true, 0), ("1", true, 0), ("false", false, 0), ("y", false, 2)]
    {
        let sandbox = Sandbox::with(&[]);
        // With a mark in b, the node of a is a corner unless it has one too.
        sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", "0,0m 50,0ls 90,0l")]);
        sandbox.replace("Font.ufo/glyphs/0.glif", "yes", value);
        let ran = sandbox.run(&format!("smooth Font.ufo {SMOOTH}")).exits(code);
        assert_eq!(ran.err.contains("smooth is \"y\""), code == 2);
        let expected = if is_moved { smoothed() } else { glif("a", JUMP) };
        assert_eq!(sandbox.text("Font.ufo/glyphs/0.glif"), expected.replace("yes", value));
    }
}

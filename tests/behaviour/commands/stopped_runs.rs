//! What killed and overlapping runs leave. `.ci/saving.py` stops a save at every system call.

use crate::sandbox::{JUMP, Sandbox};

const SMOOTH: &str = "smooth F.designspace --in-place --max-shift none";

fn family() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    ["A.ufo", "B.ufo"].iter().for_each(|name| sandbox.ufo(name, &[("a", JUMP)]));
    sandbox.designspace("F.designspace", &["A.ufo", "B.ufo"]);
    sandbox
}

/// As a journal of version 1 has it: `A.ufo` is new, and the glif of `B.ufo` is still staged.
fn stopped_by_version_1() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for name in ["A.ufo", "B.ufo"] {
        sandbox.ufo(name, &[("o", "")]);
        sandbox.replace(&format!("{name}/glyphs/contents.plist"), "0.glif", "o.glif");
        std::fs::remove_file(sandbox.path(format!("{name}/glyphs/0.glif"))).unwrap();
        let rename = |ufo| format!("\0../{ufo}/glyphs/o.glif\0{OLD_PRINT}\0{NEW_PRINT}");
        let homes = "\0../A.ufo\0\0\0../B.ufo\0\0";
        let journal = format!("glyphfair journal 1{homes}{}{}", rename("A.ufo"), rename("B.ufo"));
        sandbox.write(format!("{name}/.glyphfair-journal"), journal);
    }
    sandbox.write("A.ufo/glyphs/o.glif", NEW);
    sandbox.write("B.ufo/glyphs/o.glif", OLD);
    sandbox.write("B.ufo/glyphs/.glyphfair-54cc2f0b3f6fad0a.new", NEW);
    sandbox.designspace("F.designspace", &["A.ufo", "B.ufo"]);
    sandbox
}

const OLD: &str = "<glyph name='o'><advance width='1'/></glyph>";
const NEW: &str = "<glyph name='o'><advance width='2'/></glyph>";
/// Their lengths and CRC-32s.
const OLD_PRINT: &str = "44-61536886";
const NEW_PRINT: &str = "44-16cdba76";

fn hidden_files(sandbox: &Sandbox) -> usize {
    sandbox.files().keys().filter(|name| name.to_string_lossy().contains(".glyphfair-")).count()
}

#[test]
fn a_journal_of_version_1_is_still_finished() {
    for line in ["smooth A.ufo", "tidy F.designspace", "smooth B.ufo/glyphs/o.glif"] {
        let sandbox = stopped_by_version_1();
        sandbox.run("smooth B.ufo -o Copy.ufo").exits(2).says("a run was stopped");
        sandbox.run(&format!("{line} --in-place")).exits(0).says("interrupted run");
        assert_eq!((&*sandbox.text("B.ufo/glyphs/o.glif"), hidden_files(&sandbox)), (NEW, 0));
    }
}

#[test]
fn a_batch_that_kept_no_old_bytes_waits_until_they_are_restored() {
    let sandbox = stopped_by_version_1();
    let edited = OLD.replace('1', "3");
    sandbox.write("B.ufo/glyphs/o.glif", &edited);
    let before = sandbox.files();
    sandbox.run(SMOOTH).exits(2).says("its change to A.ufo/glyphs/o.glif; restore");
    assert_eq!(sandbox.files(), before);
    sandbox.write("A.ufo/glyphs/o.glif", OLD);
    sandbox.run(SMOOTH).exits(0).says("took back");
    assert_eq!((sandbox.text("B.ufo/glyphs/o.glif"), hidden_files(&sandbox)), (edited, 0));
}

#[test]
fn the_studio_finishes_a_stopped_save_and_opens_the_font() {
    let sandbox = stopped_by_version_1();
    let requests = [&br#"{"request": {"do": "font"}}"#[..]].into_iter();
    let answers = glyphfair::answer_requests(&sandbox.path("F.designspace"), None, requests);
    assert!(answers[0].contains("\"result\""));
    assert_eq!((&*sandbox.text("B.ufo/glyphs/o.glif"), hidden_files(&sandbox)), (NEW, 0));
}

#[test]
fn staged_files_are_never_copied_and_are_cleared_even_if_nothing_changes() {
    let sandbox = family();
    sandbox.run(SMOOTH).exits(0);
    sandbox.write("A.ufo/.glyphfair-notes", "the designer's");
    sandbox.write("A.ufo/glyphs/.glyphfair-0123456789abcdef.new", "half");
    sandbox.write("B.ufo/.glyphfair-0123456789abcdef.fedcba9876543210.new", "half");
    sandbox.run("smooth F.designspace -o out").exits(0);
    sandbox.run("smooth A.ufo -o A.ufoz").exits(0);
    sandbox.run("smooth A.ufoz -o Unzipped.ufo").exits(0);
    // The designer's file is in all three, and the staged ones only where they were.
    assert_eq!(hidden_files(&sandbox), 5);
    sandbox.run(SMOOTH).exits(0);
    assert_eq!(hidden_files(&sandbox), 3);
    assert_eq!(sandbox.text("Unzipped.ufo/.glyphfair-notes"), "the designer's");
}

#[cfg(unix)]
#[test]
fn a_family_and_its_master_take_turns() {
    let lines = ["family/Sample.designspace", "family/Bold.ufo --tolerance 0.1"]
        .map(|what| format!("smooth {what} --in-place --quiet"));
    let orders = [[0, 1], [1, 0]].map(|order| {
        let sandbox = Sandbox::with(&["family"]);
        order.iter().for_each(|&line| drop(sandbox.run(&lines[line]).exits(0)));
        sandbox.files()
    });
    assert_ne!(orders[0], orders[1]);
    for _ in 0..5 {
        let sandbox = &Sandbox::with(&["family"]);
        std::thread::scope(|scope| {
            for line in &lines {
                scope.spawn(move || sandbox.run(line).exits(0));
            }
        });
        assert!(orders.contains(&sandbox.files()));
    }
}

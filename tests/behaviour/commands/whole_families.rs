//! A change of points reaches every master that shares a designspace, or none.

use glyphfair::{Destination, Document, TidyOptions};

use crate::sandbox::{JUMP, Sandbox, glif};

const UNTIDY: &str = "0,0l 100,0l 200,0l 200,500l 0,500l";
const TIDY: &str = "0,0l 200,0l 200,500l 0,500l";

fn with_masters(ufos: &[&str], points: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    ufos.iter().for_each(|ufo| sandbox.ufo(ufo, &[("a", points)]));
    sandbox
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, font: &str, words: &str) {
    let before = sandbox.files();
    sandbox.run(&format!("tidy {font} --in-place")).exits(2).says(words);
    assert_eq!(sandbox.files(), before);
}

fn add_layer(sandbox: &Sandbox, ufo: &str, name: &str) {
    sandbox.copy(&sandbox.path(format!("{ufo}/glyphs")), format!("{ufo}/glyphs.{name}"));
    let layer =
        format!("<array><array><string>{name}</string><string>glyphs.{name}</string></array>");
    sandbox.replace(&format!("{ufo}/layercontents.plist"), "<array>", &layer);
}

#[test]
fn a_master_is_not_tidied_alone_wherever_its_designspace_lies() {
    let listed = "sources = ['../far/off']";
    for (master, designspace, mark) in [
        ("poles/0/A.ufo", "F.designspace", None),
        ("masters/A.ufo", "spaces/F.designspace", None),
        ("masters/thin/A.ufo", "spaces/F.designspace", None),
        ("a/b/c/d/A.ufo", "e/f/g/F.designspace", Some((".git/HEAD", ""))),
        ("a/b/c/d/A.ufo", "e/f/g/F.designspace", Some(("glyphfair.toml", ""))),
        ("a/b/c/d/A.ufo", "e/f/g/F.designspace", Some(("a/b/c/.git", ""))),
        ("project/A.ufo", "far/off/F.designspace", Some(("project/glyphfair.toml", listed))),
    ] {
        let sandbox = with_masters(&[master, "B.ufo"], UNTIDY);
        let up = "../".repeat(designspace.matches('/').count());
        sandbox.designspace(designspace, &[&format!("{up}{master}"), &format!("{up}B.ufo")]);
        mark.inspect(|(name, text)| sandbox.write(name, text));
        if mark.is_some_and(|mark| mark.0.ends_with("/.git")) {
            // The masters are a submodule.
            sandbox.write(".git/HEAD", "");
        }
        let named = format!("{designspace} names this as a master");
        assert_refused(&sandbox, master, &named);
        assert_refused(&sandbox, &format!("{master}/glyphs/0.glif"), &named);
        sandbox.run(&format!("smooth {master} --in-place")).exits(0).says(&named);
        sandbox.run(&format!("tidy {designspace} --in-place")).exits(0);
        assert_eq!(sandbox.text(&format!("{master}/glyphs/0.glif")), glif("a", TIDY));
    }
}

#[test]
fn the_refusal_names_all_designspaces_that_are_linked_and_they_are_tidied_as_one() {
    let ufos = ["A.ufo", "B.ufo", "C.ufo", "D.ufo"];
    let sandbox = with_masters(&ufos, UNTIDY);
    sandbox.designspace("1.designspace", &["A.ufo", "B.ufo"]);
    sandbox.designspace("2.designspace", &["C.ufo", "D.ufo"]);
    sandbox.designspace("x/3.designspace", &["../B.ufo", "../C.ufo"]);
    sandbox.designspace("Unrelated.designspace", &["E.ufo", "F.ufo"]);
    let advice = "tidy 1.designspace and 2.designspace and x/3.designspace together";
    assert_refused(&sandbox, "1.designspace", advice);
    assert_refused(&sandbox, "1.designspace x/3.designspace", advice);
    let all = "tidy 1.designspace 2.designspace x/3.designspace --in-place --format json";
    assert_eq!(sandbox.run(all).exits(0).json()["fonts"].as_array().unwrap().len(), 1);
    for ufo in ufos {
        assert_eq!(sandbox.text(&format!("{ufo}/glyphs/0.glif")), glif("a", TIDY));
    }
}

#[test]
fn a_layer_counts_if_any_designspace_lists_it() {
    let sandbox = with_masters(&["A.ufo", "B.ufo"], UNTIDY);
    ["mid", "sketch"].iter().for_each(|layer| add_layer(&sandbox, "A.ufo", layer));
    ["Few", "More"].iter().for_each(|name| {
        sandbox.designspace(&format!("{name}.designspace"), &["A.ufo", "B.ufo"]);
    });
    sandbox.replace(
        "More.designspace",
        "</sources>",
        "<source filename='A.ufo' layer='mid'/></sources>",
    );
    // The default layer is the same one under its name.
    sandbox.replace("Few.designspace", "'B.ufo'", "'B.ufo' layer='foreground'");
    assert_refused(&sandbox, "Few.designspace", "More.designspace names this");
    assert_refused(&sandbox, "A.ufo --layer mid", "More.designspace names this");
    for font in ["A.ufo --layer sketch", "More.designspace"] {
        assert_eq!(sandbox.run(&format!("tidy {font} --in-place")).exits(0).err, "");
    }
    assert_eq!(sandbox.text("A.ufo/glyphs.mid/0.glif"), glif("a", TIDY));
}

#[test]
fn smoothing_one_master_in_place_does_not_raise_its_quadratics() {
    let sandbox = with_masters(&["A.ufo", "B.ufo"], "0,0l 300,0l 300,300 0,300q");
    sandbox.designspace("F.designspace", &["A.ufo", "B.ufo"]);
    let before = sandbox.files();
    sandbox.run("smooth A.ufo --in-place").exits(0).says("its quadratics are kept");
    sandbox.run("smooth A.ufo --check").exits(0);
    assert!(!sandbox.run("tidy A.ufo --check").says("raised to cubics").err.contains("are kept"));
    assert_eq!(sandbox.files(), before);
    sandbox.run("smooth F.designspace --in-place").exits(0);
    assert!(!sandbox.text("A.ufo/glyphs/0.glif").contains("qcurve"));
}

#[test]
fn the_library_saves_moved_points_over_one_master_and_no_other_points() {
    for (points, rule, is_saved) in
        [(UNTIDY, "needless-point", false), (JUMP, "curvature-jump", true)]
    {
        let sandbox = with_masters(&["A.ufo", "B.ufo"], points);
        sandbox.designspace("F.designspace", &["A.ufo", "B.ufo"]);
        let (before, mut options) = (sandbox.files(), TidyOptions::default());
        options.rules.select([rule]).unwrap();
        options.smooth.max_shift = None;
        let mut document = Document::open(sandbox.path("A.ufo")).unwrap();
        document.apply(document.tidy(&options).into_iter().flatten()).unwrap();
        assert_eq!(document.save(Destination::InPlace).is_ok(), is_saved);
        assert_eq!(sandbox.files() != before, is_saved);
    }
}

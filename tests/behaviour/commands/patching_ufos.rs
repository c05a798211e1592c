use std::fs;

use crate::judge::{assert_harmless, continuity, is_whole, joins, points};
use crate::readers::{testdata, ufo_paths};
use crate::sandbox::{JUMP, Sandbox, files, glif};

const GLIF: &str = "Font.ufo/glyphs/0.glif";
const SMOOTH: &str = "smooth Font.ufo --in-place --max-shift none";

#[test]
fn the_sample_comes_out_continuous_unharmed_and_settled() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    sandbox.run("smooth Sample.ufo --check").exits(1);
    sandbox.run("smooth Sample.ufo --in-place").exits(0).says("raised to cubics in 1 glyph");
    let (old, new) = (ufo_paths(testdata("Sample.ufo")), ufo_paths(sandbox.path("Sample.ufo")));
    old.values().zip(new.values()).for_each(|(old, new)| assert_harmless(old, new));
    assert!(continuity(old.values()) < 0.2 && continuity(new.values()) == 1.0);
    assert!(new.iter().all(|(name, path)| is_whole(path) || name == "o.quadratic"));
    sandbox.run("smooth Sample.ufo --check").exits(0);
    sandbox.run("check Sample.ufo").exits(0);
}

#[test]
fn with_nothing_to_change_no_byte_and_no_time_changes() {
    let sandbox = Sandbox::with_glyph(&JUMP.replace("0,0cs", "20,0cs"));
    let time = || {
        [GLIF, "Font.ufo/glyphs", "Font.ufo"]
            .map(|name| fs::metadata(sandbox.path(name)).unwrap().modified().unwrap())
    };
    let before = (sandbox.files(), time());
    sandbox.run(SMOOTH).exits(0);
    assert_eq!((sandbox.files(), time()), before);
}

#[test]
fn only_the_coordinate_changes_however_the_file_is_spelt() {
    let text = "<?xml version='1.0' encoding='ENCODING'?>\r\n<!DOCTYPE glyph [<!ENTITY note 'é'>]>\r\n<glyph format='2' name='a'>\r\n\
        <!-- café <point x='0'/> --><note>&note;</note><outline><contour>\r\n\t<point type='move' y='-2e2' x='-100.0'></point>\
        <point x=' -100 ' y='-100' smooth='yes' new='1' xmlns:e='editor' e:y='7'/><point x='-60' y='0'/>\r\n   <point y = '0.0' smooth='yes' x = \"NODE\" name='' type='curve' />\
        <point x='+60' y='0'/><point x='100' y='-25'/><point x='100' y='-90' type='curve'/></contour></outline></glyph>";
    type Encoder = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encoder); 5] = [
        ("UTF-8", |text| text.into()),
        ("UTF-8", |text| format!("\u{feff}{text}").into()),
        ("UTF-16", |text| {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("UTF-16", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("ISO-8859-1", |text| text.chars().map(|c| c as u8).collect()),
    ];
    for (name, encode) in encodings {
        let (sandbox, text) = (Sandbox::with_glyph(JUMP), text.replace("ENCODING", name));
        sandbox.write(GLIF, encode(&text.replace("NODE", "0.0")));
        sandbox.run(SMOOTH).exits(0);
        assert_eq!(sandbox.bytes(GLIF), encode(&text.replace("NODE", "20")), "{name}");
    }
}

#[test]
fn only_the_chosen_layer_is_smoothed() {
    let sandbox = Sandbox::with_glyph(JUMP);
    sandbox.copy(&sandbox.path("Font.ufo/glyphs"), "Font.ufo/glyphs.back");
    sandbox.replace(
        "Font.ufo/layercontents.plist",
        "<array>",
        "<array><array><string>back</string><string>glyphs.back</string></array>",
    );
    let is_smoothed = || {
        [GLIF, "Font.ufo/glyphs.back/0.glif"].map(|name| sandbox.text(name).contains("x=\"20\""))
    };
    sandbox.run(SMOOTH).exits(0);
    assert_eq!(is_smoothed(), [true, false]);
    sandbox.run(&format!("{SMOOTH} --layer back")).exits(0);
    assert_eq!(is_smoothed(), [true, true]);
    sandbox.run(&format!("{SMOOTH} --layer sketch")).exits(2).says("back, foreground");
}

#[test]
fn old_and_bare_ufos_work_and_keep_everything_else() {
    for version in ["1", "2"] {
        let sandbox = Sandbox::with_glyph(JUMP);
        sandbox.replace("Font.ufo/metainfo.plist", "3", version);
        sandbox.replace("Font.ufo/glyphs/contents.plist", "0.glif", "0.GLIF");
        fs::remove_file(sandbox.path("Font.ufo/layercontents.plist")).unwrap();
        sandbox.write("Font.ufo/glyphs/unlisted.glif", glif("b", JUMP));
        sandbox.write("Font.ufo/.git/HEAD", "ref: refs/heads/main");
        let mut expected = files(&sandbox.path("Font.ufo"));
        expected.insert(
            "glyphs/0.glif".into(),
            sandbox.text(GLIF).replace("x=\"0\"", "x=\"20\"").into(),
        );
        sandbox.run("smooth Font.ufo/ -o Copy.ufo --max-shift none").exits(0);
        sandbox.run(SMOOTH).exits(0);
        assert_eq!(
            [files(&sandbox.path("Font.ufo")), files(&sandbox.path("Copy.ufo"))],
            [expected.clone(), expected]
        );
    }
}

#[test]
fn stale_hints_stay_and_get_one_warning() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", JUMP), ("b", JUMP)]);
    let lib = "<lib><dict><key>public.postscript.hints</key><dict><key>id</key><string>w500c0,0</string></dict></dict></lib></glyph>";
    [GLIF, "Font.ufo/glyphs/1.glif"].iter().for_each(|name| sandbox.replace(name, "</glyph>", lib));
    assert_eq!(sandbox.run(SMOOTH).exits(0).err.matches("stale").count(), 1);
    assert!(sandbox.text(GLIF).contains(lib));
}

#[test]
fn unmarked_corners_and_kinks_are_not_moved() {
    let kink = "-100,-200m -100,-100 -60,0 0,0cs 56,-20 100,-45 100,-90c";
    let sandbox = Sandbox::with_glyph(&format!("{} | {kink}", JUMP.replace("0,0cs", "0,0c")));
    let before = sandbox.files();
    sandbox.run(&format!("{SMOOTH} --method least --verbose")).exits(0).says("a 1:3 at 0,0: kink");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn a_layer_without_marks_is_judged_by_geometry() {
    let sandbox = Sandbox::with_glyph(&JUMP.replace("0,0cs", "0,0c"));
    sandbox.run(SMOOTH).exits(0);
    assert!(sandbox.text(GLIF).contains("x=\"20\" y=\"0\" type=\"curve\"/>"));
}

#[test]
fn a_doubled_node_moves_as_one() {
    let sandbox = Sandbox::with_glyph(&JUMP.replace("0,0cs", "0,0cs 0,0ls"));
    sandbox.run(SMOOTH).exits(0);
    assert_eq!(sandbox.text(GLIF).matches("x=\"20\"").count(), 2);
}

#[test]
fn each_grid_stores_what_it_says() {
    let fractional = JUMP.replace("100,-25", "100.5,-30");
    // The node goes to −60 + 120·√100 / (√100 + √30).
    for (grid, expected) in [("auto", "17.533\""), ("whole", "18\""), ("none", "17.5332")] {
        let sandbox = Sandbox::with_glyph(&fractional);
        sandbox.run(&format!("{SMOOTH} --grid {grid}")).exits(0);
        assert!(
            sandbox.text(GLIF).contains(&format!("x=\"{expected}")),
            "{grid}: {}",
            sandbox.text(GLIF)
        );
    }
}

#[test]
fn raising_keeps_the_start_the_names_and_the_shape() {
    let sandbox = Sandbox::with_glyph("300,300 0,300 0,0q 300,0l");
    sandbox.replace(GLIF, "x=\"0\" y=\"300\"", "x=\"0\" y=\"300\" name=\"top\"");
    let old = sandbox.glyph("Font.ufo", "a");
    sandbox.run(SMOOTH).exits(0);
    let new = sandbox.glyph("Font.ufo", "a");
    let expected = [
        (0., 0.),
        (300., 0.),
        (300., 200.),
        (250., 300.),
        (150., 300.),
        (50., 300.),
        (0., 200.),
        (0., 0.),
    ];
    assert_eq!(points(&new), expected.map(kurbo::Point::from));
    assert_eq!(joins(&new)[0].at, joins(&old)[0].at);
    let text = sandbox.text(GLIF);
    assert!(
        text.contains("name=\"top\"")
            && text.contains("<point x=\"150\" y=\"300\" type=\"curve\" smooth=\"yes\"/>")
            && !text.contains("qcurve")
    );
}

#[test]
fn raising_never_turns_the_other_glyphs_of_an_unmarked_layer_into_corners() {
    for what in ["Font.ufo --glyphs a", GLIF] {
        let sandbox = Sandbox::with(&[]);
        sandbox.ufo(
            "Font.ufo",
            &[("a", "300,300 0,300 0,0q 300,0l"), ("b", &JUMP.replace("0,0cs", "0,0c"))],
        );
        sandbox.run(&format!("smooth {what} --in-place")).exits(0);
        sandbox.run("check Font.ufo --glyphs b").exits(1);
    }
}

#[test]
fn quadratics_can_stay_quadratic() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    sandbox
        .run("smooth Sample.ufo -o Out.ufo --keep-quadratic --method handles")
        .exits(0)
        .says("whatever --method says");
    let (old, new) =
        (sandbox.glyph("Sample.ufo", "o.quadratic"), sandbox.glyph("Out.ufo", "o.quadratic"));
    assert_harmless(&old, &new);
    assert_eq!(continuity([&new]), 1.0);
    let text = sandbox.text("Out.ufo/glyphs/o.quadratic.glif");
    assert!(!text.contains("type=") && text.matches("<point").count() == 16);
}

#[test]
fn a_zipped_ufo_gives_the_same_files_as_a_folder() {
    let sandbox = Sandbox::with(&["Sample.ufo"]);
    for line in [
        "Sample.ufo -o Rough.ufoz --exclude *",
        "Sample.ufo -o Expected.ufo",
        "Rough.ufoz --in-place",
        "Rough.ufoz -o Unpacked.ufo --exclude *",
    ] {
        sandbox.run(&format!("smooth {line}")).exits(0);
    }
    assert_eq!(files(&sandbox.path("Unpacked.ufo")), files(&sandbox.path("Expected.ufo")));
}

#[test]
fn one_glif_is_judged_as_in_its_font() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ufo("Font.ufo", &[("a", &JUMP.replace("0,0cs", "0,0c")), ("b", JUMP)]);
    sandbox.copy(&sandbox.path(GLIF), "loose.glif");
    sandbox.run(&format!("check {GLIF}")).exits(0);
    sandbox.run("smooth loose.glif -o out.glif --max-shift none").exits(0);
    assert!(sandbox.text("out.glif").contains("x=\"20\""));
}

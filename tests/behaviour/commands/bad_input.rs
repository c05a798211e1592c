use std::io::{Cursor, Write};

use crate::readers::{glyph_number, table, testdata};
use crate::sandbox::{JUMP, Sandbox, files, glif};

#[test]
fn a_malformed_glyph_is_named_with_its_cause_and_the_rest_are_smoothed() {
    let good = glif("bad", JUMP);
    let laughs = "<!DOCTYPE glyph [<!ENTITY a 'ha'><!ENTITY b '&a;&a;&a;'>]><glyph name='&b;'/>";
    for (text, cause) in [
        (good.replace("x=\"60\"", "x=\"NaN\""), "not a finite number"),
        (good.replace("x=\"60\"", "x=\"-inf\""), "not a finite number"),
        (good.replace("x=\"60\"", "x=\"1e7\""), "limit of 1,000,000"),
        (
            good.replace("x=\"60\"", "x=\"60,5\""),
            "line 9: \"60,5\" is not a number; it has a comma",
        ),
        (good.replace("x=\"60\"", ""), "lacks its x"),
        (good.replace("\"curve\" smooth", "\"spiro\" smooth"), "\"spiro\" is not a type"),
        (
            good.replace("\"curve\" smooth", "\"line\" smooth"),
            "a line that follows off-curve points",
        ),
        (
            good.replace("<outline>", "<<<<<<< HEAD\n<outline>"),
            "line 3 starts an unresolved merge conflict",
        ),
        (good[..200].to_owned(), "not well-formed"),
        (format!("<glyph>{}", "<a>".repeat(100_000)), "nested past the limit"),
        (laughs.to_owned(), "entities pass the limit"),
    ] {
        let sandbox = Sandbox::with(&[]);
        sandbox.ufo("Font.ufo", &[("bad", JUMP), ("good", JUMP)]);
        sandbox.write("Font.ufo/glyphs/0.glif", &text);
        sandbox
            .run("smooth Font.ufo --in-place --max-shift none")
            .exits(2)
            .says("Font.ufo/glyphs/0.glif: glyph bad: ")
            .says(cause);
        assert_eq!(sandbox.text("Font.ufo/glyphs/0.glif"), text);
        assert!(sandbox.text("Font.ufo/glyphs/1.glif").contains("x=\"20\""));
    }
}

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    writer.write_all(content).unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_file_that_cannot_be_a_font_says_why() {
    let mut bomb = zipped("a.ufo/metainfo.plist", b"<plist/>");
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    let mut web = std::fs::read(testdata("SampleWithMetadata.woff")).unwrap();
    web[56..60].copy_from_slice(&(1_u32 << 31).to_be_bytes());
    for (name, bytes, cause) in [
        ("empty.otf", Vec::new(), "it is empty"),
        ("old.pfa", b"%!PS-AdobeFont-1.0".to_vec(), "Type 1"),
        ("pointer.ttf", b"version https://git-lfs.github.com/spec/v1".to_vec(), "git lfs pull"),
        (
            "cut.otf",
            std::fs::read(testdata("Sample.otf")).unwrap()[..900].to_vec(),
            "runs past the end",
        ),
        (
            "latin.glif",
            b"<glyph name='a'>\n<note>caf\xe9</note></glyph>".to_vec(),
            "line 2 is not UTF-8",
        ),
        (
            "lossy.glif",
            b"<?xml encoding='Shift_JIS'?><glyph name='\x87\x90'/>".to_vec(),
            "would not write back",
        ),
        ("deep.glyphs", format!("{{a = {}", "(".repeat(100_000)).into(), "nested past the limit"),
        (
            "wide.glif",
            format!("<glyph {}/>", "xmlns:a='b' ".repeat(2000)).into(),
            "more XML namespaces",
        ),
        (
            "long.glif",
            format!("<glyph name='a'>{}", "<a/>".repeat(700_000)).into(),
            "more XML elements",
        ),
        ("many.glyphs", format!("{{glyphs = ({}", "{},".repeat(300_000)).into(), "more glyphs"),
        (
            "axes.designspace",
            format!("<designspace><axes>{}</axes></designspace>", "<axis/>".repeat(200)).into(),
            "more axes",
        ),
        ("escape.ufoz", zipped("../metainfo.plist", b""), "leads outside"),
        ("bomb.ufoz", bomb, "over the limit of 256 MiB"),
        ("bomb.woff", web, "over the limit of 256 MiB"),
    ] {
        let sandbox = Sandbox::with(&[]);
        sandbox.write(name, bytes);
        sandbox.run(&format!("check {name}")).exits(2).says(name).says(cause);
    }
    let sandbox = Sandbox::with(&[]);
    sandbox.write("huge.otf", "OTTO");
    std::fs::File::options()
        .write(true)
        .open(sandbox.path("huge.otf"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    sandbox.run("check huge.otf").exits(2).says("over the limit of 256 MiB");
}

#[test]
fn a_subroutine_or_a_component_that_contains_itself_is_refused() {
    let sandbox = Sandbox::with(&["Sample.otf", "Sample.ttf"]);
    let mut otf = sandbox.bytes("Sample.otf");
    // `80 700 -80 hlineto return`, which is subroutine −106.
    let body = otf.windows(6).position(|bytes| bytes == [219, 249, 80, 59, 6, 11]).unwrap();
    otf[body..body + 2].copy_from_slice(&[33, 10]);
    sandbox.write("Sample.otf", otf);
    sandbox
        .run("smooth Sample.otf --in-place")
        .exits(2)
        .says("glyph bar: subroutines are nested past the limit");

    let mut ttf = sandbox.bytes("Sample.ttf");
    let nested = glyph_number(&ttf, "nested");
    let offset = 2 * usize::from(u16::from_be_bytes(
        table(&ttf, b"loca").unwrap()[2 * nested..][..2].try_into().unwrap(),
    ));
    let record = table(&ttf, b"glyf").unwrap().as_ptr() as usize - ttf.as_ptr() as usize + offset;
    ttf[record + 12..record + 14].copy_from_slice(&(nested as u16).to_be_bytes());
    sandbox.write("Sample.ttf", ttf);
    sandbox
        .run("smooth Sample.ttf -o Out.otf")
        .exits(2)
        .says("glyph nested: components are nested past the limit");
    assert!(!sandbox.path("Out.otf").exists());
}

#[test]
fn mutated_fonts_never_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let sandbox = Sandbox::with(&["family"]);
    let names = [
        "Sample.otf",
        "SampleCID.otf",
        "Sample.ttf",
        "SampleShared.ttc",
        "SampleVariable.ttf",
        "SampleVariable.otf",
        "odd/Overlapping.ttf",
        "odd/HintedVariable.otf",
        "SampleWithMetadata.woff",
    ];
    let texts = [
        "SampleFormat2.glyphs",
        "SampleFormat3.glyphs",
        "Sample.ufo/glyphs/o.quadratic.glif",
        "Sample.ufo/glyphs/s.glif",
    ];
    for (kind, name) in names.into_iter().chain(texts).enumerate() {
        for round in 0..25 {
            let mut bytes = std::fs::read(testdata(name)).unwrap();
            for _ in 0..random.usize(1..6) {
                let (at, from) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
                bytes[at] = if names.contains(&name) { random.u8(..) } else { bytes[from] };
            }
            sandbox.write(
                format!("mutants/{kind}-{round}.{}", name.rsplit('.').next().unwrap()),
                bytes,
            );
        }
    }
    for line in [
        "check mutants --select all",
        "smooth mutants -o out",
        "smooth mutants --in-place --method least",
    ] {
        sandbox.run(line).exits(2);
    }
    assert!(files(&sandbox.path("out")).len() > 100);
}

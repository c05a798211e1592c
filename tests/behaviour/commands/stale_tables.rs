//! What a binary stores about its outlines, and that goes stale when they change.

use read_fonts::{FontRef, TableProvider};

use crate::readers::{glyph_number, table, with_table};
use crate::sandbox::Sandbox;

/// `font`, in which `name` is a composite of `base` alone.
fn with_composite(font: &[u8], name: &str, base: &str, instructions: &[u8]) -> Vec<u8> {
    let flags: u16 = if instructions.is_empty() { 0x0002 } else { 0x0102 };
    let words = [
        0xffff,
        0,
        0,
        500,
        500,
        flags,
        glyph_number(font, base) as u16,
        0,
        instructions.len() as u16,
    ];
    let record = [words.map(u16::to_be_bytes).as_flattened(), instructions].concat();
    let (loca, old) =
        (FontRef::new(font).unwrap().loca(None).unwrap(), table(font, b"glyf").unwrap());
    let (mut glyf, mut short_offsets, replaced) =
        (Vec::new(), vec![0, 0], glyph_number(font, name));
    for glyph in 0..loca.len() {
        let [start, end] = [glyph, glyph + 1].map(|at| loca.get_raw(at).unwrap() as usize);
        glyf.extend(if glyph == replaced { &record } else { &old[start..end] });
        short_offsets.extend((glyf.len() as u16 / 2).to_be_bytes());
    }
    with_table(&with_table(font, b"glyf", glyf), b"loca", short_offsets)
}

#[test]
fn a_hinted_composite_is_named_when_a_base_changes() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    // SVTCA[y] and IUP[y]. The c reaches the s only through the unhinted u.
    let font = with_composite(&sandbox.bytes("Sample.ttf"), "u", "s", &[]);
    let font = with_composite(&font, "c", "u", &[0x00, 0x30]);
    sandbox.write("Font.ttf", with_composite(&font, "l", "n", &[0x00, 0x30]));
    for (glyphs, words) in
        [("s", "1 composite whose components changed (c)"), ("n", "(l)"), ("n,s", "2 composites")]
    {
        sandbox
            .run(&format!("smooth Font.ttf --glyphs {glyphs} -o Out.ttf --force"))
            .exits(0)
            .says(words);
    }
    assert!(!sandbox.run("smooth Font.ttf --glyphs e --check").exits(1).err.contains("composite"));
}

/// `font` with a `tag` table whose deltas, which are its advances', also serve as the map at `field`.
fn with_bearing_map(font: &[u8], tag: &[u8; 4], field: usize) -> Vec<u8> {
    let old = table(font, b"HVAR").unwrap();
    let store = &old[u32::from_be_bytes(old[4..8].try_into().unwrap()) as usize..];
    // A header long enough for VVAR, and then a map of one entry.
    let mut new = [&[0, 1, 0, 0, 0, 0, 0, 30][..], &[0; 16], &[0, 0, 0, 1, 0, 0], store].concat();
    new[field + 3] = 24;
    with_table(font, tag, new)
}

#[test]
fn side_bearing_deltas_that_no_longer_fit_are_named() {
    let (left, right) = ("--node 40,250 --move -6,0", "--node 520,250 --move 6,0");
    for name in ["SampleVariable.ttf", "SampleVariable.otf"] {
        let sandbox = Sandbox::with(&[name]);
        let plain = sandbox.bytes(name);
        for (font, master, edit, stale) in [
            (with_bearing_map(&plain, b"HVAR", 12), "default", left, Some("HVAR")),
            (with_bearing_map(&plain, b"HVAR", 12), "wght=700", left, Some("HVAR")),
            (with_bearing_map(&plain, b"HVAR", 12), "default", right, None),
            (with_bearing_map(&plain, b"HVAR", 16), "default", right, Some("HVAR")),
            (
                with_bearing_map(&plain, b"VVAR", 12),
                "default",
                "--node 280,512 --move 0,6",
                Some("VVAR"),
            ),
            (plain.clone(), "default", left, None),
        ] {
            sandbox.write(name, font);
            let ran = sandbox
                .run(&format!("edit {name} --glyph o --master {master} {edit} --follow --in-place"))
                .exits(0);
            match stale {
                Some(tag) => drop(ran.says(&format!("deltas in {tag} no longer fit 1 glyph (o)"))),
                None => assert!(!ran.err.contains("side-bearing"), "{}", ran.err),
            }
        }
    }
}

use kurbo::Shape;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::cff::index::Index;
use read_fonts::tables::glyf::Glyph;
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FileRef, FontRef, TableProvider};

use crate::judge::{assert_harmless, continuity, is_whole, points};
use crate::readers::{binary_paths, charstrings, glyph_number, records, simple_path, table};
use crate::sandbox::Sandbox;

/// The font before and after, once the result is known to be harmless, smooth and settled.
fn smoothed(name: &str, flags: &str) -> [Vec<u8>; 2] {
    let sandbox = Sandbox::with(&[name]);
    let old = sandbox.bytes(name);
    sandbox.run(&format!("smooth {name} --in-place{flags}")).exits(0).says("dropped DSIG");
    sandbox.run(&format!("smooth {name} --check{flags}")).exits(0);
    let new = sandbox.bytes(name);
    binary_paths(&old)
        .iter()
        .zip(&binary_paths(&new))
        .for_each(|(old, new)| assert_harmless(old, new));
    assert!(table(&new, b"DSIG").is_none());
    for tag in [b"cmap", b"name", b"OS/2", b"post", b"GPOS", b"maxp", b"prep"] {
        assert_eq!(table(&old, tag), table(&new, tag));
    }
    [old, new]
}

#[test]
fn cff_keeps_widths_hints_and_masks() {
    for name in ["Sample.otf", "SampleCID.otf"] {
        let [old, new] = smoothed(name, "");
        assert!(continuity(&binary_paths(&new)) > 0.88 && binary_paths(&new).iter().all(is_whole));
        assert!(
            charstrings(&old)
                .iter()
                .zip(charstrings(&new))
                .all(|(old, new)| old.hints == new.hints)
        );
        let file_sum = new.chunks(4).fold(0_u32, |sum, word| {
            sum.wrapping_add(u32::from_be_bytes(word.try_into().unwrap()))
        });
        assert_eq!(file_sum, 0xb1b0_afba);
    }
}

#[test]
fn cff_changes_only_the_changed_glyph_and_keeps_what_others_call() {
    let [old, new] = smoothed("Sample.otf", " --glyphs hinted --max-shift none");
    let [before, after] =
        [&old, &new].map(|font| CffFontRef::new(table(font, b"CFF ").unwrap(), 0, None).unwrap());
    let changed = (0..before.num_glyphs() as usize)
        .filter(|&glyph| before.charstrings().get(glyph) != after.charstrings().get(glyph));
    assert_eq!(changed.collect::<Vec<_>>(), [glyph_number(&old, "hinted")]);
    let has_flex = after
        .charstrings()
        .get(glyph_number(&old, "hinted"))
        .unwrap()
        .windows(2)
        .any(|pair| matches!(pair, [12, 34..=37]));
    assert!(has_flex);
    let subroutines =
        Index::new(&after.data()[after.subfont(0, &[]).unwrap().subrs_offset() as usize..], false)
            .unwrap();
    // Only the changed glyph called the first.
    assert_eq!(subroutines.get(0), Some(&[11][..]));
    assert_eq!(
        binary_paths(&new)[glyph_number(&old, "bar")].bounding_box().size(),
        (80., 700.).into()
    );
}

#[test]
fn cff_stores_fractions_and_keeps_bearings_on_the_outline() {
    let [_, new] = smoothed("Sample.otf", " --grid none --tolerance 0 --max-shift none");
    let metrics = FontRef::new(&new).unwrap().hmtx().unwrap();
    for (glyph, path) in binary_paths(&new).iter().enumerate().filter(|(_, path)| !path.is_empty())
    {
        assert!(
            (f64::from(metrics.side_bearing(GlyphId::new(glyph as u32)).unwrap())
                - path.bounding_box().x0)
                .abs()
                < 1.0
        );
    }
    assert!(
        crate::judge::joins(&binary_paths(&new)[glyph_number(&new, "o")])
            .iter()
            .all(|join| join.mismatch() < 1e-5)
    );
}

#[test]
fn truetype_keeps_its_points_instructions_and_bounds() {
    let [old, new] = smoothed("Sample.ttf", "");
    assert!(continuity(&binary_paths(&new)) > 0.9 && table(&new, b"LTSH").is_none());
    let metrics = FontRef::new(&new).unwrap().hmtx().unwrap();
    for (glyph, pair) in records(&old).into_iter().zip(records(&new)).enumerate() {
        let (Some(Glyph::Simple(old)), Some(Glyph::Simple(new))) = pair else { continue };
        assert_eq!(old.instructions(), new.instructions());
        assert!(
            old.points().map(|point| point.on_curve).eq(new.points().map(|point| point.on_curve))
        );
        let left = points(&simple_path(&new)).iter().map(|point| point.x as i16).min();
        assert_eq!(
            [Some(new.x_min()), metrics.side_bearing(GlyphId::new(glyph as u32))],
            [left; 2]
        );
    }
}

#[test]
fn a_composites_bounds_follow_its_base() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    sandbox
        .run("edit Sample.ttf --glyph o --node 40,250 --move -2,0 --in-place")
        .exits(0)
        .says("deserve a look");
    let font = sandbox.bytes("Sample.ttf");
    let left = |name| records(&font)[glyph_number(&font, name)].as_ref().unwrap().x_min();
    assert_eq!([left("o"), left("oacute"), left("nested")], [38, 38, 58]);
    let bearing = FontRef::new(&font)
        .unwrap()
        .hmtx()
        .unwrap()
        .side_bearing(GlyphId::new(glyph_number(&font, "nested") as u32));
    assert_eq!(bearing, Some(58));
}

#[test]
fn a_turned_composites_bounds_follow_a_base_whose_own_stay() {
    let sandbox = Sandbox::with(&["Sample.ttf"]);
    let old = sandbox.bytes("Sample.ttf");
    let [o, u] = ["o", "u"].map(|name| glyph_number(&old, name));
    let turned_box = |font: &[u8]| {
        let Some(Glyph::Simple(base)) = &records(font)[o] else { panic!("o has contours") };
        let (xs, ys): (Vec<_>, Vec<_>) = base.points().map(|p| (p.x - p.y, p.x + p.y)).unzip();
        [xs.iter().min(), ys.iter().min(), xs.iter().max(), ys.iter().max()].map(|v| *v.unwrap())
    };
    let stated_box = |font: &[u8], glyph: usize| {
        let record = records(font).remove(glyph).unwrap();
        [record.x_min(), record.y_min(), record.x_max(), record.y_max()]
    };

    // The record of u becomes an o under a 2 by 2 matrix that turns it by 45°.
    let (font, one) = (FontRef::new(&old).unwrap(), 0x4000);
    let words =
        [&[-1][..], &turned_box(&old), &[0x83, o as i16, 0, 0, one, one, -one, one]].concat();
    let mut glyf = table(&old, b"glyf").unwrap().to_vec();
    let start = font.loca(None).unwrap().get_raw(u).unwrap() as usize;
    glyf.splice(start..start + 2 * words.len(), words.iter().flat_map(|word| word.to_be_bytes()));
    let mut builder = write_fonts::FontBuilder::new();
    builder.add_raw(Tag::new(b"glyf"), glyf).copy_missing_tables(font);
    sandbox.write("Turned.ttf", builder.build());

    sandbox.run("smooth Turned.ttf --glyphs o --in-place").exits(0);
    let new = sandbox.bytes("Turned.ttf");
    assert_eq!(stated_box(&new, o), stated_box(&old, o));
    assert_ne!(turned_box(&new), turned_box(&old));
    assert_eq!(stated_box(&new, u), turned_box(&new));
}

#[test]
fn a_font_with_nothing_to_change_is_copied_with_its_signature() {
    let sandbox = Sandbox::with(&["Sample.otf"]);
    sandbox.run("smooth Sample.otf -o Copy.otf --glyphs bar").exits(0);
    assert_eq!(sandbox.bytes("Copy.otf"), sandbox.bytes("Sample.otf"));
}

#[test]
fn web_fonts_keep_their_blocks_in_either_format() {
    let sandbox = Sandbox::with(&["SampleWithMetadata.woff", "SampleWithMetadata.woff2"]);
    for (from, to) in [("woff", "woff"), ("woff", "woff2"), ("woff2", "woff"), ("woff2", "woff2")] {
        sandbox.run(&format!("smooth SampleWithMetadata.{from} -o out.{to} --force")).exits(0);
        let file = sandbox.bytes(&format!("out.{to}"));
        let field = |index: usize| {
            u32::from_be_bytes(
                file[if to == "woff" { 24 } else { 28 } + 4 * index..][..4].try_into().unwrap(),
            ) as usize
        };
        let packed = &file[field(0)..][..field(1)];
        let (font, metadata) = match to {
            "woff" => (
                wuff::decompress_woff1(&file),
                std::io::read_to_string(flate2::read::ZlibDecoder::new(packed)),
            ),
            _ => (
                wuff::decompress_woff2(&file),
                std::io::read_to_string(brotli::Decompressor::new(packed, 512)),
            ),
        };
        assert!(continuity(&binary_paths(&font.unwrap())) > 0.9);
        assert!(metadata.is_ok_and(|text| text.contains("uniqueid") && text.len() == field(2)));
        assert_eq!(&file[field(3)..][..field(4)], b"private block");
    }
}

#[test]
fn a_collection_goes_on_sharing_its_tables() {
    let sandbox = Sandbox::with(&["SampleShared.ttc"]);
    let places = |file: &[u8]| {
        let fonts: Vec<FontRef> = FileRef::new(file).unwrap().fonts().map(Result::unwrap).collect();
        let [first, second] = [0, 1].map(|font| fonts[font].table_directory().table_records());
        first
            .iter()
            .zip(second)
            .filter(|(a, b)| a.offset() != b.offset())
            .map(|(a, _)| a.tag().to_string())
            .collect::<Vec<_>>()
    };
    sandbox.run("smooth SampleShared.ttc -o Out.ttc").exits(0);
    assert_eq!(places(&sandbox.bytes("Out.ttc")), places(&sandbox.bytes("SampleShared.ttc")));
    assert!(continuity(&binary_paths(&sandbox.bytes("Out.ttc"))) > 0.9);

    sandbox.run("smooth SampleShared.ttc -o One.ttf").exits(2).says("--font-number");
    sandbox.run("smooth SampleShared.ttc -o One.ttf --font-number 2").exits(2).says("0 to 1");
    sandbox.run("smooth SampleShared.ttc -o One.ttf --font-number 1").exits(0);
    let name: Vec<u8> = "Second".encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert!(
        table(&sandbox.bytes("One.ttf"), b"name")
            .unwrap()
            .windows(name.len())
            .any(|bytes| bytes == name)
    );
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let sandbox = Sandbox::with(&["Sample.otf"]);
    let [one, many] = ["1", "8"].map(|jobs| {
        (
            sandbox.run(&format!("smooth Sample.otf -o Out.otf --force -j {jobs}")).out,
            sandbox.bytes("Out.otf"),
        )
    });
    assert_eq!(one, many);
}

#[test]
fn points_that_components_are_matched_by_stay() {
    let fonts = smoothed("Sample.ttf", "");
    let [old, new] =
        [0, 1].map(|state| match &records(&fonts[state])[glyph_number(&fonts[0], "period")] {
            Some(Glyph::Simple(period)) => period.points().collect::<Vec<_>>(),
            _ => Vec::new(),
        });
    assert!(old != new && old[0] == new[0]);
}

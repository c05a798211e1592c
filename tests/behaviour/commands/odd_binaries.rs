//! Binaries that use the rarer corners of their formats. testdata/build/oddities.py makes them.

use read_fonts::tables::gdef::CaretValue;
use read_fonts::tables::glyf::Glyph;
use read_fonts::tables::gpos::{MarkBasePos, PositionSubtables};
use read_fonts::types::GlyphId;
use read_fonts::{FontRef, TableProvider};

use kurbo::Shape;

use crate::readers::{binary_paths, glyph_number, records, table};
use crate::sandbox::Sandbox;

fn odd(name: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.copy(&crate::readers::testdata("odd").join(name), name);
    sandbox
}

#[test]
fn a_web_collection_is_never_replaced_by_one_of_its_fonts() {
    let sandbox = odd("Collection.woff2");
    let before = sandbox.files();
    sandbox
        .run("smooth Collection.woff2 --in-place --font-number 1")
        .exits(2)
        .says("holds 2 fonts");
    assert_eq!(sandbox.files(), before);
    sandbox.run("smooth Collection.woff2 -o Out.ttc").exits(0);
    assert!(FontRef::from_index(&sandbox.bytes("Out.ttc"), 1).is_ok());
}

#[test]
fn fonts_that_share_outlines_keep_their_own_glyph_counts() {
    for flags in ["", " --font-number 0", " --font-number 1"] {
        let sandbox = odd("Unequal.ttc");
        let old = sandbox.bytes("Unequal.ttc");
        sandbox.run(&format!("smooth Unequal.ttc --in-place{flags}")).exits(0);
        let new = sandbox.bytes("Unequal.ttc");
        let [old, new] = [&old, &new].map(|file| FontRef::from_index(file, 1).unwrap());
        assert_ne!(
            old.glyf().unwrap().offset_data().as_bytes(),
            new.glyf().unwrap().offset_data().as_bytes()
        );
        assert_eq!(new.loca(None).unwrap().len(), usize::from(old.maxp().unwrap().num_glyphs()));
    }
}

#[test]
fn a_record_of_only_a_header_is_an_empty_glyph() {
    let sandbox = odd("Legacy.ttf");
    sandbox.run("smooth Legacy.ttf -o Out.ufo").exits(0);
    assert!(sandbox.glyph("Out.ufo", "blank").is_empty());
}

#[test]
fn code_points_are_unicode_whatever_subtables_there_are() {
    for (name, expected) in [("Legacy.ttf", '\u{e4}'), ("Layout.ttf", 'o')] {
        let sandbox = odd(name);
        sandbox.run(&format!("smooth {name} -o Out.ufo")).exits(0);
        let font = norad::Font::load(sandbox.path("Out.ufo")).unwrap();
        assert_eq!(font.get_glyph("o").unwrap().codepoints.iter().collect::<Vec<_>>(), [expected]);
    }
}

#[test]
fn bounds_come_after_the_font_matrix_and_identifiers_go() {
    let sandbox = odd("Halved.otf");
    sandbox.run("edit Halved.otf --glyph o --node 520,250 --move 20,0 -o Out.otf").exits(0);
    let (old, new) = (sandbox.bytes("Halved.otf"), sandbox.bytes("Out.otf"));
    let font = FontRef::new(&new).unwrap();
    assert_eq!(binary_paths(&new)[glyph_number(&new, "o")].bounding_box().x1, 540.0);
    assert_eq!(font.head().unwrap().x_max(), 270);
    assert_eq!(font.hhea().unwrap().x_max_extent().to_i16(), 270);
    // UniqueID 4,000,000, and an XUID that ends in it.
    let has = |file: &[u8], operator: u8| {
        table(file, b"CFF ").unwrap().windows(6).any(|bytes| bytes == [29, 0, 0x3d, 9, 0, operator])
    };
    assert!([13, 14].into_iter().all(|operator| has(&old, operator) && !has(&new, operator)));
}

#[test]
fn a_rounded_font_matrix_is_the_ordinary_one() {
    odd("Rounded.otf").run("smooth Rounded.otf -o Out.ufo").exits(0);
    odd("Halved.otf").run("smooth Halved.otf -o Out.ufo").exits(2).says("scales or slants");
}

#[test]
fn no_point_number_survives_into_cff() {
    let sandbox = odd("Layout.ttf");
    sandbox
        .run("smooth Layout.ttf -o Out.otf --tolerance 100")
        .exits(0)
        .says("point numbers in lcar");
    let (old, new) = (sandbox.bytes("Layout.ttf"), sandbox.bytes("Out.otf"));
    for (file, format) in [(&old, 2), (&new, 1)] {
        let font = FontRef::new(file).unwrap();
        let lookup = font.gpos().unwrap().lookup_list().unwrap().lookups().get(0).unwrap();
        let PositionSubtables::MarkToBase(subtables) = lookup.subtables().unwrap() else {
            panic!()
        };
        let Ok(MarkBasePos::Format1(subtable)) = subtables.get(0) else { panic!() };
        let bases = subtable.base_array().unwrap();
        let anchor = bases
            .base_records()
            .get(0)
            .unwrap()
            .base_anchors(bases.offset_data())
            .get(0)
            .unwrap()
            .unwrap();
        assert_eq!(
            (anchor.anchor_format(), anchor.x_coordinate(), anchor.y_coordinate()),
            (format, 280, 512)
        );
        let scripts =
            font.base().unwrap().horiz_axis().unwrap().unwrap().base_script_list().unwrap();
        let script = scripts.base_script_records()[0].base_script(scripts.offset_data()).unwrap();
        let baseline = script.base_values().unwrap().unwrap().base_coords().get(0).unwrap();
        assert_eq!((baseline.base_coord_format(), baseline.coordinate()), (format, -12));
    }
    let carets = FontRef::new(&new).unwrap().gdef().unwrap().lig_caret_list().unwrap().unwrap();
    assert_eq!(carets.lig_glyph_count(), 2);
    for (glyph, ligature) in carets.coverage().unwrap().iter().zip(carets.lig_glyphs().iter()) {
        let Some(Glyph::Simple(simple)) = &records(&old)[glyph.to_u32() as usize] else { panic!() };
        let CaretValue::Format1(caret) = ligature.unwrap().caret_values().get(0).unwrap() else {
            panic!()
        };
        assert_eq!(i32::from(caret.coordinate()), i32::from(simple.points().next().unwrap().x));
    }
}

#[test]
fn cff_keeps_vertical_origins_and_borrowed_metrics() {
    let sandbox = odd("Layout.ttf");
    sandbox.run("smooth Layout.ttf -o Out.otf").exits(0).says("only kerning is a kern table");
    let new = sandbox.bytes("Out.otf");
    let (font, id) =
        (FontRef::new(&new).unwrap(), |name| GlyphId::new(glyph_number(&new, name) as u32));
    assert_eq!(["o", "n"].map(|name| font.vorg().unwrap().vertical_origin_y(id(name))), [880, 700]);
    // Its own record says 900 and 0. It borrows from o, whose ink starts at 40.
    let (metrics, borrower) = (font.hmtx().unwrap(), id("borrower"));
    assert_eq!((metrics.advance(borrower), metrics.side_bearing(borrower)), (Some(560), Some(70)));
    assert_eq!(binary_paths(&new)[borrower.to_u32() as usize].bounding_box().x0.round(), 70.0);
}

#[test]
fn a_ufo_keeps_or_names_all_that_a_binary_has() {
    let sandbox = odd("Layout.ttf");
    sandbox
        .run("smooth Layout.ttf -o Out.ufo")
        .exits(0)
        .says("colour layers")
        .says("variation sequences");
    let font = norad::Font::load(sandbox.path("Out.ufo")).unwrap();
    let (info, n) = (&font.font_info, font.get_glyph("n").unwrap());
    assert_eq!(info.open_type_os2_type, Some(vec![2, 8]));
    assert_eq!(info.open_type_os2_width_class.map(|class| class as u8), Some(3));
    assert_eq!(info.open_type_vhea_vert_typo_ascender, Some(500));
    assert_eq!((n.height, n.lib["public.verticalOrigin"].as_signed_integer()), (1000.0, Some(700)));
}

#[test]
fn outgrowing_a_clip_box_is_told() {
    let edit = "edit Layout.ttf --glyph o --node 520,250 --move 10,0 --dry-run";
    odd("Layout.ttf").run(edit).exits(0).says("clip boxes in COLR");
}

#[test]
fn woff2_is_flagged_and_transformed_unless_that_loses_an_overlap_flag() {
    for (name, overlaps) in [("Layout.ttf", false), ("Legacy.ttf", true)] {
        let sandbox = odd(name);
        sandbox.run(&format!("smooth {name} -o Out.woff2")).exits(0);
        let packed = sandbox.bytes("Out.woff2");
        let font = wuff::decompress_woff2(&packed).unwrap();
        assert_ne!(table(&font, b"head").unwrap()[16] & 8, 0);
        let (glyf, o) = (FontRef::new(&font).unwrap(), glyph_number(&font, "o") as u32);
        let record = glyf.loca(None).unwrap().get(GlyphId::new(o), &glyf.glyf().unwrap()).unwrap();
        let Some(Glyph::Simple(o)) = record.into_glyph() else { panic!() };
        assert_eq!(o.has_overlapping_contours(), overlaps);
        assert_eq!(is_transformed(&packed), !overlaps);
    }
}

/// Whether the directory's entry for `glyf`, known table 10, has transform 0.
fn is_transformed(woff2: &[u8]) -> bool {
    let mut rest = &woff2[48..];
    while rest[0] & 63 != 10 {
        rest = &rest[if rest[0] & 63 == 63 { 5 } else { 1 }..];
        rest = &rest[rest.iter().position(|byte| byte & 128 == 0).unwrap() + 1..];
    }
    rest[0] >> 6 == 0
}

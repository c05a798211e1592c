//! Variable fonts, as read-fonts draws them along their axis.

use kurbo::BezPath;
use read_fonts::{FontRef, TableProvider};

use crate::judge::{assert_harmless, continuity, distance, join_near, joins};
use crate::readers::{charstring_at, glyph_number, path_at, records, table};
use crate::sandbox::Sandbox;

const FONTS: [&str; 3] = ["SampleVariable.ttf", "SampleVariable.otf", "odd/HintedVariable.otf"];
/// The same in both kinds of sample.
const LETTERS: [&str; 4] = ["n", "o", "o.italic", "s"];

fn letter(font: &[u8], name: &str, weight: f32) -> BezPath {
    path_at(font, glyph_number(font, name), weight)
}

fn smoothed(name: &str) -> [Vec<u8>; 2] {
    let sandbox = Sandbox::with(&[name]);
    let old = sandbox.bytes(name);
    sandbox.run("smooth . --in-place").exits(0);
    sandbox.run("smooth . --check").exits(0);
    [old, sandbox.bytes(name)]
}

fn assert_no_kink_along_the_axis(old: &[u8], new: &[u8]) {
    for (name, step) in
        LETTERS.into_iter().flat_map(|name| (0..=8_u8).map(move |step| (name, step)))
    {
        let [was, now] = [old, new].map(|font| letter(font, name, f32::from(step) / 8.0));
        assert!(distance(&was, &now) <= 10.0, "{name}");
        for (was, now) in
            joins(&was).into_iter().zip(joins(&now)).filter(|(was, _)| was.is_smooth())
        {
            assert!(now.offset() <= was.offset().max(1.0) + 0.25, "{name} {step} at {}", was.at);
        }
    }
}

#[test]
fn every_master_is_smoothed_and_nothing_else_changes() {
    for name in FONTS {
        let [old, new] = smoothed(name);
        for weight in [0.0, 1.0] {
            let [was, now] =
                [&old, &new].map(|font| LETTERS.map(|name| letter(font, name, weight)));
            assert!(continuity(&was) < 0.6 && continuity(&now) > 0.85, "{name} {weight}");
            was.iter().zip(&now).for_each(|(was, now)| assert_harmless(was, now));
        }
        assert_no_kink_along_the_axis(&old, &new);
        for record in FontRef::new(&old).unwrap().table_directory().table_records() {
            let tag = record.tag().to_be_bytes();
            assert!(
                [b"glyf", b"loca", b"gvar", b"CFF2", b"head", b"hhea", b"DSIG"].contains(&&tag)
                    || table(&old, &tag) == table(&new, &tag),
                "{}",
                record.tag()
            );
        }
        // These three fields follow the outlines: the least side bearings, and the greatest extent.
        let [was, now] = [&old, &new].map(|font| table(font, b"hhea").unwrap());
        assert!(was[..12] == now[..12] && was[18..] == now[18..]);
    }
}

#[test]
fn blended_hints_stay_as_they_were() {
    let [old, new] = smoothed("odd/HintedVariable.otf");
    for weight in [0.0, 0.5, 1.0] {
        let [was, now] =
            [&old, &new].map(|font| charstring_at(font, glyph_number(font, "o"), weight));
        assert!(was.hints.len() == 4 && was.hints == now.hints && was.path != now.path);
    }
}

#[test]
fn overlapping_regions_and_inferred_deltas_are_judged_as_a_renderer_draws_them() {
    let [old, new] = smoothed("odd/Overlapping.ttf");
    assert_no_kink_along_the_axis(&old, &new);
    for (name, weight) in [("o", 0.0), ("o", 0.5), ("o", 1.0), ("o.italic", 0.0), ("o.italic", 1.0)]
    {
        let [was, now] = [&old, &new].map(|font| letter(font, name, weight));
        assert!(continuity([&now]) > continuity([&was]), "{name} {weight}");
        for (was, now) in
            joins(&was).into_iter().zip(joins(&now)).filter(|(was, _)| was.is_smooth())
        {
            assert!(
                now.is_continuous() >= was.is_continuous()
                    && now.degrees() <= was.degrees().max(0.5) + 0.02,
                "{name} {weight} {}",
                was.at
            );
        }
    }
    let phantoms = |font: &[u8]| {
        let (glyph, gvar) = (glyph_number(font, "o"), FontRef::new(font).unwrap().gvar().unwrap());
        let Some(read_fonts::tables::glyf::Glyph::Simple(simple)) = &records(font)[glyph] else {
            panic!()
        };
        let data = gvar.glyph_variation_data((glyph as u32).into()).unwrap().unwrap();
        data.tuples()
            .map(|tuple| {
                tuple
                    .deltas()
                    .filter(|delta| usize::from(delta.position) >= simple.num_points())
                    .collect::<Vec<_>>()
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(phantoms(&old), phantoms(&new));
}

#[test]
fn a_glyph_whose_deltas_cannot_be_rewritten_keeps_its_bytes_and_is_named() {
    let sandbox = Sandbox::with(&["odd/Overlapping.ttf"]);
    sandbox
        .run("smooth odd/Overlapping.ttf -o Out.ttf")
        .exits(0)
        .says("overlap at each other's peaks, as in n")
        .says("the deltas cannot store");
    let stored = |name: &str| {
        let font = sandbox.bytes(name);
        let data = FontRef::new(&font)
            .unwrap()
            .gvar()
            .unwrap()
            .data_for_gid((glyph_number(&font, "n") as u32).into());
        (data.unwrap().unwrap().as_bytes().to_vec(), letter(&font, "n", 0.0))
    };
    assert_eq!(stored("odd/Overlapping.ttf"), stored("Out.ttf"));
    sandbox.run("edit odd/Overlapping.ttf --glyph n --master default --point 0:0 --move 1,0 --short --dry-run").exits(1).says("cannot be rewritten");
}

#[test]
fn an_edit_changes_one_master_and_leaves_the_other() {
    for (name, (master, weight)) in FONTS
        .into_iter()
        .flat_map(|name| [("default", 0.0), ("wght=700", 1.0)].map(|master| (name, master)))
    {
        let sandbox = Sandbox::with(&[name]);
        let old = sandbox.bytes(name);
        sandbox.run(&format!("edit {name} --glyph o --master {master} --node 520,250 --move 0,5 --nearest --in-place")).exits(0);
        let new = sandbox.bytes(name);
        assert_eq!(
            join_near(&letter(&new, "o", weight), (520.0, 255.0)).at,
            (520.0, 255.0).into(),
            "{name}"
        );
        assert!(
            distance(&letter(&old, "o", 1.0 - weight), &letter(&new, "o", 1.0 - weight)) < 0.72,
            "{name}"
        );
    }
}

#[test]
fn web_fonts_and_collections_hold_the_same_result() {
    for (name, container) in FONTS[..2]
        .iter()
        .flat_map(|name| ["woff", "woff2", "ttc"].map(|container| (name, container)))
    {
        let (sandbox, back) = (Sandbox::with(&[name]), format!("Back.{}", &name[name.len() - 3..]));
        sandbox.run(&format!("smooth {name} --exclude * -o Packed.{container}")).exits(0);
        sandbox.run(&format!("smooth Packed.{container} --in-place")).exits(0);
        sandbox.run(&format!("smooth Packed.{container} --exclude * -o {back}")).exits(0);
        assert_eq!(
            letter(&sandbox.bytes(&back), "s", 0.5),
            letter(&smoothed(name)[1], "s", 0.5),
            "{name} {container}"
        );
    }
}

#[test]
fn a_proof_between_masters_shows_what_smoothing_does_there() {
    let sandbox = Sandbox::with(&FONTS[..1]);
    sandbox.run("proof SampleVariable.ttf --glyphs o --location wght=500 -o o.svg").exits(0);
    assert!(sandbox.text("o.svg").contains("thousandths of an em"));
}

#[test]
fn variable_components_are_refused_by_name() {
    let (sandbox, mut builder) = (Sandbox::with(&FONTS[..1]), write_fonts::FontBuilder::new());
    let font = sandbox.bytes(FONTS[0]);
    builder
        .add_raw(read_fonts::types::Tag::new(b"VARC"), vec![0; 24])
        .copy_missing_tables(FontRef::new(&font).unwrap());
    sandbox.write("Components.ttf", builder.build());
    sandbox.run("smooth Components.ttf --in-place").exits(2).says("VARC");
}

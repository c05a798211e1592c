//! The public `Document`, against norad and read-fonts.

use std::error::Error as _;
use std::fs;

use glyphfair::{
    CheckOptions, Destination, Document, Edit, ErrorKind, OpenOptions, Remedy, SmoothOptions,
    smooth_font,
};
use kurbo::{Affine, Point};

use crate::judge::{continuity, joins};
use crate::readers::{binary_paths, glyph_number, testdata, ufo_paths};

fn smooth_all(document: &mut Document) {
    let changes = document.smooth(&SmoothOptions::default());
    document.apply(changes.into_iter().map(Result::unwrap)).unwrap();
}

fn glyph(document: &Document, name: &str) -> glyphfair::Glyph {
    document.glyph(document.glyph_index(name).unwrap()).unwrap()
}

#[test]
fn every_one_file_format_goes_from_bytes_to_what_a_batch_writes() {
    for name in [
        "Sample.otf",
        "Sample.ttf",
        "SampleShared.ttc",
        "SampleWithMetadata.woff2",
        "SampleFormat2.glyphs",
        "SampleFormat3.glyphs",
    ] {
        let (folder, bytes) = (tempfile::tempdir().unwrap(), fs::read(testdata(name)).unwrap());
        smooth_font(
            testdata(name),
            Destination::New(folder.path().join(name)),
            &SmoothOptions::default(),
        )
        .unwrap();
        let mut document =
            Document::from_bytes(name, bytes.clone(), &OpenOptions::default()).unwrap();
        smooth_all(&mut document);
        assert!(
            document.to_bytes().unwrap() == fs::read(folder.path().join(name)).unwrap(),
            "{name}"
        );
        assert_eq!(document.save(Destination::InPlace).unwrap_err().kind(), ErrorKind::Refused);
        document.undo();
        assert!(document.to_bytes().unwrap() == bytes, "{name}");
    }
}

#[test]
fn saving_again_follows_undo_and_redo_and_spares_another_programs_work() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut none) =
        (folder.path().join("Font.ufo"), Document::open(testdata("Sample.ufo")).unwrap());
    none.save(Destination::New(path.clone())).unwrap();
    assert_eq!(
        none.save(Destination::New(path.clone())).unwrap_err().remedy(),
        Some(Remedy::Replace)
    );
    let (glif, mut document) = (path.join("glyphs/o.glif"), Document::open(&path).unwrap());
    let original = fs::read(&glif).unwrap();
    smooth_all(&mut document);
    document.save(Destination::InPlace).unwrap();
    assert_eq!((continuity([&ufo_paths(&path)["o"]]), document.unsaved().len()), (1.0, 0));
    assert_eq!(document.undo(), document.unsaved());
    document.save(Destination::InPlace).unwrap();
    assert_eq!(fs::read(&glif).unwrap(), original);
    document.redo();
    fs::write(&glif, "theirs").unwrap();
    assert_eq!(document.save(Destination::InPlace).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(fs::read(&glif).unwrap(), b"theirs");
}

#[test]
fn advances_and_components_are_those_of_the_source_in_every_format() {
    let source = norad::Font::load(testdata("Sample.ufo")).unwrap();
    let expected = source.get_glyph("oacute").unwrap();
    let parts = expected.components.iter().map(|part| {
        (
            part.base.to_string(),
            Affine::translate((part.transform.x_offset, part.transform.y_offset)),
        )
    });
    for name in ["Sample.ufo", "Sample.ttf"] {
        let found = glyph(&Document::open(testdata(name)).unwrap(), "oacute");
        let drawing = &found.drawings()[0];
        assert_eq!(drawing.advance, expected.width, "{name}");
        assert!(
            drawing
                .components
                .iter()
                .map(|part| (part.base.clone(), part.transform))
                .eq(parts.clone()),
            "{name}"
        );
    }
}

#[test]
fn only_the_chosen_join_is_fixed() {
    let mut document = Document::open(testdata("Sample.otf")).unwrap();
    let e = glyph(&document, "e");
    let findings = e.check(&CheckOptions::default()).findings;
    let change = e.smooth_joins(&[findings[0].node()], &SmoothOptions::default());
    document.apply([change]).unwrap();
    let bytes = document.to_bytes().unwrap();
    let rough: Vec<Point> = joins(&binary_paths(&bytes)[glyph_number(&bytes, "e")])
        .iter()
        .filter(|join| join.is_curve() && !join.is_continuous())
        .map(|join| join.at)
        .collect();
    assert!(!rough.is_empty() && rough.iter().all(|at| at.distance(findings[0].at) > 30.0));
}

#[test]
fn a_node_keeps_its_identity_when_raising_renumbers_its_point() {
    let old = glyph(&Document::open(testdata("Sample.ufo")).unwrap(), "o.quadratic");
    let change = old.smooth(&SmoothOptions::default());
    let (before, after) = (old.nodes(0), change.glyph().nodes(0));
    assert!(change.is_raised && before.len() == after.len());
    assert!(before.iter().zip(&after).all(|(a, b)| a.id == b.id && a.at.distance(b.at) < 40.0));
    assert!(before.iter().zip(&after).any(|(a, b)| a.point != b.point));
}

#[test]
fn a_stale_change_is_refused_with_all_its_step() {
    let mut document = Document::open(testdata("Sample.ufo")).unwrap();
    let (o, mut edit) = (glyph(&document, "o"), Edit::default());
    edit.offset = (0.0, 6.0).into();
    let stale = o.smooth(&SmoothOptions::default());
    document.apply([o.edit(0, o.nodes(0)[1].id, &edit).unwrap()]).unwrap();
    let fresh = glyph(&document, "e").smooth(&SmoothOptions::default());
    assert_eq!(document.apply([fresh, stale]).unwrap_err().glyph(), Some("o"));
    assert_eq!(document.unsaved(), [o.index().unwrap()]);
}

#[test]
fn an_error_keeps_its_source_and_names_no_flag() {
    let error = Document::open(testdata("Missing.otf")).unwrap_err();
    let source = error.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!(source.kind(), std::io::ErrorKind::NotFound);
    let folder = tempfile::tempdir().unwrap();
    let error = Document::open(testdata("SampleShared.ttc"))
        .unwrap()
        .save(Destination::New(folder.path().join("One.ttf")))
        .unwrap_err();
    assert!(error.remedy() == Some(Remedy::PickFont) && !error.to_string().contains("--"));
}

//! Warnings of what an output cannot keep, or keeps though it may no longer fit.

use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

use super::metrics::word;
use super::rebuilt::Extents;
use crate::words;

fn has_any(font: &FontRef, tags: &[&[u8; 4]]) -> bool {
    tags.iter().any(|tag| font.table_data(Tag::new(tag)).is_some())
}

pub(super) fn in_ufo(font: &FontRef) -> String {
    let has_sequences = font.cmap().is_ok_and(|cmap| cmap.uvs_subtable().is_some());
    let lost = [
        (has_any(font, &[b"COLR", b"CPAL", b"SVG "]), "colour layers and palettes"),
        (has_any(font, &[b"sbix", b"CBDT", b"EBDT", b"bdat"]), "bitmaps"),
        (has_sequences, "variation sequences"),
        (has_any(font, &[b"MATH"]), "MATH data"),
        (has_any(font, &[b"BASE"]), "baselines"),
    ];
    let more =
        lost.iter().filter(|(is_there, _)| *is_there).map(|(_, name)| format!(", nor {name}"));
    more.fold("kerning, features and hints are not extracted into the UFO".into(), |note, more| {
        note + &more
    })
}

/// What TrueType has that may not work beside CFF outlines.
pub(super) fn in_cff(font: &FontRef) -> Vec<String> {
    let format = |tag| font.table_data(Tag::new(tag)).and_then(|data| word(data.as_bytes(), 4));
    let by_format =
        [(b"lcar", 1), (b"opbd", 1), (b"bsln", 2)].into_iter().filter(|&(tag, first)| {
            format(tag).is_some_and(|format| u16::from_be_bytes(format) >= first)
        });
    let by_rules =
        [b"kerx", b"acnt", b"Silf", b"JSTF"].into_iter().filter(|tag| has_any(font, &[tag]));
    let tags: Vec<String> = by_format
        .map(|(tag, _)| tag)
        .chain(by_rules)
        .map(|tag| Tag::new(tag).to_string())
        .collect();
    let mut notes = Vec::new();
    if !tags.is_empty() {
        notes.push(format!(
            "any point numbers in {} now name other points; test the font, or write a .ttf",
            tags.join(", ")
        ));
    }
    let features = font.gpos().and_then(|gpos| gpos.feature_list());
    let has_feature = features.is_ok_and(|list| {
        list.feature_records().iter().any(|record| record.feature_tag() == Tag::new(b"kern"))
    });
    if has_any(font, &[b"kern"]) && !has_feature {
        notes
            .push("its only kerning is a kern table, which many programs ignore in an .otf".into());
    }
    notes
}

/// A colour glyph's clip box was made for the old outlines.
pub(super) fn clipped(font: &FontRef, extents: &[Extents]) -> Option<String> {
    font.colr().ok()?.clip_list()?.ok()?;
    let has_grown = |extents: &&Extents| {
        extents
            .old
            .zip(extents.new)
            .is_some_and(|(old, new)| !old.inflate(1.0, 1.0).contains_rect(new))
    };
    let grown = extents.iter().filter(has_grown).count();
    (grown > 0).then(|| {
        let grown = words::count(grown, "glyph");
        format!("the bounds of {grown} grow, and the clip boxes in COLR do not; look for cut edges")
    })
}

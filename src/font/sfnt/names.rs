//! What a binary font calls its glyphs and itself.

use std::collections::HashMap;

use foldhash::{HashSet, HashSetExt};
use read_fonts::ps::agl;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::tables::cmap::{CmapIterLimits, EncodingRecord};
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

const MAC_ROMAN: (u16, u16) = (1, 0);
/// Platforms and their encodings, the best first: all of Unicode, its first plane, then symbols.
const ENCODINGS: [(u16, u16); 10] =
    [(3, 10), (0, 4), (0, 6), (3, 1), (0, 3), (0, 2), (0, 1), (0, 0), (3, 0), MAC_ROMAN];

/// Each glyph's code points, in order.
pub(super) fn codepoints(font: &FontRef) -> HashMap<usize, Vec<u32>> {
    let mut codepoints: HashMap<usize, Vec<u32>> = HashMap::new();
    let Ok(cmap) = font.cmap() else { return codepoints };
    let found = ENCODINGS.into_iter().find_map(|wanted| {
        let is_wanted = |record: &&EncodingRecord| {
            (record.platform_id() as u16, record.encoding_id()) == wanted
        };
        let record = cmap.encoding_records().iter().find(is_wanted)?;
        Some((record.subtable(cmap.offset_data()).ok()?, wanted == MAC_ROMAN))
    });
    let Some((subtable, is_mac_roman)) = found else { return codepoints };
    let unicode = |code: u32| {
        if !is_mac_roman {
            return Some(code);
        }
        let byte = [u8::try_from(code).ok()?];
        encoding_rs::MACINTOSH.decode_without_bom_handling(&byte).0.chars().next().map(u32::from)
    };
    let limits = CmapIterLimits::default_for_font(font);
    for (code, glyph) in subtable.iter_with_limits(limits).take(0x11_0000) {
        codepoints.entry(glyph.to_u32() as usize).or_default().extend(unicode(code));
    }
    codepoints.remove(&0);
    codepoints
}

/// A different name for each glyph: the font's own, else its character's, else its number.
pub(super) fn glyph_names(font: &FontRef, count: usize) -> Vec<String> {
    let mut names = cff_names(font).or_else(|| post_names(font)).unwrap_or_default();
    names.resize(count, String::new());
    let characters =
        if names.iter().any(String::is_empty) { codepoints(font) } else { HashMap::new() };
    for (glyph, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
        *name = match characters.get(&glyph).and_then(|codes| codes.first()) {
            _ if glyph == 0 => ".notdef".into(),
            None => format!("glyph{glyph:05}"),
            Some(&code @ 0..0x7f) if let Some(known) = agl::char_to_name(code, &mut [0; 64]) => {
                known.into()
            }
            Some(code @ 0..=0xffff) => format!("uni{code:04X}"),
            Some(code) => format!("u{code:X}"),
        };
    }
    let mut taken = HashSet::with_capacity(count);
    let repeats: Vec<usize> =
        (0..count).filter(|&glyph| !taken.insert(names[glyph].as_str())).collect();
    let renamed: Vec<(usize, String)> = (repeats.into_iter())
        .map(|glyph| {
            let mut name = format!("{}.{glyph}", names[glyph]);
            while taken.contains(name.as_str()) {
                name.insert(name.len() - glyph.to_string().len(), '0');
            }
            (glyph, name)
        })
        .collect();
    renamed.into_iter().for_each(|(glyph, name)| names[glyph] = name);
    names
}

fn cff_names(font: &FontRef) -> Option<Vec<String>> {
    let table =
        CffFontRef::new_cff(font.table_data(Tag::new(b"CFF "))?.as_bytes(), 0, None).ok()?;
    let names = table.charset()?.iter().take(0x1_0000).map(|(glyph, id)| match glyph.to_u32() {
        0 => ".notdef".into(),
        _ if table.is_cid() => format!("cid{:05}", id.to_u16()),
        _ => table
            .string(id)
            .unwrap_or_default()
            .iter()
            .take(255)
            .map(|&byte| char::from(byte))
            .collect(),
    });
    Some(names.collect())
}

fn post_names(font: &FontRef) -> Option<Vec<String>> {
    let mut names = Vec::new();
    for (glyph, name) in font.post().ok()?.glyph_names() {
        names.resize(glyph.to_u32() as usize, String::new());
        names.push(name.to_owned());
    }
    Some(names)
}

/// An entry of the `name` table, in English where there is a choice.
pub(super) fn font_name(font: &FontRef, id: u16) -> Option<String> {
    let table = font.name().ok()?;
    let records = table.name_record().iter().filter(|record| record.name_id().to_u16() == id);
    let record =
        records.min_by_key(|record| (record.language_id() != 0x409, record.language_id() != 0))?;
    Some(
        record
            .string(table.string_data())
            .ok()?
            .chars()
            .filter(|&c| c == '\n' || !c.is_control())
            .collect(),
    )
}

//! Layout tables without TrueType's point numbers, which would name other points in a CFF font.
//!
//! The tables are patched, not compiled again, so all else in them stays byte for byte.

use std::cell::Cell;

use kurbo::Vec2;
use read_fonts::tables::gdef::CaretValue;
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

use super::glyf::Records;
use super::metrics::{set_words, word};
use super::rebuilt::Table;
use crate::error::Fault;

/// Offsets can be shared, so a small table can take any number of steps to walk.
const MAX_STEPS: usize = 50_000_000;

/// Those of GPOS, BASE and GDEF that name points, with coordinates instead.
pub(super) fn replaced(
    font: &FontRef,
    records: &Records,
    offsets: &[Vec2],
) -> Result<Vec<Table>, Fault> {
    let damaged = |tag| {
        let tag = Tag::new(tag);
        Fault::malformed(format!(
            "its {tag} table is damaged, so its point numbers cannot be replaced"
        ))
    };
    let mut tables = Vec::new();
    type Walk = fn(&Walker) -> Option<Vec<usize>>;
    for (tag, walk) in [(b"GPOS", anchors as Walk), (b"BASE", baselines)] {
        let Some(bytes) = font.table_data(Tag::new(tag)).map(|data| data.as_bytes()) else {
            continue;
        };
        let mut places =
            walk(&Walker { bytes, steps: Cell::new(0) }).ok_or_else(|| damaged(tag))?;
        // Format 2 is format 1 followed by the point, which only refines the coordinates when hinted.
        places.retain(|&place| word(bytes, place) == Some([0, 2]));
        if !places.is_empty() {
            let mut patched = bytes.to_vec();
            places.into_iter().for_each(|place| set_words(&mut patched, place, &[1]));
            tables.push((tag, patched));
        }
    }
    if let Some(old) = font.table_data(Tag::new(b"GDEF")).map(|data| data.as_bytes()) {
        let mut new = old.to_vec();
        // The attachment list holds nothing but point numbers.
        set_words(&mut new, 6, &[0]);
        place_carets(&mut new, font, records, offsets).ok_or_else(|| damaged(b"GDEF"))?;
        tables.extend((new != old).then_some((b"GDEF", new)));
    }
    Ok(tables)
}

struct Walker<'a> {
    bytes: &'a [u8],
    steps: Cell<usize>,
}

impl Walker<'_> {
    fn word(&self, at: usize) -> Option<usize> {
        self.steps.set(self.steps.get() + 1);
        word(self.bytes, at)
            .filter(|_| self.steps.get() < MAX_STEPS)
            .map(|word| u16::from_be_bytes(word).into())
    }

    /// Where `count` offsets from `base` lead. They lie `stride` apart from `base + first` on.
    fn follow(&self, base: usize, first: usize, count: usize, stride: usize) -> Option<Vec<usize>> {
        let offsets = (0..count).map(|index| self.word(base + first + index * stride));
        offsets.filter(|offset| *offset != Some(0)).map(|offset| Some(base + offset?)).collect()
    }

    fn child(&self, base: usize, at: usize) -> Option<Vec<usize>> {
        self.follow(base, at, 1, 0)
    }

    /// The same, for records of `size` bytes that end in the offset, and follow their count.
    fn records(&self, base: usize, count_at: usize, size: usize) -> Option<Vec<usize>> {
        self.follow(base, count_at + size, self.word(base + count_at)?, size)
    }
}

/// Where every anchor of a GPOS table is.
fn anchors(table: &Walker) -> Option<Vec<usize>> {
    let mut found = Vec::new();
    for list in table.child(0, 8)? {
        for lookup in table.records(list, 0, 2)? {
            for mut subtable in table.records(lookup, 4, 2)? {
                let mut kind = table.word(lookup)?;
                if kind == 9 {
                    kind = table.word(subtable + 2)?;
                    subtable += table.word(subtable + 4)? << 16 | table.word(subtable + 6)?;
                }
                found.extend(anchors_of(table, kind, subtable)?);
            }
        }
    }
    Some(found)
}

fn anchors_of(table: &Walker, kind: usize, subtable: usize) -> Option<Vec<usize>> {
    let mut found = Vec::new();
    match kind {
        // Cursive attachment has an entry and an exit for each glyph.
        3 => return table.follow(subtable, 6, 2 * table.word(subtable + 4)?, 2),
        // Marks, on bases, on ligatures and on marks.
        4..=6 => {
            for marks in table.child(subtable, 8)? {
                found.extend(table.records(marks, 0, 4)?);
            }
            let classes = table.word(subtable + 6)?;
            for array in table.child(subtable, 10)? {
                for rows in if kind == 5 { table.records(array, 0, 2)? } else { vec![array] } {
                    found.extend(table.follow(rows, 2, classes * table.word(rows)?, 2)?);
                }
            }
        }
        _ => {}
    }
    Some(found)
}

/// Where every coordinate of a BASE table is.
fn baselines(table: &Walker) -> Option<Vec<usize>> {
    let (mut found, mut scripts) = (Vec::new(), Vec::new());
    for axis in table.follow(0, 4, 2, 2)? {
        for list in table.child(axis, 2)? {
            scripts.extend(table.records(list, 0, 6)?);
        }
    }
    for script in scripts {
        for values in table.child(script, 0)? {
            found.extend(table.records(values, 2, 2)?);
        }
        for extent in [table.child(script, 2)?, table.records(script, 4, 6)?].concat() {
            let features = table.word(extent + 4)?;
            found.extend(table.follow(extent, 0, 2, 2)?);
            found.extend(table.follow(extent, 10, features, 8)?);
            found.extend(table.follow(extent, 12, features, 8)?);
        }
    }
    Some(found)
}

/// Gives `gdef` a new caret list at its end, if any caret is a point. Ligatures may share the record
/// of a point number, so the old list cannot be patched.
fn place_carets(
    gdef: &mut Vec<u8>,
    font: &FontRef,
    records: &Records,
    offsets: &[Vec2],
) -> Option<()> {
    let Some(list) = font.gdef().ok()?.lig_caret_list() else { return Some(()) };
    let (list, mut has_points) = (list.ok()?, false);
    let (mut ligatures, mut total) = (Vec::new(), 0);
    for (glyph, ligature) in list.coverage().ok()?.iter().zip(list.lig_glyphs().iter()) {
        let (glyph, mut carets) = (glyph.to_u32() as usize, Vec::new());
        for caret in ligature.ok()?.caret_values().iter() {
            total = Some(total + 1).filter(|&total| total <= 0xffff)?;
            carets.push(match caret.ok()? {
                CaretValue::Format1(caret) => caret.coordinate(),
                CaretValue::Format3(caret) => caret.coordinate(),
                CaretValue::Format2(caret) => {
                    has_points = true;
                    let points = records.flatten(glyph).ok()?.points;
                    let point = points.get(usize::from(caret.caret_value_point_index()));
                    point
                        .map_or(0.0, |point| point.x + offsets.get(glyph).map_or(0.0, |by| by.x))
                        .round() as i16
                }
            });
        }
        ligatures.push((glyph, carets));
    }
    if has_points {
        gdef.resize(gdef.len().next_multiple_of(2), 0);
        let start = u16::try_from(gdef.len()).ok()?;
        set_words(gdef, 8, &[start as i16]);
        gdef.extend(caret_list(&ligatures)?.into_iter().flat_map(u16::to_be_bytes));
    }
    Some(())
}

/// The words of a caret list: its header, its coverage, and each ligature with its carets.
fn caret_list(ligatures: &[(usize, Vec<i16>)]) -> Option<Vec<u16>> {
    let (count, offset) = (ligatures.len(), |words: usize| u16::try_from(2 * words).ok());
    let mut words = vec![offset(2 + count)?, count as u16];
    words.resize(2 + count, 0);
    words.extend(
        [1, count]
            .into_iter()
            .chain(ligatures.iter().map(|(glyph, _)| *glyph))
            .map(|word| word as u16),
    );
    for (index, (_, carets)) in ligatures.iter().enumerate() {
        words[2 + index] = offset(words.len())?;
        words.push(carets.len() as u16);
        for caret in 0..carets.len() {
            words.push(offset(1 + carets.len() + 2 * caret)?);
        }
        words.extend(carets.iter().flat_map(|&x| [1, x as u16]));
    }
    Some(words)
}

//! Warnings of what a font stores about glyphs that have changed, and that is not made again.

use kurbo::Rect;
use read_fonts::{FontRef, TableProvider};

use super::binary::Binary;
use super::glyf::control_box;
use super::rebuilt::Replacements;
use super::set::{Outlines, Set};
use crate::outline::{Drawing, extent_of};
use crate::words::{count, some_of};

impl Binary {
    /// A composite's instructions were written for the old points of its bases.
    pub(super) fn stale_instructions(&self, set: &Set, changed: &Replacements) -> Option<String> {
        let records = set.records(self.data()).ok()?;
        let is_stale = |&glyph: &usize| {
            records.is_hinted_composite(glyph)
                && (records.flatten(glyph)).is_ok_and(|flat| {
                    flat.leaves.iter().any(|(base, _)| changed.contains_key(base))
                })
        };
        let names = self.names_in(set, (0..set.count).filter(is_stale));
        (!names.is_empty()).then(|| {
            format!(
                "instructions are kept in {} whose components changed ({}); hint the font again, or look at small sizes",
                count(names.len(), "composite"),
                some_of(&names)
            )
        })
    }

    /// `HVAR` and `VVAR` may say how each glyph's bearings vary. `written` is the new font or collection.
    pub(super) fn stale_bearing_deltas(&self, written: &[u8]) -> Vec<String> {
        let mut notes = Vec::new();
        for set in &self.sets {
            let Ok(font) = self.font(set.font) else { continue };
            for (table, sides) in varied_sides(&font) {
                let moved = glyphs_varying_anew(self.data(), written, set, &sides);
                let names = self.names_in(set, moved.into_iter().flatten());
                notes.extend((!names.is_empty()).then(|| {
                    format!(
                        "the side-bearing deltas in {table} no longer fit {} ({}); build the font again, or drop those deltas, which are optional",
                        count(names.len(), "glyph"),
                        some_of(&names)
                    )
                }));
            }
        }
        notes
    }

    fn names_in(&self, set: &Set, glyphs: impl Iterator<Item = usize>) -> Vec<&str> {
        glyphs.map(|glyph| self.name(set.first + glyph)).collect()
    }
}

/// One edge of a glyph's box.
type Side = fn(&Rect) -> f64;

/// Each table that has deltas for bearings, with the sides that those are measured to.
fn varied_sides(font: &FontRef) -> Vec<(&'static str, Vec<Side>)> {
    let across = font.hvar().map(|table| [table.lsb_mapping(), table.rsb_mapping()]);
    let down = font.vvar().map(|table| [table.tsb_mapping(), table.bsb_mapping()]);
    let tables: [(_, _, [Side; 2]); 2] =
        [("HVAR", across, [Rect::min_x, Rect::max_x]), ("VVAR", down, [Rect::max_y, Rect::min_y])];
    let with_sides = tables.into_iter().map(|(tag, maps, sides)| {
        let mapped = maps.into_iter().flatten().zip(sides).filter(|(map, _)| map.is_some());
        (tag, Vec::from_iter(mapped.map(|(_, side)| side)))
    });
    with_sides.filter(|(_, sides)| !sides.is_empty()).collect()
}

/// The glyphs in which one of `sides` has moved farther in one master than in the default.
fn glyphs_varying_anew(old: &[u8], new: &[u8], set: &Set, sides: &[Side]) -> Option<Vec<usize>> {
    let at_default = |data| {
        // A font that was picked from a collection is now the only one of its file.
        let number = if FontRef::new(data).is_ok() { 0 } else { set.font };
        Set::open(&FontRef::from_index(data, number).ok()?, number, 0, &[]).ok()
    };
    let (old_set, new_set) = (at_default(old)?, at_default(new)?);
    let extent = |drawing: &Drawing| match set.outlines {
        Outlines::TrueType => {
            control_box(drawing.contours.iter().flat_map(|own| &own.points).map(|point| point.at))
        }
        Outlines::Cff(_) => extent_of(&drawing.contours),
    };
    let varies_anew = |glyph: usize| {
        let (was, now) = (old_set.glyph(old, glyph).ok()?, new_set.glyph(new, glyph).ok()?);
        let masters = was.drawings.iter().zip(&now.drawings);
        let boxes = Vec::from_iter(masters.filter_map(|(was, now)| extent(was).zip(extent(now))));
        let (default, others) = boxes.split_first()?;
        let moved = |(was, now): &(Rect, Rect), side: &Side| side(now) - side(was);
        // The deltas are whole numbers, so they were never closer than half a unit.
        let differs =
            |side| others.iter().any(|own| (moved(own, side) - moved(default, side)).abs() > 0.5);
        sides.iter().any(differs).then_some(glyph)
    };
    Some((0..set.count).filter_map(varies_anew).collect())
}

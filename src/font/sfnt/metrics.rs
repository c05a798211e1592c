//! Side bearings and font-wide bounds, kept in step with the outlines.

use kurbo::Rect;
use read_fonts::{FontRef, TableProvider, types::Tag};

use super::rebuilt::{Extents, Rebuilt, Table};
use crate::geometry::union;

/// xMin, yMin, xMax and yMax of the smallest whole box around `extent`.
pub(super) fn whole_box(extent: Rect) -> [i16; 4] {
    let Rect { x0, y0, x1, y1 } = extent;
    [(x0 + 1e-6).floor(), (y0 + 1e-6).floor(), (x1 - 1e-6).ceil(), (y1 - 1e-6).ceil()]
        .map(|edge| edge as i16)
}

pub(super) fn box_around(extents: impl Iterator<Item = Option<Rect>>) -> [i16; 4] {
    whole_box(extents.flatten().reduce(union).unwrap_or_default())
}

/// The box around all glyphs, if it has changed.
pub(super) fn font_box(extents: &[Extents]) -> Option<[i16; 4]> {
    let new = box_around(extents.iter().map(|extents| extents.new));
    (new != box_around(extents.iter().map(|extents| extents.old))).then_some(new)
}

pub(super) fn word(bytes: &[u8], at: usize) -> Option<[u8; 2]> {
    bytes.get(at..)?.first_chunk().copied()
}

pub(super) fn set_words(bytes: &mut [u8], at: usize, words: &[i16]) {
    if let Some(place) = bytes.get_mut(at..at + 2 * words.len()) {
        place
            .iter_mut()
            .zip(words.iter().flat_map(|word| word.to_be_bytes()))
            .for_each(|(old, new)| *old = new);
    }
}

/// `head`, and the header and metrics of each direction, for `new` outlines.
pub(super) fn updated(font: &FontRef, new: &Rebuilt) -> Vec<Table> {
    let count = font.maxp().map_or(usize::MAX, |maxp| maxp.num_glyphs().into());
    let (extents, has_long_offsets) =
        (&new.extents[..count.min(new.extents.len())], new.has_long_offsets);
    let copy = |tag: &[u8; 4]| font.table_data(Tag::new(tag)).map(|data| data.as_bytes().to_vec());
    let mut tables = Vec::new();
    if let Some(mut head) = copy(b"head") {
        font_box(extents).inspect(|bounds| set_words(&mut head, 36, bounds));
        has_long_offsets.inspect(|&is_long| set_words(&mut head, 50, &[is_long.into()]));
        tables.push((b"head", head));
    }
    // A vertical bearing is measured down from the top, so y is mirrored to treat both alike.
    let across: fn(Rect) -> [f64; 2] = |extent| [extent.x0, extent.x1];
    let down: fn(Rect) -> [f64; 2] = |extent| [-extent.y1, -extent.y0];
    for (tags, span) in [([b"hhea", b"hmtx"], across), ([b"vhea", b"vmtx"], down)] {
        if let [Some(mut header), Some(mut metrics)] = tags.map(copy) {
            if let Some(advances) = new.advances.as_ref().filter(|_| tags[0] == b"hhea") {
                metrics = with_advances(font, advances);
                let widest = advances.iter().copied().max().unwrap_or(0);
                set_words(&mut header, 10, &[widest as i16]);
                set_words(&mut header, 34, &[advances.len() as i16]);
            }
            update_direction(&mut header, &mut metrics, extents, span);
            tables.extend(tags.into_iter().zip([header, metrics]));
        }
    }
    tables
}

/// An `hmtx` with the font's side bearings, and an advance of its own for every glyph.
fn with_advances(font: &FontRef, advances: &[u16]) -> Vec<u8> {
    let metrics = font.hmtx().ok();
    let record = |(glyph, advance): (u32, &u16)| {
        let bearing = metrics.as_ref().and_then(|metrics| metrics.side_bearing(glyph.into()));
        [advance.to_be_bytes(), bearing.unwrap_or(0).to_be_bytes()]
    };
    (0..).zip(advances).flat_map(record).flatten().collect()
}

fn update_direction(
    header: &mut [u8],
    metrics: &mut [u8],
    extents: &[Extents],
    span: fn(Rect) -> [f64; 2],
) -> Option<()> {
    let long_count = usize::from(u16::from_be_bytes(word(header, 34)?));
    let last_long = long_count.checked_sub(1)?;
    // The least leading bearing, the least trailing one, and the greatest extent; old and new.
    let mut summaries = [[f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY]; 2];
    for (glyph, extents) in extents.iter().enumerate() {
        let at = if glyph < long_count { 4 * glyph + 2 } else { 2 * (long_count + glyph) };
        let (Some(old), Some(new), Some(bearing)) =
            (extents.old.map(span), extents.new.map(span), word(metrics, at))
        else {
            continue;
        };
        let advance = f64::from(u16::from_be_bytes(word(metrics, 4 * glyph.min(last_long))?));
        let bearing = f64::from(i16::from_be_bytes(bearing));
        // The origin stays where it was. An offset of under a unit is only rounding, and counts as
        // zero.
        let origin = Some((bearing - old[0]).round())
            .filter(|_| (bearing - old[0]).abs() >= 1.0)
            .unwrap_or(0.0);
        let new_bearing =
            if (new[0] - old[0]).abs() < 1e-6 { bearing } else { (new[0] + origin).round() };
        set_words(metrics, at, &[new_bearing as i16]);
        for (summary, (bearing, span)) in
            summaries.iter_mut().zip([(bearing, old), (new_bearing, new)])
        {
            let extent = bearing + (span[1] - 1e-6).ceil() - (span[0] + 1e-6).floor();
            *summary =
                [summary[0].min(bearing), summary[1].min(advance - extent), summary[2].max(extent)];
        }
    }
    for field in (0..3).filter(|&field| summaries[0][field] != summaries[1][field]) {
        set_words(header, 12 + 2 * field, &[summaries[1][field] as i16]);
    }
    Some(())
}

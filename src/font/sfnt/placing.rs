//! Where a static font's glyphs sit on the line, as a rasteriser sees it.

use std::collections::BTreeMap;

use kurbo::Vec2;
use read_fonts::{FontRef, TableProvider};

use super::glyf::Records;
use crate::error::Fault;

pub(super) struct Placing {
    pub advances: Vec<u16>,
    /// Whether any of them comes from a component, and differs from what `hmtx` has.
    pub has_borrowed_advance: bool,
    /// How far each glyph is drawn from where its points are. Its side bearing places TrueType.
    pub offsets: Vec<Vec2>,
}

impl Placing {
    /// `records` are the font's, if it is TrueType.
    pub fn of(font: &FontRef, records: Option<&Records>, count: usize) -> Result<Self, Fault> {
        let metrics = font.hmtx().map_err(|error| {
            Fault::malformed("its hmtx table is missing or damaged").because(error)
        })?;
        let lender = |glyph| records.map_or(glyph, |records| records.metrics_glyph(glyph));
        let advance = |glyph: usize| metrics.advance((glyph as u32).into()).unwrap_or(0);
        let lenders: Vec<usize> = (0..count).map(lender).collect();
        let advances: Vec<u16> = lenders.iter().map(|&glyph| advance(glyph)).collect();
        Ok(Self {
            has_borrowed_advance: !(0..count).map(advance).eq(advances.iter().copied()),
            advances,
            offsets: (0..count)
                .map(|glyph| records.map_or(Vec2::ZERO, |records| offset(font, records, glyph)))
                .collect(),
        })
    }
}

/// One of [`Placing::offsets`].
pub(super) fn offset(font: &FontRef, records: &Records, glyph: usize) -> Vec2 {
    let glyph = records.metrics_glyph(glyph);
    let bearing = font.hmtx().ok().and_then(|metrics| metrics.side_bearing((glyph as u32).into()));
    bearing
        .zip(records.stated_box(glyph))
        .map_or(Vec2::ZERO, |(bearing, stated)| Vec2::new(f64::from(bearing) - stated.x0, 0.0))
}

/// A glyph's vertical advance and the height of its vertical origin, if the font has them. `top` is
/// that of a CFF glyph's outline.
pub(super) fn vertical(
    font: &FontRef,
    records: Option<&Records>,
    glyph: usize,
    top: f64,
) -> Option<(u16, f64)> {
    let glyph = records.map_or(glyph, |records| records.metrics_glyph(glyph));
    let (metrics, id) = (font.vmtx().ok()?, (glyph as u32).into());
    let top =
        records.map_or(top, |records| records.stated_box(glyph).map_or(0.0, |stated| stated.y1));
    let origin = match font.vorg().ok().filter(|_| records.is_none()) {
        Some(origins) => origins.vertical_origin_y(id).into(),
        None => top.round() + f64::from(metrics.side_bearing(id)?),
    };
    Some((metrics.advance(id)?, origin))
}

/// A `VORG` table. Without one, shapers no longer take a CFF glyph's origin from its top bearing.
pub(super) fn origin_table(font: &FontRef, records: &Records, count: usize) -> Option<Vec<u8>> {
    let origin = |glyph| Some(vertical(font, Some(records), glyph, 0.0)?.1 as i16);
    let origins: Vec<Option<i16>> = (0..count).map(origin).collect();
    let mut counts = BTreeMap::<i16, usize>::new();
    origins.iter().flatten().for_each(|&origin| *counts.entry(origin).or_default() += 1);
    let usual = counts.into_iter().max_by_key(|&(_, count)| count)?.0;
    let unusual = |(glyph, origin): (usize, &Option<i16>)| {
        origin.filter(|&origin| origin != usual).map(|origin| [glyph as i16, origin])
    };
    let others: Vec<[i16; 2]> = origins.iter().enumerate().filter_map(unusual).collect();
    let words = [1, 0, usual, others.len() as i16].into_iter().chain(others.into_iter().flatten());
    Some(words.flat_map(i16::to_be_bytes).collect())
}

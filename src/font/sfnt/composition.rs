//! A glyph's advance and components, at any location. They are only read, so damage costs no error.

use kurbo::{Affine, Vec2};
use read_fonts::types::{F2Dot14, Fixed, GlyphId, Point};
use read_fonts::{FontRef, TableProvider};

use super::glyf::Records;
use super::variation::PHANTOM_POINTS;

pub(super) fn advance(font: &FontRef, glyph: usize, location: &[F2Dot14]) -> f64 {
    let id = GlyphId::new(glyph as u32);
    let stated = font.hmtx().ok().and_then(|metrics| metrics.advance(id)).unwrap_or(0);
    let delta = || match font.hvar() {
        Ok(table) => Some(table.advance_delta(id, location)?.to_f64()),
        Err(_) => {
            let (glyf, loca) = (font.glyf().ok()?, font.loca(None).ok()?);
            let [left, right, ..] =
                font.gvar().ok()?.phantom_point_deltas(&glyf, &loca, location, id)?;
            Some(right.x.to_f64() - left.x.to_f64())
        }
    };
    f64::from(stated) + if location.is_empty() { 0.0 } else { delta().unwrap_or(0.0) }
}

/// Each component's glyph, and its place.
pub(super) fn components(
    font: &FontRef,
    glyph: usize,
    location: &[F2Dot14],
) -> Vec<(usize, Affine)> {
    let records = Records::of(font).ok().filter(|records| records.is_composite(glyph));
    let mut components =
        records.and_then(|records| records.flatten(glyph).ok()).unwrap_or_default().components;
    if let (Ok(gvar), false) = (font.gvar(), components.is_empty() || location.is_empty()) {
        let mut deltas = vec![Point::<Fixed>::default(); components.len() + PHANTOM_POINTS];
        gvar.composite_deltas(GlyphId::new(glyph as u32), location, &mut deltas);
        for ((_, transform), delta) in components.iter_mut().zip(deltas) {
            *transform = transform.then_translate(Vec2::new(delta.x.to_f64(), delta.y.to_f64()));
        }
    }
    components
}

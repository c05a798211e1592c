//! New UFOs, written with norad.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use kurbo::Affine;
use norad::{AffineTransform, Component, ContourPoint, FontInfo, Name, PointType};

use crate::error::Fault;
use crate::font::Format;
use crate::font::source::{folder_of, ufo_content};
use crate::font::store::Content;
use crate::outline::{Contour, PointKind};

#[derive(Default)]
pub(in crate::font) struct NewGlyph {
    pub name: String,
    pub codepoints: Vec<u32>,
    pub advance: f64,
    /// Its vertical advance, and the height of its vertical origin.
    pub vertical: Option<(u16, f64)>,
    pub contours: Vec<Contour>,
    pub components: Vec<(String, Affine)>,
}

/// A UFO 3 in `format`, to be written at `path`. The glyphs keep their order.
pub(in crate::font) fn new_ufo(
    info: FontInfo,
    glyphs: Vec<NewGlyph>,
    format: Format,
    path: &Path,
) -> Result<Content<'static>, Fault> {
    let mut font = norad::Font::new();
    font.font_info = info;
    font.meta.creator = Some("glyphfair".into());
    let order: Vec<_> = glyphs.iter().map(|glyph| glyph.name.clone().into()).collect();
    font.lib.insert("public.glyphOrder".into(), order.into());
    for glyph in glyphs {
        font.default_layer_mut().insert_glyph(norad_glyph(glyph)?);
    }
    let files = Mutex::new(BTreeMap::new());
    let keep = |name: &Path, bytes: &[u8]| {
        files
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(name.to_owned(), bytes.to_vec());
        Ok(())
    };
    font.save_to_sink(&keep, &norad::WriteOptions::default()).map_err(|error| {
        Fault::unsupported(format!("it cannot be written as a UFO: {error}")).because(error)
    })?;
    let entries = folder_of(files.into_inner().unwrap_or_else(PoisonError::into_inner));
    ufo_content(entries, format, path)
}

pub(super) fn norad_glyph(new: NewGlyph) -> Result<norad::Glyph, Fault> {
    let name = |name: &str| {
        Name::new(name).map_err(|error| {
            Fault::refused(format!("{name:?} cannot be a glyph's name")).because(error)
        })
    };
    let mut glyph = norad::Glyph::new(&name(&new.name)?);
    glyph.width = new.advance;
    if let Some((advance, origin)) = new.vertical {
        glyph.height = advance.into();
        glyph.lib.insert("public.verticalOrigin".into(), (origin as i64).into());
    }
    glyph.codepoints.set(new.codepoints.into_iter().filter_map(char::from_u32));
    for contour in new.contours {
        let points = contour.points.iter().map(|point| {
            let kind = match point.kind {
                PointKind::Move => PointType::Move,
                PointKind::Line => PointType::Line,
                PointKind::Cubic => PointType::Curve,
                PointKind::Quadratic => PointType::QCurve,
                PointKind::OffCurve => PointType::OffCurve,
            };
            ContourPoint::new(point.at.x, point.at.y, kind, point.smooth, None, None)
        });
        glyph.contours.push(norad::Contour::new(points.collect(), None));
    }
    for (base, transform) in new.components {
        let [x_scale, xy_scale, yx_scale, y_scale, x_offset, y_offset] = transform.as_coeffs();
        let transform =
            AffineTransform { x_scale, xy_scale, yx_scale, y_scale, x_offset, y_offset };
        glyph.components.push(Component::new(name(&base)?, transform, None));
    }
    Ok(glyph)
}

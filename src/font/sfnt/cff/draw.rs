//! Glyphs that are only read, never patched, as read-fonts draws them.

use kurbo::{Affine, PathEl, Point};
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{F2Dot14, Fixed, GlyphId};

use super::table::damaged;
use crate::error::Fault;
use crate::outline::{Contour, contours_of};

/// A glyph at any `location` of a CFF2 table, or one of a CFF table with its accent in place.
pub(in crate::font::sfnt) fn draw(
    data: &[u8],
    glyph: usize,
    location: &[F2Dot14],
) -> Result<Vec<Contour>, Fault> {
    let (id, mut pen) = (GlyphId::new(glyph as u32), Pen(Vec::new()));
    let font =
        CffFontRef::new(data, 0, None).map_err(|error| damaged("CFF table").because(error))?;
    let subfont = font.subfont_index(id).and_then(|index| font.subfont(index, location).ok());
    let subfont = subfont.ok_or_else(|| damaged("Private DICT"))?;
    font.evaluate_charstring(&subfont, id, location, &mut pen)
        .map_err(|error| damaged("charstring").because(error))?;
    Ok(contours_of(&pen.0))
}

/// For each subfont, what takes its glyphs to the units of an `em`. `None` if they are in them
/// already, give or take the rounding of a matrix such as 0.000488 for 1/2048.
pub(in crate::font::sfnt) fn matrices(data: &[u8], em: f64) -> Vec<Option<Affine>> {
    let Ok(font) = CffFontRef::new(data, 0, Some(em as i32)) else { return Vec::new() };
    let matrix = |index| {
        let transform = font.transform(&font.subfont(index, &[]).ok()?, None);
        let (m, scale) =
            (transform.matrix, transform.scale.map_or(1.0, |scale| scale.to_f64() / 64.0));
        let coefficients = [m.xx, m.yx, m.xy, m.yy, m.dx, m.dy].map(|value| value.to_f64() * scale);
        let mut against_none = coefficients.iter().zip(Affine::IDENTITY.as_coeffs());
        against_none
            .any(|(entry, none)| (entry - none).abs() > 0.002)
            .then(|| Affine::new(coefficients))
    };
    (0..font.num_subfonts()).map(matrix).collect()
}

struct Pen(Vec<PathEl>);

fn point(x: Fixed, y: Fixed) -> Point {
    Point::new(x.to_f64(), y.to_f64())
}

impl CommandSink for Pen {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.0.push(PathEl::MoveTo(point(x, y)));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.0.push(PathEl::LineTo(point(x, y)));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.0.push(PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y)));
    }

    fn close(&mut self) {
        self.0.push(PathEl::ClosePath);
    }
}

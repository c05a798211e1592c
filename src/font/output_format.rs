//! What the format being written asks of the outlines.

use super::Format;
use crate::outline::{Glyph, Precision};

#[derive(Clone, Copy, Debug)]
pub(crate) struct OutputFormat {
    pub format: Format,
    pub precision: Precision,
    /// Whether quadratics become cubics.
    pub raises: bool,
    /// Whether points may be added and removed.
    pub has_new_points: bool,
    /// Whether every glyph is written anew, in another kind of file.
    pub converts: bool,
    /// Whether contours change direction, from TrueType's to PostScript's.
    pub reverses: bool,
    /// Whether drawings without smooth marks get them.
    pub gains_marks: bool,
}

impl OutputFormat {
    /// Whether composites are written with contours of their own. Only a UFO keeps TrueType's.
    pub fn decomposes(&self) -> bool {
        self.converts && !(self.reverses && self.format.is_ufo())
    }

    /// Lists the points of a glyph that is being converted as the new file will.
    pub fn arrange(&self, glyph: &mut Glyph) {
        let contours = glyph.drawings.iter_mut().flat_map(|drawing| &mut drawing.contours);
        for contour in contours.filter(|contour| self.converts && !contour.is_removed()) {
            // Components get plain offsets, so no point anchors one any more.
            contour.points.iter_mut().for_each(|point| point.is_anchor = false);
            contour.merge_closing_node();
            contour.start_at_node();
            if self.reverses {
                contour.reverse();
            }
        }
        if self.converts && self.reverses {
            glyph.surroundings.reverse();
        }
    }
}

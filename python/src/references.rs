//! What a glyph object's hints and lib refer to. The library decides what that holds.

use glyphfair::{Contour, LibWords, Numbering, keep_path_component};
use pyo3::prelude::*;

/// For each shape that hints count, the contour that it is.
pub type Shapes = Vec<Option<usize>>;

#[derive(FromPyObject)]
pub struct References {
    glyph: String,
    /// Each end of a hint, with the hint's type.
    numbered: Vec<(Shapes, String, Vec<usize>)>,
    /// Each with its contour, and its point unless it is the contour's own.
    identifiers: Vec<(usize, Option<usize>, String)>,
    /// The keys and values of the glyph's lib.
    texts: Vec<String>,
}

impl References {
    pub fn mark(self, contours: &mut [Contour]) {
        let words = LibWords::new(self.texts.iter().map(String::as_str));
        for (contour, point, identifier) in self.identifiers {
            if let Some(contour) = contours.get_mut(contour) {
                words.refer(contour, point, &identifier);
            }
        }
        for (shapes, kind, numbers) in self.numbered {
            Numbering(shapes).refer(contours, &kind, &numbers);
        }
        keep_path_component(&self.glyph, contours);
    }
}

#[pyfunction]
pub fn shapes_of_ufo(order: Option<&str>, contours: usize) -> Shapes {
    Numbering::of_ufo(order, contours).0
}

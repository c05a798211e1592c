//! The pass over a font whose glyphs are a program's own objects, for the filter.

use std::collections::BTreeMap;

use pyo3::prelude::*;

use crate::glyph::Glyph;

/// In the order of their names.
struct Named(Vec<(String, glyphfair::Glyph)>);

impl glyphfair::Glyphs for Named {
    fn composites(&self) -> Vec<usize> {
        let has_components = |&index: &usize| {
            self.0[index].1.drawings().iter().any(|drawing| !drawing.components.is_empty())
        };
        (0..self.0.len()).filter(has_components).collect()
    }

    fn read(&self, index: usize) -> Option<glyphfair::Glyph> {
        Some(self.0.get(index)?.1.clone())
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|(other, _)| other.as_str().cmp(name)).ok()
    }
}

#[pyclass(frozen, module = "glyphfair._native")]
pub struct Survey {
    names: Vec<String>,
    found: glyphfair::Survey,
}

#[pymethods]
impl Survey {
    #[new]
    fn new(glyphs: BTreeMap<String, PyRef<Glyph>>) -> Self {
        let font = Named(glyphs.into_iter().map(|(name, glyph)| (name, glyph.0.clone())).collect());
        let found = glyphfair::Survey::of(&font);
        Self { names: font.0.into_iter().map(|(name, _)| name).collect(), found }
    }

    /// `glyph`, knowing what concerns the glyph `name`.
    fn informed(&self, name: String, glyph: &Glyph) -> Glyph {
        let mut glyph = glyph.0.clone();
        if let Ok(index) = self.names.binary_search(&name) {
            self.found.inform(index, &mut glyph);
        }
        Glyph(glyph)
    }
}

//! What the glyphs of a font must know of each other, where they are a program's own objects.

use std::collections::BTreeMap;

use glyphfair::Agreement;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::glyph::Glyph;
use crate::options;
use crate::threads::in_parallel;

/// In the order of their names.
struct Named {
    names: Vec<String>,
    glyphs: Vec<glyphfair::Glyph>,
}

impl glyphfair::Glyphs for Named {
    fn composites(&self) -> Vec<usize> {
        let has_components = |&index: &usize| {
            self.glyphs[index].drawings().iter().any(|drawing| !drawing.components.is_empty())
        };
        (0..self.glyphs.len()).filter(has_components).collect()
    }

    fn read(&self, index: usize) -> Option<glyphfair::Glyph> {
        self.glyphs.get(index).cloned()
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.names.binary_search_by(|other| other.as_str().cmp(name)).ok()
    }
}

/// The same `glyphs`, each knowing its seams and the pieces that it shares, for smoothing with these `options`.
#[pyfunction]
pub fn informed(
    py: Python,
    glyphs: BTreeMap<String, PyRef<Glyph>>,
    options: &Bound<PyDict>,
) -> PyResult<BTreeMap<String, Glyph>> {
    let options = options::smoothing(options)?;
    let (names, glyphs) = glyphs.into_iter().map(|(name, glyph)| (name, glyph.0.clone())).unzip();
    let mut font = Named { names, glyphs };
    in_parallel(py, || {
        let survey = glyphfair::Survey::of(&font);
        font.glyphs.iter_mut().enumerate().for_each(|(index, glyph)| survey.inform(index, glyph));
        let agreement = Agreement::for_smoothing(&font.glyphs, &options);
        font.glyphs
            .iter_mut()
            .enumerate()
            .for_each(|(index, glyph)| agreement.inform(index, glyph));
    })?;
    Ok(font.names.into_iter().zip(font.glyphs.into_iter().map(Glyph)).collect())
}

//! Text sources of every format, as outlines whose coordinates know their place in their files.

mod archive;
mod bundle;
mod changed;
mod decomposed;
mod glyph;
mod patch;
mod point_list;
mod stale;
mod write;

use std::path::PathBuf;
use std::sync::OnceLock;

use foldhash::HashSet;

pub(super) use archive::{folder_of, ufo_content};
pub(super) use bundle::{Bundle, Listing, Revised};
pub(super) use glyph::{Layer, SourceFile, SourceGlyph, Spans};
pub(super) use patch::{
    SpeltNumber, Splice, has_line_end, indentation, removals, reordered, respell, respelt_numbers,
    spliced, spliced_part,
};
pub(super) use point_list::{Listed, Slot, listed_from, relisted, sources_in};
pub(super) use stale::ChangedLayers;

use crate::error::{Error, Fault};
use crate::outline::{Glyph, Precision};

pub(super) struct Source {
    /// What the user named comes first.
    pub bundles: Vec<Bundle>,
    pub glyphs: Vec<SourceGlyph>,
    pub em: f64,
    pub precision: Precision,
    /// Whether smoothing and editing may raise quadratics. In Glyphs sources only tidying does.
    pub can_raise: bool,
    /// Whether a UFO of it tells compilers that its curves are quadratic already.
    pub declares_quadratics: bool,
    /// Whether it is only part of a layer, as a single glif of a UFO is.
    pub is_partial: bool,
    /// A source that a designspace names by an absolute path, which no copy of it could follow.
    pub absolute_source: Option<PathBuf>,
    /// The `Master::home` of each layer of a UFO that was read, even if it has no glyph.
    pub ufo_layers: Vec<(usize, String)>,
    /// The glyphs whose points compilers match with those of others.
    pub decomposed: OnceLock<HashSet<String>>,
}

impl Source {
    pub fn new(bundles: Vec<Bundle>, glyphs: Vec<SourceGlyph>, em: f64) -> Self {
        Self {
            decomposed: OnceLock::new(),
            bundles,
            glyphs,
            em,
            precision: Precision::EXACT,
            can_raise: true,
            declares_quadratics: false,
            is_partial: false,
            absolute_source: None,
            ufo_layers: Vec::new(),
        }
    }

    pub fn layers(&self, index: usize) -> &[Layer] {
        self.glyphs[index].layers.as_deref().unwrap_or_default()
    }

    pub fn glyph(&self, index: usize) -> Result<Glyph, Error> {
        let glyph = &self.glyphs[index];
        let layers = glyph.layers.as_ref().map_err(|error| error.clone().in_glyph(&glyph.name))?;
        let drawings = layers.iter().map(|layer| layer.drawing.clone()).collect();
        let is_decomposed =
            self.decomposed.get_or_init(|| decomposed::names(&self.glyphs)).contains(&glyph.name);
        let mut read =
            Glyph { is_decomposed, ..Glyph::paired(self.em, drawings, glyph.pairs.clone()) };
        read.set_possible_pairs(&glyph.possible_pairs);
        Ok(read)
    }

    pub fn path_of(&self, file: &SourceFile) -> PathBuf {
        self.bundles[file.bundle].path_of(&file.name)
    }

    /// The file and line of a stored point.
    pub fn locate(
        &self,
        index: usize,
        drawing: usize,
        contour: usize,
        point: usize,
    ) -> Option<(PathBuf, usize)> {
        let Layer { file, spans, .. } = self.layers(index).get(drawing)?;
        let offset = spans.get(contour)?.get(point)?[0].start;
        Some((self.path_of(file), file.text.line_of(offset)))
    }

    pub fn has_quadratics(&self) -> bool {
        let mut layers = (0..self.glyphs.len()).flat_map(|index| self.layers(index));
        layers.any(|layer| layer.drawing.has_quadratics())
    }

    /// Whether raising the `selected` glyphs may bring the first smooth marks to a layer. Once a
    /// layer has one, every unmarked node in it is a corner; so it may only if no curve is left out.
    pub fn may_gain_marks(&self, selected: &[usize]) -> bool {
        !self.is_partial
            && (0..self.glyphs.len()).all(|index| {
                let unmarked = self
                    .layers(index)
                    .iter()
                    .map(|layer| &layer.drawing)
                    .filter(|drawing| !drawing.marked);
                unmarked.filter(|drawing| drawing.has_curves()).all(|drawing| {
                    drawing.has_quadratics() && selected.binary_search(&index).is_ok()
                })
            })
    }
}

/// Units per em as a source spells them.
pub(super) fn units_per_em(spelling: &str) -> Result<f64, Fault> {
    let em = super::text::number(spelling).map_err(|fault| fault.within("unitsPerEm"))?;
    let fault = || Fault::malformed(format!("unitsPerEm is {em}, outside 1 to 1,000,000"));
    (1.0..=1e6).contains(&em).then_some(em).ok_or_else(fault)
}

/// The em of a source that states none.
pub(super) const DEFAULT_EM: f64 = 1000.0;

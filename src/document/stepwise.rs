//! A document that is changed glyph by glyph, to the very bytes that a batch would write.

use std::path::PathBuf;

use rayon::prelude::*;

use super::Document;
use super::conversion::Conversion;
use super::save::prepare;
use crate::change::Change;
use crate::error::Error;
use crate::font::{OutputFormat, Target, Writer};
use crate::outline::{Glyph, Grid};
use crate::smooth::{Context, SmoothOptions};

impl Document {
    /// [`Self::solve_for`], before any change. If `target` is another kind of font, glyphs then come
    /// with the points that it will store, as a batch over the `selected` ones takes them.
    pub(crate) fn bind_to(
        &mut self,
        target: Target,
        options: &SmoothOptions,
        selected: &[usize],
    ) -> Result<(), Error> {
        self.solve_for_target(target.clone(), options)?;
        let writer = Writer::new(&self.font, target, self.keeps_quadratics, selected)?;
        let format = writer.output_format;
        // With no patches to take its parts from, putting a glyph together may also fail.
        let is_assembled = |&index: &usize| !matches!(writer.assembled(index, &[]), Ok(None));
        self.conversion = format.converts.then(|| Conversion {
            format,
            grid: options.grid,
            selected: selected.to_vec(),
            assembled: (0..self.font.len()).into_par_iter().filter(is_assembled).collect(),
        });
        Ok(())
    }

    pub(super) fn converted(&self, index: usize, mut glyph: Glyph) -> Glyph {
        if let Some(Conversion { format, grid, selected, .. }) = &self.conversion {
            let grid = if selected.binary_search(&index).is_ok() { *grid } else { Grid::Auto };
            prepare(&mut glyph, format, |glyph| glyph.raise(grid));
        }
        glyph
    }

    /// Whether the glyph `index` gets its own contours only as the font is written.
    pub(crate) fn is_assembled(&self, index: usize) -> bool {
        self.conversion.as_ref().is_some_and(|own| own.assembled.binary_search(&index).is_ok())
    }

    /// What the `target` that it is bound to still asks of its glyphs, if the `selected` ones are
    /// changed together.
    pub(crate) fn format_for(
        &self,
        target: Target,
        selected: &[usize],
    ) -> Result<OutputFormat, Error> {
        // A glyph that has been changed by itself would miss the smooth marks that the others gain.
        let touched = self.touched();
        let selected =
            Vec::from_iter(selected.iter().copied().filter(|own| !touched.contains(own)));
        let format =
            Writer::new(&self.font, target, self.keeps_quadratics, &selected)?.output_format;
        Ok(OutputFormat { converts: false, ..format })
    }

    /// The files and folders that saving to `target` makes. The font itself is the first.
    pub(crate) fn copies(&self, target: Target) -> Result<Vec<PathBuf>, Error> {
        Ok(Writer::new(&self.font, target, self.keeps_quadratics, &[])?.copies)
    }
}

impl Glyph {
    /// What a batch that writes `format` would make of it.
    pub(crate) fn smooth_for(
        &self,
        format: &OutputFormat,
        options: &SmoothOptions,
        context: Context,
    ) -> Change {
        let prepare = |new: &mut Self| prepare(new, format, |new| new.raise(options.grid));
        self.smooth_after(prepare, options, context)
    }
}

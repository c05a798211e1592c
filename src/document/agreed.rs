//! The agreement of a document's glyphs on the pieces that they share.

use super::Document;
use super::save::prepare;
use crate::font::OutputFormat;
use crate::outline::Glyph;
use crate::shared::{Agreement, Treatment};
use crate::smooth::Context;

impl Document {
    /// For its glyphs as they now are, or as `adjust` makes them, once they are ready for `format` or
    /// else for its own. It is the same whichever glyphs are `selected`, and leaves out those that have
    /// no bearing on them.
    pub(crate) fn agreement<T: Treatment>(
        &self,
        treatment: &T,
        format: Option<&OutputFormat>,
        selected: Option<&[usize]>,
        context: Context,
        adjust: impl Fn(usize, Glyph) -> Glyph + Sync,
    ) -> Agreement {
        let options = treatment.smoothing();
        let raise = |glyph: &mut Glyph| !options.is_tidying && glyph.raise(options.grid);
        let read = |index: usize| {
            let mut glyph = adjust(index, self.outlines(index, treatment).ok()?);
            match format {
                Some(format) => prepare(&mut glyph, format, raise),
                None => !options.keep_quadratic && raise(&mut glyph),
            };
            Some(glyph)
        };
        let mut order = Vec::from_iter(0..self.font.len());
        order.sort_by_key(|&index| self.font.name(index));
        // A second run would find the composites among the copies, and might agree on more.
        let written = self.conversion.as_ref().map(|conversion| &conversion.format).or(format);
        let may_hold =
            !written.is_some_and(OutputFormat::decomposes) || self.font.composites().is_empty();
        Agreement::of(
            treatment,
            &order,
            &read,
            selected,
            may_hold,
            Context { unremarkable: f64::INFINITY, ..context },
        )
    }
}

//! What a document tells a glyph of the rest of its font.

use super::Document;
use crate::font::Font;
use crate::outline::{Drawing, Glyph, Known};
use crate::shared::{Step, Treatment};
use crate::smooth::Context;
use crate::survey::{Design, Glyphs, Survey};

impl Document {
    /// `glyph` with the seams that it must keep.
    pub(super) fn informed(&self, index: usize, mut glyph: Glyph) -> Glyph {
        let as_opened = Reader { document: self, read: &|index| self.font.glyph(index).ok() };
        self.survey.get_or_init(|| Survey::of(&as_opened)).inform(index, &mut glyph);
        glyph
    }

    /// `glyph` with the habits of the font as it was opened, and its components as they now are.
    pub(super) fn surrounded(&self, index: usize, glyph: Glyph) -> Glyph {
        self.surrounded_by(index, glyph, &|base| self.read(base, Font::glyph).ok())
    }

    /// `glyph` with its components as `treatment` will reshape them, if it has edges to meet theirs.
    pub(super) fn with_reshaped_parts(
        &self,
        index: usize,
        glyph: Glyph,
        treatment: &impl Treatment,
    ) -> Glyph {
        let is_mixed = |it: &Drawing| !it.contours.is_empty() && !it.components.is_empty();
        if !treatment.rules().runs("seam") || !glyph.drawings.iter().any(is_mixed) {
            return glyph;
        }
        let reshaped = |base: usize| {
            let mut base = self.glyph(base).ok()?;
            treatment.correct(&mut base);
            treatment.step(Step::Reshape, &mut base, Context::PLAIN);
            Some(base)
        };
        self.surrounded_by(index, glyph, &reshaped)
    }

    fn surrounded_by(&self, index: usize, glyph: Glyph, read: Read) -> Glyph {
        let as_opened = |index: usize| self.font.glyph(index).ok();
        let design = || Design::of(&Reader { document: self, read: &as_opened }, self.font.len());
        let (bases, name_of) = (Reader { document: self, read }, |other| self.font.name(other));
        let mut surroundings =
            self.design.get_or_init(design).surroundings(&bases, name_of, index, &glyph.drawings);
        surroundings.is_clockwise ^= self.conversion.as_ref().is_some_and(|it| it.format.reverses);
        Glyph { surroundings: Known::new(surroundings), ..glyph }
    }
}

type Read<'a> = &'a dyn Fn(usize) -> Option<Glyph>;

struct Reader<'a> {
    document: &'a Document,
    read: Read<'a>,
}

impl Glyphs for Reader<'_> {
    fn composites(&self) -> Vec<usize> {
        self.document.font.composites()
    }

    fn read(&self, index: usize) -> Option<Glyph> {
        (self.read)(index)
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.document.glyph_index(name)
    }
}

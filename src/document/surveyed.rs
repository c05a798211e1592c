//! What a document tells a glyph of the rest of its font.

use super::Document;
use crate::font::Font;
use crate::outline::{Glyph, Known};
use crate::survey::{Design, Glyphs, Survey};

impl Document {
    /// `glyph` with the seams that it must keep.
    pub(super) fn informed(&self, index: usize, mut glyph: Glyph) -> Glyph {
        self.survey.get_or_init(|| Survey::of(&Reader::as_opened(self))).inform(index, &mut glyph);
        glyph
    }

    /// `glyph` with the habits of the font as it was opened, and its components as they now are.
    pub(super) fn surrounded(&self, index: usize, glyph: Glyph) -> Glyph {
        let design =
            self.design.get_or_init(|| Design::of(&Reader::as_opened(self), self.font.len()));
        let now = Reader { document: self, read: |it, index| it.read(index, Font::glyph).ok() };
        let mut surroundings =
            design.surroundings(&now, |other| self.font.name(other), index, &glyph.drawings);
        surroundings.is_clockwise ^= self.conversion.as_ref().is_some_and(|it| it.format.reverses);
        Glyph { surroundings: Known::new(surroundings), ..glyph }
    }
}

struct Reader<'a> {
    document: &'a Document,
    read: fn(&Document, usize) -> Option<Glyph>,
}

impl<'a> Reader<'a> {
    fn as_opened(document: &'a Document) -> Self {
        Self { document, read: |document, index| document.font.glyph(index).ok() }
    }
}

impl Glyphs for Reader<'_> {
    fn composites(&self) -> Vec<usize> {
        self.document.font.composites()
    }

    fn read(&self, index: usize) -> Option<Glyph> {
        (self.read)(self.document, index)
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.document.glyph_index(name)
    }
}

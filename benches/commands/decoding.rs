//! The least work that reading a CFF font takes.

use std::fs;
use std::hint::black_box;

use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{Fixed, GlyphId, Tag};

use crate::Result;

/// Decodes every outline of a CFF font with read-fonts, and does nothing with them.
pub fn decode(path: &str) -> Result<()> {
    let file = fs::read(path)?;
    let table =
        read_fonts::FontRef::new(&file)?.table_data(Tag::new(b"CFF ")).ok_or("no CFF table")?;
    let font = CffFontRef::new(table.as_bytes(), 0, None)?;
    let subfonts = (0..font.num_subfonts())
        .map(|index| font.subfont(index, &[]))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    for glyph in (0..font.num_glyphs()).map(GlyphId::new) {
        let subfont = &subfonts[usize::from(font.subfont_index(glyph).ok_or("no subfont")?)];
        font.evaluate_charstring(subfont, glyph, &[], &mut Discard)?;
    }
    Ok(())
}

struct Discard;

impl CommandSink for Discard {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        black_box((x, y));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        black_box((x, y));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        black_box((x1, y1, x2, y2, x, y));
    }

    fn close(&mut self) {}
}

//! What a glyph cannot know from its own contours. One read-only pass over the font finds it.
//!
//! It keeps places, and no outlines, so a large font still streams.

mod design;
mod glyphs;
mod parts;
mod seams;

use foldhash::HashMap;

pub(crate) use design::Design;
pub use glyphs::Glyphs;

use crate::outline::{Contact, Glyph};

/// What the glyphs of one font must know of each other.
#[derive(Default)]
pub struct Survey {
    /// By glyph, each with its drawing.
    contacts: HashMap<usize, Vec<(usize, Contact)>>,
}

impl Survey {
    /// Makes the pass.
    pub fn of(font: &dyn Glyphs) -> Self {
        Self { contacts: seams::contacts(font) }
    }

    /// Tells `glyph`, which has the number `index`, what concerns it.
    pub fn inform(&self, index: usize, glyph: &mut Glyph) {
        glyph.contacts = self.contacts.get(&index).cloned().unwrap_or_default();
    }
}

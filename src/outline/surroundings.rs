//! What the rules for whole glyphs need of the rest of the font.

use std::sync::Arc;

use super::{Contour, Habits};

#[derive(Clone)]
pub(crate) struct Surroundings {
    pub habits: Arc<Habits>,
    /// Whether outer contours run clockwise. A conversion may have turned them since the font was read.
    pub is_clockwise: bool,
    /// Whether the glyph is only drawn in others: a corner, a smart part, or a shape that is cut out.
    pub is_part: bool,
    /// For each drawing, what its components draw.
    pub parts: Vec<Vec<Part>>,
}

/// A glyph's surroundings, if it has been told them. They are no part of what it is.
#[derive(Clone, Default)]
pub(crate) struct Known(Option<Arc<Surroundings>>);

impl Known {
    pub fn new(surroundings: Surroundings) -> Self {
        Self(Some(Arc::new(surroundings)))
    }

    pub fn get(&self) -> Option<&Surroundings> {
        self.0.as_deref()
    }

    pub fn parts(&self, drawing: usize) -> &[Part] {
        self.get().and_then(|it| it.parts.get(drawing)).map_or(&[], Vec::as_slice)
    }

    /// Notes that the glyph's own contours were all turned round.
    pub fn reverse(&mut self) {
        let Some(surroundings) = self.0.as_mut().map(Arc::make_mut) else { return };
        surroundings.is_clockwise ^= true;
        surroundings.parts.iter_mut().flatten().for_each(|part| part.is_flipped ^= true);
    }
}

impl PartialEq for Known {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Known {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Known").finish_non_exhaustive()
    }
}

/// The own contours of one glyph, where a composite puts them.
#[derive(Clone)]
pub(crate) struct Part {
    pub name: String,
    /// The composite's own component that it comes with.
    pub component: usize,
    pub contours: Vec<Contour>,
    /// Whether it is mirrored, which turns its contours round.
    pub is_flipped: bool,
    /// The other parts that it meets in the same way in an earlier composite.
    pub repeats: Vec<usize>,
}

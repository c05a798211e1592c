//! The changed glyphs of a document, and the steps that led to them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::outline::Glyph;

/// The other state of each glyph that one step changed. `None` is the glyph as it was opened.
type OtherStates = Vec<(usize, Option<Arc<Glyph>>)>;

#[derive(Default)]
pub(super) struct History {
    pub glyphs: BTreeMap<usize, Arc<Glyph>>,
    /// What `glyphs` was at the last save.
    pub saved: BTreeMap<usize, Arc<Glyph>>,
    done: Vec<OtherStates>,
    undone: Vec<OtherStates>,
}

impl History {
    pub fn push(&mut self, states: OtherStates) {
        if !states.is_empty() {
            self.undone = vec![states];
            self.redo();
        }
    }

    pub fn undo(&mut self) -> Vec<usize> {
        swap(&mut self.glyphs, &mut self.done, &mut self.undone)
    }

    pub fn redo(&mut self) -> Vec<usize> {
        swap(&mut self.glyphs, &mut self.undone, &mut self.done)
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.glyphs.clone();
    }

    pub fn unsaved(&self) -> Vec<usize> {
        let differs = |index: &&usize| {
            self.glyphs.get(index).map(Arc::as_ptr) != self.saved.get(index).map(Arc::as_ptr)
        };
        BTreeSet::from_iter(self.glyphs.keys().chain(self.saved.keys()).filter(differs).copied())
            .into_iter()
            .collect()
    }
}

/// Takes the last step of `from`, puts its reverse on `to`, and returns the glyphs that it changed.
fn swap(
    glyphs: &mut BTreeMap<usize, Arc<Glyph>>,
    from: &mut Vec<OtherStates>,
    to: &mut Vec<OtherStates>,
) -> Vec<usize> {
    let Some(mut step) = from.pop() else { return Vec::new() };
    for (index, other) in &mut step {
        *other = match other.take() {
            Some(glyph) => glyphs.insert(*index, glyph),
            None => glyphs.remove(index),
        };
    }
    let changed = step.iter().map(|(index, _)| *index).collect();
    to.push(step);
    changed
}

//! Undo and redo.

use serde_json::{Value, json};

use super::state::{Answer, Step, Studio};
use crate::Document;

impl Studio {
    pub(super) fn undo(&mut self) -> Answer {
        let mut step = self.done.pop().ok_or("nothing to undo")?;
        self.disk.conflicts.extend(step.settled.iter().cloned());
        let result = self.cross(&mut step, Document::undo);
        self.undone.push(step);
        Ok(result)
    }

    pub(super) fn redo(&mut self) -> Answer {
        let mut step = self.undone.pop().ok_or("nothing to redo")?;
        step.settled.iter().for_each(|(name, _)| drop(self.disk.conflicts.remove(name)));
        let result = self.cross(&mut step, Document::redo);
        self.done.push(step);
        Ok(result)
    }

    /// Undoes or redoes `step`.
    fn cross(&mut self, step: &mut Step, in_document: fn(&mut Document) -> Vec<usize>) -> Value {
        let mut glyphs = step.glyphs.clone();
        if step.is_in_document {
            in_document(&mut self.opened.document);
        }
        if let Some(other) = &mut step.decisions {
            std::mem::swap(other, &mut self.decisions);
            // A reload since then may have moved the joins of any glyph.
            let holds = self.decisions.holds.iter();
            let with_joins =
                holds.filter(|(_, holds)| holds.iter().any(|hold| hold.join.is_some()));
            glyphs.extend(with_joins.filter_map(|(name, _)| self.document().glyph_index(name)));
        }
        self.rank(&glyphs);
        json!({ "words": step.words, "glyphs": step.glyphs.iter().take(100).collect::<Vec<_>>() })
    }
}

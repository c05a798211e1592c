//! The font being worked on, what has been decided about it, and the steps that led there.

use std::collections::BTreeMap;

use kurbo::Point;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::disk::Disk;
use super::exemptions::Exemption;
use super::opened::{Opened, Opener};
use super::ranking::{Ranking, Standing};
use crate::font::Target;
use crate::{Change, Document, Error, Glyph};

/// What a request gives, or why it cannot be done.
pub(super) type Answer<T = Value> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The joins that are not to be smoothed.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Decisions {
    /// Rejected until the studio closes, by glyph name.
    pub rejected: BTreeMap<String, Vec<Point>>,
    /// Kept as drawn, which saving writes to the configuration.
    pub kept: Vec<Exemption>,
}

/// One thing to undo or redo.
pub(super) struct Step {
    pub words: String,
    pub glyphs: Vec<usize>,
    /// The decisions that undoing or redoing it restores. `None` for a step in the document's
    /// history.
    pub decisions: Option<Decisions>,
}

pub(crate) struct Studio {
    pub(super) opened: Opened,
    pub(super) decisions: Decisions,
    pub(super) ranking: Ranking,
    pub(super) disk: Disk,
    pub(super) done: Vec<Step>,
    pub(super) undone: Vec<Step>,
    /// Grows whenever the page would have something else to show.
    pub(super) revision: u64,
}

impl Studio {
    pub fn open(mut opener: Opener, target: Target) -> Result<Self, Error> {
        let mut opened = opener()?;
        opened.document.solve_for_target(target.clone(), &opened.smooth)?;
        let disk = Disk::new(opener, target, &opened);
        let mut studio = Self {
            opened,
            decisions: Decisions::default(),
            ranking: Ranking::default(),
            disk,
            done: Vec::new(),
            undone: Vec::new(),
            revision: 0,
        };
        studio.rank_all();
        Ok(studio)
    }

    pub(super) fn document(&self) -> &Document {
        &self.opened.document
    }

    /// The glyph `index`, with every join that is not to be smoothed exempt.
    pub(super) fn glyph(&self, index: usize) -> Result<Glyph, Error> {
        Ok(self.as_decided(index, self.document().glyph(index)?))
    }

    pub(super) fn as_decided(&self, index: usize, mut glyph: Glyph) -> Glyph {
        let (name, mut exempt) = (self.document().glyph_name(index), glyph.exempt().to_vec());
        exempt.extend(self.decisions.rejected.get(name).into_iter().flatten());
        for kept in self.decisions.kept.iter().filter(|kept| kept.glyph == name) {
            match kept.at {
                Some(at) => exempt.push(at),
                None => exempt.extend(
                    (0..glyph.drawings().len())
                        .flat_map(|drawing| glyph.nodes(drawing))
                        .map(|node| node.at),
                ),
            }
        }
        glyph.set_exempt(exempt);
        // Every master of a variable font is up for review, not only its default.
        glyph.drawings.iter_mut().for_each(|drawing| drawing.is_reference = false);
        glyph
    }

    pub(super) fn rank_all(&mut self) {
        self.ranking.glyphs = vec![Standing::default(); self.document().glyph_count()];
        self.rank(&self.opened.selected.clone());
    }

    /// Checks these glyphs again, after anything about them has changed.
    fn rank(&mut self, glyphs: &[usize]) {
        let selected =
            glyphs.par_iter().filter(|index| self.opened.selected.binary_search(index).is_ok());
        let standings = selected.map(|&index| (index, self.standing(index))).collect();
        self.ranking.update(standings);
        self.revision += 1;
    }

    fn standing(&self, index: usize) -> Standing {
        match self.document().outlines(index) {
            Ok(glyph) => Standing::of(&self.as_decided(index, glyph), &self.opened.check),
            Err(_) => Standing { is_malformed: true, ..Standing::default() },
        }
    }

    /// Makes `changes` as one step, and says whether they changed anything.
    pub(super) fn apply(&mut self, words: String, mut changes: Vec<Change>) -> Result<bool, Error> {
        changes.retain(|change| !change.is_empty());
        let glyphs: Vec<usize> =
            changes.iter().filter_map(|change| change.glyph().index()).collect();
        if glyphs.is_empty() {
            return Ok(false);
        }
        self.opened.document.apply(changes)?;
        self.record(Step { words, glyphs, decisions: None });
        Ok(true)
    }

    pub(super) fn record(&mut self, step: Step) {
        self.rank(&step.glyphs);
        self.undone.clear();
        self.done.push(step);
    }

    pub(super) fn undo(&mut self) -> Answer {
        let mut step = self.done.pop().ok_or("there is nothing to undo")?;
        let result = self.cross(&mut step, Document::undo);
        self.undone.push(step);
        Ok(result)
    }

    pub(super) fn redo(&mut self) -> Answer {
        let mut step = self.undone.pop().ok_or("there is nothing to redo")?;
        let result = self.cross(&mut step, Document::redo);
        self.done.push(step);
        Ok(result)
    }

    /// Undoes or redoes `step`.
    fn cross(&mut self, step: &mut Step, in_document: fn(&mut Document) -> Vec<usize>) -> Value {
        match &mut step.decisions {
            Some(other) => std::mem::swap(other, &mut self.decisions),
            None => drop(in_document(&mut self.opened.document)),
        }
        self.rank(&step.glyphs);
        json!({ "words": step.words, "glyphs": step.glyphs.iter().take(100).collect::<Vec<_>>() })
    }
}

//! The font being worked on, what has been decided about it, and the steps that led there.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use serde_json::Value;

use super::decisions::Decisions;
use super::disk::Disk;
use super::keeps::{Entries, Keeps, revisions};
use super::merge::Work;
use super::opened::{Opened, Opener};
use super::proposer::{Extent, Proposer};
use super::ranking::{Ranking, Standing};
use super::treatment::Treatment;
use crate::font::Target;
use crate::{Change, Document, Error, Glyph};

/// The proposals of this many glyphs are remembered, which covers a line of text.
const REMEMBERED: usize = 1000;

/// What a request gives, or why it cannot be done.
pub(super) type Answer<T = Value> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

type Proposals = HashMap<usize, Option<Arc<Change>>>;

/// One thing to undo or redo.
pub(super) struct Step {
    pub words: String,
    pub glyphs: Vec<usize>,
    /// Whether it is a step in the document's history too.
    pub is_in_document: bool,
    /// The decisions that undoing or redoing it restores.
    pub decisions: Option<Decisions>,
    /// The conflicts that it settled.
    pub settled: Vec<(String, Work)>,
}

impl Step {
    /// A step that changed the outlines of `glyphs`, if there are any.
    pub fn in_document(words: String, glyphs: Vec<usize>) -> Self {
        Self {
            words,
            is_in_document: !glyphs.is_empty(),
            glyphs,
            decisions: None,
            settled: Vec::new(),
        }
    }
}

pub(super) type Subject = (usize, usize, Vec<[usize; 2]>, Option<bool>);

/// Moves of the same points, one straight after another.
pub(super) struct Moves {
    pub subject: Subject,
    /// The glyph before the first.
    pub start: Glyph,
    /// The studio's revision after the last.
    pub revision: u64,
}

pub(crate) struct Studio {
    pub(super) opened: Opened,
    pub(super) proposer: Proposer,
    pub(super) decisions: Decisions,
    pub(super) keeps: Keeps,
    /// What [`Decisions::assembled`] was at the last save.
    pub(super) saved_assembled: BTreeMap<String, Treatment>,
    unsaved_decisions: usize,
    proposals: Mutex<Proposals>,
    pub(super) ranking: Ranking,
    pub(super) disk: Disk,
    pub(super) done: Vec<Step>,
    pub(super) undone: Vec<Step>,
    pub(super) moves: Option<Moves>,
    /// How often the user has been about to quit with rejections that are not kept.
    pub(super) quit_warnings: usize,
    /// Grows whenever the page would have something else to show.
    pub(super) revision: u64,
}

/// Has the font's glyphs come as a command that writes to `target` would take them.
pub(super) fn bind(opened: &mut Opened, target: Target) -> Result<(), Error> {
    let Opened { document, selected, kept, smooth, .. } = opened;
    let whole = kept.iter().filter(|entry| entry.at.is_none());
    let whole = Vec::from_iter(whole.filter_map(|entry| document.glyph_index(&entry.glyph)));
    let selected = Vec::from_iter(selected.iter().copied().filter(|index| !whole.contains(index)));
    document.bind_to(target, smooth, &selected)
}

impl Studio {
    pub fn open(mut opener: Opener, target: Target, tidies: bool) -> Result<Self, Error> {
        let mut opened = opener()?;
        let treatment = if tidies { Treatment::Tidied } else { Treatment::of(&opened.smooth) };
        if tidies {
            opened.document.tidy_target(target.clone())?;
        }
        bind(&mut opened, target.clone())?;
        let format = opened.document.format_for(target.clone(), &[])?;
        let mut studio = Self {
            disk: Disk::new(opener, target, &opened),
            proposer: Proposer::new(treatment, &opened, format),
            opened,
            decisions: Decisions::default(),
            keeps: Keeps::default(),
            saved_assembled: BTreeMap::new(),
            unsaved_decisions: 0,
            proposals: Mutex::default(),
            ranking: Ranking::default(),
            done: Vec::new(),
            undone: Vec::new(),
            moves: None,
            quit_warnings: 0,
            revision: 0,
        };
        studio.read_keeps();
        studio.rank_all();
        Ok(studio)
    }

    pub(super) fn document(&self) -> &Document {
        &self.opened.document
    }

    pub(super) fn is_in_place(&self) -> bool {
        matches!(self.disk.target, Target::InPlace)
    }

    /// The glyph `index`, with every join that is held exempt.
    pub(super) fn glyph(&self, index: usize) -> Result<Glyph, Error> {
        Ok(self.as_decided(index, self.document().glyph(index)?))
    }

    fn as_decided(&self, index: usize, mut glyph: Glyph) -> Glyph {
        glyph.exempt.extend(self.decisions.places(self.document().glyph_name(index)));
        // Every master of a variable font is up for review, not only its default.
        glyph.drawings.iter_mut().for_each(|drawing| drawing.is_reference = false);
        glyph
    }

    /// Why nothing is proposed for all of the glyph `index`, if that is so.
    pub(super) fn held(&self, index: usize) -> Option<&'static str> {
        match self.decisions.whole(self.document().glyph_name(index)) {
            _ if self.opened.selected.binary_search(&index).is_err() => Some("excluded"),
            hold => hold.map(|hold| if hold.keep.is_some() { "kept" } else { "rejected" }),
        }
    }

    /// Whether it is a composite that saving will take apart, and that nothing is decided about.
    pub(super) fn awaits_assembly(&self, index: usize) -> bool {
        let accepted = self.decisions.assembled.get(self.document().glyph_name(index));
        self.document().is_assembled(index)
            && self.held(index).is_none()
            && accepted != Some(&self.proposer.treatment)
    }

    fn proposals(&self) -> MutexGuard<'_, Proposals> {
        self.proposals.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What is proposed for all of the glyph `index`, if anything is.
    pub(super) fn proposal(&self, index: usize) -> Result<Option<Arc<Change>>, Error> {
        if let Some(known) = self.proposals().get(&index) {
            return Ok(known.clone());
        }
        let glyph = Some(self.glyph(index)?).filter(|_| self.held(index).is_none());
        let change =
            glyph.and_then(|glyph| self.proposer.change(&glyph, &Extent::Whole)).map(Arc::new);
        let mut proposals = self.proposals();
        if proposals.len() >= REMEMBERED {
            proposals.clear();
        }
        proposals.insert(index, change.clone());
        Ok(change)
    }

    /// The glyph `index` as it would be with that.
    pub(super) fn proposed(&self, index: usize) -> Result<Glyph, Error> {
        self.proposal(index)?.map_or_else(|| self.glyph(index), |change| Ok(change.glyph().clone()))
    }

    pub(super) fn read_keeps(&mut self) {
        let steps = self.done.iter_mut().chain(&mut self.undone);
        let states = steps.filter_map(|step| step.decisions.as_mut()).chain([&mut self.decisions]);
        self.keeps.read(&mut self.opened, &mut Vec::from_iter(states));
    }

    /// The `[[rough]]` entries that Save would give the font itself.
    pub(super) fn wanted_entries(&self) -> Entries {
        self.keeps.for_font(&self.decisions, self.document(), self.is_in_place())
    }

    /// How many glyphs and decisions Save would write.
    pub(super) fn unsaved(&self) -> usize {
        self.document().unsaved().len() + self.unsaved_decisions
    }

    pub(super) fn rank_all(&mut self) {
        let as_decided = |index, glyph| self.as_decided(index, glyph);
        self.proposer.agreement = Arc::new(self.proposer.agreement_in(self.document(), as_decided));
        let count = self.document().glyph_count();
        self.ranking.glyphs = vec![Standing::default(); count];
        self.proposals().clear();
        self.rank(&Vec::from_iter(0..count));
    }

    /// Looks at these glyphs again, after anything about them has changed.
    pub(super) fn rank(&mut self, glyphs: &[usize]) {
        for &index in glyphs {
            let document = &self.opened.document;
            self.decisions
                .follow(document.glyph_name(index), || document.bare_outlines(index).ok());
            self.proposals().remove(&index);
        }
        let selected =
            glyphs.par_iter().filter(|index| self.opened.selected.binary_search(index).is_ok());
        let standings = selected.map(|&index| (index, self.standing(index))).collect();
        self.ranking.update(standings);
        self.unsaved_decisions = revisions(&self.keeps.of_font, &self.wanted_entries()).len()
            + usize::from(self.decisions.assembled != self.saved_assembled);
        self.revision += 1;
    }

    fn standing(&self, index: usize) -> Standing {
        let Ok(glyph) = self.document().glyph(index) else {
            return Standing { is_malformed: true, ..Standing::default() };
        };
        let glyph = self.as_decided(index, glyph);
        let mut standing = Standing::of(&glyph, &self.proposer.rules);
        if self.held(index).is_some() {
            return Standing { tally: standing.tally, ..Standing::default() };
        }
        // A glyph with findings is listed anyway, so its proposal can wait until it is opened.
        standing.has_other_change = standing.findings == 0
            && (self.awaits_assembly(index)
                || self.proposer.change(&glyph, &Extent::Whole).is_some());
        standing
    }

    /// Makes `changes` in the document, and gives the step that is yet to be recorded.
    pub(super) fn changed(
        &mut self,
        words: String,
        mut changes: Vec<Change>,
    ) -> Result<Step, Error> {
        changes.retain(|change| !change.is_empty());
        let mut glyphs = Vec::from_iter(changes.iter().filter_map(|change| change.glyph().index()));
        glyphs.dedup();
        self.opened.document.apply(changes)?;
        Ok(Step::in_document(words, glyphs))
    }

    /// Makes `changes` as one step, and says whether they changed anything.
    pub(super) fn apply(&mut self, words: String, changes: Vec<Change>) -> Result<bool, Error> {
        let step = Some(self.changed(words, changes)?).filter(|step| step.is_in_document);
        Ok(step.map(|step| self.record(step)).is_some())
    }

    pub(super) fn record(&mut self, step: Step) {
        self.rank(&step.glyphs);
        // An answer was forced on the user, who may not have read the notice behind its question.
        self.disk.has_lost_steps &= !step.settled.is_empty();
        self.undone.clear();
        self.done.push(step);
    }
}
